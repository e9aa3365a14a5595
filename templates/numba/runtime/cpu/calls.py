"""Calls from plain Python, each of which is a small jitted function."""

import ast
import functools
from typing import Any

import numba

from ..common.operators import ARITHMETIC
from ..common.overloads import Overload
from ..common.records import Record
from .containers import add_container_methods
from .objects import Instance

COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
OTHER_OPERATORS = {
    "neg": "-{0}",
    "pos": "+{0}",
    "invert": "~{0}",
    "getitem": "{0}[{1}]",
    "setitem": "{0}[{1}] = {2}",
}


class PythonCalls:
    @functools.cache  # noqa: B019 - the module lives as long as the process.
    def compiled(self, code: str, handle: Any, count: int) -> Any:
        """A jitted function that runs one line."""
        names = [f"a{position}" for position in range(count)]
        line = code.format(*names)
        is_statement = isinstance(ast.parse(line).body[0], (ast.Assign, ast.AugAssign))
        scope = {"handle": handle}
        exec(f"def call({', '.join(names)}):\n    {'' if is_statement else 'return '}{line}", scope)
        return numba.njit(scope["call"])

    def run(self, code: str, arguments: Any, handle: Any = None) -> Any:
        return self.compiled(code, handle, len(arguments))(*arguments)

    def call_from_python(self, callee: Any, positional: Any, named: dict[str, Any]) -> Any:
        """`callee` is a function or class, or the code for a method of the first argument."""
        first = int(isinstance(callee, str))
        passed = [f"{{{position}}}" for position in range(first, len(positional))]
        passed += [f"{name}={{{position}}}" for position, name in enumerate(named, len(positional))]
        if not all(name.isidentifier() for name in named):
            raise TypeError("keywords must be names")
        return self.run(
            f"{callee if first else 'handle'}({', '.join(passed)})",
            (*positional, *named.values()),
            None if first else callee,
        )


def python_method(name: str, code: str) -> Any:
    def method(self: Instance, *others: Any) -> Any:
        result = self._run(code, *others) if name in OTHER_OPERATORS else self._operate(code, *others)
        return self if result is None and name.startswith("i") else result

    return method


def add_operators(operators: dict[str, list[Overload]], records: list[Record]) -> None:
    """Gives the Python classes their operators and conversions."""
    codes = {name: code for name, code in OTHER_OPERATORS.items() if name in operators}
    for name, symbol in (ARITHMETIC | COMPARISONS).items():
        forms = {name: f"{{0}} {symbol} {{1}}", f"r{name}": f"{{1}} {symbol} {{0}}"} if operators.get(name) else {}
        codes |= {each: code for each, code in forms.items() if each == name or name in ARITHMETIC}
        if operators.get(f"i{name}"):
            codes[f"i{name}"] = f"{{0}} {symbol}= {{1}}"
    for record in records:
        for name, code in codes.items():
            setattr(record.cls, f"__{name}__", python_method(name, code))
        for name in ("float", "int", "bool") if record.find_methods("convert") else ():
            setattr(record.cls, f"__{name}__", python_method("getitem", f"{name}({{0}})"))
        record.cls.__iter__ = None
        if record.container:
            add_container_methods(record)
