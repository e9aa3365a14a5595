"""Every use of numba-cuda's private interface. A new version of numba-cuda needs changes only here."""

import functools
import threading
from typing import Any

from cuda import pathfinder
from numba.core import errors as core_errors
from numba.cuda import cgutils, config, cudadecl, cudaimpl, dispatcher, types
from numba.cuda.core import errors, imputils, ir
from numba.cuda.core.rewrites import Rewrite, register_rewrite
from numba.cuda.core.targetconfig import ConfigStack
from numba.cuda.cuda_paths import get_cuda_paths
from numba.cuda.cudadrv import nvrtc as cuda_nvrtc
from numba.cuda.cudadrv.linkable_code import CUSource
from numba.cuda.datamodel import models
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


def search_paths() -> list[str]:
    return [each for each in (config.CUDA_NVRTC_EXTRA_SEARCH_PATHS or "").split(":") if each]


def add_nvrtc_folders(folders: list[str]) -> None:
    """For the other files that a kernel links. This setting is numba-cuda's only way to give NVRTC a folder."""
    known = search_paths()
    vars(config).setdefault("bindline_folders", set()).update(set(folders) - set(known))
    config.CUDA_NVRTC_EXTRA_SEARCH_PATHS = ":".join(dict.fromkeys([*known, *folders]))


def users_folders() -> list[str]:
    return [each for each in search_paths() if each not in vars(config).get("bindline_folders", ())]


@functools.cache
def toolkit_folders() -> list[str]:
    cccl = pathfinder.locate_nvidia_header_directory("cccl")
    return [get_cuda_paths()["include_dir"].info, *([cccl.abs_path] if cccl else [])]


def target_arch() -> str | None:
    """That of the kernel which is being compiled."""
    flags = ConfigStack.top_or_none()
    capability = flags and flags.is_set("compute_capability") and flags.compute_capability
    return "sm_{}{}".format(*cuda_nvrtc.find_closest_arch(tuple(capability[:2]))) if capability else None


class OwnSource(str):
    """C++ with the include folders and the language standard that it is to be compiled with."""

    folders: list[str]
    standard: str


def compile_with_own_settings() -> None:
    plain, lock = cuda_nvrtc.compile, vars(cuda_nvrtc).setdefault("bindline_lock", threading.RLock())

    def compile_source(source: Any, *positional: Any, **named: Any) -> Any:
        with lock:
            if not isinstance(source, OwnSource):
                return plain(source, *positional, **named)
            options, paths = cuda_nvrtc.ProgramOptions, config.CUDA_NVRTC_EXTRA_SEARCH_PATHS
            cuda_nvrtc.ProgramOptions = functools.partial(options, std=source.standard)
            config.CUDA_NVRTC_EXTRA_SEARCH_PATHS = ":".join([*source.folders, *users_folders()])
            try:
                return plain("".join([source, "\n"]), *positional, **named)
            finally:
                cuda_nvrtc.ProgramOptions, config.CUDA_NVRTC_EXTRA_SEARCH_PATHS = options, paths

    cuda_nvrtc.compile = compile_source


def align_arrays_of(kind: Any) -> None:
    """numba-cuda would align a local or shared array as the integers that a struct is held in."""
    plain = cudaimpl._generic_array

    def aligned_array(*positional: Any, dtype: Any, alignment: Any = None, **named: Any) -> Any:
        least = max(alignment or 1, dtype.alignof_) if isinstance(dtype, kind) else alignment
        return plain(*positional, dtype=dtype, alignment=least, **named)

    cudaimpl._generic_array = aligned_array


def marshal_with(kind: type, as_known: Any) -> None:
    """`as_known` gives a kernel's argument of this class as a type and a value that numba-cuda can pass."""
    plain = dispatcher._Kernel._prepare_args

    def prepare(kernel: Any, numba_type: Any, value: Any, *rest: Any) -> Any:
        return plain(kernel, *(as_known(value) if isinstance(value, kind) else (numba_type, value)), *rest)

    dispatcher._Kernel._prepare_args = prepare


def raise_numbas_typing_errors() -> None:
    """Programs catch Numba's `TypingError`, and numba-cuda raises a class of its own. That becomes both."""
    if issubclass(errors.TypingError, core_errors.TypingError):
        return

    class TypingError(core_errors.TypingError):
        def __init__(self, *arguments: Any) -> None:
            Exception.__init__(self, *arguments)

    errors.TypingError.__bases__ += (TypingError,)
