"""The names of a module that are bound when they are first read, such as the many aliases of Eigen's matrices."""

from collections.abc import Callable
from types import ModuleType
from typing import Any

from ._command import InstantiationError


class StandIn:
    """Takes the place of a class where all names are read at once, as by `import *`, and binds it when it is used."""

    def __init__(self, name: str, resolve: Callable[[], Any]) -> None:
        self.__name__, self._resolve = name, resolve

    def __repr__(self) -> str:
        return f"<C++ class {self.__name__}>"

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._resolve(), name)

    def __call__(self, /, *arguments: object, **keywords: object) -> Any:
        return self._resolve()(*arguments, **keywords)

    def __instancecheck__(self, instance: object) -> bool:
        return isinstance(instance, self._resolve())

    def __subclasscheck__(self, subclass: type) -> bool:
        return issubclass(subclass, self._resolve())

    def __mro_entries__(self, bases: object) -> tuple[type]:
        return (self._resolve(),)

    def __eq__(self, other: object) -> bool:
        return other is self or (isinstance(other, type) and other is self._resolve())

    def __hash__(self) -> int:
        return hash(self._resolve())

    @property
    def _bindline_class(self) -> Any:
        return self._resolve()


class LateNames:
    """Becomes the module's `__getattr__`. A name that is not `listed` is left out of `dir` and `import *`."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module
        self._usual = vars(module).get("__getattr__")
        self._listed: dict[str, Callable[[], Any]] = {}
        self._unlisted: dict[str, Callable[[], Any]] = {}
        self._searches: list[Callable[[str], bool]] = []
        vars(module).update(__getattr__=self, __dir__=lambda: sorted({*vars(module), *self._listed}))

    def add(self, name: str, bind: Callable[[], Any], *, is_listed: bool) -> None:
        (self._listed if is_listed else self._unlisted)[name] = bind

    def search(self, define: Callable[[str], bool]) -> None:
        """`define` is given any other name, and says whether it has put that into the module."""
        self._searches.append(define)

    def _resolve(self, name: str) -> Any:
        vars(self._module)[name] = found = self._listed[name]()
        return found

    def _stand_in(self, name: str) -> StandIn:
        return StandIn(name, lambda: self._resolve(name))

    def _finds(self, name: str) -> bool:
        return not name.startswith("_") and name.isidentifier() and any(each(name) for each in self._searches)

    def __call__(self, name: str) -> Any:
        members = vars(self._module)
        if name in self._listed:
            try:
                return self._resolve(name)
            except InstantiationError as error:
                raise AttributeError(str(error)) from None
        if name in self._unlisted:
            return self._unlisted[name]()
        if name == "__all__" and self._listed:
            members.update({each: self._stand_in(each) for each in self._listed if each not in members})
            return [each for each in members if not each.startswith("_")]
        if self._usual:
            try:
                return self._usual(name)
            except AttributeError:
                if not self._finds(name):
                    raise
        if name in members or self._finds(name):
            return members[name]
        raise AttributeError(f"module {self._module.__name__!r} has no attribute {name!r}")


def late_names(module: ModuleType) -> LateNames:
    known = vars(module).get("__getattr__")
    return known if isinstance(known, LateNames) else LateNames(module)


class LateVariable:
    """A static member whose class is bound when it is first read."""

    def __init__(self, bind: Callable[[], Any]) -> None:
        self._bind = bind

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        try:
            return self._bind()
        except InstantiationError as error:
            raise AttributeError(str(error)) from None


def add_late_name(scope: Any, name: str, bind: Callable[[], Any], *, is_class: bool) -> None:
    """A class has no `__getattr__` of its own, and `help` reads all its members. So its aliases are stand-ins."""
    if isinstance(scope, ModuleType):
        late_names(scope).add(name, bind, is_listed=is_class)
    elif name not in vars(scope):
        setattr(scope, name, StandIn(name, bind) if is_class else LateVariable(bind))
