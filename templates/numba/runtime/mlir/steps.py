"""The steps of `common/llvm_steps.py`, in MLIR. The builder is numba-cuda-mlir's `MLIRLower`."""

from typing import Any

from numba_cuda_mlir import lowering_utilities
from numba_cuda_mlir._mlir import ir as mlir
from numba_cuda_mlir._mlir.dialects import arith, func, llvm

from .api import models, types


def integer_constant(bits: int, value: int) -> Any:
    """MLIR's integers have no sign, and are written as signed ones."""
    half = 1 << (bits - 1)
    return arith.constant(mlir.IntegerType.get_signless(bits), (int(value) + half) % (2 * half) - half)


def new_slot(builder: Any, size: int, align: int) -> Any:
    held = mlir.Type.parse(f"!llvm.array<{size} x i8>")
    with builder.alloca_insertion_point():
        slot = llvm.alloca(llvm.PointerType.get(), integer_constant(64, 1), held, alignment=align)
    llvm.store(llvm.mlir_zero(held), slot)
    return slot


def offset_by(builder: Any, address: Any, offset: int) -> Any:
    return lowering_utilities.llvm_ptr_add_bytes(address, integer_constant(64, offset)) if offset else address


def null_address() -> Any:
    return llvm.mlir_zero(llvm.PointerType.get())


def as_pointer(context: Any, builder: Any, address: Any, numba_type: Any) -> Any:
    return address


def load_value(context: Any, builder: Any, numba_type: Any, address: Any) -> Any:
    if isinstance(numba_type, types.Complex):
        part, name = numba_type.underlying_float, "complex.create"
        halves = [
            load_value(context, builder, part, offset_by(builder, address, at)) for at in (0, part.bitwidth // 8)
        ]
        return mlir.Operation.create(name, [builder.get_mlir_type(numba_type)], halves).result
    return builder.from_storage(numba_type, llvm.load(builder.get_storage_type(numba_type), address, alignment=1))


def store_value(context: Any, builder: Any, numba_type: Any, value: Any, address: Any) -> None:
    if not isinstance(numba_type, types.Complex):
        llvm.store(builder.as_storage(numba_type, value), address, alignment=1)
        return
    part = numba_type.underlying_float
    for name, at in (("complex.re", 0), ("complex.im", part.bitwidth // 8)):
        half = mlir.Operation.create(name, [builder.get_mlir_type(part)], [value]).result
        store_value(context, builder, part, half, offset_by(builder, address, at))


def cast_value(context: Any, builder: Any, value: Any, given: Any, wanted: Any) -> Any:
    return builder.lower_cast(types.unliteral(given), wanted, value)


def constant_value(context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
    number = numba_type.dtype if isinstance(numba_type, types.EnumMember) else types.unliteral(numba_type)
    if isinstance(number, types.Boolean):
        return integer_constant(1, bool(value))
    if isinstance(number, types.Integer):
        return integer_constant(number.bitwidth, value)
    # What is only called or named stays a Python object.
    is_number = isinstance(number, types.Number)
    return lowering_utilities.constant(value, builder.get_mlir_type(number)) if is_number else value


def shared_value(context: Any, builder: Any, numba_type: Any, value: Any) -> Any:
    return value


def no_value(context: Any) -> Any:
    return mlir.NoneType.get()


def packed(context: Any, builder: Any, numba_type: Any, values: list[Any]) -> Any:
    return tuple(values)


def unpacked(builder: Any, value: Any, count: int) -> list[Any]:
    return list(value)


def array_start(context: Any, builder: Any, given: Any, value: Any) -> Any:
    return lowering_utilities.memref_data_pointer(value)


def array_length(context: Any, builder: Any, given: Any, value: Any) -> Any:
    length = integer_constant(64, 1)
    for axis in range(given.ndim):
        operands = [value, arith.constant(mlir.IndexType.get(), axis)]
        extent = mlir.Operation.create("memref.dim", [mlir.IndexType.get()], operands).result
        length = arith.muli(length, arith.index_cast(length.type, extent))
    return length


def call_symbol(builder: Any, symbol: str, addresses: list[Any]) -> Any:
    status = mlir.IntegerType.get_signless(32)
    signature = mlir.FunctionType.get([llvm.PointerType.get()] * len(addresses), [status])
    lowering_utilities.get_or_insert_function(symbol, signature, builder.mlir_gpu_module)
    return func.call([status], symbol, addresses)


def words_model(manager: Any, numba_type: Any, bits: int, count: int | None) -> Any:
    held = f"i{bits}" if count is None else f"!llvm.struct<(array<{count} x i{bits}>)>"
    return models.PrimitiveModel(manager, numba_type, mlir.Type.parse(held))
