"""The steps that all lowering is made of, in llvmlite's IR. `mlir/steps.py` has the same in MLIR."""

from typing import Any

from llvmlite import ir as llvm

from .numba_api import CAN_RAISE, cgutils, imputils, models, types

BYTE = llvm.IntType(8)
BYTES = BYTE.as_pointer()


def new_slot(builder: Any, size: int, align: int) -> Any:
    """Zeroed stack memory."""
    # Numba's own way stores an array of zeros, which LLVM takes apart byte by byte.
    with builder.goto_entry_block():
        memory = builder.alloca(llvm.ArrayType(BYTE, size))
    memory.align = align
    address = builder.bitcast(memory, BYTES)
    cgutils.memset(builder, address, llvm.IntType(64)(size), 0)
    return address


def offset_by(builder: Any, address: Any, offset: int) -> Any:
    address = builder.bitcast(address, BYTES)
    return builder.gep(address, [llvm.IntType(64)(offset)], inbounds=True) if offset else address


def null_address() -> Any:
    return BYTES(None)


def as_pointer(context: Any, builder: Any, address: Any, numba_type: Any) -> Any:
    return builder.bitcast(address, context.get_value_type(numba_type))


# A field of a packed struct may be misaligned. Where the address is a slot, LLVM finds the true alignment.
def load_value(context: Any, builder: Any, numba_type: Any, address: Any) -> Any:
    typed = builder.bitcast(address, context.get_data_type(numba_type).as_pointer())
    return context.unpack_value(builder, numba_type, typed, align=1)


def store_value(context: Any, builder: Any, numba_type: Any, value: Any, address: Any) -> None:
    typed = builder.bitcast(address, context.get_data_type(numba_type).as_pointer())
    context.pack_value(builder, numba_type, value, typed, align=1)


def cast_value(context: Any, builder: Any, value: Any, given: Any, wanted: Any) -> Any:
    return context.cast(builder, value, given, wanted)


def constant_value(context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
    """`value` is a Python object."""
    constant = context.get_constant_generic(builder, numba_type, value)
    return shared_value(context, builder, numba_type, constant)


def shared_value(context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
    """One more reference to a value."""
    return imputils.impl_ret_borrowed(context, builder, numba_type, value)


def no_value(context: Any) -> Any:
    return context.get_dummy_value()


def packed(context: Any, builder: Any, numba_type: Any, values: list[Any]) -> Any:
    return context.make_tuple(builder, numba_type, values)


def unpacked(builder: Any, value: Any, count: int) -> list[Any]:
    return list(cgutils.unpack_tuple(builder, value, count))


def array_start(context: Any, builder: Any, given: Any, value: Any) -> Any:
    """Of an array, or of its `ctypes`."""
    return builder.bitcast(context.make_helper(builder, given, value).data, BYTES)


def array_length(context: Any, builder: Any, given: Any, value: Any) -> Any:
    return context.make_array(given)(context, builder, value).nitems


def call_symbol(builder: Any, symbol: str, addresses: list[Any]) -> Any:
    signature = llvm.FunctionType(llvm.IntType(32), [BYTES] * len(addresses))
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, symbol), addresses)


def words_model(manager: Any, numba_type: Any, bits: int, count: int | None) -> Any:
    """The data model of so many unsigned integers, or with no `count` of a bare one."""
    if count is None:
        return models.PrimitiveModel(manager, numba_type, llvm.IntType(bits))
    return models.StructModel(
        manager, numba_type, [("words", types.UniTuple(getattr(types, f"uint{bits}"), count))]
    )


def register_optionals(target: Any, kind: type) -> None:
    """Typed lists and dicts give their items as optionals, and both Numba's cast and that of `kind` would match."""

    def from_optional(context: Any, builder: Any, given: Any, wanted: Any, value: Any) -> Any:
        optional = context.make_helper(builder, given, value=value)
        if CAN_RAISE:
            with builder.if_then(builder.not_(cgutils.as_bool_bit(builder, optional.valid)), likely=False):
                context.call_conv.return_user_exc(builder, TypeError, (f"expected {wanted}, got None",))
        return context.cast(builder, optional.data, given.type, wanted)

    def to_optional(context: Any, builder: Any, given: Any, wanted: Any, value: Any) -> Any:
        return context.make_optional_value(builder, wanted.type, context.cast(builder, value, given, wanted.type))

    target.lower_cast(types.Optional, kind)(from_optional)
    target.lower_cast(kind, types.Optional)(to_optional)
