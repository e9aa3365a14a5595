"""What compiled code does with a pointer: test it for null, and reach the members of its struct."""

import operator
from typing import Any

from ..common.callees import BoundMethod
from ..common.llvm_steps import offset_by
from ..common.numba_api import cgutils, errors, imputils, templates, types
from ..common.records import Record, record_of

POINTERS = (types.CPointer, types.RawPointer)
# What each gives for a null pointer. Those with two operands compare it with None.
NULL_TESTS = {bool: False, operator.truth: False, operator.not_: True}
NULL_COMPARISONS = {operator.is_: True, operator.eq: True, operator.is_not: False, operator.ne: False}


def register_null_tests() -> None:
    for function, if_null in (NULL_TESTS | NULL_COMPARISONS).items():
        others = (types.none,) if function in NULL_COMPARISONS else ()

        def generic(_: Any, given: Any, named: Any, others: Any = others) -> Any:
            is_test = len(given) > 0 and isinstance(given[0], POINTERS) and tuple(given[1:]) == others
            return templates.signature(types.boolean, *given) if is_test else None

        def lower(context: Any, builder: Any, signature: Any, values: Any, if_null: bool = if_null) -> Any:
            return (cgutils.is_null if if_null else cgutils.is_not_null)(builder, values[0])

        template = type("NullTest", (templates.AbstractTemplate,), {"key": function, "generic": generic})
        templates.builtin_registry.register_global(function, types.Function(template))
        for kind in POINTERS:
            imputils.builtin_registry.lower(function, kind, *others)(lower)


def place_of(context: Any, builder: Any, pointer: Any, field: Any) -> Any:
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, pointer)):
        context.call_conv.return_user_exc(builder, ValueError, ("a null pointer has no fields",))
    return offset_by(builder, pointer, field.offset)


def register_members_through_pointers(typing: Any, target: Any) -> None:
    """The lowering is the same for all modules, and that of the last to be imported is used."""

    @typing.register_attr
    class ThroughPointer(templates.AttributeTemplate):
        key = types.CPointer

        def generic_resolve(self, this: Any, name: str) -> Any:
            record: Record | None = record_of(this.dtype)
            if not record or not record.is_value:
                return None
            if field := record.find_field(name):
                return field.type.numba_type if getattr(field.type, "is_value", True) else None
            return BoundMethod(this, name, found) if (found := record.find_methods(name)) else None

    @target.lower_getattr_generic(types.CPointer)
    def read(context: Any, builder: Any, this: Any, pointer: Any, name: str) -> Any:
        field = this.dtype.record.find_field(name)
        return field.type.load(context, builder, place_of(context, builder, pointer, field)) if field else pointer

    @target.lower_setattr_generic(types.CPointer)
    def assign(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
        record = signature.args[0].dtype.record
        field = record.find_field(name)
        if not field or not field.writable:
            raise errors.TypingError(f"{record}.{name} is read-only")
        field.type.store(context, builder, values[1], place_of(context, builder, values[0], field))
