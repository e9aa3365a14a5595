"""Every use of numba-cuda's private interface. A new version of numba-cuda needs changes only here."""

import functools
from typing import Any

from cuda import pathfinder
from numba.cuda import cgutils, config, cudadecl, cudaimpl, types
from numba.cuda.core import errors, imputils, ir
from numba.cuda.core.rewrites import Rewrite, register_rewrite
from numba.cuda.cuda_paths import get_cuda_paths
from numba.cuda.cudadrv.linkable_code import CUSource
from numba.cuda.datamodel import models
from numba.cuda.extending import as_numba_type, register_model
from numba.cuda.typeconv import Conversion
from numba.cuda.typing import templates
from numba.cuda.typing.typeof import typeof, typeof_impl
from numba.cuda.vector_types import vector_types

__all__ = [
    "CUSource",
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


def cuda_registries(separate: bool) -> tuple[Any, Any]:
    """The typing and the lowering registry."""
    return (templates.Registry(), imputils.Registry()) if separate else (cudadecl.registry, cudaimpl.registry)


def builtin_type(name: str) -> Any:
    if name == "bfloat16_raw":
        from numba.cuda._internal.cuda_bf16 import _type_unnamed1405307

        return _type_unnamed1405307
    return vector_types[name] if "x" in name else getattr(types, name)


def link_once(context: Any, code: Any) -> None:
    """Links a file into the kernel that is being lowered. numba-cuda would run its callbacks once for each call."""
    library = context.active_code_library
    if code not in library._linking_files:
        library.add_linking_file(code)


def linked_files(context: Any) -> list[Any]:
    return list(context.active_code_library._linking_files)


def unlink(context: Any, code: Any) -> None:
    context.active_code_library._linking_files.discard(code)


def require_cooperative_launch(context: Any) -> None:
    context.active_code_library.use_cooperative = True


def add_nvrtc_folders(folders: list[str]) -> None:
    """This setting is numba-cuda's only way to give NVRTC an include folder."""
    known = [each for each in (config.CUDA_NVRTC_EXTRA_SEARCH_PATHS or "").split(":") if each]
    config.CUDA_NVRTC_EXTRA_SEARCH_PATHS = ":".join(dict.fromkeys([*known, *folders]))


@functools.cache
def toolkit_folders() -> list[str]:
    cccl = pathfinder.locate_nvidia_header_directory("cccl")
    return [get_cuda_paths()["include_dir"].info, *([cccl.abs_path] if cccl else [])]


def nvrtc_folders() -> list[str]:
    return [*toolkit_folders(), *filter(None, (config.CUDA_NVRTC_EXTRA_SEARCH_PATHS or "").split(":"))]
