"""The templates of the CPU target, which has the calls that were compiled beforehand and those that `load` adds."""

from typing import Any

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

    def __init__(self, backend: Any, cxx: str, signature: str, is_method: bool, owner: str | None) -> None:
        self.owner = owner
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

    def deduce(self, positional: Any, named: dict[str, Any], problems: list[str]) -> Call | None:
        if self.owner and getattr(record_of(positional[0]), "cxx", None) != self.owner:
            return None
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
