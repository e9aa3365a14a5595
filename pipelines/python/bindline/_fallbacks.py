"""Instantiates a constructor or an operator for a call that no bound overload takes."""

import types
from collections.abc import Callable, Iterable
from typing import Any

from ._command import BindlineError
from ._cxx_types import argument_type

Instantiate = Callable[[str], Any]


class _Instances:
    def __init__(self, cxx: str, module: types.ModuleType, instantiate: Instantiate) -> None:
        self._cxx, self._module, self._instantiate = cxx, module, instantiate
        self._made: dict[tuple[str, ...], Any] = {}

    def find(self, values: Iterable[object], only_new: bool = False) -> Any:
        """The function for the types of these values, or None."""
        spelled = tuple(argument_type(each, self._module._bindline_cxx_type) for each in values)
        if not all(spelled) or (only_new and spelled in self._made):
            return None
        if spelled not in self._made:
            try:
                self._made[spelled] = self._instantiate(f"{self._cxx}({', '.join(spelled)})")
            except BindlineError:
                self._made[spelled] = None
        return self._made[spelled]


def _add_constructor(cls: Any, instances: _Instances, module: types.ModuleType) -> None:
    usual = cls.__init__

    def on_miss(self: object, *arguments: object, **keywords: object) -> Any:
        # An instance joins the overloads, so a call that misses again is not for it.
        found = instances.find((*arguments, *keywords.values()), only_new=True)
        if found is None:
            return NotImplemented
        module._bindline_on_miss(found, on_miss)
        return found(self, *arguments, **keywords)

    def first_constructor(self: object, *arguments: object, **keywords: object) -> None:
        if on_miss(self, *arguments, **keywords) is NotImplemented:
            usual(self, *arguments, **keywords)

    if "__init__" not in vars(cls) or not module._bindline_on_miss(usual, on_miss):
        cls.__init__ = first_constructor


def _add_operator(
    cls: type, name: str, is_reflected: bool, instances: _Instances, module: types.ModuleType
) -> None:
    def on_miss(*operands: object) -> Any:
        ordered = operands[::-1] if is_reflected else operands
        found = instances.find(ordered)
        return NotImplemented if found is None else found(*ordered)

    holder = next((each for each in cls.__mro__ if name in vars(each)), None)
    if holder is None:
        setattr(cls, name, on_miss)
    else:
        module._bindline_on_miss(getattr(holder, name), on_miss)


def add_fallback(
    cls: object, name: str, cxx: str, kind: str, module: types.ModuleType, instantiate: Instantiate
) -> None:
    """`kind` is `constructor`, `operator` or `reflected`. The calls that an overload takes are no slower for it."""
    if not isinstance(cls, type) or issubclass(cls, BaseException):
        return
    instances = _Instances(cxx, module, instantiate)
    if kind == "constructor":
        _add_constructor(cls, instances, module)
    else:
        _add_operator(cls, name, kind == "reflected", instances, module)
