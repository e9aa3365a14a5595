"""The length of a local or shared array, which C++ may deduce and Numba's type does not hold."""

import inspect
import math
from typing import Any

from .api import types


def call_being_typed() -> tuple[Any, Any] | None:
    """Numba gives a callee only types. Its frames have the call's variables, and the inference that they are in."""
    frame = inspect.currentframe()
    while frame and type(frame.f_locals.get("self")).__name__ != "CallConstraint":
        frame = frame.f_back
    return (frame.f_locals["self"], frame.f_locals["typeinfer"]) if frame else None


def length_of(inference: Any, variable: Any) -> int | None:
    def type_of(each: Any) -> Any:
        return inference.typevars[each.name].type

    found = inference.func_ir._definitions.get(variable.name, [])
    made = found[0] if len(found) == 1 else None
    if type(made).__name__ == "Var":
        return length_of(inference, made)
    if getattr(made, "op", None) != "call" or made is None:
        return None
    maker = getattr(type_of(made.func), "typing_key", None)
    if getattr(maker, "__name__", "") != "array" or "cuda" not in getattr(maker, "__module__", ""):
        return None
    shape = type_of(made.args[0] if made.args else dict(made.kws)["shape"])
    extents = list(shape) if isinstance(shape, types.BaseTuple) else [shape]
    is_fixed = all(isinstance(each, types.IntegerLiteral) for each in extents)
    return math.prod(each.literal_value for each in extents) or None if is_fixed else None


def known_lengths(count: int, keywords: list[str]) -> list[int | None]:
    """For the call that is being typed: of its `count` positional arguments, a method's object among them, and of these."""
    call, inference = call_being_typed() or (None, None)
    if call is None or call.vararg:
        return [None] * (count + len(keywords))
    variables = [*call.args, *(dict(call.kws)[name] for name in keywords)]
    return [None] * (count - len(call.args)) + [length_of(inference, each) for each in variables]
