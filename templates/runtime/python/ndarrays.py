"""What the runtime asks of numpy."""

import ast
import functools
import warnings
from typing import Any, Literal

import numpy

Array = numpy.ndarray[Any, Any]
Order = Literal["C", "F"]
ORDERS = {"C": "C order", "F": "Fortran order"}


def converted(given: object, dtype: str, order: Order | None) -> Array | None:
    """None where a number would lose its fraction or its imaginary part, or is out of an integer's range."""
    wanted = numpy.dtype(dtype)
    try:
        array = numpy.asarray(given)
    except (TypeError, ValueError):
        return None
    if array.size > 0 and not can_convert(array.dtype, wanted):
        return None
    made: Array = numpy.require(array, wanted, ["A", order] if order else ["A"])
    is_exact = array.dtype == wanted or wanted.kind not in "iu" or numpy.array_equal(made, array)
    return made if is_exact else None


def can_convert(given: numpy.dtype[Any], wanted: numpy.dtype[Any]) -> bool:
    return (given.kind in "iu" and wanted.kind in "iu") or bool(numpy.can_cast(given, wanted, "same_kind"))


class Memory:
    """Bytes that C++ has made. Each array on them keeps this, and so their owner."""

    def __init__(self, address: int, size: int, owner: object) -> None:
        self.__array_interface__ = {"version": 3, "typestr": "|u1", "shape": (size,), "data": (address, False)}
        self.owner = owner


@functools.cache
def dtype_from(literal: str) -> Any:
    return numpy.dtype(ast.literal_eval(literal))


def array_on(address: int, size: int, owner: object, dtype: str, shape: list[int], order: Order) -> Array:
    memory = numpy.asarray(Memory(address, size, owner)) if size > 0 else None
    return numpy.ndarray(shape, dtype_from(dtype), memory, order=order)


def refill(given: object, content: object, name: str) -> None:
    """Writes what C++ has made of an array's copy back to the array, if that has kept its size."""
    if not isinstance(given, numpy.ndarray) or not given.flags.writeable:
        return
    new = numpy.asarray(content)
    if new.squeeze().shape != given.squeeze().shape:
        return
    new = new.reshape(given.shape)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        kept = new.astype(given.dtype)
    # A narrower float only rounds.
    if given.dtype.kind == new.dtype.kind in "fc" or numpy.array_equal(kept, new):
        given[...] = kept
    else:
        message = f"{name} is left as it was, since {given.dtype} cannot hold its new values; they are returned"
        warnings.warn(message, RuntimeWarning, stacklevel=2)


def dlpack(exporter: Any, **options: object) -> object:
    array: Any = numpy.asarray(memoryview(exporter))
    return array.__dlpack__(**options)


def described(given: object) -> str:
    array = numpy.asarray(given)
    return f"its dtype is {array.dtype}, and its shape {array.shape}"


def shape_misfit(array: Array, rows: int, columns: int) -> str:
    """A negative extent stands for any. One dimension will do for a matrix of one row or one column."""
    shapes = [(array.size, 1), (1, array.size)] if array.ndim == 1 else [array.shape]
    if any(len(each) == 2 and rows in (-1, each[0]) and columns in (-1, each[1]) for each in shapes):
        return ""
    wanted = f"({rows if rows >= 0 else 'm'}, {columns if columns >= 0 else 'n'})"
    return f"its shape is {array.shape}, and {wanted} is needed"


def layout_misfit(array: Array, order: str) -> str:
    orders = [name for name in ORDERS if array.flags[name]]  # type: ignore[index]
    if order in orders:
        return ""
    if orders:
        return f"it is in {ORDERS[orders[0]]}, and {ORDERS[order]} is needed"
    return f"its strides are {array.strides}, and its elements must lie side by side in {ORDERS[order]}"


def why_refused(
    given: object, dtype: str, converts: bool, is_written: bool, order: str, matrix: tuple[int, int] | None
) -> str:
    """The arguments are those of an `ArrayNeeds`."""
    array = numpy.asarray(given)
    wanted = numpy.dtype(dtype or array.dtype)
    has_other_dtype = not can_convert(array.dtype, wanted) if converts else array.dtype != wanted
    reasons = [
        shape_misfit(array, *matrix) if matrix else "",
        f"its dtype is {array.dtype}, and {wanted} is needed" if has_other_dtype else "",
        "it is read-only" if is_written and not array.flags.writeable else "",
        "" if converts else layout_misfit(array, order),
    ]
    return "; ".join(filter(None, reasons)) or described(array)
