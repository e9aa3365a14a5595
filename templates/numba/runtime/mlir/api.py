"""The names of `cuda/api.py`, for numba-cuda-mlir. It has Numba's front end inside it, as `numba_cuda`."""

import inspect
from typing import Any

from numba_cuda_mlir import cuda, extending, models
from numba_cuda_mlir import types as mlir_types
from numba_cuda_mlir.descriptor import mlir_target
from numba_cuda_mlir.extending import as_numba_type, register_model, typeof_impl
from numba_cuda_mlir.numba_cuda import types
from numba_cuda_mlir.numba_cuda.core import config, errors, ir
from numba_cuda_mlir.numba_cuda.core.rewrites import Rewrite, register_rewrite
from numba_cuda_mlir.numba_cuda.cuda_paths import get_cuda_paths
from numba_cuda_mlir.numba_cuda.cudadrv import nvrtc as cuda_nvrtc
from numba_cuda_mlir.numba_cuda.cudadrv.linkable_code import CUSource
from numba_cuda_mlir.numba_cuda.np.numpy_support import from_dtype
from numba_cuda_mlir.numba_cuda.typeconv import Conversion
from numba_cuda_mlir.numba_cuda.typing import templates
from numba_cuda_mlir.numba_cuda.typing.typeof import typeof
from numba_cuda_mlir.type_defs.vector_types import VectorType

COMPILER = "numba_cuda_mlir.mlir_compiler"
CAN_RAISE = False
VECTOR_TYPES = (VectorType,)

__all__ = [
    "CUSource",
    "Conversion",
    "Rewrite",
    "as_numba_type",
    "config",
    "cuda",
    "cuda_nvrtc",
    "errors",
    "extending",
    "from_dtype",
    "get_cuda_paths",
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
    element, _, lanes = name.rpartition("x")
    if len(lanes) == 1:
        return VectorType(getattr(types, element), int(lanes))
    if name.startswith("bfloat16"):
        return mlir_types.bf16 if name == "bfloat16" else mlir_types.bfloat16_raw_type
    return getattr(types, name)


def typing_context() -> Any:
    return mlir_target.typing_context


def target_arch() -> str | None:
    """Until lowering, only the compiler's own frames have it."""
    frame = inspect.currentframe()
    while frame and not (
        frame.f_globals.get("__name__") == COMPILER and "chip" in frame.f_locals.get("targetoptions", ())
    ):
        frame = frame.f_back
    return frame.f_locals["targetoptions"]["chip"] if frame else None
