"""Which of several callback signatures a Python callable is written for."""

import inspect
from collections.abc import Callable
from typing import Any


def type_name(annotation: Any) -> str:
    text = annotation if isinstance(annotation, str) else getattr(annotation, "__name__", "")
    return text.split("[")[0].rsplit(".", 1)[-1]


def fitness(signature: inspect.Signature, names: list[str]) -> int:
    """How many of its annotations agree, or -1 if it cannot be given that many arguments."""
    try:
        signature.bind(*names)
    except TypeError:
        return -1
    return sum(
        type_name(each.annotation) == name for each, name in zip(signature.parameters.values(), names, strict=False)
    )


def suits(function: Callable[..., Any], lists: str) -> bool:
    """`lists` has the names of the parameters' types: first the overload's own, then those of its rivals."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return True
    own, *rivals = (fitness(signature, each.split()) for each in lists.split(";"))
    return own >= max(rivals)
