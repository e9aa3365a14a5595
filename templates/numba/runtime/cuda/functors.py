"""A device function as the functor that a template takes."""

import hashlib
from typing import Any

from ..common.c_types import Adapted, CType
from ..common.overloads import EXACT
from .api import errors, types, typing_context


class Functor(Adapted):
    """An empty C++ class. Its `operator()` calls a function that is defined in the kernel's own code."""

    def __init__(self, backend: Any, given: Any, usual: CType | None) -> None:
        """A function with no signature is called with values of the type `usual`."""
        function = given.dispatcher
        code = function.py_func.__code__
        declared = [] if getattr(function, "_can_compile", True) else list(function.overloads)
        if not declared and not usual:
            raise errors.TypingError(f"give the device function {code.co_name} a signature")
        passed = declared[0] if declared else (usual and usual.numba_type,) * code.co_argcount
        self.signature = given.get_call_type(typing_context(), tuple(passed), {})
        self.parameters = [backend.type_of_value(each) for each in self.signature.args]
        self.result = backend.type_of_value(self.signature.return_type)
        if None in self.parameters or not (self.result or self.signature.return_type == types.none):
            raise errors.TypingError(f"C++ has no types for {code.co_name}{self.signature}")
        # The name is the same in the next process, whose compilations so are found in the cache.
        identity = repr([backend.name, function.py_func.__qualname__, str(self.signature)])
        rank = backend.functors.setdefault(identity, {})
        digest = hashlib.sha256(f"{identity} {rank.setdefault(function, len(rank))}".encode()).hexdigest()
        self.symbol, self.backend = f"bindline_functor_{digest[:16]}", backend
        super().__init__(f"{self.symbol}_type", given, 1, 1)
        backend.aliases[self.symbol] = self.declaration()

    def declaration(self) -> str:
        listed = ", ".join(f"bindline::same<{each.cxx}> a{at}" for at, each in enumerate(self.parameters))
        addresses = "".join(f", &a{at}" for at in range(len(self.parameters)))
        result = f"bindline::same<{self.result.cxx}>" if self.result else "void"
        body = f"{self.symbol}(nullptr{addresses});"
        if self.result:
            slot = f"alignas({result}) char made[sizeof({result})];"
            body = f"{slot} {self.symbol}(made{addresses}); return *reinterpret_cast<{result} *>(made);"
        return (
            f'extern "C" __device__ void {self.symbol}(void *{", void *" * len(self.parameters)});\n'
            f"struct {self.cxx} {{ __device__ {result} operator()({listed}) const {{ {body} }} }};\n"
        )

    def cost(self, given: Any) -> int | None:
        return EXACT if given == self.numba_type else None

    def place(self, lowering: Any, value: Any, given: Any) -> Any:
        self.backend.define_functor(lowering.context, lowering.builder, self)
        return self.slot(lowering.builder)
