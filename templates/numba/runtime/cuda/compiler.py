"""Runs NVRTC on a module's headers with some more C++: for the values of expressions, and for shims as LTO-IR."""

import functools
import re
import tempfile
from typing import Any

from cuda.bindings import nvrtc

from .cache import headers_state, read_cached, write_cached
from .settings import toolkit_folders, users_folders

FIRST_WITH_PCH = (12, 8)


class CompileError(Exception):
    pass


class Compiler:
    def __init__(self, backend: Any) -> None:
        self.backend, self.version = backend, tuple(nvrtc.nvrtcVersion()[1:])
        # The headers are precompiled at the first question, since a template brings several.
        self.precompiled: Any = None

    @functools.cached_property
    def state(self) -> str | None:
        backend = self.backend
        return headers_state(backend.text, [*backend.folders, *users_folders()], toolkit_folders())

    def flags(self, arch: str) -> list[bytes]:
        folders = [*toolkit_folders(), *self.backend.include_folders(), *users_folders()]
        flags = [
            f"-arch={arch}",
            f"-std={self.backend.standard}",
            "-rdc=true",
            "-dlto",
            *(f"-I{each}" for each in folders),
        ]
        flags += ["-pch", f"-pch-dir={self.precompiled.name}", "-pch-messages=false"] if self.precompiled else []
        return [each.encode() for each in flags]

    def run(self, source: str, arch: str, named: str) -> bytes:
        """The lowered form of the name if there is one, and else the LTO-IR. An error's line follows a zero byte."""
        if named and not self.precompiled and self.version >= FIRST_WITH_PCH:
            self.precompiled = tempfile.TemporaryDirectory(prefix="bindline-")
        _, program = nvrtc.nvrtcCreateProgram(f"{source}\n".encode(), b"bindline_shims.cu", 0, [], [])
        try:
            if named:
                nvrtc.nvrtcAddNameExpression(program, named.encode())
            flags, results = self.flags(arch), nvrtc.nvrtcResult
            (status,) = nvrtc.nvrtcCompileProgram(program, len(flags), flags)
            if (
                self.precompiled
                and nvrtc.nvrtcGetPCHCreateStatus(program)[0] == results.NVRTC_ERROR_PCH_CREATE_HEAP_EXHAUSTED
            ):
                nvrtc.nvrtcSetPCHHeapSize(nvrtc.nvrtcGetPCHHeapSizeRequired(program)[1])
            if status != results.NVRTC_SUCCESS:
                log = b" " * nvrtc.nvrtcGetProgramLogSize(program)[1]
                nvrtc.nvrtcGetProgramLog(program, log)
                return b"\0" + next((line for line in log.splitlines() if b"error" in line), b"it does not compile")
            if named:
                return bytes(nvrtc.nvrtcGetLoweredName(program, named.encode())[1])
            code = b" " * nvrtc.nvrtcGetLTOIRSize(program)[1]
            nvrtc.nvrtcGetLTOIR(program, code)
            return bytes(code)
        finally:
            nvrtc.nvrtcDestroyProgram(program)

    def compile(self, source: str, arch: str, named: str = "") -> bytes:
        backend = self.backend
        key = repr(
            [self.state, self.version, arch, backend.standard, backend.folders, users_folders(), source, named]
        )
        made = read_cached(key) if self.state else None
        if made is None:
            made = self.run(source, arch, named)
            if self.state:
                write_cached(key, made)
        if made.startswith(b"\0"):
            raise CompileError(made[1:].decode(errors="replace"))
        return made

    def ask(self, declarations: str, expressions: list[str]) -> list[int]:
        """The values are read from the name of a template that they instantiate."""
        backend = self.backend
        named = f"bindline::answers<{', '.join(f'int({each})' for each in expressions)}>"
        lowered = self.compile(
            "".join([backend.text, *backend.aliases.values(), declarations]), backend.arch, named
        )
        return [int(each) for each in re.findall(rb"Li(\d+)E", lowered)]
