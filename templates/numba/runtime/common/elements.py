"""Gives the elements of a numpy array that has a struct's dtype the methods of that struct."""

from typing import Any

from .callees import BoundMethod
from .numba_api import errors, from_dtype, templates
from .records import Record


def method_names(record: Record) -> set[str]:
    names = {name for each, _ in record.lineage() for name in each.methods if name.isidentifier()}
    return names - {"__init__", "convert", *record.numpy_dtype.names}


def register_element(record: Record, typing: Any, target: Any) -> None:
    """An element is the address of its bytes, so a method changes it in place."""
    if not record.is_value or not (names := method_names(record)):
        return
    element = from_dtype(record.numpy_dtype)
    # By C++ name, and for all modules: Numba's type of an element tells only its fields.
    structs = vars(typing).setdefault("bindline_elements", {}).setdefault(element, {})
    structs[record.cxx] = record

    def generic_resolve(_: Any, this: Any, name: str) -> Any:
        if name in this.fields:
            return this.typeof(name)
        owners = {id(found): each for each in structs.values() if (found := each.find_methods(name))}
        if len(owners) > 1:
            listed = " and ".join(str(each) for each in owners.values())
            raise errors.TypingError(f"{listed} have one dtype, so an element's {name} could be that of either")
        # Another module's template answers for its own struct.
        return BoundMethod(this, name, record.find_methods(name)) if record in owners.values() else None

    members = {"key": element, "generic_resolve": generic_resolve}
    typing.register_attr(type("ElementAttributes", (templates.AttributeTemplate,), members))
    lowered = vars(target).setdefault("bindline_elements", set())
    for name in sorted(name for name in names if (element, name) not in lowered):
        lowered.add((element, name))
        target.lower_getattr(element, name)(lambda context, builder, this, value: value)
