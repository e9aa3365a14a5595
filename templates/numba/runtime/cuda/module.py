"""What both CUDA targets share: NVRTC compiles the shims that a kernel uses when the kernel is linked."""

import os
import tempfile
from typing import Any

from ..common.c_types import CType
from ..common.callees import RecordClass
from ..common.llvm_steps import call_symbol
from ..common.module import Module
from ..common.overloads import Overload
from ..common.records import Record
from .api import CUSource, builtin_type, target_arch, types
from .classes import ClassPattern, Members
from .compiler import Compiler
from .headers import write_standard_headers
from .made_records import made_record
from .objects import HostStruct, construct, register_host_structs
from .settings import add_nvrtc_folders
from .sources import OncePerModule, ShimLog, ShimSource, compile_with_own_settings
from .templates import FunctionTemplate

# By the name of Numba's type: the parts, and the vector type of `cuComplex.h`.
COMPLEX_TYPES = {"complex64": ("float", "float32x2"), "complex128": ("double", "float64x2")}


class DeviceModule(Module):
    # Numbast allows it, and its users' kernels must go on compiling.
    truncates = True

    def __init__(
        self,
        namespace: dict[str, Any],
        typing: Any,
        target: Any,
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
        super().__init__(namespace, typing, target)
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
        self.folders, self.link_files = [placed(each) for each in folders], [placed(each) for each in link]
        self.shim_folder = shim_folder and placed(shim_folder)
        self.standard = standard
        self.stand_ins: Any = None
        self.compiler = Compiler(self)
        # By the name of a namespace: the specializations that were made on demand, and the C++ that declares each.
        self.made: dict[str, Record] = {}
        self.aliases: dict[str, str] = {}
        # The device functions that have been functors, by their name and signature.
        self.functors: dict[str, dict[Any, int]] = {}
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
        self.is_separate = separate_registry
        compile_with_own_settings()
        register_host_structs(self.target)

    @property
    def arch(self) -> str:
        return target_arch() or self.usual_arch

    def instance_class(self) -> Any:
        return HostStruct

    def builtin(self, name: str, cxx: str, size: int, align: int) -> None:
        """A half-precision or vector type that numba-cuda has too."""
        self.types[name] = CType(cxx, builtin_type(name), size, align)
        for own, (_, vector) in COMPLEX_TYPES.items():
            if name == vector:
                self.types[name].complex_twin = CType(cxx, getattr(types, own), size, align)

    def complex_type(self, name: str) -> CType:
        """libcu++'s, which is included only once it is needed."""
        self.aliases.setdefault("complex", "#include <cuda/std/complex>\n")
        for own, (part, _) in COMPLEX_TYPES.items():
            size = getattr(types, own).bitwidth // 8
            self.types.setdefault(own, CType(f"::cuda::std::complex<{part}>", getattr(types, own), size, size))
        return self.types[name]

    def cxx_type(self, numba_type: Any) -> CType | None:
        is_complex = isinstance(numba_type, types.Complex)
        return self.complex_type(numba_type.name) if is_complex else super().cxx_type(numba_type)

    def type(self, spec: Any) -> Any:
        return self.complex_type(spec) if isinstance(spec, str) and spec in COMPLEX_TYPES else super().type(spec)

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

    def result_record(self, alias: str) -> Record:
        """A class that only a template's result has named. Its methods are found when they are called."""
        record, is_new = made_record(self, f"result {len(self.made)}", alias)
        if is_new:
            record.members = Members(ClassPattern(self, [], {}, [], {}, {}, [], is_open=True), record, {})
        return record

    def call_from_python(self, handle: Any, positional: Any, named: Any) -> Any:
        if not isinstance(handle, RecordClass):
            raise TypeError(f"{handle.__name__} is device code: call it from a CUDA kernel")
        return construct(handle, positional, named)

    def link(self, context: Any, builder: Any, code: Any) -> None:
        """Adds a file to those of the function that is being lowered."""
        raise NotImplementedError

    def require_cooperative_launch(self, context: Any, builder: Any) -> None:
        raise NotImplementedError

    def link_shims(self, context: Any, builder: Any, shims: dict[str, str]) -> None:
        add_nvrtc_folders(self.include_folders())
        callbacks = [self.callbacks] if self.callbacks.setup_callback or self.callbacks.teardown_callback else []
        for each in [ShimSource(self, shims), *callbacks, *self.link_files]:
            self.link(context, builder, each)

    def call_shim(self, lowering: Any, overload: Overload, count: int, addresses: list[Any]) -> None:
        context, builder = lowering.context, lowering.builder
        symbol, source = overload.shims[count]
        self.log.write_to_shim(source, symbol)
        # These sort before every shim, and in the order in which they were made.
        aliases = {f"#{position:06} {name}": text for position, (name, text) in enumerate(self.aliases.items())}
        self.link_shims(context, builder, aliases | {symbol: source})
        if overload.cooperative:
            self.require_cooperative_launch(context, builder)
        call_symbol(builder, symbol, addresses)
