"""Python's forms of the C values that it has no type for."""

import builtins
import importlib
import operator
import struct
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any


class Char(str):
    """A plain `char`: a string of one character, and also its number and its truth value."""

    __slots__ = ()
    __hash__ = str.__hash__
    # Set by characters.hpp.
    signed = True

    def __index__(self) -> int:
        return ord(self) - 256 if self.signed and ord(self) > 127 else ord(self)

    def __int__(self) -> int:
        """A digit gives its value, as it does in any string."""
        return int(str(self)) if "0" <= self <= "9" else self.__index__()

    def __bool__(self) -> bool:
        return ord(self) != 0

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def as_number(name: str, reflected: bool = False) -> Callable[[Char, Any], Any]:
    compute, as_text = getattr(operator, name), getattr(str, f"__{'r' * reflected}{name.rstrip('_')}__", None)

    def method(self: Char, other: Any) -> Any:
        if isinstance(other, int | float):
            return compute(other, self.__index__()) if reflected else compute(self.__index__(), other)
        return as_text(self, other) if as_text else NotImplemented

    return method


for operation in ("eq", "ne", "lt", "le", "gt", "ge"):
    setattr(Char, f"__{operation}__", as_number(operation))
for operation in ("add", "sub", "and_", "or_", "xor"):
    setattr(Char, f"__{operation.rstrip('_')}__", as_number(operation))
    setattr(Char, f"__r{operation.rstrip('_')}__", as_number(operation, reflected=True))


class Text(str):
    """The copy of a `char *`. Given back as a `void *` or `char *`, it stands for the original."""

    address = 0

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def codec(size: int) -> tuple[str, str]:
    """The encoding of C's characters of a size, and what lets any of them through."""
    return ("utf-8", "surrogateescape") if size == 1 else (f"utf-{8 * size}-{sys.byteorder[0]}e", "surrogatepass")


def decoded(data: bytes, size: int) -> str:
    return data.decode(*codec(size))


class TextCopy(bytearray):
    """A text for a pointer that cannot show it. There is room behind it, in case the function is one that fills it."""

    ROOM = 1024

    def __init__(self, text: str | bytes, size: int) -> None:
        data = text.encode(*codec(size)) if isinstance(text, str) else text
        super().__init__(data + bytes(self.ROOM))
        self.size = len(data) + size

    def check(self) -> None:
        if self[self.size - 1]:
            raise TypeError(
                "the function has written more than the text that it was given; pass a bytearray to fill"
            )


class CheckedCopy(TextCopy):
    """The same for a function that may turn out to write anywhere in it."""

    def __init__(self, text: str | bytes, size: int) -> None:
        super().__init__(text, size)
        self.given = text.encode(*codec(size)) if isinstance(text, str) else text

    def check(self) -> None:
        if not self.startswith(self.given) or any(self[len(self.given) :]):
            raise TypeError("the function has written to bytes that cannot change; pass a bytearray to fill")


class Characters(list[str]):
    """A `std::vector<char>`, which `bytes` takes."""

    __slots__ = ()

    def __bytes__(self) -> bytes:
        return "".join(self).encode("latin-1")

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class Results(tuple[Any, ...]):
    """A result, and the outputs that a caller may leave out. It is as true as the result, and equal to that too."""

    __slots__ = ()
    __hash__ = tuple.__hash__

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, other) if isinstance(other, tuple) else bool(self[0] == other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        return bool(self[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)


class Spread(tuple[Any, ...]):
    """The arguments that a macro stands for. A function that is given them takes them one by one."""

    __slots__ = ()
    _bindline_spread = True


def spreading(name: str, parts: list[Callable[..., Any]]) -> Callable[..., Spread]:
    def macro(*arguments: Any, **keywords: Any) -> Spread:
        return Spread(part(*arguments, **keywords) for part in parts)

    macro.__name__ = macro.__qualname__ = name
    return macro


def cells(values: Sequence[Any], code: str) -> memoryview | None:
    """The numbers as C's array of a `struct` code, or `None` if they do not fit."""
    try:
        while values and isinstance(values[0], list | tuple):
            if any(len(row) != len(values[0]) for row in values):
                return None
            values = [each for row in values for each in row]
        if code[0] == "Z":
            values, code = [part for each in values for part in (each.real, each.imag)], code[1]
        packed = bytearray(struct.pack(f"{len(values) + 1}{code}", *values, 0))
    except (struct.error, AttributeError, OverflowError, TypeError):
        return None
    view: Any = memoryview(packed)
    return view.cast(code)[: len(values)]  # type: ignore[no-any-return]


def refill(values: list[Any], numbers: list[Any]) -> None:
    if not values or not isinstance(values[0], list | tuple):
        values[:] = numbers
        return
    width = len(numbers) // len(values)
    for at, row in enumerate(values):
        values[at] = row if isinstance(row, list) else list(row)
        refill(values[at], numbers[at * width : (at + 1) * width])


def write_back(values: list[Any], written: memoryview, code: str) -> Callable[[], None]:
    def run() -> None:
        refill(values, list(map(complex, written[::2], written[1::2]) if code[0] == "Z" else written))

    return run


class Variable:
    """The one cell of a `Ref` whose value lies in C++. That may still point to the `earlier` cells."""

    def __init__(
        self, cxx: str, owner: object, read: Callable[[], Any], write: Callable[[Any], None], earlier: object
    ) -> None:
        self.cxx, self.owner, self._read, self._write, self._earlier = cxx, owner, read, write, earlier

    def __getitem__(self, _: int) -> Any:
        return self._read()

    def __setitem__(self, _: int, value: Any) -> None:
        self._write(value)


class Ref:
    """Holds one number or pointer for C to read and write."""

    def __init__(self, value: Any = None) -> None:
        self._cells: Any = [value]

    @property
    def value(self) -> Any:
        return self._cells[0]

    @value.setter
    def value(self, value: Any) -> None:
        self._cells[0] = value

    def __repr__(self) -> str:
        return f"Ref({self.value!r})"

    def _variable_of(self, cxx: str) -> object:
        return self._cells.owner if getattr(self._cells, "cxx", None) == cxx else None

    def _lie_in(self, cxx: str, owner: object, read: Callable[[], Any], write: Callable[[Any], None]) -> None:
        self._cells = Variable(cxx, owner, read, write, self._cells)

    def _as_numbers(self, code: str) -> Any:
        """The memory stays the same from now on, so that C may keep its address."""
        if isinstance(self._cells, Variable):
            return None
        if isinstance(self._cells, list) or self._cells.format != code:
            typed = cells([self.value or 0], code) if len(code) == 1 else None
            if typed is None:
                return None
            self._cells = typed
        return self._cells


def written_to(given: Any, read: Callable[[], Any], name: str) -> Callable[[], None]:
    """What is to be done once C++ has written to a parameter that is not added to the result."""
    before = read()

    def report() -> None:
        after = read()
        if isinstance(given, Ref):
            given.value = after
        elif hasattr(given, "_bindline_refill"):
            given._bindline_refill(after)
        elif after != before:
            message = f"the call has set '{name}' to {after!r}; pass a Ref to get that value"
            warnings.warn(message, RuntimeWarning, stacklevel=2)

    return report


def size_of(subject: Any) -> int:
    """For what is not the library's: a ctypes type or value, or a dtype."""
    if hasattr(subject, "_b_base_"):
        return int(importlib.import_module("ctypes").sizeof(subject))
    if subject is int or subject is float:
        raise TypeError(f"{subject.__name__} has no one size in C; name a dtype such as 'int32', or a ctypes type")
    if not isinstance(subject, str) and not hasattr(subject, "itemsize"):
        raise TypeError(f"sizeof takes a struct, a dtype or a ctypes type, not {subject!r}")
    return int(importlib.import_module("numpy").dtype(subject).itemsize)


class ModuleNames(dict[str, Any]):
    """The names in a default: the module's own, the built-in ones, and then other modules."""

    def __missing__(self, name: str) -> Any:
        if hasattr(builtins, name):
            raise KeyError(name)
        return importlib.import_module(name)


def evaluated(module: object, submodule: str, source: str) -> Any:
    return eval(source, {}, ModuleNames(vars(module) | vars(sys.modules.get(submodule, module))))
