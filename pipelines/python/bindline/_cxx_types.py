"""The C++ text for Python's types and values."""

import enum
from collections.abc import Callable
from typing import Any

# The same as for the calls that are bound beforehand.
BUILTINS = {bool: "bool", int: "long", float: "double", complex: "std::complex<double>", str: "std::string"}
DTYPES = {
    **{"bool": "bool", "float32": "float", "float64": "double", "longdouble": "long double"},
    **{"int8": "signed char", "int16": "short", "int32": "int", "int64": "long"},
    **{"uint8": "unsigned char", "uint16": "unsigned short", "uint32": "unsigned int", "uint64": "unsigned long"},
    **{"complex64": "std::complex<float>", "complex128": "std::complex<double>"},
}

# A module's own answer for a value or a bound class. It is empty if there is none.
Speller = Callable[[object], str]


def _is_numpy(value: object) -> bool:
    return (value if isinstance(value, type) else type(value)).__module__.partition(".")[0] == "numpy"


def is_narrow_number(value: Any) -> bool:
    """Whether it is a numpy scalar of another type than Python's own numbers stand for."""
    is_scalar = getattr(type(value), "itemsize", None) is not None and _is_numpy(value) and value.ndim == 0
    return is_scalar and DTYPES.get(value.dtype.name) not in (None, *BUILTINS.values())


def template_argument(given: Any, spell: Speller) -> str:
    """What stands between the angle brackets for `given`."""
    if isinstance(given, enum.Enum):
        return f"({spell(given)}){given.value}"
    if isinstance(given, str | int):
        return str(given).lower() if isinstance(given, bool) else str(given)
    if _is_numpy(given):
        text = DTYPES.get(given.__name__ if isinstance(given, type) else getattr(given, "name", ""))
    else:
        text = BUILTINS.get(given) or spell(given) if isinstance(given, type) else None
    if not text:
        raise TypeError(f"{given!r} is no template argument; give a type, an integer, or C++ as a string")
    return text


def argument_type(value: Any, spell: Speller) -> str:
    """The type that `value` is passed as. Empty if there is none."""
    if not _is_numpy(value) or not hasattr(value, "dtype"):
        return spell(value)
    element = DTYPES.get(value.dtype.name, "")
    if not element or value.ndim == 0:
        return element
    return f"{element} *" if value.flags.writeable else f"const {element} *"
