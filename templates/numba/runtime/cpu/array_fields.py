"""The arrays inside a struct. Each is a tuple to Numba, of which an item can be assigned where it is read."""

import operator
from typing import Any

import numba
import numpy as np
from numba.extending import overload_method

from ..common.c_types import ArrayType, CType
from ..common.llvm_steps import BYTES, array_start
from ..common.lowering import changed_values
from ..common.numba_api import Conversion, cgutils, imputils, models, register_model, templates, types
from ..common.records import ArrayField
from .text import call_jitted, decode_text, encode_text


class FieldTuple(types.UniTuple, ArrayField):
    def __init__(self, dtype: Any, count: int) -> None:
        super().__init__(dtype, count)
        self.name = f"field of {count} {dtype}"

    def can_convert_from(self, typingctx: Any, other: Any) -> Any:
        is_text = types.unliteral(other) == types.unicode_type and self.dtype in (types.int8, types.uint8)
        return Conversion.safe if is_text else None

    def spill(self, builder: Any, value: Any) -> Any:
        return builder.bitcast(cgutils.alloca_once_value(builder, value), BYTES)

    def reload(self, context: Any, builder: Any, address: Any) -> Any:
        return builder.load(builder.bitcast(address, context.get_value_type(self).as_pointer()))


def mark_as_field(own: CType) -> None:
    if isinstance(own, ArrayType):
        mark_as_field(own.element)
        own.numba_type = FieldTuple(own.element.numba_type, own.length)


def lower_item_assignment(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    field, (whole, index, item) = signature.args[0], values
    count, memory = cgutils.intp_t(len(field)), cgutils.alloca_once_value(builder, whole)
    index = builder.select(cgutils.is_neg_int(builder, index), builder.add(index, count), index)
    with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, count)):
        context.call_conv.return_user_exc(builder, IndexError, ("index out of range",))
    builder.store(item, builder.gep(memory, [cgutils.intp_t(0), index]))
    changed_values(builder)[0] = memory
    return context.get_dummy_value()


@numba.njit
def padded_text(text: str, length: int) -> Any:
    encoded, padded = encode_text(text), np.zeros(length, np.uint8)
    if len(encoded) >= length:
        raise ValueError("the text is too long for this array")
    padded[: len(encoded)] = encoded
    return padded


def lower_text(context: Any, builder: Any, given: Any, field: FieldTuple, value: Any) -> Any:
    text, memory = context.cast(builder, value, given, types.unicode_type), types.uint8[::1]
    length = cgutils.intp_t(len(field))
    padded = call_jitted(context, builder, padded_text, (types.unicode_type, types.intp), [text, length])
    whole = field.reload(context, builder, array_start(context, builder, memory, padded))
    context.nrt.decref(builder, memory, padded)
    return whole


def register_array_fields() -> None:
    for kind in (types.StringLiteral, types.UnicodeType):
        imputils.builtin_registry.lower_cast(kind, FieldTuple)(lower_text)
    register_model(FieldTuple)(models.UniTupleModel)

    class ItemAssignment(templates.AbstractTemplate):
        key = operator.setitem

        def generic(self, given: Any, named: Any) -> Any:
            field, index, item = given
            if not isinstance(field, FieldTuple) or not isinstance(index, types.Integer):
                return None
            converts = self.context.can_convert(item, field.dtype) is not None
            return templates.signature(types.none, field, types.intp, field.dtype) if converts else None

    templates.builtin_registry.register_global(operator.setitem, types.Function(ItemAssignment))
    imputils.builtin_registry.lower(operator.setitem, FieldTuple, types.Integer, types.Any)(lower_item_assignment)

    @overload_method(FieldTuple, "__str__")
    def read_text(field):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202 - Numba wants both alike.
        def text(field):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
            return decode_text(np.array((*field, field[0] * 0)).astype(np.uint8), -1)

        return text if field.dtype in (types.int8, types.uint8) else None
