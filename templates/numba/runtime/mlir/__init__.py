"""Only for numba-cuda-mlir."""
