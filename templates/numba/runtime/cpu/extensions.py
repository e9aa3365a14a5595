"""Adds to a module what another one, of the same headers and one more entry of `Instantiate`, has beyond it."""

import os
from typing import Any

from ..common.overloads import Overload


class Extension:
    """It stands for the runtime while the other module's statements run, and passes on those that are new."""

    def __init__(self, backend: Any, entry: str) -> None:
        self.backend, self.entry = backend, entry
        self.known = set(backend.types)
        self.added: list[Overload] = []

    def run(self, path: str) -> list[Overload]:
        """Gives the overloads that are new."""
        with open(path, encoding="utf-8") as file:
            head, _, rest = file.read().partition("\ndef _bindline_runtime():")
        statements = rest[rest.index("\n_bindline = ") :]
        exec(head + statements, {"__file__": path, "_bindline_runtime": lambda: self.opened})
        return self.added

    def opened(self, namespace: dict[str, Any], twin: str | None = None, **files: str) -> "Extension":
        self.backend.open_library(os.path.dirname(namespace["__file__"]), self.entry, **files)
        return self

    def __getattr__(self, name: str) -> Any:
        """A statement is about the class or the path that it names first."""
        statement = getattr(self.backend, name)
        if name in ("overload", "uninstantiated", "use", "export"):
            return statement
        known = self.known if name in ("base", "field", "container", "external") else self.backend.values
        return lambda subject, *more, **named: None if subject in known else statement(subject, *more, **named)

    def live_variable(self, path: str, *accessors: Overload) -> None:
        """The first module has all variables."""

    def record(self, path: str, cxx: str, *more: Any, **named: Any) -> None:
        if cxx in self.known:
            self.backend.values.setdefault(path, self.backend.types[cxx].cls)
            self.backend.values.setdefault(self.backend.type_path(path), self.backend.types[cxx].numba_type)
        else:
            self.backend.record(path, cxx, *more, **named)

    def specialization(self, template: str, path: str, *more: Any) -> None:
        if all(cls is not self.backend.values[path] for cls, *_ in self.backend.values[template].specializations):
            self.backend.specialization(template, path, *more)

    def is_new(self, candidate: Any, others: Any) -> bool:
        def identity(each: Any) -> Any:
            return (
                each.describe(""),
                getattr(each, "cxx", None),
                [own.type.cxx for own in getattr(each, "visible", [])],
            )

        is_new = identity(candidate) not in map(identity, others)
        self.added += [candidate] if is_new and isinstance(candidate, Overload) else []
        return is_new

    def function(self, path: str, candidate: Any) -> None:
        known = self.backend.values.get(path)
        if self.is_new(candidate, [*known.overloads, *known.templates] if known else []):
            self.backend.function(path, candidate)

    def method(self, cxx: str, name: str, candidate: Any) -> None:
        if self.is_new(candidate, self.backend.types[cxx].methods.get(name, [])):
            self.backend.method(cxx, name, candidate)

    def operator(self, name: str, overload: Any) -> None:
        if self.is_new(overload, self.backend.operators.get(name, [])):
            self.backend.operator(name, overload)
