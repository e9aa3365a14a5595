"""The objects that stand for templates, as in `Vec[float]` and `get["int"]()`."""

import enum
import functools
import types
import typing
from collections.abc import Callable, Sequence
from typing import Any

# The same as for the calls that are bound beforehand.
BUILTINS = {bool: "bool", int: "long", float: "double", complex: "std::complex<double>", str: "std::string"}
DTYPES = {
    **{"bool": "bool", "float32": "float", "float64": "double", "longdouble": "long double"},
    **{"int8": "signed char", "int16": "short", "int32": "int", "int64": "long"},
    **{"uint8": "unsigned char", "uint16": "unsigned short", "uint32": "unsigned int", "uint64": "unsigned long"},
    **{"complex64": "std::complex<float>", "complex128": "std::complex<double>"},
}
# By the `_type_` of a class of `ctypes`.
CTYPES = {
    **{"?": "bool", "c": "char", "u": "wchar_t", "f": "float", "d": "double", "g": "long double"},
    **{"b": "signed char", "h": "short", "i": "int", "l": "long", "q": "long long"},
    **{"B": "unsigned char", "H": "unsigned short", "I": "unsigned int", "L": "unsigned long"},
    **{"Q": "unsigned long long", "z": "const char *", "P": "void *"},
}
CONTAINERS = {list: "vector", dict: "map", set: "set", frozenset: "set", tuple: "tuple"}

# A module's own answer for a value or a bound class. It is empty if there is none.
Speller = Callable[[object], str]


def is_numpy(value: object) -> bool:
    return (value if isinstance(value, type) else type(value)).__module__.partition(".")[0] == "numpy"


def container_type(given: object) -> str:
    """The C++ type of one of `std`'s containers or of a `std.char`, or of its class. Empty for anything else."""
    return str(getattr(given if isinstance(given, type) else type(given), "_bindline_container", ""))


def function_text(parameters: Sequence[Any], returned: Any, spell: Speller) -> str:
    """The `std::function` for a signature of Python's types. Empty if one of them has no C++ type."""
    texts = [type_text(each, spell) for each in parameters]
    result = "void" if returned in (None, type(None)) else type_text(returned, spell)
    if not result or not all(texts):
        return ""
    pairs = zip(parameters, texts, strict=True)
    passed = (text if each in (bool, int, float) else f"const {text} &" for each, text in pairs)
    return f"std::function<{result} ({', '.join(passed)})>"


def standard_text(template: str, parts: Sequence[Any], spell: Speller) -> str:
    texts = [type_text(each, spell) for each in parts]
    name = "pair" if template == "tuple" and len(texts) == 2 else template
    return f"std::{name}<{', '.join(texts)}>" if texts and all(texts) else ""


def generic_text(origin: Any, parts: Sequence[Any], spell: Speller) -> str:
    """For `list[int]`, `int | None`, `Callable[[int], bool]` and their like."""
    if origin is Callable:
        return function_text(parts[0], parts[1], spell) if parts and isinstance(parts[0], list) else ""
    if origin in (typing.Union, types.UnionType):
        present = [each for each in parts if each is not type(None)]
        held = type_text(present[0], spell) if len(present) == 1 else standard_text("variant", present, spell)
        return f"std::optional<{held}>" if held and len(present) < len(parts) else held
    return standard_text(CONTAINERS[origin], parts, spell) if origin in CONTAINERS else ""


def type_text(given: Any, spell: Speller) -> str:
    """The C++ for a Python type. Empty if there is none."""
    if not isinstance(given, type) and hasattr(type(given), "_bindline_class"):
        return spell(given._bindline_class)
    if hasattr(type(given), "_bindline_name"):
        return str(given._bindline_name)
    if is_numpy(given):
        return DTYPES.get(given.__name__ if isinstance(given, type) else getattr(given, "name", ""), "")
    if origin := typing.get_origin(given):
        return generic_text(origin, typing.get_args(given), spell)
    if not isinstance(given, type):
        return ""
    if given.__module__ == "ctypes":
        return CTYPES.get(getattr(given, "_type_", ""), "")
    return BUILTINS.get(str if given is bytes else given) or container_type(given) or spell(given)


def argument_text(given: Any, spell: Speller) -> str:
    """What stands between the angle brackets for `given`."""
    if isinstance(given, enum.Enum):
        return f"({spell(given)}){given.value}"
    if isinstance(given, str | int):
        return str(given).lower() if isinstance(given, bool) else str(given)
    text = type_text(given, spell)
    if not text:
        raise TypeError(f"{given!r} is no template argument; give a type, an integer, or C++ as a string")
    return text


class Documented:
    """Reads a docstring only when asked, since that may compile the function which has it."""

    def __get__(self, instance: Any, owner: type | None = None) -> str | None:
        return None if instance is None or instance.documented is None else instance.documented.__doc__


class Template:
    # Gives a class or a function for its template arguments. A call of it deduces them.

    __doc__ = Documented()

    def __init__(self, cxx: str, spell: Speller, is_method: bool) -> None:
        self.cxx, self.spell, self.is_method = cxx, spell, is_method
        # By their arguments, without spaces.
        self.instances: dict[str, Any] = {}
        self.documented: object = None
        self.call: Callable[..., Any] = self.refuse_call
        self.instantiate: Callable[[str], Any] = self.refuse_arguments

    def __repr__(self) -> str:
        return f"<C++ template {self.cxx}>"

    @property
    def _bindline_name(self) -> str:
        return self.cxx

    def __reduce__(self) -> str:
        return str(vars(self)["__qualname__"])

    def refuse_call(self, *arguments: object, **keywords: object) -> Any:
        raise TypeError(f"{self.cxx} is a template; give its arguments first, as in {self.cxx}[float](...)")

    def refuse_arguments(self, text: str) -> Any:
        known = ", ".join(f"<{each}>" for each in self.instances)
        raise TypeError(
            f"{self.cxx}<{text}> is not in this module, which has {known}; add it to `Uses` in the config"
        )

    def __getitem__(self, given: object) -> Any:
        arguments = given if isinstance(given, tuple) else (given,)
        text = ", ".join(argument_text(each, self.spell) for each in arguments)
        key = "".join(text.split())
        if key not in self.instances:
            self.instances[key] = self.instantiate(text)
        return self.instances[key]

    def __call__(self, /, *arguments: object, **keywords: object) -> Any:
        return self.call(*arguments, **keywords)

    def __get__(self, instance: object, owner: type | None = None) -> "Template | BoundTemplate":
        return BoundTemplate(self, instance) if self.is_method and instance is not None else self


class BoundTemplate:
    # A method template of one object.

    __doc__ = Documented()

    def __init__(self, template: Template, instance: object) -> None:
        self.template, self.instance = template, instance
        self.documented = template

    def __getitem__(self, given: object) -> Callable[..., Any]:
        return functools.partial(self.template[given], self.instance)

    def __call__(self, /, *arguments: object, **keywords: object) -> Any:
        return self.template.call(self.instance, *arguments, **keywords)


def template_in(scope: Any, name: str, cxx: str, is_method: bool, spell: Speller) -> Template:
    """The template of this name in a module or class. A function that is there already takes its calls."""
    bound: Any = getattr(scope, name) if name in vars(scope) else None
    known = vars(bound).get("_bindline_template") if isinstance(bound, type) else bound
    if isinstance(known, Template):
        return known
    made = Template(cxx, spell, is_method)
    if isinstance(bound, type):
        members = {"_bindline_template": made, "__class_getitem__": classmethod(lambda _, given: made[given])}
        for each, value in members.items():
            setattr(bound, each, value)
    elif bound is None or callable(bound):
        is_class = isinstance(scope, type)
        qualified = f"{scope.__qualname__}.{name}" if is_class else name
        home = scope.__module__ if is_class else scope.__name__
        vars(made).update(__name__=name, __qualname__=qualified, __module__=home)
        if bound is not None:
            made.call = made.documented = bound
        setattr(scope, name, made)
    return made
