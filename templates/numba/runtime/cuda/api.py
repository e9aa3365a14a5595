"""The names of numba-cuda's that the rest uses. With `llvm_module.py`, all that a new version of it may change."""

from typing import Any

from numba import cuda
from numba.cuda import cgutils, config, types
from numba.cuda.core import errors, imputils, ir
from numba.cuda.core.rewrites import Rewrite, register_rewrite
from numba.cuda.core.targetconfig import ConfigStack
from numba.cuda.cuda_paths import get_cuda_paths
from numba.cuda.cudadrv import nvrtc as cuda_nvrtc
from numba.cuda.cudadrv.linkable_code import CUSource
from numba.cuda.datamodel import models
from numba.cuda.descriptor import cuda_target
from numba.cuda.extending import as_numba_type, register_model
from numba.cuda.np.numpy_support import from_dtype
from numba.cuda.typeconv import Conversion
from numba.cuda.typing import templates
from numba.cuda.typing.typeof import typeof, typeof_impl
from numba.cuda.vector_types import VectorType, vector_types

CAN_RAISE = False
VECTOR_TYPES = (VectorType,)

__all__ = [
    "CUSource",
    "Conversion",
    "Rewrite",
    "as_numba_type",
    "cgutils",
    "config",
    "cuda",
    "cuda_nvrtc",
    "errors",
    "from_dtype",
    "get_cuda_paths",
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


def builtin_type(name: str) -> Any:
    if name == "bfloat16_raw":
        from numba.cuda._internal.cuda_bf16 import _type_unnamed1405307

        return _type_unnamed1405307
    return vector_types[name] if name in vector_types else getattr(types, name)


def typing_context() -> Any:
    return cuda_target.typing_context


def target_arch() -> str | None:
    """That of the kernel which is being compiled."""
    flags = ConfigStack.top_or_none()
    capability = flags and flags.is_set("compute_capability") and flags.compute_capability
    return "sm_{}{}".format(*cuda_nvrtc.find_closest_arch(tuple(capability[:2]))) if capability else None
