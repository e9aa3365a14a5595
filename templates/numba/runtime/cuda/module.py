"""The CUDA target: NVRTC compiles the shims that a kernel uses when the kernel is linked."""

import hashlib
import io
import os
import tempfile
from typing import Any

from llvmlite import ir as llvm

from ..common.c_types import BYTES, CType
from ..common.callees import RecordClass
from ..common.module import Module
from ..common.overloads import Overload
from ..common.records import Record, RecordNumbaType
from .api import (
    CUSource,
    OwnSource,
    add_nvrtc_folders,
    align_arrays_of,
    builtin_type,
    cgutils,
    compile_with_own_settings,
    cuda_registries,
    link_once,
    linked_files,
    raise_numbas_typing_errors,
    require_cooperative_launch,
    target_arch,
    unlink,
)
from .classes import ClassPattern
from .headers import write_standard_headers
from .objects import HostStruct, construct, register_host_structs
from .templates import FunctionTemplate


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
        text.folders, text.standard = backend.include_folders(), backend.standard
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
        standard: str = "c++17",
        shim_folder: str | None = None,
        separate_registry: bool = False,
        setup: Any = None,
        teardown: Any = None,
    ) -> None:
        super().__init__(namespace, *cuda_registries(separate_registry))
        # Code that `exec` runs has no file.
        home = os.path.dirname(os.path.abspath(namespace["__file__"])) if "__file__" in namespace else os.getcwd()

        def placed(path: str) -> str:
            return os.path.normpath(os.path.join(home, path))

        def include(name: str) -> str:
            name = placed(name) if not name.startswith("<") and os.path.exists(placed(name)) else name
            if name.startswith("<"):
                return f"#include {name}\n"
            return f"#include <{name}>\n" if '"' in name else f'#include "{name}"\n'

        self.usual_arch, self.text = arch, before + "".join(include(str(each)) for each in headers) + after
        self.folders, self.link = [placed(each) for each in folders], [placed(each) for each in link]
        self.shim_folder = shim_folder and placed(shim_folder)
        self.standard = standard
        self.stand_ins: Any = None
        # By the name of a namespace: the specializations that were made on demand, and the C++ that declares each.
        self.made: dict[str, Record] = {}
        self.aliases: dict[str, str] = {}
        self.log = ShimLog()
        self.log.write_to_shim(self.text, "")
        # It carries the callbacks. Kernels written for Numbast may also list it under `link`.
        self.callbacks = CUSource(
            "",
            name="bindline_callbacks.cu",
            setup_callback=setup and OncePerModule(setup),
            teardown_callback=teardown and OncePerModule(teardown),
        )
        namespace.update(shim_obj=self.callbacks, shim_stream=self.log.stream, shim_writer=self.log)
        if separate_registry:
            namespace.update(typing_registry=self.typing, target_registry=self.target)
        compile_with_own_settings()
        raise_numbas_typing_errors()
        align_arrays_of(RecordNumbaType)
        register_host_structs(self.target)

    @property
    def arch(self) -> str:
        return target_arch() or self.usual_arch

    def instance_class(self) -> type:
        return HostStruct

    def builtin(self, name: str, cxx: str, size: int, align: int) -> None:
        """A half-precision or vector type that numba-cuda has too."""
        self.types[name] = CType(cxx, builtin_type(name), size, align)

    def type_name(self, path: str, name: str) -> None:
        self.define(path, builtin_type(name))

    def include_folders(self) -> list[str]:
        if not self.stand_ins:
            self.stand_ins = tempfile.TemporaryDirectory(prefix="bindline-")
            write_standard_headers(self.stand_ins.name)
        return [*self.folders, self.stand_ins.name]

    def template(self, **described: Any) -> FunctionTemplate:
        return FunctionTemplate(self, **described)

    def class_pattern(self, **described: Any) -> ClassPattern:
        return ClassPattern(self, **described)

    def call_from_python(self, handle: Any, positional: Any, named: Any) -> Any:
        if not isinstance(handle, RecordClass):
            raise TypeError(f"{handle.__name__} is device code: call it from a CUDA kernel")
        return construct(handle, positional, named)

    def call_shim(self, lowering: Any, overload: Overload, count: int, addresses: list[Any]) -> None:
        context, builder = lowering.context, lowering.builder
        symbol, source = overload.shims[count]
        self.log.write_to_shim(source, symbol)
        add_nvrtc_folders(self.include_folders())
        # These sort before every shim, and in the order in which they were made.
        aliases = {f"#{position:06} {name}": text for position, (name, text) in enumerate(self.aliases.items())}
        code = ShimSource(self, aliases | {symbol: source})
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
