"""The templates of the CPU target, which has the calls that were compiled beforehand and those that `load` adds."""

from typing import Any

from ..common.overloads import Call, best_call
from ..common.records import record_of


class Uninstantiated:
    """In a module that `load` has made, it has a call compiled. In any other it says what to add to the config."""

    doc = name = ""

    def __init__(self, backend: Any, cxx: str, signature: str, is_method: bool) -> None:
        self.backend, self.cxx, self.signature, self.is_method = backend, cxx, signature, is_method

    def describe(self, name: str) -> str:
        return f"{name}{self.signature}"

    def spelled(self, given: Any) -> str:
        cxx = getattr(self.backend.type_of_value(given), "cxx", "TYPE").removeprefix("::")
        return f"{cxx} &" if record_of(given) else cxx

    def deduce(self, positional: Any, named: dict[str, Any], problems: list[str]) -> Call | None:
        given = [*positional, *named.values()][self.is_method :]
        entry = f"{self.cxx}({', '.join(map(self.spelled, given))})"
        problem = f'To bind this call, add to the config and generate again:\nInstantiate: ["{entry}"]'
        if self.backend.compile_entry and "TYPE" not in entry:
            made, problem = self.backend.instantiate(entry)
            if call := best_call([each for each in made if each.name == self.name], positional, named):
                return call
        if problem and problem not in problems:
            problems.append(problem)
        return None
