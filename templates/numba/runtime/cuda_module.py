"""The CUDA target: NVRTC compiles the shims that a kernel uses when the kernel is linked."""

import hashlib
import io
import os
import tempfile
from typing import Any

from llvmlite import ir as llvm

from .c_types import BYTES, CType
from .cuda_api import (
    CUSource,
    add_nvrtc_folders,
    builtin_type,
    cgutils,
    cuda_registries,
    link_once,
    linked_files,
    require_cooperative_launch,
    unlink,
)
from .cuda_templates import FunctionTemplate
from .module import Module
from .overloads import Overload

# NVRTC has no standard library, so the headers that device code commonly includes are made from libcu++.
STANDARD_HEADERS = [
    "cstddef",
    "cstdint",
    "cmath",
    "cfloat",
    "climits",
    "cassert",
    "limits",
    "type_traits",
    "utility",
]
GLOBAL_NAMES = [
    "size_t",
    "ptrdiff_t",
    "intptr_t",
    "uintptr_t",
    *(f"{u}int{bits}_t" for u in ("", "u") for bits in (8, 16, 32, 64)),
]


def write_standard_headers(folder: str) -> None:
    using = "".join(f"using ::cuda::std::{name};\n" for name in GLOBAL_NAMES)
    for name in STANDARD_HEADERS:
        includes = "".join(f"#include <cuda/std/{each}>\n" for each in ("cstddef", "cstdint", name))
        for file in [name, *([f"{name[1:]}.h"] if name.startswith("c") else [])]:
            with open(os.path.join(folder, file), "w") as header:
                header.write(f"#pragma once\n{includes}{using}namespace std {{ using namespace ::cuda::std; }}\n")


class ShimSource(CUSource):
    """The shims of one kernel that include one header.

    They must be compiled together, or a function that the header defines would be linked twice. numba-cuda joins the
    files of a kernel and of the device functions that it calls as a set, with no other hook. So two sources with the
    same header are equal, and comparing them gives each the shims of the other.
    """

    def __init__(self, preamble: str, shims: dict[str, str], folder: str | None) -> None:
        super().__init__("", name="bindline_shims.cu")
        self.bindline_preamble, self.bindline_shims, self.folder = preamble, shims, folder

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
        text = "\n".join([self.bindline_preamble, *(shim for _, shim in sorted(self.bindline_shims.items()))])
        if self.folder:
            os.makedirs(self.folder, exist_ok=True)
            with open(
                os.path.join(self.folder, f"shims_{hashlib.sha256(text.encode()).hexdigest()[:16]}.cu"),
                "w",
                encoding="utf-8",
            ) as file:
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


class CudaModule(Module):
    # Numbast allows it, and its users' kernels must go on compiling.
    truncates = True

    def __init__(
        self,
        namespace: dict[str, Any],
        arch: str,
        before: str,
        headers: list[str],
        after: str,
        folders: list[str],
        link: list[str],
        shim_folder: str | None = None,
        separate_registry: bool = False,
        setup: Any = None,
        teardown: Any = None,
    ) -> None:
        super().__init__(namespace, *cuda_registries(separate_registry))
        home = os.path.dirname(os.path.abspath(namespace.get("__file__", "")))

        def placed(path: str) -> str:
            return os.path.normpath(os.path.join(home, path))

        def include(name: str) -> str:
            name = placed(name) if not name.startswith("<") and os.path.exists(placed(name)) else name
            return (
                f"#include {name}\n"
                if name.startswith("<")
                else f"#include <{name}>\n"
                if '"' in name
                else f'#include "{name}"\n'
            )

        self.arch, self.text = arch, before + "".join(include(str(each)) for each in headers) + after
        self.folders, self.link = [placed(each) for each in folders], [placed(each) for each in link]
        self.shim_folder = shim_folder and placed(shim_folder)
        self.standard: Any = None
        self.log = ShimLog()
        self.log.write_to_shim(self.text, "")
        # It carries the callbacks. Kernels written for Numbast may also list it under `link`.
        self.callbacks = CUSource(
            "", name="bindline_callbacks.cu", setup_callback=setup, teardown_callback=teardown
        )
        namespace.update(shim_obj=self.callbacks, shim_stream=self.log.stream, shim_writer=self.log)
        if separate_registry:
            namespace.update(typing_registry=self.typing, target_registry=self.target)

    def builtin(self, name: str, cxx: str, size: int, align: int) -> None:
        """A half-precision or vector type that numba-cuda has too."""
        self.types[name] = CType(cxx, builtin_type(name), size, align)

    def type_name(self, path: str, name: str) -> None:
        self.define(path, builtin_type(name))

    def preamble(self) -> str:
        if not self.standard:
            self.standard = tempfile.TemporaryDirectory(prefix="bindline-")
            write_standard_headers(self.standard.name)
        add_nvrtc_folders([*self.folders, self.standard.name])
        return self.text

    def template(
        self,
        signature: str,
        names: list[str],
        parameters: list[dict[str, Any]],
        forms: dict[int, Any],
        cooperative: bool = False,
        doc: str = "",
    ) -> FunctionTemplate:
        return FunctionTemplate(self, signature, names, parameters, forms, cooperative, doc)

    def call_from_python(self, handle: Any, positional: Any, named: Any) -> Any:
        raise TypeError(f"{handle.__name__} is device code: call it from a CUDA kernel")

    def call_shim(self, lowering: Any, overload: Overload, count: int, addresses: list[Any]) -> None:
        context, builder = lowering.context, lowering.builder
        symbol, source = overload.shims[count]
        self.log.write_to_shim(source, symbol)
        code = ShimSource(self.preamble(), {symbol: source}, self.shim_folder)
        # The earlier source may belong to a device function too, so it is replaced and not added to.
        for earlier in linked_files(context):
            if getattr(earlier, "bindline_preamble", None) == code.bindline_preamble:
                code.bindline_shims.update(earlier.bindline_shims)
                unlink(context, earlier)
        callbacks = [self.callbacks] if self.callbacks.setup_callback or self.callbacks.teardown_callback else []
        for each in [code, *callbacks, *self.link]:
            link_once(context, each)
        if overload.cooperative:
            require_cooperative_launch(context)
        signature = llvm.FunctionType(llvm.IntType(32), [BYTES] * len(addresses))
        builder.call(cgutils.get_or_insert_function(builder.module, signature, symbol), addresses)
