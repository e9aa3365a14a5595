"""The Python object that stands for a class template, and picks a specialization."""

from typing import Any

from .callees import Callee, resolve, template_argument
from .numba_api import errors, typeof, typeof_impl, types
from .overloads import Call


class ClassTemplate:
    """`Name(arguments..., T=np.int32, N=128)` is an object of one of its specializations."""

    def __init__(
        self,
        name: str,
        cxx: str,
        parameters: list[str],
        required: int,
        backend: Any,
        deduced_from: dict[str, list[tuple[int, str, bool]]],
        pattern: Any,
    ) -> None:
        self.__name__, self._cxx, self._backend = name, cxx, backend
        self._parameters, self._required = parameters, required
        # The position and name of each constructor's parameter of that type, and whether it points to one.
        self._deduced_from = deduced_from
        # What instantiates it when a kernel compiles, if anything can.
        self._pattern = pattern
        # Each with its arguments by name, and how many of them are no defaults.
        self.specializations: list[tuple[Any, dict[str, Any], int]] = []

    def _in_bindings(self, given: dict[str, Any]) -> list[Any]:
        optional = [at for at, name in enumerate(self._parameters) if at >= self._required and name not in given]
        return [
            cls
            for cls, arguments, shown in self.specializations
            if all(arguments.get(name) == value for name, value in given.items())
            and all(at >= shown or any(each in given for each in self._parameters[at:]) for at in optional)
        ]

    def _deduced(self, given: dict[str, Any], positional: Any, named: dict[str, Any]) -> dict[str, Any]:
        found = dict(given)
        for name, places in self._deduced_from.items():
            for at, keyword, is_pointer in places:
                passed = positional[at] if at < len(positional) else named.get(keyword)
                # A literal has no type of its own, and suits a specialization that there is.
                if isinstance(passed, types.Literal) and self._in_bindings(given):
                    continue
                value = self._backend.type_of_value(passed) if isinstance(passed, types.Type) else None
                value = getattr(value, "target", None) if is_pointer else value
                if value:
                    found.setdefault(name, value.numba_type)
        return found

    def _matching(self, positional: Any, named: dict[str, Any]) -> list[Any]:
        explicit = {name: template_argument(value) for name, value in named.items() if name in self._parameters}
        given = self._deduced(explicit, positional, named)
        if found := self._in_bindings(given):
            return found
        is_complete = all(name in given for name in self._parameters[: self._required])
        if self._pattern and is_complete:
            return [self._pattern.instantiate(self.__name__, self._cxx, self._parameters, given)]
        last = max((self._parameters.index(name) + 1 for name in given), default=0)
        listed = [
            self._backend.cxx_argument(given[name]) if name in given else name
            for name in self._parameters[: max(last, self._required)]
        ]
        wanted = f"{self._cxx}<{', '.join(listed)}>"
        if is_complete and self._backend.compile_entry and wanted not in self._backend.used:
            _, problem = self._backend.instantiate(wanted)
            if wanted not in self._backend.used:
                raise errors.TypingError(problem or f"{wanted} is no class that can be bound")
        if wanted in self._backend.used:
            return [self._backend.used[wanted]]
        if self._pattern or self._backend.compile_entry:
            missing = (name for name in self._parameters[: self._required] if name not in given)
            raise errors.TypingError(f"{wanted} needs the keywords {', '.join(missing)}")
        raise errors.TypingError(
            f"{wanted} is not in the bindings. Add this to the config and generate again:\nInstantiate:\n  - {wanted}"
        )

    def __call__(self, *positional: Any, **named: Any) -> Any:
        """From Python, template arguments alone give the class, and further arguments an object of it."""
        rest = {name: value for name, value in named.items() if name not in self._parameters}
        passed = {name: typeof(value) for name, value in rest.items()}
        classes = self._matching([typeof(each) for each in positional], named | passed)
        if len(classes) != 1:
            return self._backend.call_from_python(self, positional, named)
        return classes[0](*positional, **rest) if positional or rest else classes[0]

    def _resolve(self, positional: Any, named: dict[str, Any]) -> Call:
        rest = {name: value for name, value in named.items() if name not in self._parameters}
        classes = self._matching(positional, named)
        constructors = [each for cls in classes for each in cls._record.methods.get("__init__", [])]
        return resolve(self.__name__, constructors, positional, rest).among(positional, named, rest)


def register_class_templates() -> None:
    typeof_impl.register(ClassTemplate)(lambda handle, _: Callee(handle))
