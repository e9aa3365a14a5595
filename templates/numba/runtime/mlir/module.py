"""The target numba-cuda-mlir: how shims get into its link, and its kernels' arguments."""

from typing import Any

from numba_cuda_mlir._mlir import ir as mlir
from numba_cuda_mlir._mlir.dialects import func, llvm
from numba_cuda_mlir.mlir_lowering import MLIRLower

from ..common.records import Record, RecordNumbaType
from ..cuda.module import DeviceModule
from ..cuda.sources import ShimSource
from .api import extending, from_dtype, types
from .arrays import NamedRecord, new_variable, register_arrays
from .registry import MlirRegistry


def carry_into_links() -> None:
    """A device function that is not inlined has a linker of its own, whose sources would not reach the kernel's."""
    create, record = MLIRLower._create_resolved_linker, MLIRLower._record_ltoirs_from_linker

    def create_linker(builder: Any) -> Any:
        linker = create(builder)
        sources = [each for each in builder._linked_external_link_items if isinstance(each, ShimSource)]
        vars(linker).setdefault("bindline_sources", []).extend(sources)
        used = [name for each in sources for name in each.backend.variables_used]
        if used:
            linker.variables_used = list(dict.fromkeys([*(linker.variables_used or []), *used]))
        return linker

    def record_callee(builder: Any, linker: Any) -> None:
        record(builder, linker)
        for each in getattr(linker, "bindline_sources", []):
            if isinstance(each, ShimSource):
                each.backend.link_shims(builder.context, builder, dict(each.bindline_shims))

    MLIRLower._create_resolved_linker, MLIRLower._record_ltoirs_from_linker = create_linker, record_callee
    # It knows C++ source by the name of its class.
    ShimSource.__name__ = "CUSource"


class MlirModule(DeviceModule):
    def __init__(self, namespace: dict[str, Any], variables_used: Any = (), **settings: Any) -> None:
        # It reads no registry but its own.
        super().__init__(namespace, extending.typing_registry, MlirRegistry(), **settings)
        self.variables_used = variables_used
        if self.is_separate:
            namespace.update(typing_registry=self.typing, target_registry=extending.lowering_registry)
        carry_into_links()
        register_arrays(self.target)

    def make_record(self, cxx: str, name: str, size: int, align: int, *more: Any) -> Record:
        return NamedRecord(cxx, name, size, align)

    def array_element(self, record: Record) -> Any:
        return from_dtype(record.numpy_dtype)

    def export(self) -> None:
        super().export()
        for each in self.exported:
            if isinstance(each.numba_type, types.Number):
                self.target.lower_again(RecordNumbaType, type(each.numba_type))
        extending.refresh_registries()

    def link(self, context: Any, builder: Any, code: Any) -> None:
        builder.link_external_item(code)

    def require_cooperative_launch(self, context: Any, builder: Any) -> None:
        builder.metadata["use_cooperative"] = True

    def define_functor(self, context: Any, builder: Any, functor: Any) -> None:
        block = builder.mlir_gpu_module.regions[0].blocks[0]
        if functor.symbol in builder._cloned_device_funcs:
            return
        builder._cloned_device_funcs.add(functor.symbol)

        addresses = [llvm.PointerType.get()] * (1 + len(functor.parameters))
        with mlir.InsertionPoint(block):
            entry = func.FuncOp(functor.symbol, (addresses, [])).add_entry_block()
        with mlir.InsertionPoint(entry):
            variables = [new_variable(builder, each.numba_type) for each in functor.parameters]
            for own, parameter, address in zip(
                variables, functor.parameters, list(entry.arguments)[1:], strict=True
            ):
                builder.store_var(own, parameter.load(context, builder, address))
            target = new_variable(builder, functor.signature.return_type)
            result = builder.build_user_defined_function_call(target, functor.numba_type.dispatcher, variables)
            if functor.result:
                functor.result.store(context, builder, result, entry.arguments[0])
            func.ReturnOp([])
