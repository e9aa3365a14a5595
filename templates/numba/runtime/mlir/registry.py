"""Lets lowering that is written for Numba's registry run in numba-cuda-mlir, whose callbacks get variables."""

from typing import Any

from numba_cuda_mlir.extending import lowering_registry
from numba_cuda_mlir.mlir_lowering import MLIRLower

from .api import templates, types
from .steps import constant_value


class MlirRegistry:
    def __init__(self) -> None:
        # numba-cuda-mlir finds a callee's lowering by its value, which is of no use for a method or a class.
        self.callees: dict[Any, Any] = {}
        self.functions: list[tuple[Any, Any, Any]] = []
        self.constants: dict[type, Any] = {}
        plain = MLIRLower.lower_call_expr_assign

        def lower_call(
            builder: Any, target: Any, callee: Any, positional: Any, named: Any, call: Any = None
        ) -> None:
            signature, own = builder.fndesc.calltypes.get(call), builder.get_numba_type(callee)
            lower, first = self.callees.get(signature and self.key_of(own, signature), (None, None))
            if not lower or (isinstance(first, type) and not isinstance(signature.args[0], first)):
                plain(builder, target, callee, positional, named, call)
                return
            variables = [*([callee] if signature.recvr else []), *positional, *(each for _, each in named)]
            self.run(lower, builder, target, signature.as_function(), variables)

        MLIRLower.lower_call_expr_assign = lower_call

    @staticmethod
    def key_of(callee: Any, signature: Any) -> Any:
        try:
            return callee.get_impl_key(signature) if isinstance(callee, types.Callable) else callee
        except KeyError:
            return None

    def load(self, builder: Any, variable: Any) -> Any:
        """A global is a Python object until it is used."""
        numba_type = builder.get_numba_type(variable)
        value = builder.load_var(variable)
        lower = next((each for kind, each in self.constants.items() if isinstance(numba_type, kind)), None)
        if lower and hasattr(value, "__bytes__"):
            return lower(builder.context, builder, numba_type, value)
        is_member = isinstance(numba_type, types.EnumMember) and isinstance(value, int)
        return constant_value(builder.context, builder, numba_type, value) if is_member else value

    def run(self, lower: Any, builder: Any, target: Any, signature: Any, variables: Any) -> None:
        result = lower(builder.context, builder, signature, [self.load(builder, each) for each in variables])
        if target is not None:
            builder.store_var(target, result)

    def lower(self, key: Any, *pattern: Any) -> Any:
        def register(lower: Any) -> None:
            def from_variables(builder: Any, target: Any, variables: Any, named: Any) -> None:
                result = types.none if target is None else builder.get_numba_type(target)
                signature = templates.signature(result, *map(builder.get_numba_type, variables))
                self.run(lower, builder, target, signature, variables)

            if getattr(key, "__module__", "") in ("_operator", "builtins"):
                lowering_registry.lower(key, *pattern)(from_variables)
                self.functions.append((key, pattern, from_variables))
            else:
                self.callees[key] = lower, pattern[0]

        return register

    def lower_again(self, general: type, special: type) -> None:
        """For a struct whose type derives from `Number`, the lowering of numbers would match as well as ours."""
        for key, pattern, lower in self.functions:
            if general in pattern:
                lowering_registry.lower(key, *(special if each is general else each for each in pattern))(lower)

    def lower_getattr(self, kind: Any, name: str) -> Any:
        def register(lower: Any) -> None:
            lowering_registry.lower_getattr(kind, name)(
                lambda context, builder, target, holder: builder.store_var(
                    target, lower(context, builder, kind, self.load(builder, holder))
                )
            )

        return register

    def lower_getattr_generic(self, kind: Any) -> Any:
        def register(lower: Any) -> None:
            @lowering_registry.lower_getattr_generic(kind)
            def read(context: Any, builder: Any, target: Any, holder: Any, name: str) -> None:
                this = builder.get_numba_type(holder)
                builder.store_var(target, lower(context, builder, this, self.load(builder, holder), name))

        return register

    def lower_setattr_generic(self, kind: Any) -> Any:
        def register(lower: Any) -> None:
            @lowering_registry.lower_setattr_generic(kind)
            def assign(context: Any, builder: Any, signature: Any, variables: Any, name: str) -> None:
                lower(context, builder, signature, [self.load(builder, each) for each in variables], name)

        return register

    def lower_cast(self, given: Any, wanted: Any) -> Any:
        return lowering_registry.lower_cast(given, wanted)

    def lower_constant(self, kind: type) -> Any:
        return lambda lower: self.constants.setdefault(kind, lower)
