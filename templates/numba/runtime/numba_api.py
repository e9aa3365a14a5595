"""Numba's extension interface for the CPU."""

from numba.core import cgutils, errors, imputils, ir, types
from numba.core.datamodel import models
from numba.core.rewrites import Rewrite, register_rewrite
from numba.core.typeconv import Conversion
from numba.core.typing import templates
from numba.core.typing.typeof import typeof, typeof_impl
from numba.extending import as_numba_type, register_model

__all__ = [
    "Conversion",
    "Rewrite",
    "as_numba_type",
    "cgutils",
    "errors",
    "imputils",
    "ir",
    "models",
    "register_model",
    "register_rewrite",
    "templates",
    "typeof",
    "typeof_impl",
    "types",
]
