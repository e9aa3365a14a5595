"""The target `numba-cuda`."""
