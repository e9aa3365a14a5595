"""Structs on the host, which a kernel takes by value."""

import functools
from typing import Any

import numpy as np

from ..common.c_types import EnumType
from ..common.llvm_steps import constant_value, offset_by, store_value
from ..common.overloads import BY_CXX, REQUIRED
from ..common.records import Record, RecordNumbaType
from .api import cuda, typeof_impl, types


class HostStruct:
    """`_element` is a numpy scalar that shows its bytes, which may lie inside another struct."""

    _record: Record
    _element: Any

    @classmethod
    def _showing(cls, element: Any) -> Any:
        instance = object.__new__(cls)
        vars(instance)["_element"] = element
        return instance

    def __bytes__(self) -> bytes:
        return bytes(self._element.tobytes())

    def __array__(self, *positional: Any, **named: Any) -> Any:
        return np.array(self._element)

    def __getattr__(self, name: str) -> Any:
        field = self._record.find_field(name)
        if not field:
            raise AttributeError(f"a {self._record} on the host has only its fields, and {name!r} is none")
        value = self._element[name]
        if isinstance(field.type, Record):
            return field.type.cls._showing(value)
        return field.type.cls(value) if isinstance(field.type, EnumType) else value

    def __setattr__(self, name: str, value: Any) -> None:
        field = self._record.find_field(name)
        if not field or not field.writable:
            raise AttributeError(f"{self._record} has no writable field {name!r}")
        self._store(name, value)

    def _store(self, name: str, value: Any) -> None:
        if hasattr(value, "__cuda_array_interface__"):
            vars(self).setdefault("_arrays", {})[name] = value
            value = value.__cuda_array_interface__["data"][0]
        elif isinstance(value, HostStruct):
            value = value._element
        self._element[name] = 0 if value is None else value

    def __repr__(self) -> str:
        listed = (f"{name}={getattr(self, name)}" for name in self._element.dtype.names)
        return f"{self._record}({', '.join(listed)})"


def field_values(record: Record, positional: Any, named: dict[str, Any]) -> dict[str, Any] | None:
    """What each field is given, if this is an aggregate and C++ has nothing to add."""
    for overload in record.methods.get("__init__", []):
        if not getattr(overload, "aggregate", False) or len(positional) > len(overload.parameters):
            continue
        names = [each.name for each in overload.parameters]
        given = dict(zip(names, positional, strict=False))
        is_plain = all(record.find_field(name) for name in names) and set(named) <= set(names) - set(given)
        left = [each for each in overload.parameters if each.name not in given and each.name not in named]
        if is_plain and all(each.default not in (REQUIRED, BY_CXX) for each in left):
            return given | named
    return None


@functools.cache
def constructing_kernel(cls: Any, count: int, keywords: tuple[str, ...]) -> Any:
    names = [f"a{position}" for position in range(count + len(keywords))]
    passed = [*names[:count], *(f"{keyword}={name}" for keyword, name in zip(keywords, names[count:], strict=True))]
    scope = {"cls": cls}
    exec(f"def construct(out, {', '.join(names)}):\n    out[0] = cls({', '.join(passed)})", scope)
    return cuda.jit(scope["construct"])


def construct(cls: Any, positional: Any, named: dict[str, Any]) -> Any:
    """A constructor is device code, and so runs in a kernel of one thread."""
    memory = np.zeros(1, cls.dtype)
    instance = cls._showing(memory[0])
    values = field_values(cls._record, positional, named)
    if values is not None:
        for name, value in values.items():
            instance._store(name, value)
    elif all(name.isidentifier() for name in named):
        constructing_kernel(cls, len(positional), tuple(named))[1, 1](memory, *positional, *named.values())
    else:
        raise TypeError("keywords must be names")
    return instance


def as_words(instance: HostStruct) -> tuple[Any, Any]:
    unit, _ = instance._record.words()
    words = tuple(np.frombuffer(bytes(instance), f"u{unit}").tolist())
    return types.UniTuple(getattr(types, f"uint{8 * unit}"), len(words)), words


def register_host_structs(target: Any) -> None:
    typeof_impl.register(HostStruct)(lambda instance, _: instance._nbtype)

    @target.lower_constant(RecordNumbaType)
    def lower_constant(context: Any, builder: Any, numba_type: Any, instance: Any) -> Any:
        record, (held, words) = numba_type.record, as_words(instance)
        slot = record.slot(builder)
        for place, word in enumerate(words):
            address = offset_by(builder, slot, place * held.dtype.bitwidth // 8)
            store_value(context, builder, held.dtype, constant_value(context, builder, held.dtype, word), address)
        return record.load(context, builder, slot)
