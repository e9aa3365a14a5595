"""What only a running program can tell of an array that C++ is to be given the address of."""

import math
from typing import Any

from .c_types import ArrayType, CType
from .numba_api import cgutils, errors

# numpy allocates with at least this.
USUAL_ALIGNMENT = 8


class NotContiguous(errors.TypingError, ValueError):
    """Whether Numba knows an array's layout when it compiles depends on how the array was made, so this is both."""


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
    lowering.refuse_if(has_gaps, NotContiguous, f"an array must be C-contiguous to be given to {lowering.callee}")


def check_alignment(lowering: Any, array: Any, target: CType | None) -> None:
    if not target or target.align <= USUAL_ALIGNMENT:
        return
    builder = lowering.builder
    rest = builder.and_(builder.ptrtoint(array.data, cgutils.intp_t), cgutils.intp_t(target.align - 1))
    message = f"an array of {target} must start at a multiple of {target.align} bytes"
    lowering.refuse_if(cgutils.is_not_null(builder, rest), ValueError, message)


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
    lowering.refuse_if(is_wrong, ValueError, f"{lowering.callee} needs an array of shape {shape}")
