"""The objects that stand for templates in a loaded module."""

import functools
import types
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._command import BindlineError
from ._cxx_types import Speller, argument_type, is_narrow_number, template_argument
from ._fallbacks import Instantiate, add_fallback


def member(scope: Any, path: str) -> Any:
    return functools.reduce(getattr, path.split("."), scope)


def _is_mismatch(error: TypeError) -> bool:
    """Whether no overload took the arguments, so that no C++ has run."""
    is_from_the_call = error.__traceback__ is not None and error.__traceback__.tb_next is None
    return is_from_the_call and "incompatible function arguments" in str(error)


class _Template:
    def __init__(self, cxx: str, instantiate: Instantiate, spell: Speller) -> None:
        self._cxx, self._instantiate, self._spell = cxx, instantiate, spell

    def __repr__(self) -> str:
        return f"<C++ template {self._cxx}>"

    def _with(self, given: object) -> str:
        arguments = given if isinstance(given, tuple) else (given,)
        return f"{self._cxx}<{', '.join(template_argument(each, self._spell) for each in arguments)}>"


class ClassTemplate(_Template):
    """Gives a class for its template arguments, as in `Vec3[float]`."""

    def __getitem__(self, given: object) -> Any:
        return self._instantiate(self._with(given))

    def __call__(self, *arguments: object, **keywords: object) -> Any:
        raise TypeError(f"{self._cxx} is a template; give its arguments first, as in {self._cxx}[float](...)")


class FunctionTemplate(_Template):
    """Calls the overloads that are bound, and instantiates one for arguments that none takes."""

    def __init__(self, cxx: str, instantiate: Instantiate, spell: Speller, is_method: bool) -> None:
        super().__init__(cxx, instantiate, spell)
        self._is_method = is_method
        self._instances: dict[tuple[str, ...], Any] = {}
        self.overloads: list[Callable[..., Any]] = []

    def __getitem__(self, given: object) -> "FunctionTemplate":
        return FunctionTemplate(self._with(given), self._instantiate, self._spell, self._is_method)

    def __get__(self, instance: object, owner: type | None = None) -> "FunctionTemplate | _BoundTemplate":
        return _BoundTemplate(self, instance) if self._is_method and instance is not None else self

    def _instance(self, arguments: tuple[object, ...]) -> Any:
        """The function for exactly these types, or the error that says why there is none."""
        spelled = tuple(argument_type(each, self._spell) for each in arguments[self._is_method :])
        if not all(spelled):
            return TypeError(f"{self._cxx} cannot be instantiated: an argument has no C++ type")
        if spelled not in self._instances:
            try:
                self._instances[spelled] = self._instantiate(f"{self._cxx}({', '.join(spelled)})")
            except BindlineError as error:
                self._instances[spelled] = error
        return self._instances[spelled]

    def __call__(self, *arguments: object, **keywords: object) -> Any:
        given = (*arguments, *keywords.values())
        # An overload for `double` would take a `numpy.float32`, which asks for `float`.
        if any(map(is_narrow_number, given)) and callable(exact := self._instance(given)):
            return exact(*arguments, **keywords)
        mismatch = None
        for overload in self.overloads:
            try:
                return overload(*arguments, **keywords)
            except TypeError as error:
                if not _is_mismatch(error):
                    raise
                mismatch = mismatch or error
        found = self._instance(given)
        if isinstance(found, Exception):
            raise mismatch if mismatch and isinstance(found, TypeError) else found.with_traceback(None)
        return found(*arguments, **keywords)


class _BoundTemplate:
    """A method template of one object."""

    def __init__(self, template: FunctionTemplate, instance: object) -> None:
        self._template, self._instance = template, instance
        self.__doc__ = template.__doc__

    def __getitem__(self, given: object) -> "_BoundTemplate":
        return _BoundTemplate(self._template[given], self._instance)

    def __call__(self, *arguments: object, **keywords: object) -> Any:
        return self._template(self._instance, *arguments, **keywords)


def _own(scope: Any, path: str) -> Any:
    """What is defined there, and not inherited. None if nothing is."""
    for name in path.split("."):
        scope = getattr(scope, name) if scope is not None and name in vars(scope) else None
    return scope


class Templates:
    """Gives the templates of one library their names in its module."""

    def __init__(self, module: types.ModuleType, instantiate: Instantiate) -> None:
        self._module = module
        self._instantiate = functools.cache(instantiate)
        self._known: dict[str, ClassTemplate | FunctionTemplate] = {}

    def _scope(self, home: types.ModuleType, path: str) -> Any:
        """A class lies in the module that binds it, and a namespace in the first."""
        found = _own(home, path) if path else home
        if isinstance(found, type):
            return found
        scope: Any = self._module
        for name in path.split(".") if path else ():
            if name not in vars(scope):
                setattr(scope, name, types.ModuleType(f"{scope.__name__}.{name}"))
            scope = getattr(scope, name)
        return scope

    def _define(self, home: types.ModuleType, path: str, cxx: str, kind: str) -> ClassTemplate | FunctionTemplate:
        around, _, name = path.rpartition(".")
        scope = self._scope(home, around)
        bound = _own(scope, name)
        common = cxx, self._instantiate, self._module._bindline_cxx_type
        made = ClassTemplate(*common) if kind == "class" else FunctionTemplate(*common, kind == "method")
        if isinstance(bound, type):
            setattr(bound, "__class_getitem__", classmethod(lambda _, given: made[given]))  # noqa: B010
        elif bound is None or callable(bound):
            made.__doc__ = made.__doc__ if bound is None else bound.__doc__
            setattr(scope, name, made)
        return made

    def add(self, home: types.ModuleType, listed: Iterable[Mapping[str, str]]) -> None:
        """`home` is the first module, or one that has been made for an instance."""
        for each in listed:
            path, cxx = each["path"], each["cxx"]
            if each["kind"] in ("constructor", "operator", "reflected"):
                around, _, name = path.rpartition(".")
                add_fallback(_own(home, around), name, cxx, each["kind"], self._module, self._instantiate)
                continue
            bound = _own(home, path)
            if cxx not in self._known:
                self._known[cxx] = self._define(home, path, cxx, each["kind"])
            template = self._known[cxx]
            if isinstance(template, FunctionTemplate) and callable(bound) and not isinstance(bound, _Template):
                template.overloads.append(bound)
