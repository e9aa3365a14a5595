"""The code that each generated Numba module carries inside it.

The renderer joins these files into one function and drops their relative imports. `common/numba_api.py`, `cuda/api.py`
and `mlir/api.py` define the same names, as do `common/llvm_steps.py` and `mlir/steps.py`, and a module gets one of each.
"""
