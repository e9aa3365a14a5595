"""What only a running program can tell of an array that C++ is to be given the address of."""

import math
import warnings
from typing import Any

from ..common.c_types import Adapted, ArrayType, CType
from ..common.lowering import Checks
from ..common.numba_api import cgutils, errors, types

# numpy allocates with at least this.
USUAL_ALIGNMENT = 8


class NotContiguous(errors.TypingError, ValueError):
    """Whether Numba knows an array's layout when it compiles depends on how the array was made, so this is both."""


def refuse_if(lowering: Any, condition: Any, error: type, message: str) -> None:
    with cgutils.if_unlikely(lowering.builder, condition):
        lowering.release()
        lowering.context.call_conv.return_user_exc(lowering.builder, error, (message,))


def check_contiguous(lowering: Any, array: Any, given: Any) -> None:
    if given.layout == "C":
        return
    builder, expected, has_gaps = lowering.builder, array.itemsize, cgutils.false_bit
    shape, strides = (cgutils.unpack_tuple(builder, each, given.ndim) for each in (array.shape, array.strides))
    for length, stride in reversed(list(zip(shape, strides, strict=True))):
        is_off = builder.and_(
            builder.icmp_signed(">", length, length.type(1)), builder.icmp_signed("!=", stride, expected)
        )
        has_gaps, expected = builder.or_(has_gaps, is_off), builder.mul(expected, length)
    has_gaps = builder.and_(has_gaps, cgutils.is_not_null(builder, array.nitems))
    refuse_if(lowering, has_gaps, NotContiguous, f"an array must be C-contiguous to be given to {lowering.callee}")


def check_alignment(lowering: Any, array: Any, target: CType | None) -> None:
    if not target or target.align <= USUAL_ALIGNMENT:
        return
    builder = lowering.builder
    rest = builder.and_(builder.ptrtoint(array.data, cgutils.intp_t), cgutils.intp_t(target.align - 1))
    message = f"an array of {target} must start at a multiple of {target.align} bytes"
    refuse_if(lowering, cgutils.is_not_null(builder, rest), ValueError, message)


def check_size(lowering: Any, array: Any, given: Any, target: Any) -> None:
    """An array in place of a C array must fill it."""
    if not isinstance(target, ArrayType):
        return
    builder, shape = lowering.builder, target.shape
    count = cgutils.intp_t(math.prod(shape))
    is_wrong = builder.icmp_signed("!=" if target.is_exact else "<", array.nitems, count)
    if target.is_exact and given.ndim == len(shape):
        is_wrong = builder.or_(
            is_wrong, builder.icmp_signed("!=", builder.extract_value(array.shape, 0), cgutils.intp_t(shape[0]))
        )
    refuse_if(lowering, is_wrong, ValueError, f"{lowering.callee} needs an array of shape {shape}")


def held_in(lowering: Any, position: int, value: Any, given: Any, in_bytes: bool) -> Any:
    """None where nothing tells."""
    if position in lowering.lengths:
        count, size = lowering.lengths[position]
    elif isinstance(given, types.Array):
        array = lowering.context.make_array(given)(lowering.context, lowering.builder, value)
        count, size = array.nitems, array.itemsize
    else:
        return None
    return lowering.builder.mul(count, size) if in_bytes else count


class RunTimeChecks(Checks):
    def array(self, lowering: Any, value: Any, given: Any, target: CType | None) -> None:
        array = lowering.context.make_array(given)(lowering.context, lowering.builder, value)
        check_contiguous(lowering, array, given)
        check_alignment(lowering, array, target)
        check_size(lowering, array, given, target)

    def length(self, lowering: Any, index: int, call: Any, values: Any, given: Any) -> None:
        """Raises if a count or a reference would make C++ run off the end of an array or a string."""
        context, builder, parameter = lowering.context, lowering.builder, call.overload.parameters[index]
        counter, in_bytes = parameter.at_least or (None, False)
        source, count = call.sources.get(index), call.sources.get(counter)
        if source is None or isinstance(parameter.type, Adapted):
            return
        held = held_in(lowering, source, values[source], given[source], in_bytes)
        if held is not None and parameter.mode in ("written", "inout", "address", "reference"):
            refuse_if(lowering, cgutils.is_null(builder, held), ValueError, f"{parameter.name} is empty")
        if held is not None and count is not None and isinstance(given[count], types.Integer):
            wanted = context.cast(builder, values[count], given[count], types.intp)
            message = (
                f"{parameter.name} is too short for {call.overload.parameters[counter].name} in {lowering.callee}"
            )
            refuse_if(lowering, builder.icmp_signed(">", wanted, held), ValueError, message)

    def lost_write(self, lowering: Any, parameter: Any) -> None:
        message = f"what {lowering.callee} writes to {parameter.name} is lost; give it an array of one element"
        warnings.warn(errors.NumbaWarning(message), stacklevel=1)

    def release(self, lowering: Any) -> None:
        for numba_type, value in lowering.temporaries if lowering.context.enable_nrt else ():
            lowering.context.nrt.decref(lowering.builder, numba_type, value)
