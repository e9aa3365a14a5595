"""The target `numba`."""
