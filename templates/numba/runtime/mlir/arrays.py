"""Local and shared arrays of structs. A memref cannot hold a struct, so they are arrays of numpy's records."""

import functools
import operator
from typing import Any

import numpy as np
from numba_cuda_mlir.mlir_lowering import MLIRLower

from ..common.callees import ClassCallee
from ..common.records import Record, RecordNumbaType
from .api import extending, ir, types


class NamedRecord(Record):
    """A class with no public field needs a dtype of its own."""

    @functools.cached_property
    def numpy_dtype(self) -> Any:
        usual = super().numpy_dtype
        return usual if usual.names else np.dtype([(f"bytes of {self.cxx}", "u1", (self.size,))])


def new_variable(builder: Any, numba_type: Any) -> Any:
    variable = ir.Var(None, f"$bindline_{len(builder.fndesc.typemap)}", builder.func_ir.loc)
    builder.fndesc.typemap[variable.name] = numba_type
    return variable


def register_arrays(registry: Any) -> None:
    call, assign_constant = MLIRLower.lower_call_expr_assign, MLIRLower.lower_const_assign

    def call_aligned(builder: Any, target: Any, callee: Any, positional: Any, named: Any, *more: Any) -> None:
        given = [builder.get_numba_type(each) for each in [*positional, *(each for _, each in named)]]
        makes_array = isinstance(builder.get_numba_type(target), types.Array)
        if makes_array and len(given) == 2 and isinstance(given[1], ClassCallee):
            align = max(given[1].handle._record.align, 8)
            named = [*named, ("alignment", new_variable(builder, types.IntegerLiteral(align)))]
            builder.store_var(named[-1][1], align)
        call(builder, target, callee, positional, named, *more)

    def assign_nested(builder: Any, target: Any, constant: Any) -> None:
        """numba-cuda-mlir has no constant tuple of tuples, which is what a field of two dimensions is assigned."""
        if isinstance(constant.value, tuple) and any(isinstance(each, tuple) for each in constant.value):
            builder.store_var(
                target, builder.lower_literal_if_needed(constant.value, builder.get_numba_type(target))
            )
        else:
            assign_constant(builder, target, constant)

    MLIRLower.lower_call_expr_assign, MLIRLower.lower_const_assign = call_aligned, assign_nested

    @extending.lowering_registry.lower(operator.setitem, types.Array, types.Integer, RecordNumbaType)
    def store_element(builder: Any, target: Any, variables: Any, named: Any) -> None:
        array, index, struct = variables
        element = new_variable(builder, builder.get_numba_type(array).dtype)
        builder.lower_getitem_expr_assign(element, array, index)
        record = builder.get_numba_type(struct).record
        record.store(builder.context, builder, registry.load(builder, struct), builder.load_var(element))
