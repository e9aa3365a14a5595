"""The C++ types that Python's values are passed as."""

import inspect
import io
import itertools
import re
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import Any

# A value that has no C++ type of its own. Only a parameter with a declared type can take it.
UNTYPED = "auto"
# A callable whose signature the template's own use of it must tell.
CALLABLE = "callable"
# Each call spells its arguments, so only the start of a long list is looked at.
MOST_SAMPLED = 16
# A list may contain itself.
DEEPEST = 6
# A longer list is no `std::array`, since each length is compiled by itself.
LONGEST_ARRAY = 64
LIKE_PAIR = re.compile(r"std::pair<(long|double), \1>")
NUMBERS = ("bool", "long", "double", "std::complex<double>")


class CxxTypes:
    """`code` has the names of the runtime's `templates.py`."""

    def __init__(self, code: Mapping[str, Any]) -> None:
        self.code = code
        self._nesting = threading.local()
        # Those of the library's modules. One that has no class knows none of the others' either.
        self.spellers: list[Callable[[object], str]] = []
        # The classes whose names in C++ no code can use, with how an entry spells them.
        self.respelled: dict[type, str] = {}

    def _own_spelling(self, given: object) -> str:
        return next(filter(None, (each(given) for each in self.spellers)), "")

    def spell(self, given: object) -> str:
        """The C++ type of a value or a bound class. Empty if there is none."""
        container: str = self.code["container_type"](given)
        spelled = container or self._own_spelling(given)
        cls = given if isinstance(given, type) else type(given)
        return spelled.replace(self._own_spelling(cls), self.respelled[cls]) if cls in self.respelled else spelled

    def _of_array(self, value: Any) -> str:
        element: str = self.code["DTYPES"].get(value.dtype.name, "")
        if not element or value.ndim == 0:
            return element
        return f"{'' if value.flags.writeable else 'const '}{element}{'[]' * value.ndim}"

    def _of_function(self, function: Callable[..., Any]) -> str:
        """A `std::function` if its parameters and its result have annotations."""
        try:
            signature = inspect.signature(function, eval_str=True)
        except NameError:
            return CALLABLE
        except ValueError:
            return ""
        if inspect.isbuiltin(function) and any(
            each.kind == each.VAR_POSITIONAL for each in signature.parameters.values()
        ):
            return ""
        parameters = [each.annotation for each in signature.parameters.values()]
        return self.code["function_text"](parameters, signature.return_annotation, self.spell) or CALLABLE

    def _of_element(self, value: Any) -> str:
        own = self.of(value)
        is_copied = own not in (UNTYPED, CALLABLE) and not own.endswith("]")
        return own.removeprefix("const ").removesuffix(" &") if is_copied else ""

    def _common(self, values: Iterable[object]) -> str:
        """The type of the first, or among numbers the widest."""
        found = [self._of_element(each) for each in itertools.islice(values, MOST_SAMPLED)]
        if found and {*found} <= {*NUMBERS}:
            return max(found, key=NUMBERS.index)
        return next(filter(None, found), "")

    def _of_container(self, value: Any) -> str:
        depth = getattr(self._nesting, "depth", 0)
        self._nesting.depth = depth + 1
        try:
            return self._of_elements(value) if depth < DEEPEST else ""
        finally:
            self._nesting.depth = depth

    def _of_elements(self, value: Any) -> str:
        if isinstance(value, dict):
            template, parts = "map", [self._common(value), self._common(value.values())]
        elif isinstance(value, set | frozenset):
            template, parts = "set", [self._common(value)]
        elif isinstance(value, tuple) and len(value) == 2:
            template, parts = "pair", [*map(self._of_element, value)]
        elif isinstance(value, tuple) and len({*map(type, value)}) > 1 and not all(map(self.is_number, value)):
            template, parts = "tuple", [*map(self._of_element, value)]
        else:
            template, parts = "vector", [self._common(value)]
        return f"std::{template}<{', '.join(parts)}>" if all(parts) else ""

    def _of_position(self, position: Any) -> str:
        items = position.items
        if isinstance(items, str | bytes):
            element = "char"
        else:
            element = getattr(items, "_bindline_element", "") or self._common(items)
        return element and f"{position._bindline_template}<{'const ' * position.is_const}{element}>"

    def of(self, value: Any) -> str:
        if self.code["is_numpy"](value) and hasattr(value, "dtype"):
            return self._of_array(value) or UNTYPED
        if isinstance(getattr(type(value), "_bindline_template", None), str):
            return self._of_position(value) or UNTYPED
        if hasattr(type(value), "_bindline_iterator_type"):
            return str(value._bindline_iterator_type())
        if hasattr(type(value), "_variable_of"):
            held = self._of_element(value.value)
            return f"{held} &" if held else UNTYPED
        if isinstance(value, io.IOBase):
            return f"std::{'i' * value.readable()}{'o' * value.writable()}stream &"
        if type(value) in (list, tuple, range, dict, set, frozenset):
            return self._of_container(value) or UNTYPED
        return self.spell(value) or (self._of_function(value) if callable(value) else "") or UNTYPED

    def alternatives(self, value: Any) -> list[str]:
        """The types to try where C++ refuses that of `of`."""
        if isinstance(value, str):
            return ["char"] if len(value) == 1 and value.isascii() else []
        if isinstance(value, bytes | bytearray):
            return ["std::vector<unsigned char>", "const unsigned char[]"]
        if type(value) in (list, tuple):
            element = self._common(value) if len(value) <= LONGEST_ARRAY else ""
            fixed = [f"std::array<{element}, {len(value)}>", f"{element}[{len(value)}]"] if element else []
            points, count = LIKE_PAIR.subn(r"std::array<\1, 2>", self.of(value))
            return [points, *fixed] if count else fixed
        is_row = self.code["is_numpy"](value) and getattr(value, "ndim", 0) == 1
        element = self.code["DTYPES"].get(value.dtype.name, "") if is_row else ""
        return [f"std::vector<{element}>"] if element else []

    def is_number(self, value: object) -> bool:
        return type(value) in (int, float)

    def is_object(self, value: object) -> bool:
        return self.spell(value).endswith("&")

    def states_type(self, value: Any) -> bool:
        """Whether it has a C++ type that a bound overload would not go by, as `std.vector[int]()` and `float32` have."""
        held = value.value if hasattr(type(value), "_variable_of") else value
        if self.code["container_type"](held):
            return not isinstance(held, type)
        is_scalar = hasattr(type(value), "itemsize") and self.code["is_numpy"](value) and value.ndim == 0
        return is_scalar and self._of_array(value) not in ("", *self.code["BUILTINS"].values())
