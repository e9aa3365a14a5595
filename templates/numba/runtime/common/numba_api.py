"""Numba's extension interface for the CPU."""

from typing import Any

from numba.core import cgutils, errors, imputils, ir, types
from numba.core.datamodel import models
from numba.core.rewrites import Rewrite, register_rewrite
from numba.core.typeconv import Conversion
from numba.core.typing import templates
from numba.core.typing.typeof import typeof, typeof_impl
from numba.extending import as_numba_type, register_model
from numba.np.numpy_support import from_dtype

# Compiled code can raise, and so can check its arguments.
CAN_RAISE = True
# Numba's own types that C++ may have operators for.
VECTOR_TYPES: tuple[type, ...] = ()

__all__ = [
    "Conversion",
    "Rewrite",
    "as_numba_type",
    "cgutils",
    "errors",
    "from_dtype",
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


def mark_for_reload(context: Any, step: Any) -> None:
    """Has `step` pickled with the function that is being lowered and with its callers, and run when those are loaded."""
    getattr(context.active_code_library, "_reload_init", set()).add(step)
