"""What a pointer takes beside an array of its own type: text, bytes, tuples, rows, structs and addresses."""

import warnings
from typing import Any

import numba
import numpy as np

from ..common.c_types import ArrayType, CType, EnumType, PointerType
from ..common.llvm_steps import BYTES, array_start, null_address
from ..common.numba_api import cgutils, errors, imputils, types
from ..common.overloads import CHANGE_KIND, CONVERT, WIDEN, is_usable_array, pointer_cost, value_cost
from ..common.records import record_of
from .array_fields import FieldTuple
from .text import call_jitted
from .values import Text

BYTE_TYPES = (types.int8, types.uint8)
ADDRESS_TYPES = (types.intp, types.uintp)
LISTS = (types.List, types.ListType)


@numba.njit
def row_addresses(rows: Any) -> Any:
    addresses = np.empty(len(rows), np.uintp)
    for at in range(len(rows)):
        if not rows[at].flags.c_contiguous:
            raise ValueError("a row must be C-contiguous")
        addresses[at] = rows[at].ctypes.data
    return addresses


def row_type(given: Any) -> Any:
    if isinstance(given, types.Array):
        return given.copy(ndim=given.ndim - 1) if given.ndim > 1 else None
    return (
        given.dtype
        if isinstance(given, (types.UniTuple, *LISTS)) and isinstance(given.dtype, types.Array)
        else None
    )


class HostPointer(PointerType):
    """With `is_text`, a string is what it is meant for. One that is not const is given a copy."""

    def __init__(self, target: CType | None, const: bool, is_text: bool = False) -> None:
        super().__init__(target, const)
        self.is_text = is_text

    def route(self, given: Any) -> tuple[Any, int] | None:
        """The method that makes the address, and its cost."""
        target, const = self.target, self.const
        is_bytes = target is None or target.numba_type in BYTE_TYPES
        if given == types.unicode_type and is_bytes and (const or self.is_text):
            return self.from_text, WIDEN if self.is_text else CONVERT
        if (
            isinstance(given, types.Buffer)
            and is_bytes
            and given.dtype in BYTE_TYPES
            and is_usable_array(given, const)
        ):
            return self.from_buffer, CHANGE_KIND
        if target is None and given in ADDRESS_TYPES:
            # That is what Numba makes of a `void *` for Python.
            return self.from_integer, CONVERT
        if target is None and record_of(given):
            return self.from_struct, CONVERT
        if isinstance(target, PointerType):
            return self.route_to_pointers(given, target)
        if isinstance(given, FieldTuple) and not isinstance(target, EnumType):
            fits = pointer_cost(types.CPointer(innermost_item(given)), target, const) is not None
            return (self.from_field, WIDEN) if fits and innermost_item(given) != types.boolean else None
        if isinstance(given, types.BaseTuple) and len(given) > 0 and target and const:
            cost = value_cost(given, ArrayType(target, len(given)), False)
            return None if cost is None else (self.from_tuple, cost + CONVERT)
        return None

    def route_to_pointers(self, given: Any, target: PointerType) -> tuple[Any, int] | None:
        if given == target.numba_type:
            return self.from_handle, CONVERT
        row = row_type(given)
        if row and pointer_cost(row, target.target, target.const) is not None:
            return self.from_rows, CONVERT
        is_table = (
            isinstance(given, types.Array) and given.dtype in ADDRESS_TYPES and is_usable_array(given, self.const)
        )
        return (self.from_buffer, CONVERT) if is_table else None

    def adapting_cost(self, given: Any) -> int | None:
        found = self.route(given)
        return found and found[1]

    def outlasts_call(self, given: Any) -> bool:
        found = self.route(given)
        return found is None or found[0] != self.from_rows

    def adapted(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        found = self.route(types.unliteral(given))
        assert found, "typing has found this route"
        return found[0](lowering, value, given, position)

    def from_text(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        builder, text = lowering.builder, Text()
        if not self.const:
            value, given = lowering.context.cast(builder, value, given, types.unicode_type), types.unicode_type
        start, count = text.read(builder, text.place(lowering, value, given))
        # With the zero at its end.
        lowering.lengths[position] = builder.add(count, cgutils.intp_t(1)), cgutils.intp_t(1)
        return start

    def from_buffer(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        if isinstance(given, types.Array):
            return lowering.pointer(value, given, None)
        parts = lowering.context.make_helper(lowering.builder, given, value)
        lowering.lengths[position] = parts.nitems, parts.itemsize
        return lowering.builder.bitcast(parts.data, BYTES)

    def from_integer(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        return lowering.builder.inttoptr(value, BYTES)

    def from_struct(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        return lowering.pointer(value, given, None, position)

    def from_handle(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        """As in `close(&handle)`."""
        assert self.target
        if not self.const:
            message = (
                f"what {lowering.callee} writes to the pointer is lost; to keep it, give an array of one uintp"
            )
            warnings.warn(errors.NumbaWarning(message), stacklevel=1)
        lowering.lengths[position] = cgutils.intp_t(1), cgutils.intp_t(self.target.size)
        return self.target.spill(lowering.context, lowering.builder, value)

    def from_rows(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        context, builder, table = lowering.context, lowering.builder, types.uintp[::1]
        made = call_jitted(context, builder, row_addresses, (given,), [value])
        lowering.temporaries.append((table, made))
        lowering.lengths[position] = context.make_helper(builder, table, made).nitems, cgutils.intp_t(8)
        return array_start(context, builder, table, made)

    def from_field(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        address = given.spill(lowering.builder, value)
        size, unit = lowering.context.get_abi_sizeof(value.type), self.target.size if self.target else 1
        lowering.lengths[position] = cgutils.intp_t(size // unit), cgutils.intp_t(unit)
        lowering.changed[position] = address
        return address

    def from_tuple(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        assert self.target
        whole = ArrayType(self.target, len(given))
        lowering.lengths[position] = cgutils.intp_t(len(given)), cgutils.intp_t(self.target.size)
        return whole.spill(lowering.context, lowering.builder, lowering.converted(value, given, whole))


def innermost_item(given: Any) -> Any:
    return innermost_item(given.dtype) if isinstance(given, FieldTuple) else given


def register_field_values() -> None:
    """Numba casts what is assigned to a field to the field's type."""
    lower_cast = imputils.builtin_registry.lower_cast

    def null(context: Any, builder: Any, given: Any, wanted: Any, value: Any) -> Any:
        return builder.bitcast(null_address(), context.get_value_type(wanted))

    def constant_text(context: Any, builder: Any, given: Any, wanted: Any, value: Any) -> Any:
        if wanted.dtype not in BYTE_TYPES:
            raise errors.TypingError(f"a string is no {wanted}")
        return builder.bitcast(
            context.insert_const_bytes(builder.module, given.literal_value.encode() + b"\0"), BYTES
        )

    for kind in (types.CPointer, types.RawPointer):
        lower_cast(types.NoneType, kind)(null)
    lower_cast(types.StringLiteral, types.CPointer)(constant_text)
    lower_cast(types.Integer, types.IntEnumMember)(
        lambda context, builder, given, wanted, value: context.cast(builder, value, given, wanted.dtype)
    )
