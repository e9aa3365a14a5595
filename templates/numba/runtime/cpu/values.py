"""The standard's types, Eigen's and function pointers. Their slots are laid out as in `shim-support.hpp`."""

import functools
from typing import Any

import numba
import numpy as np
from llvmlite import ir as llvm

from ..common.c_types import Adapted, ArrayType, CType, PairType, rounded_up
from ..common.llvm_steps import BYTES, offset_by
from ..common.lowering import Lowering
from ..common.numba_api import cgutils, errors, from_dtype, imputils, models, register_model, types
from ..common.overloads import CHANGE_KIND, CONVERT, EXACT, WIDEN, pointer_cost, record_cost, value_cost
from ..common.records import Record
from .array_checks import refuse_if
from .text import TEXT_BYTES, call_jitted, compiled_for, decode_text, encode_text

VIEW = llvm.LiteralStructType([BYTES, cgutils.intp_t])
ADDRESSES = (types.CPointer, types.RawPointer)


def copy_array(start: Any, shape: Any) -> Any:
    return numba.carray(start, shape).copy()


def copied(context: Any, builder: Any, array_type: Any, start: Any, shape: list[Any]) -> Any:
    pointer, lengths = types.CPointer(array_type.dtype), types.UniTuple(types.intp, len(shape))
    values = [builder.bitcast(start, context.get_value_type(pointer)), context.make_tuple(builder, lengths, shape)]
    return context.compile_internal(builder, copy_array, array_type(pointer, lengths), values)


@functools.cache
def array_maker(dtype: Any) -> Any:
    @numba.njit
    def array_of(items: Any) -> Any:
        made = np.zeros(len(items), dtype)
        for at, each in enumerate(items):
            made[at] = each
        return made

    return array_of


class View(Adapted):
    """An address and a count."""

    def __init__(self, cxx: str, numba_type: Any) -> None:
        super().__init__(cxx, numba_type, 16, 8)

    def filled(self, builder: Any, start: Any, count: Any) -> Any:
        slot = self.slot(builder)
        value = cgutils.make_anonymous_struct(builder, [builder.bitcast(start, BYTES), count])
        builder.store(value, builder.bitcast(slot, VIEW.as_pointer()))
        return slot

    def read(self, builder: Any, slot: Any) -> list[Any]:
        return list(cgutils.unpack_tuple(builder, builder.load(builder.bitcast(slot, VIEW.as_pointer())), 2))


class Text(View):
    def __init__(self) -> None:
        super().__init__("std::string", types.unicode_type)

    def cost(self, given: Any) -> int | None:
        return EXACT if given == types.unicode_type else None

    def place(self, lowering: Any, value: Any, given: Any) -> Any:
        context, builder = lowering.context, lowering.builder
        if isinstance(given, types.StringLiteral):
            data = given.literal_value.encode()
            return self.filled(
                builder, context.insert_const_bytes(builder.module, data + b"\0"), cgutils.intp_t(len(data))
            )
        encoded = call_jitted(context, builder, encode_text, (types.unicode_type,), [value])
        lowering.temporaries.append((types.uint8[::1], encoded))
        array = context.make_array(types.uint8[::1])(context, builder, encoded)
        return self.filled(builder, array.data, array.nitems)

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        return call_jitted(context, builder, decode_text, (TEXT_BYTES, types.intp), self.read(builder, address))


class Sequence(View):
    """A span or a vector. With an `extent`, it has exactly so many elements."""

    def __init__(self, element: CType, const: bool, extent: int | None, is_read_only: bool = False) -> None:
        self.element, self.const, self.extent, self.is_read_only = element, const, extent, is_read_only
        super().__init__(f"std::vector<{element.cxx}>", None)

    @property
    def numba_type(self) -> Any:
        """A struct has its dtype only once its fields are declared."""
        element = self.element
        dtype = from_dtype(element.numpy_dtype) if isinstance(element, Record) else element.element_type
        return types.Array(dtype, 1, "C", readonly=self.is_read_only)

    @numba_type.setter
    def numba_type(self, unused: None) -> None:
        pass

    def cost(self, given: Any) -> int | None:
        if isinstance(given, (types.List, types.ListType, types.UniTuple)) and self.const:
            is_struct = isinstance(self.element, Record)
            cost = (record_cost if is_struct else functools.partial(value_cost, truncates=False))(
                given.dtype, self.element
            )
            return cost if cost is None else cost + CONVERT
        return (
            pointer_cost(given, self.element, self.const)
            if isinstance(given, types.Array) and given.ndim == 1
            else None
        )

    def place(self, lowering: Any, value: Any, given: Any) -> Any:
        context, builder = lowering.context, lowering.builder
        if not isinstance(given, types.Array):
            copy = array_maker(np.dtype(self.element.dtype()))
            value = call_jitted(context, builder, copy, (given,), [value])
            given = compiled_for(copy, (given,)).signature.return_type
            lowering.temporaries.append((given, value))
        count = context.make_array(given)(context, builder, value).nitems
        if self.extent is not None:
            is_wrong = builder.icmp_signed("!=", count, count.type(self.extent))
            refuse_if(lowering, is_wrong, ValueError, f"{lowering.callee} needs {self.extent} elements")
        return self.filled(builder, lowering.pointer(value, given, self.element), count)

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        start, count = self.read(builder, address)
        return copied(context, builder, self.numba_type.copy(readonly=False), start, [count])


class Matrix(Adapted):
    """A matrix of a fixed size, row by row. It takes an array or a tuple, and gives an array."""

    def __init__(self, element: CType, *shape: int) -> None:
        rows: Any = functools.reduce(lambda inner, length: ArrayType(inner, length), reversed(shape), element)
        super().__init__(rows.cxx, types.Array(element.numba_type, len(shape), "C"), rows.size, rows.align)
        self.rows = rows
        self.rows.is_exact = True

    def cost(self, given: Any) -> int | None:
        return (
            pointer_cost(given, self.rows, True)
            if isinstance(given, types.Array)
            else value_cost(given, self.rows, False)
        )

    def place(self, lowering: Any, value: Any, given: Any) -> Any:
        if isinstance(given, types.Array):
            return lowering.pointer(value, given, self.rows)
        return self.rows.spill(lowering.context, lowering.builder, lowering.converted(value, given, self.rows))

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        return copied(
            context, builder, self.numba_type, address, [cgutils.intp_t(each) for each in self.rows.shape]
        )


class Maybe(Adapted):
    """`std::optional`: the value, and then whether there is one."""

    def __init__(self, held: CType) -> None:
        size = rounded_up(held.size + 1, held.align)
        super().__init__(f"std::optional<{held.cxx}>", types.Optional(held.numba_type), size, held.align)
        self.held = held

    def cost(self, given: Any) -> int | None:
        if given == types.none:
            return EXACT
        cost = value_cost(given.type if isinstance(given, types.Optional) else given, self.held, False, False)
        return cost if cost is None else cost + WIDEN

    def place(self, lowering: Any, value: Any, given: Any) -> Any:
        context, builder = lowering.context, lowering.builder
        slot, has_value = self.slot(builder), cgutils.true_bit
        if given == types.none:
            return slot
        if isinstance(given, types.Optional):
            parts = context.make_helper(builder, given, value)
            value, given, has_value = parts.data, given.type, cgutils.as_bool_bit(builder, parts.valid)
        self.held.store(context, builder, lowering.converted(value, given, self.held), slot)
        builder.store(builder.zext(has_value, BYTES.pointee), offset_by(builder, slot, self.held.size))
        return slot

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        has_value = cgutils.is_not_null(builder, builder.load(offset_by(builder, address, self.held.size)))
        value = context.make_optional_value(
            builder, self.held.numba_type, self.held.load(context, builder, address)
        )
        return builder.select(has_value, value, context.make_optional_none(builder, self.held.numba_type))


class Parts(PairType):
    """`std::tuple`, whose slot has pairs of which each holds the next."""

    def __init__(self, first: CType, *others: CType) -> None:
        CType.__init__(
            self,
            "std::tuple<>",
            types.Tuple([each.numba_type for each in (first, *others)]),
            first.size,
            first.align,
        )
        self.parts, self.offsets = (first, *others), (0,)
        if others:
            rest = Parts(*others)
            start, self.align = rounded_up(first.size, rest.align), max(first.align, rest.align)
            self.offsets, self.size = (
                (0, *(start + each for each in rest.offsets)),
                rounded_up(start + rest.size, self.align),
            )
        self.cxx = f"std::tuple<{', '.join(each.cxx for each in self.parts)}>"


@functools.cache
def c_function(jitted: Any, signature: Any) -> Any:
    names = ", ".join(f"a{position}" for position in range(len(signature.args)))
    scope = {"jitted": jitted}
    exec(
        f"def call({names}):\n    {'' if signature.return_type == types.none else 'return '}jitted({names})", scope
    )
    return numba.cfunc(signature)(scope["call"])


class FunctionAddress(types.RawPointer):
    """Numba casts what is assigned to a field to the field's type, so that has to know the signature."""

    def __init__(self, pointer: "FunctionPointer") -> None:
        super().__init__(str(pointer))
        self.pointer = pointer


def register_function_addresses() -> None:
    def cast_to_address(context: Any, builder: Any, given: Any, wanted: FunctionAddress, value: Any) -> Any:
        if wanted.pointer.cost(given) is None:
            raise errors.TypingError(f"{given} is no {wanted}")
        return Lowering(context, builder).converted(value, given, wanted.pointer)

    register_model(FunctionAddress)(models.OpaqueModel)
    for kind in (types.Dispatcher, types.FunctionType, types.NoneType, types.RawPointer):
        imputils.builtin_registry.lower_cast(kind, FunctionAddress)(cast_to_address)


class FunctionPointer(Adapted):
    """It takes a `@cfunc`, a jitted function, `None`, or a pointer that C++ has given."""

    def __init__(self, result: CType | None, parameters: list[CType]) -> None:
        self.signature = (result.element_type if result else types.none)(
            *(each.element_type for each in parameters)
        )
        super().__init__("void *", FunctionAddress(self), 8, 8)

    def __str__(self) -> str:
        return f"function {self.signature}"

    def dtype(self) -> Any:
        return "uintp"

    def cost(self, given: Any) -> int | None:
        if isinstance(given, types.Dispatcher):
            return WIDEN if given.dispatcher.py_func.__code__.co_argcount == len(self.signature.args) else None
        if not isinstance(given, types.FunctionType):
            return CHANGE_KIND if given in (types.none, types.voidptr, self.numba_type) else None
        ours, theirs = ([each.return_type, *each.args] for each in (self.signature, given.signature))
        agree = (
            a == b or (types.voidptr in (a, b) and isinstance(a, ADDRESSES) and isinstance(b, ADDRESSES))
            for a, b in zip(ours, theirs, strict=False)
        )
        return EXACT if len(ours) == len(theirs) and all(agree) else None

    def place(self, lowering: Any, value: Any, given: Any) -> Any:
        context, builder = lowering.context, lowering.builder
        if isinstance(given, types.Dispatcher):
            made = c_function(given.dispatcher, self.signature)
            context.add_linking_libs([made._library])
            result, *parameters = (
                context.get_value_type(each) for each in (self.signature.return_type, *self.signature.args)
            )
            value = cgutils.get_or_insert_function(
                builder.module, llvm.FunctionType(result, parameters), made.native_name
            )
        elif isinstance(given, types.FunctionType):
            value = builder.extract_value(value, 0)
        return self.spill(context, builder, BYTES(None) if given == types.none else builder.bitcast(value, BYTES))
