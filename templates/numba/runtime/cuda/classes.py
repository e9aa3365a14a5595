"""Class templates, instantiated when a kernel compiles."""

from dataclasses import dataclass
from typing import Any

from ..common.callees import Function
from ..common.operators import register_calling
from ..common.records import Record
from .api import errors, types
from .made_records import made_record
from .templates import FunctionTemplate

# An inherited method takes up to this many arguments.
MOST_INHERITED_ARGUMENTS = 8


@dataclass
class ClassPattern:
    """What is known of a class template. Each member is the keywords of a `FunctionTemplate`."""

    backend: Any
    # The namespaces that its defaults, and arguments given as text, are written in.
    namespaces: list[str]
    defaults: dict[str, str]
    type_parameters: list[str]
    methods: dict[str, list[dict[str, Any]]]
    statics: dict[str, list[dict[str, Any]]]
    nested: list[str]
    # It has bases or partial specializations, whose members are not listed.
    is_open: bool

    def alias(self, cxx: str, parameters: list[str], given: dict[str, Any]) -> str:
        """The body of a namespace that has the specialization as `type`."""
        used = parameters[: max((parameters.index(name) + 1 for name in given), default=0)]
        lines = [f"using namespace ::{each};" for each in self.namespaces]
        for name in used:
            if isinstance(given.get(name), types.Type) and name not in self.type_parameters:
                raise errors.TypingError(f"{name} must be a constant; give an enumerator as text")
            text = self.backend.cxx_argument(given[name]) if name in given else self.defaults[name]
            lines.append(
                f"using {name} = {text};" if name in self.type_parameters else f"constexpr auto {name} = {text};"
            )
        return " ".join([*lines, f"using type = ::{cxx}<{', '.join(used)}>;"])

    def instantiate(self, name: str, cxx: str, parameters: list[str], given: dict[str, Any]) -> Any:
        shown = ", ".join(self.backend.cxx_argument(given[each]) for each in parameters if each in given)
        record, is_new = made_record(self.backend, f"{name}<{shown}>", self.alias(cxx, parameters, given))
        if is_new:
            record.members = Members(self, record, given)
            for method, listed in self.methods.items():
                record.methods[method] = record.members.templates(listed)
            if "__call__" in self.methods:
                register_calling(record, self.backend.typing, self.backend.target)
        return record.cls


class Members:
    """Those of one specialization."""

    def __init__(self, pattern: ClassPattern, record: Record, arguments: dict[str, Any]) -> None:
        self.pattern, self.record, self.arguments = pattern, record, arguments

    def templates(self, listed: list[dict[str, Any]]) -> list[FunctionTemplate]:
        return [FunctionTemplate(self.pattern.backend, **each, owner=self.record) for each in listed]

    def methods_named(self, name: str) -> list[FunctionTemplate]:
        is_known = name in self.pattern.statics or name in self.pattern.nested
        if (
            not self.pattern.is_open
            or not name.isidentifier()
            or name.startswith("_")
            or name == "convert"
            or is_known
        ):
            return []
        parameters = [{"name": "self", "mode": "reference"}] + [
            {"name": f"arg{at}", "value": f"*a{at + 1}", "default": "by C++", "pattern": f"#{at}"}
            for at in range(MOST_INHERITED_ARGUMENTS)
        ]
        inherited = {"signature": "(...)", "names": [], "parameters": parameters, "call": f"a0->{name}($VALUES)"}
        return self.record.methods.setdefault(name, self.templates([inherited]))

    def static_named(self, name: str) -> Any:
        backend = self.pattern.backend
        found: Any = None
        if name in self.pattern.nested:
            nested, _ = made_record(backend, f"{self.record}::{name}", f"using type = {self.record.cxx}::{name};")
            found = nested.cls
        elif name in self.pattern.statics:
            found = Function(name, backend)
            found.templates += self.templates(self.pattern.statics[name])
        if found:
            setattr(self.record.cls, name, found)
        return found
