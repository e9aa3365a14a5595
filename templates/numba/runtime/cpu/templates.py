"""The templates of the CPU target, which has the calls that were compiled beforehand and those that `load` adds."""

import itertools
from typing import Any

from ..common.callees import template_argument
from ..common.numba_api import types
from ..common.overloads import Call, best_call
from ..common.records import record_of


def types_of_call(given: Any) -> list[Any]:
    """The result and the parameters. A function that is given no signature takes floats."""
    if isinstance(given, types.FunctionType):
        return [given.signature.return_type, *given.signature.args]
    function = given.dispatcher
    taken = (
        (types.float64,) * function.py_func.__code__.co_argcount
        if function._can_compile
        else function.signatures[0]
    )
    return [given.get_call_type(function.typingctx, taken, {}).return_type, *taken]


class Uninstantiated:
    """In a module that `load` has made, it has a call compiled. In any other it says what to add to the config."""

    doc = name = ""

    def __init__(
        self, backend: Any, cxx: str, signature: str, is_method: bool, names: list[str], owner: str | None = None
    ) -> None:
        self.names, self.owner = names, owner
        self.backend, self.cxx, self.signature, self.is_method = backend, cxx, signature, is_method

    def describe(self, name: str) -> str:
        return f"{name}{self.signature}"

    def spelled(self, given: Any) -> str:
        if isinstance(given, (types.Dispatcher, types.FunctionType)):
            result, *parameters = (self.spelled(each) for each in types_of_call(given))
            return f"{result} (*)({', '.join(parameters)})"
        if given == types.none:
            return "void"
        cxx = getattr(self.backend.type_of_value(given), "cxx", "TYPE").removeprefix("::")
        return f"{cxx} &" if record_of(given) else cxx

    def entries_for(self, positional: Any, named: dict[str, Any], explicit: dict[str, Any]) -> list[str]:
        """Those to try, in order. An array is a pointer, or else a vector."""
        given = [*positional, *named.values()][self.is_method :]
        leading = itertools.takewhile(explicit.__contains__, self.names)
        listed = ", ".join(self.backend.cxx_argument(template_argument(explicit[name])) for name in leading)
        callee = f"{self.cxx}<{listed}>" if explicit else self.cxx
        as_vectors = (
            f"std::vector<{self.spelled(each.dtype).removesuffix(' &')}>"
            if is_sequence(each)
            else self.spelled(each)
            for each in given
        )
        lists = dict.fromkeys(", ".join(each) for each in (map(self.spelled, given), as_vectors))
        entries = [f"{callee}({each})" for each in lists]
        return [each for each in entries if "TYPE" not in each] or entries[:1]

    def deduce(self, positional: Any, named: dict[str, Any], problems: list[str]) -> Call | None:
        if self.owner and getattr(record_of(positional[0]), "cxx", None) != self.owner:
            return None
        explicit = {name: each for name, each in named.items() if name in self.names}
        rest = {name: each for name, each in named.items() if name not in explicit}
        entries = self.entries_for(positional, rest, explicit)
        found = [f'To bind this call, add to the config and generate again:\nInstantiate: ["{entries[0]}"]']
        for entry in sorted(entries, key=lambda each: each not in self.backend.entries):
            made: list[Any] = []
            if self.backend.compile_entry and "TYPE" not in entry and entry not in self.backend.entries:
                made, problem = self.backend.instantiate(entry)
                found.append(problem)
            named_by = [self.backend.entries[entry]] if entry in self.backend.entries else []
            if call := best_call([*named_by, *(each for each in made if each.name == self.name)], positional, rest):
                return call.among(positional, named, rest)
        problem = found[min(1, len(found) - 1)]
        if problem and problem not in problems:
            problems.append(problem)
        return None


def is_sequence(given: Any) -> bool:
    return isinstance(given, (types.List, types.ListType)) or (isinstance(given, types.Array) and given.ndim == 1)
