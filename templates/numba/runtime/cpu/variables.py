"""C++ variables. Numba would take a module's attribute for a constant, so reading one becomes a call."""

from types import ModuleType
from typing import Any

from ..common.callees import Function, RecordClass
from ..common.numba_api import Rewrite, errors, ir, register_rewrite

VARIABLES = "_bindline_variables"


class Variable:
    def __init__(self, name: str, backend: Any, getter: Any, setter: Any) -> None:
        self.name = name
        self.getter, self.setter = Function(name, backend), Function(name, backend)
        self.getter.overloads.append(getter)
        self.setter.overloads += [setter] if setter else []

    def read(self) -> Any:
        return self.getter()

    def writer(self, error: type) -> Function:
        if not self.setter.overloads:
            raise error(f"{self.name} is read-only")
        return self.setter


class ModuleWithVariables(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if "__getattr__" in vars(self):
            return vars(self)["__getattr__"](name)
        if name not in vars(self)[VARIABLES]:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return vars(self)[VARIABLES][name].read()

    def __setattr__(self, name: str, value: Any) -> None:
        if variable := vars(self)[VARIABLES].get(name):
            variable.writer(AttributeError)(value)
        else:
            super().__setattr__(name, value)


def scope_behind(function: Any, variable: Any) -> Any:
    """The module or class that a variable of the IR is sure to hold."""
    found = function._definitions.get(variable.name, [])
    value = found[0] if len(found) == 1 else None
    if isinstance(value, ir.Var):
        return scope_behind(function, value)
    if isinstance(value, ir.Expr) and value.op == "getattr":
        outer = scope_behind(function, value.value)
        scope = vars(outer).get(value.attr) if outer else None
    else:
        scope = value.value if isinstance(value, (ir.Global, ir.FreeVar)) else None
    return scope if isinstance(scope, (ModuleType, RecordClass)) else None


def variable_in(function: Any, statement: Any) -> Any:
    read = statement.value if isinstance(statement, ir.Assign) else None
    if isinstance(read, ir.Expr) and read.op == "getattr":
        holder, name = read.value, read.attr
    elif isinstance(statement, ir.SetAttr):
        holder, name = statement.target, statement.attr
    else:
        return None
    scope = scope_behind(function, holder)
    return vars(scope).get(VARIABLES, {}).get(name) if scope else None


def register_variables() -> None:
    @register_rewrite("before-inference")
    class ReadVariables(Rewrite):
        def match(self, func_ir: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
            self.function, self.block = func_ir, block
            return any(variable_in(func_ir, each) for each in block.body)

        def as_call(self, statement: Any, variable: Variable) -> list[Any]:
            place, is_read = statement.loc, isinstance(statement, ir.Assign)
            callee = self.block.scope.redefine("$bindline_variable", place)
            handle = ir.Global(
                variable.name, variable.getter if is_read else variable.writer(errors.TypingError), place
            )
            call = ir.Expr.call(callee, [] if is_read else [statement.value], (), place)
            result = statement.target if is_read else self.block.scope.redefine("$bindline_assigned", place)
            self.function._definitions[callee.name] = [handle]
            others = [each for each in self.function._definitions[result.name] if each is not statement.value]
            self.function._definitions[result.name] = [*others, call]
            return [ir.Assign(handle, callee, place), ir.Assign(call, result, place)]

        def apply(self) -> Any:
            found = [(each, variable_in(self.function, each)) for each in self.block.body]
            self.block.body = [
                new for each, variable in found for new in (self.as_call(each, variable) if variable else [each])
            ]
            return self.block
