"""The containers of the namespace `std`: lists, dicts and sets that know their C++ type, and have its commonest methods."""

import dataclasses
import functools
from collections.abc import Callable, Iterable, Mapping
from types import ModuleType
from typing import Any


class Sized:
    def size(self: Any) -> int:
        return len(self)

    def empty(self: Any) -> bool:
        return not self

    def _bindline_refill(self: Any, content: Any) -> None:
        self.clear()
        (self.extend if isinstance(self, list) else self.update)(content)


@dataclasses.dataclass(frozen=True, eq=False)
class Position:
    """An iterator into a sequence. The runtime's `list-iterators.hpp` takes it to C++."""

    items: Any
    index: int
    is_const: bool
    _bindline_template = "bindline::ListIterator"

    def _key(self) -> tuple[int, int]:
        return id(self.items), self.index

    def __eq__(self, other: object) -> bool:
        return hasattr(other, "_bindline_at") and self._key() == other._key()  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash(self._key())

    def __add__(self, steps: int) -> "Position":
        return self._bindline_at(self.index + steps)

    def __sub__(self, other: "int | Position") -> "int | Position":
        if isinstance(other, int):
            return self + -other
        if other.items is not self.items:
            raise ValueError("two iterators lie in different lists")
        return self.index - other.index

    def dereference(self) -> Any:
        elements = self._bindline_elements()
        found = elements[self.index if self.index >= 0 else len(elements)]
        return bytes([found]).decode(errors="surrogateescape") if isinstance(elements, bytes) else found

    def _bindline_at(self, index: int) -> "Position":
        return dataclasses.replace(self, index=index)

    def _bindline_elements(self) -> Any:
        return self.items.encode() if isinstance(self.items, str) else self.items

    def _bindline_update(self, before: list[Any], after: list[Any]) -> None:
        for at, (old, new) in enumerate(zip(before, after, strict=True)):
            if old != new:
                self.items[at] = new


@dataclasses.dataclass(frozen=True, eq=False)
class Inserter:
    """What `back_inserter` gives."""

    items: Any
    is_const = False
    _bindline_template = "bindline::ListInserter"

    def _bindline_extend(self, elements: list[Any]) -> None:
        self.items.extend(elements)


def position_in(items: Any, name: str) -> Any:
    """`name` is `begin`, `end`, `cbegin` or `cend`."""
    if hasattr(items, name) and not isinstance(items, list):
        return getattr(items, name)()
    is_writable = isinstance(items, list) or (hasattr(items, "flags") and items.flags.writeable)
    size = len(items.encode() if isinstance(items, str) else items)
    return Position(items, size if name.endswith("end") else 0, name.startswith("c") or not is_writable)


RANGE_ENDS = ("begin", "end", "cbegin", "cend")


class Sequence(Sized, list[Any]):
    _element: Callable[[], object]

    def __init__(self, given: int | Iterable[Any] = 0, *value: object) -> None:
        super().__init__(() if isinstance(given, int) else given)
        if isinstance(given, int):
            self.resize(given, *value)

    def resize(self, count: int, *value: object) -> None:
        if count < 0:
            raise ValueError("a size cannot be negative")
        del self[count:]
        self.extend(value[0] if value else type(self)._element() for _ in range(count - len(self)))

    def reserve(self, count: int) -> None:
        """A list grows by itself."""

    def push_back(self, value: object) -> None:
        self.append(value)

    def pop_back(self) -> None:
        del self[-1]

    def at(self, position: int) -> Any:
        return self[position if position >= 0 else len(self)]

    begin, end, cbegin, cend = (functools.partialmethod(position_in, each) for each in RANGE_ENDS)

    def front(self) -> Any:
        return self[0]

    def back(self) -> Any:
        return self[-1]


class Map(Sized, dict[Any, Any]):
    _element: Callable[[], object]

    def __missing__(self, key: object) -> Any:
        return self.setdefault(key, type(self)._element())

    def at(self, key: object) -> Any:
        if key not in self:
            raise IndexError(f"the map has no key {key!r}")
        return self[key]

    def count(self, key: object) -> int:
        return int(key in self)


class Set(Sized, set[Any]):
    def insert(self, value: object) -> None:
        self.add(value)

    def count(self, value: object) -> int:
        return int(value in self)


BASES: Mapping[str, type] = {
    **dict.fromkeys(["vector", "deque", "list"], Sequence),
    **dict.fromkeys(["map", "unordered_map"], Map),
    **dict.fromkeys(["set", "unordered_set"], Set),
}


def element_maker(given: Any) -> Callable[[], object]:
    """What makes a default element, given its type in Python or as C++ text."""
    if not isinstance(given, str):
        return lambda: given()
    if given in ("std::string", "bool", "float", "double"):
        return {"std::string": str, "bool": bool}.get(given, float)
    words = given.removeprefix("std::").split()
    if all(each in ("signed", "unsigned", "short", "int", "long") or each.endswith("_t") for each in words):
        return int

    def refuse() -> object:
        raise TypeError(f"no default {given} is known; give the value too")

    return refuse


@dataclasses.dataclass(frozen=True)
class Character:
    """`std.char`. It is no `str`, so only an overload for `char` takes it."""

    _bindline_character: str
    _bindline_container = "char"

    def __repr__(self) -> str:
        return f"char({self._bindline_character!r})"


class Container:
    """Gives a class for its template arguments."""

    def __init__(self, name: str, text_of: Callable[[object], str]) -> None:
        self.cxx, self._base, self._text_of = f"std::{name}", BASES[name], text_of
        self._classes: dict[str, type] = {}

    def __repr__(self) -> str:
        return f"<C++ template {self.cxx}>"

    def __getitem__(self, given: object) -> type:
        arguments = given if isinstance(given, tuple) else (given,)
        cxx = f"{self.cxx}<{', '.join(map(self._text_of, arguments))}>"
        plain = self._base.__bases__[-1]
        members = {
            "_bindline_container": cxx,
            "_bindline_element": self._text_of(arguments[0]),
            "_element": element_maker(arguments[-1]),
            "__reduce__": lambda own: (plain, (plain(own),)),
        }
        return self._classes.setdefault(cxx, type(cxx, (self._base,), members))


@dataclasses.dataclass(frozen=True)
class Name:
    """In a frozen module: one of the standard's other types, which can only stand in brackets."""

    cxx: str
    text_of: Callable[[object], str] = dataclasses.field(repr=False)

    @property
    def _bindline_name(self) -> str:
        return self.cxx

    def __getattr__(self, name: str) -> "Name":
        if name.startswith("_"):
            raise AttributeError(name)
        return Name(f"{self.cxx}::{name}", self.text_of)

    def __getitem__(self, given: object) -> "Name":
        arguments = given if isinstance(given, tuple) else (given,)
        return Name(f"{self.cxx}<{', '.join(map(self.text_of, arguments))}>", self.text_of)


def add_containers(std: ModuleType, templates: Mapping[str, Any], spell: object) -> None:
    """`templates` has the names of `templates.py`."""
    text_of = functools.partial(templates["argument_text"], spell=spell)
    for name in BASES:
        setattr(std, name, Container(name, text_of))
    vars(std).setdefault("__getattr__", Name("std", text_of).__getattr__)
    ends = {each: functools.partial(position_in, name=each) for each in RANGE_ENDS}
    vars(std).update(ends, string=str, char=Character, back_inserter=Inserter)


def container_class(name: str, *arguments: str) -> type:
    """For an alias in a header."""
    return Container(name, str)[arguments]
