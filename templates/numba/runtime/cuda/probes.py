"""Asks NVRTC for the values of constant expressions."""

import re
from typing import Any

from cuda.bindings import nvrtc

from .settings import toolkit_folders, users_folders

PROBES = """
template <class T> struct bindline_bare { using type = T; };
template <class T> struct bindline_bare<const T> : bindline_bare<T> {};
template <class T> struct bindline_bare<T &> : bindline_bare<T> {};
template <class T> struct bindline_bare<T &&> : bindline_bare<T> {};
template <class T> struct bindline_bare<const T *> { using type = T *; };
template <class T, class... Known> struct bindline_find { static constexpr int at = 1; };
template <class T, class... Rest> struct bindline_find<T, T, Rest...> { static constexpr int at = 0; };
template <class T, class First, class... Rest> struct bindline_find<T, First, Rest...> {
    static constexpr int at = 1 + bindline_find<T, Rest...>::at;
};
template <int...> __global__ void bindline_result() {}
"""


class CompileError(Exception):
    pass


def ask_nvrtc(backend: Any, declarations: str, expressions: list[str]) -> list[int]:
    """The values are read from the name of a template that they instantiate."""
    source = "".join([backend.text, *backend.aliases.values(), PROBES, declarations, "\n"])
    _, program = nvrtc.nvrtcCreateProgram(source.encode(), b"deduce.cu", 0, [], [])
    try:
        name = f"bindline_result<{', '.join(f'int({each})' for each in expressions)}>".encode()
        nvrtc.nvrtcAddNameExpression(program, name)
        folders = [*toolkit_folders(), *backend.include_folders(), *users_folders()]
        flags = [
            f"-arch={backend.arch}",
            f"-std={backend.standard}",
            "-rdc=true",
            "-dlto",
            *(f"-I{each}" for each in folders),
        ]
        (status,) = nvrtc.nvrtcCompileProgram(program, len(flags), [flag.encode() for flag in flags])
        if status != nvrtc.nvrtcResult.NVRTC_SUCCESS:
            log = b" " * nvrtc.nvrtcGetProgramLogSize(program)[1]
            nvrtc.nvrtcGetProgramLog(program, log)
            lines = log.decode().strip("\0").splitlines()
            raise CompileError(next((line for line in lines if "error" in line), "it does not compile"))
        return [int(each) for each in re.findall(r"Li(\d+)E", nvrtc.nvrtcGetLoweredName(program, name)[1].decode())]
    finally:
        nvrtc.nvrtcDestroyProgram(program)
