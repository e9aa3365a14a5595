"""The names of a loaded module for which C++ may take more than what is bound."""

import contextlib
import dataclasses
import functools
import threading
import types
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ._command import InstantiationError
from ._cxx_types import CxxTypes
from ._late_names import add_late_name, late_names
from ._uses import INFIX, Bind, Keywords, OpenName


def own_member(scope: Any, path: str) -> Any:
    """What is defined there, and not inherited. None if nothing is."""
    for name in path.split(".") if path else ():
        scope = getattr(scope, name) if scope is not None and name in vars(scope) else None
    return scope


class OpenNames:
    """Gives the open names of one library their places, and takes the calls that its overloads do not."""

    def __init__(self, module: types.ModuleType, bind: Bind) -> None:
        self._bind = bind
        self._names: dict[tuple[object, str], OpenName] = {}
        # The constructors that are being called once more, now that they have a new overload.
        self._retried = threading.local()
        self._types = CxxTypes(module._bindline_on_miss(self._on_miss))

    def spell(self, given: object) -> str:
        return self._types.spell(given)

    def _find(self, scope: object, name: str) -> OpenName | None:
        is_inherited = isinstance(scope, type) and name != "__init__"
        scopes = scope.__mro__ if isinstance(scope, type) and is_inherited else (scope,)
        return next((self._names[each, name] for each in scopes if (each, name) in self._names), None)

    def _construct(self, found: OpenName, arguments: Sequence[object], keywords: Keywords) -> Any:
        if getattr(self._retried, "object", None) is arguments[0]:
            return NotImplemented
        function = found.function_for(arguments, keywords)
        self._retried.object = arguments[0]
        try:
            return function(*arguments, **keywords)
        finally:
            self._retried.object = None

    def _convert(self, cls: Any, made: object, given: object) -> Any:
        """Constructs from what a conversion operator gives that is a template."""
        conversion = self._find(type(given), "__int__")
        if conversion is None:
            return NotImplemented
        try:
            convert = dataclasses.replace(
                conversion, cxx=conversion.cxx.removesuffix("long") + self._types.spell(cls)
            ).function_for((given,), {})
        except InstantiationError:
            return NotImplemented
        return cls.__init__(made, convert(given))

    def _on_miss(
        self, scope: object, name: str, arguments: Sequence[object], keywords: Keywords, explain: Callable[[], str]
    ) -> Any:
        found = self._find(scope, name)
        if name == "__init__" and len(arguments) == 2 and not keywords and found is None:
            return self._convert(scope, *arguments)
        if found is None or found.kind == "printer" or (found.kind == "constructor" and not arguments):
            return NotImplemented
        operands = (*arguments[found.kind != "function" :], *keywords.values())
        if found.why == "converting" and not any(
            self._types.is_object(each) or callable(each) for each in operands
        ):
            return NotImplemented
        if found.kind in (*INFIX, "item"):
            return found(*arguments)
        try:
            found.function_for(arguments, keywords)
        except InstantiationError as error:
            raise InstantiationError(f"{error}\n{explain()}") from None
        return (
            self._construct(found, arguments, keywords)
            if found.kind == "constructor"
            else found(*arguments, **keywords)
        )

    def _add_template(self, scope: Any, name: str, found: OpenName) -> None:
        bound = own_member(scope, name)
        template = self._types.code["template_in"](
            scope, name, found.cxx, found.kind == "method", self._types.spell
        )
        if found.kind == "class":

            def deduce(*arguments: object, **keywords: object) -> Any:
                # Python's numbers do not say which of C++'s types is meant.
                are_numbers = arguments and all(map(self._types.is_number, arguments))
                return (template.refuse_call if are_numbers else found)(*arguments, **keywords)

            template.instantiate = lambda text: self._bind(f"{found.cxx}<{text}>")
            template.call = deduce
            return
        template.instantiate = lambda text: dataclasses.replace(found, cxx=f"{found.cxx}<{text}>")
        has_overloads = bound is not None and template.call != template.refuse_call
        template.call = found.before(template.call) if has_overloads else found

    def _add(self, scope: Any, name: str, found: OpenName) -> None:
        if found.kind == "namespace":
            late_names(scope).search(functools.partial(self._sought, scope, found.cxx))
            return
        if found.kind in ("alias", "variable"):
            add_late_name(scope, name, lambda: self._bind(found.cxx), is_class=found.kind == "alias")
            return
        if found.kind == "members":
            self._types.respelled[scope] = found.cxx
            scope.__getattr__ = lambda subject, method: self._unread_method(found, subject, method)
            return
        self._names[scope, name] = found
        is_special = name.startswith("__")
        if found.why == "template" and not is_special:
            self._add_template(scope, name, found)
            return
        # An operator of a base class misses by itself, and so comes here.
        holders = scope.__mro__[:-1] if found.kind in (*INFIX, "printer", "item") else (scope,)
        is_bound = any(name in vars(each) for each in holders)
        if name == "__init__":
            # A class with no constructor has one of the binding library's, which only raises.
            is_bound = is_bound and type(vars(scope)[name]).__name__ != "wrapper_descriptor"
        if found.why == "converting" or is_bound:
            return

        def method(*arguments: object, **keywords: object) -> Any:
            return found(*arguments, **keywords)

        setattr(scope, name, found if found.kind == "function" else method)
        # Python would iterate by counting up, without an end.
        if name == "__getitem__" and not hasattr(scope, "__iter__"):
            scope.__iter__ = None

    def _unread_method(self, members: OpenName, subject: object, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(f"{type(subject).__name__!r} object has no attribute {name!r}")
        found = dataclasses.replace(members, name=name, cxx=f"{members.cxx}::{name}", kind="method")
        return functools.partial(found, subject)

    def _unread_template(self, scope: types.ModuleType, name: str, cxx: str) -> Any:
        """For a function or a template of either kind, whose declaration nobody has read."""
        found = OpenName(name, cxx, "function", "template", self._types, self._bind)

        def instantiate(text: str) -> Any:
            instance = dataclasses.replace(found, cxx=f"{cxx}<{text}>")
            with contextlib.suppress(InstantiationError):
                return self._bind(instance.cxx)
            return instance

        template = self._types.code["template_in"](scope, name, cxx, False, self._types.spell)
        template.call, template.instantiate = found, instantiate
        return template

    def standard_name(self, scope: types.ModuleType, qualifier: str, name: str) -> Any:
        """What `std` has under a name that is no container's: a class, a namespace, or else a template or a function."""
        if name.startswith("_"):
            raise AttributeError(f"module {scope.__name__!r} has no attribute {name!r}")
        try:
            setattr(scope, name, self._bind(qualifier + name))
        except InstantiationError as error:
            if error.meaning != "namespace":
                return self._unread_template(scope, name, qualifier + name)
            setattr(scope, name, inner := types.ModuleType(f"{scope.__name__}.{name}"))
            vars(inner)["__getattr__"] = functools.partial(self.standard_name, inner, f"{qualifier}{name}::")
        return getattr(scope, name)

    def _sought(self, scope: types.ModuleType, qualifier: str, name: str) -> bool:
        """Gives the namespace what a header outside the kept files has under this name. False if none has it."""
        cxx = qualifier + name
        try:
            setattr(scope, name, self._bind(cxx, is_sought=True))
        except InstantiationError as error:
            if error.meaning == "callable":
                self._unread_template(scope, name, cxx)
            elif error.meaning == "namespace":
                setattr(scope, name, inner := types.ModuleType(f"{scope.__name__}.{name}"))
                late_names(inner).search(functools.partial(self._sought, inner, f"{cxx}::"))
        return name in vars(scope)

    def add(self, home: types.ModuleType, listed: Iterable[Mapping[str, str]]) -> None:
        """`home` is the first module, or one that has been made for an instance."""
        home._bindline_on_miss(self._on_miss)
        self._types.spellers.append(home._bindline_cxx_type)
        for each in listed:
            around, _, name = each["path"].rpartition(".")
            scope: Any = home
            for step in around.split(".") if around else ():
                # A namespace that has nothing but templates is not bound.
                if step not in vars(scope):
                    setattr(scope, step, types.ModuleType(f"{scope.__name__}.{step}"))
                scope = getattr(scope, step)
            if not (isinstance(scope, type) and issubclass(scope, BaseException)):
                owner = scope if isinstance(scope, type) else object
                found = OpenName(
                    name,
                    each["cxx"],
                    each["kind"],
                    each["why"],
                    self._types,
                    self._bind,
                    owner,
                    each.get("otherwise"),
                )
                self._add(scope, name, found)
