"""What NVRTC is told: the include folders."""

import functools
import os

from cuda import pathfinder
from cuda.bindings import nvrtc

from .api import config, cuda_nvrtc, get_cuda_paths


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
    """As numba-cuda has them: its own copies of some headers come first."""
    own = os.path.join(
        os.path.dirname(os.path.dirname(cuda_nvrtc.__file__)), "include", str(nvrtc.nvrtcVersion()[1])
    )
    cccl = pathfinder.locate_nvidia_header_directory("cccl")
    return [own, get_cuda_paths()["include_dir"].info, *([cccl.abs_path] if cccl else [])]
