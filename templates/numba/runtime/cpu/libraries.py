"""A compiled library of shims. One is inlined from its LLVM IR where that is safe, and else called."""

import ctypes
import json
import os
import warnings
from typing import Any

from llvmlite import binding
from llvmlite import ir as llvm

from ..common.llvm_steps import BYTES, call_symbol
from ..common.numba_api import cgutils, types
from .text import TEXT_BYTES, call_jitted, raise_thrown


class ShimLibrary:
    def __init__(self, name: str, home: str, library: str, inline: str, message: str, reloader: Any) -> None:
        if not os.path.exists(os.path.join(home, library)):
            raise ImportError(f"{library} is missing; build it with: bindline compile {home}")
        self.name, self.code, self.message = name, ctypes.CDLL(os.path.join(home, library)), message
        with open(os.path.join(home, inline), encoding="utf-8") as file:
            self.inline: dict[str, Any] = json.load(file)
        # What a cached function runs to find this library again.
        self.reloader = reloader
        self.parsed: dict[str, Any] = {}
        self.warned = False

    def publish(self, symbol: str) -> None:
        binding.add_symbol(symbol, ctypes.cast(getattr(self.code, symbol), ctypes.c_void_p).value)

    def offset(self, place: int | str) -> int:
        """A place is an offset, or the symbol of a shim that gives one."""
        return place if isinstance(place, int) else int(ctypes.CFUNCTYPE(ctypes.c_size_t)((place, self.code))())

    def declare(self, builder: Any, symbol: str, signature: Any) -> Any:
        self.publish(symbol)
        return cgutils.get_or_insert_function(builder.module, signature, symbol)

    def inlinable(self, context: Any, symbol: str) -> Any:
        if symbol not in self.parsed and symbol in self.inline["functions"]:
            try:
                parsed = binding.parse_assembly(self.inline["types"] + self.inline["functions"][symbol])
                parsed.verify()
            except RuntimeError as error:
                parsed = None
                if not self.warned:
                    version = ".".join(map(str, binding.llvm_version_info))
                    problem = f"llvmlite's LLVM {version} cannot read the IR from {self.inline['compiler']}"
                    warnings.warn(
                        f"{self.name}: {problem}, so C++ is called and not inlined; build with an older clang.\n{error}",
                        stacklevel=1,
                    )
                self.warned = True
            self.parsed[symbol] = parsed and context.codegen().create_library(symbol)
            if parsed:
                parsed.triple, parsed.data_layout = binding.get_process_triple(), str(context.target_data)
                self.parsed[symbol].add_llvm_module(parsed)
        return self.parsed.get(symbol)

    def call(self, lowering: Any, symbol: str, addresses: list[Any]) -> None:
        context, builder = lowering.context, lowering.builder
        if library := self.inlinable(context, symbol):
            context.add_linking_libs([library])
            call_symbol(builder, f"{symbol}_inline", addresses)
            return
        self.publish(symbol)
        status = call_symbol(builder, symbol, addresses)
        with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, status)):
            text = builder.call(self.declare(builder, self.message, llvm.FunctionType(BYTES, [])), [])
            lowering.release()
            call_jitted(context, builder, raise_thrown, (types.int32, TEXT_BYTES), [status, text])
