"""The C++ that a kernel links."""

import contextlib
import functools
import hashlib
import io
import os
import threading
from typing import Any

from cuda.core import ObjectCode

from .api import CUSource, config, cuda_nvrtc
from .compiler import CompileError
from .settings import users_folders


class OwnSource(str):
    """C++ with the module whose include folders and language standard it is to be compiled with."""

    backend: Any


def compile_with_own_settings() -> None:
    plain, lock = cuda_nvrtc.compile, vars(cuda_nvrtc).setdefault("bindline_lock", threading.RLock())

    def compile_source(source: Any, name: str, capability: Any, ltoir: bool = False, **more: Any) -> Any:
        with lock:
            if not isinstance(source, OwnSource):
                return plain(source, name, capability, ltoir, **more)
            # numba-cuda's own run reports an error.
            with contextlib.suppress(CompileError):
                if ltoir and not any(more.values()):
                    arch = "sm_{}{}".format(*cuda_nvrtc.find_closest_arch(tuple(capability[:2]))) + "".join(
                        capability[2:]
                    )
                    return ObjectCode.from_ltoir(source.backend.compiler.compile(source, arch), name=name), ""
            options, paths = cuda_nvrtc.ProgramOptions, config.CUDA_NVRTC_EXTRA_SEARCH_PATHS
            cuda_nvrtc.ProgramOptions = functools.partial(options, std=source.backend.standard)
            config.CUDA_NVRTC_EXTRA_SEARCH_PATHS = ":".join([*source.backend.include_folders(), *users_folders()])
            try:
                return plain("".join([source, "\n"]), name, capability, ltoir, **more)
            finally:
                cuda_nvrtc.ProgramOptions, config.CUDA_NVRTC_EXTRA_SEARCH_PATHS = options, paths

    cuda_nvrtc.compile = compile_source


class OncePerModule:
    """numba-cuda lists a callback once for each device function of a kernel that uses it."""

    def __init__(self, callback: Any) -> None:
        self.callback, self.latest = callback, None

    def __eq__(self, other: object) -> bool:
        return bool(self.callback == getattr(other, "callback", other))

    def __hash__(self) -> int:
        return hash(self.callback)

    def __call__(self, module: Any) -> None:
        if module is not self.latest:
            self.latest = module
            self.callback(module)


class ShimSource(CUSource):
    """The shims of one kernel that include one header.

    They must be compiled together, or a function that the header defines would be linked twice. numba-cuda joins the
    files of a kernel and of the device functions that it calls as a set, with no other hook. So two sources with the
    same header are equal, and comparing them gives each the shims of the other.
    """

    def __init__(self, backend: Any, shims: dict[str, str]) -> None:
        super().__init__("", name="bindline_shims.cu")
        self.backend, self.bindline_shims = backend, shims
        self.bindline_preamble = (backend.text, backend.standard, *backend.folders)

    def __hash__(self) -> int:
        return hash(self.bindline_preamble)

    def __eq__(self, other: Any) -> bool:
        if getattr(other, "bindline_preamble", None) != self.bindline_preamble:
            return False
        self.bindline_shims.update(other.bindline_shims)
        other.bindline_shims.update(self.bindline_shims)
        return True

    @property
    def data(self) -> str:
        backend, folder = self.backend, self.backend.shim_folder
        text = OwnSource("\n".join([backend.text, *(shim for _, shim in sorted(self.bindline_shims.items()))]))
        text.backend = backend
        if folder:
            os.makedirs(folder, exist_ok=True)
            name = f"shims_{hashlib.sha256(text.encode()).hexdigest()[:16]}.cu"
            with open(os.path.join(folder, name), "w", encoding="utf-8") as file:
                file.write(text)
        return text


class ShimLog:
    """Every shim that any kernel has used, under the names that Numbast gives it."""

    def __init__(self) -> None:
        self.stream, self.written = io.StringIO(), set[str]()

    def write_to_shim(self, content: str, key: str) -> None:
        if key not in self.written:
            self.written.add(key)
            self.stream.write(f"{content}\n")
