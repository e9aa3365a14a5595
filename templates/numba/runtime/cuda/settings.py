"""What NVRTC is told: a module's include folders and standard, and the device."""

import functools
import threading
from typing import Any

from cuda import pathfinder

from .api import ConfigStack, config, cuda_nvrtc, get_cuda_paths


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
    """C++ with the module whose include folders and language standard it is to be compiled with."""

    backend: Any


def compile_with_own_settings() -> None:
    plain, lock = cuda_nvrtc.compile, vars(cuda_nvrtc).setdefault("bindline_lock", threading.RLock())

    def compile_source(source: Any, *positional: Any, **named: Any) -> Any:
        with lock:
            if not isinstance(source, OwnSource):
                return plain(source, *positional, **named)
            options, paths = cuda_nvrtc.ProgramOptions, config.CUDA_NVRTC_EXTRA_SEARCH_PATHS
            cuda_nvrtc.ProgramOptions = functools.partial(options, std=source.backend.standard)
            config.CUDA_NVRTC_EXTRA_SEARCH_PATHS = ":".join([*source.backend.include_folders(), *users_folders()])
            try:
                return plain("".join([source, "\n"]), *positional, **named)
            finally:
                cuda_nvrtc.ProgramOptions, config.CUDA_NVRTC_EXTRA_SEARCH_PATHS = options, paths

    cuda_nvrtc.compile = compile_source
