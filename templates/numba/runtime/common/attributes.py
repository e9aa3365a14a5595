"""Typing and lowering of calls, fields and methods."""

from typing import Any

from .callees import BoundMethod, Callee, resolve
from .llvm_steps import constant_value, offset_by, shared_value
from .lowering import Lowering, changed_values
from .numba_api import errors, templates, types
from .overloads import value_cost
from .records import Record, RecordNumbaType


def attribute_type(typing_context: Any, this: Any, name: str) -> Any:
    record = this.record
    if field := record.find_field(name):
        return field.type.numba_type
    if getters := record.find_methods(f"get {name}"):
        return resolve(name, getters, [this], {}).overload.return_type
    if methods := record.find_methods(name):
        return BoundMethod(this, name, methods)
    return static_type(typing_context, record.cls, name)


def static_type(typing_context: Any, handle: Any, name: str) -> Any:
    found = getattr(handle, name, None) if not name.startswith("__") else None
    return None if found is None else typing_context.resolve_value_type_prefer_literal(found)


def lower_static(context: Any, builder: Any, handle: Any, name: str) -> Any:
    return constant_value(
        context, builder, static_type(context.typing_context, handle, name), getattr(handle, name)
    )


def lower_attribute(context: Any, builder: Any, this: Any, value: Any, name: str) -> Any:
    record = this.record
    if field := record.find_field(name):
        address = offset_by(builder, record.address_of(context, builder, value), field.offset)
        if isinstance(field.type, Record) and not field.type.is_value:
            return record.cls._backend.view_object(context, builder, field.type, address, value, this)
        return field.type.load(context, builder, address)
    if getters := record.find_methods(f"get {name}"):
        return Lowering(context, builder).call(resolve(name, getters, [this], {}), [value], [this])
    if record.find_methods(name):
        return shared_value(context, builder, this, value)
    return lower_static(context, builder, record.cls, name)


def lower_assignment(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    this, given = signature.args
    record, lowering = this.record, Lowering(context, builder)
    if setters := record.find_methods(f"set {name}"):
        lowering.call(resolve(name, setters, signature.args, {}), values, signature.args)
        return
    field = record.find_field(name)
    if not field or not field.writable or value_cost(given, field.type, True) is None:
        raise errors.TypingError(f"{record}.{name} is read-only")
    value = lowering.converted(values[1], given, field.type)
    address = changed_values(builder)[0] = record.address_of(context, builder, values[0])
    field.type.store(context, builder, value, offset_by(builder, address, field.offset))
    lowering.release()


def register_attributes(typing: Any, target: Any) -> None:
    @typing.register_attr
    class RecordAttributes(templates.AttributeTemplate):
        key = RecordNumbaType

        def generic_resolve(self, this: Any, name: str) -> Any:
            return attribute_type(self.context, this, name)

    @typing.register_attr
    class StaticMembers(templates.AttributeTemplate):
        key = Callee

        def generic_resolve(self, callee: Any, name: str) -> Any:
            return None if isinstance(callee, BoundMethod) else static_type(self.context, callee.handle, name)

    def lower_call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return Lowering(context, builder).call(signature.call, values, signature.args)

    target.lower(Callee, types.VarArg(types.Any))(lower_call)
    target.lower_getattr_generic(RecordNumbaType)(lower_attribute)
    target.lower_setattr_generic(RecordNumbaType)(lower_assignment)
    target.lower_getattr_generic(Callee)(
        lambda context, builder, callee, _, name: lower_static(context, builder, callee.handle, name)
    )
