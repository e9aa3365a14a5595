"""The target numba-cuda: how shims get into its link, and where it is changed to know structs."""

from typing import Any

from llvmlite import ir as llvm
from numba.core import errors as core_errors
from numba.cuda import cudadecl, cudaimpl, dispatcher

from ..common.llvm_steps import BYTES, register_optionals
from ..common.records import RecordNumbaType
from .api import errors, imputils, templates
from .module import DeviceModule
from .objects import HostStruct, as_words
from .sources import ShimSource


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


class CudaModule(DeviceModule):
    def __init__(self, namespace: dict[str, Any], **settings: Any) -> None:
        own, usual = (templates.Registry(), imputils.Registry()), (cudadecl.registry, cudaimpl.registry)
        super().__init__(namespace, *(own if settings.get("separate_registry") else usual), **settings)
        if self.is_separate:
            namespace.update(typing_registry=self.typing, target_registry=self.target)
        raise_numbas_typing_errors()
        align_arrays_of(RecordNumbaType)
        marshal_with(HostStruct, as_words)
        register_optionals(self.target, RecordNumbaType)

    def link(self, context: Any, builder: Any, code: Any) -> None:
        library = context.active_code_library
        # The earlier source may belong to a device function too, so it is replaced and not added to.
        for earlier in list(library._linking_files) if isinstance(code, ShimSource) else []:
            if getattr(earlier, "bindline_preamble", None) == code.bindline_preamble:
                code.bindline_shims.update(earlier.bindline_shims)
                library._linking_files.discard(earlier)
        # numba-cuda would run a file's callbacks once for each time that it is added.
        if code not in library._linking_files:
            library.add_linking_file(code)

    def require_cooperative_launch(self, context: Any, builder: Any) -> None:
        context.active_code_library.use_cooperative = True

    def define_functor(self, context: Any, builder: Any, functor: Any) -> None:
        module = builder.module
        if functor.symbol in module.globals:
            return
        signature = llvm.FunctionType(llvm.VoidType(), [BYTES] * (1 + len(functor.parameters)))
        function = llvm.Function(module, signature, functor.symbol)
        inner = llvm.IRBuilder(function.append_basic_block())
        values = [
            each.load(context, inner, at) for each, at in zip(functor.parameters, function.args[1:], strict=True)
        ]
        compiled = functor.numba_type.dispatcher.overloads[functor.signature.args]
        context.add_linking_libs([compiled.library])
        _, result = context.call_internal_no_propagate(inner, compiled.fndesc, functor.signature, values)
        if functor.result:
            functor.result.store(context, inner, result, function.args[0])
        inner.ret_void()
        # Only C++ calls it, and NVVM would drop it from a device function's module.
        held = llvm.ArrayType(BYTES, 1)
        used = llvm.GlobalVariable(module, held, f"{functor.symbol}_used", addrspace=1)
        used.initializer, used.linkage = held([function.bitcast(BYTES)]), "weak"
