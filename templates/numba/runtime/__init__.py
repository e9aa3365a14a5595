"""The code that each generated Numba module carries inside it.

The renderer joins these files into one function and drops their relative imports. A CUDA module gets
`cuda/api.py` and a CPU module `common/numba_api.py`; both define the same names.
"""
