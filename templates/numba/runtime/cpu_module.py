"""The CPU target: a shim is inlined from its LLVM IR where that is safe, and else called in the compiled library."""

import ast
import ctypes
import functools
import json
import os
import warnings
from typing import Any

import numba
from llvmlite import binding
from llvmlite import ir as llvm

from .c_types import BYTES
from .cpu_objects import Instance, ObjectRecord, register_instances
from .module import Module
from .numba_api import cgutils, imputils, templates, types
from .operators import ARITHMETIC
from .overloads import Overload
from .records import Record, record_of

COMPARISONS = {"eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
OTHER_OPERATORS = {
    "neg": "-{0}",
    "pos": "+{0}",
    "invert": "~{0}",
    "getitem": "{0}[{1}]",
    "setitem": "{0}[{1}] = {2}",
}


def raise_thrown(status: int, text: Any) -> None:
    """Runs as compiled code. The statuses are those of `shim-support.hpp`, and the text is UTF-8."""
    message, at = "", 0
    while text[at] != 0:
        code = numba.int64(text[at])
        following = 3 if code >= 0xF0 else 2 if code >= 0xE0 else 1 if code >= 0xC0 else 0
        code &= 0x3F >> following if following else 0xFF
        at += 1
        while following and text[at] & 0xC0 == 0x80:
            code, at, following = code << 6 | text[at] & 0x3F, at + 1, following - 1
        message += chr(min(code, 0x10FFFF))
    if status == 2:
        raise ValueError(message)
    if status == 3:
        raise IndexError(message)
    if status == 4:
        raise OverflowError(message)
    if status == 5:
        raise MemoryError(message)
    raise RuntimeError(message)


@functools.cache
def compiled_raiser() -> Any:
    """Compiled as a function of its own: an internal one lacks the environment that a message needs."""
    return numba.njit(raise_thrown).get_compile_result(types.none(types.int32, types.CPointer(types.uint8)))


class CpuModule(Module):
    def __init__(self, namespace: dict[str, Any], library: str, inline: str, message: str) -> None:
        super().__init__(namespace, templates.builtin_registry, imputils.builtin_registry)
        home = os.path.dirname(os.path.abspath(namespace["__file__"]))
        if not os.path.exists(os.path.join(home, library)):
            raise ImportError(f"{library} is missing; build it with: bindline compile {home}")
        self.library, self.message = ctypes.CDLL(os.path.join(home, library)), message
        with open(os.path.join(home, inline), encoding="utf-8") as file:
            self.inline: dict[str, Any] = json.load(file)
        self.libraries: dict[str, Any] = {}
        self.warned = False
        # Objects that compiled code has as constants.
        self.captured: list[Any] = []
        register_instances()

    def make_record(self, cxx: str, name: str, size: int, align: int, destructor: str | None) -> Record:
        if destructor is None:
            return Record(cxx, name, size, align)
        record = ObjectRecord(cxx, name, size, align)
        record.destructor = destructor
        return record

    def instance_class(self) -> type:
        return Instance

    def variable(self, path: str, overload: Overload) -> None:
        """A const struct, read once."""
        record: Any = overload.result
        result = ctypes.create_string_buffer(record.size + record.align)
        start = -ctypes.addressof(result) % record.align
        getattr(self.library, overload.shims[0][0])(ctypes.byref(result, start))
        self.define(path, record.cls._from_bytes(result.raw[start : start + record.size]))

    def export(self) -> None:
        """Gives the Python classes their operators and conversions."""
        codes = {name: code for name, code in OTHER_OPERATORS.items() if name in self.operators}
        for name, symbol in (ARITHMETIC | COMPARISONS).items():
            forms = (
                {name: f"{{0}} {symbol} {{1}}", f"r{name}": f"{{1}} {symbol} {{0}}"}
                if name in self.operators
                else {}
            )
            codes |= {each: code for each, code in forms.items() if each == name or name in ARITHMETIC}
            if self.operators.get(f"i{name}"):
                codes[f"i{name}"] = f"{{0}} {symbol}= {{1}}"
        for record in (each for each in self.types.values() if isinstance(each, Record)):
            for name, code in codes.items():
                setattr(record.cls, f"__{name}__", python_method(name, code))
            for name in ("float", "int", "bool") if record.find_methods("convert") else ():
                setattr(record.cls, f"__{name}__", python_method("getitem", f"{name}({{0}})"))
            record.cls.__iter__ = None
        super().export()

    @functools.cache  # noqa: B019 - the module lives as long as the process.
    def compiled(self, code: str, handle: Any, count: int) -> Any:
        """A jitted function that runs one line, and also returns its arguments as the line left them."""
        names = [f"a{position}" for position in range(count)]
        line = code.format(*names)
        is_statement = isinstance(ast.parse(line).body[0], (ast.Assign, ast.AugAssign))
        body = f"{line}; result = None" if is_statement else f"result = {line}"
        scope = {"handle": handle}
        exec(f"def call({', '.join(names)}):\n    {body}\n    return result, {', '.join(names)}", scope)
        return numba.njit(scope["call"])

    def run(self, code: str, arguments: Any, handle: Any = None) -> Any:
        values = [each for each in arguments if isinstance(each, Instance) and each._record.is_value]
        before = [bytes(each) for each in values]
        result, *after = self.compiled(code, handle, len(arguments))(*arguments)
        changed = (each for each in after if isinstance(each, Instance) and each._record.is_value)
        for given, old, new in zip(values, before, map(bytes, changed), strict=True):
            if new != old:
                ctypes.memmove(given._address, new, len(new))
        return result

    def call_from_python(self, callee: Any, positional: Any, named: dict[str, Any]) -> Any:
        """`callee` is a function or class, or the code for a method of the first argument."""
        first = int(isinstance(callee, str))
        passed = [f"{{{position}}}" for position in range(first, len(positional))]
        passed += [f"{name}={{{position}}}" for position, name in enumerate(named, len(positional))]
        if not all(name.isidentifier() for name in named):
            raise TypeError("keywords must be names")
        return self.run(
            f"{callee if first else 'handle'}({', '.join(passed)})",
            (*positional, *named.values()),
            None if first else callee,
        )

    def declare(self, builder: Any, symbol: str, signature: Any) -> Any:
        binding.add_symbol(symbol, ctypes.cast(getattr(self.library, symbol), ctypes.c_void_p).value)
        return cgutils.get_or_insert_function(builder.module, signature, symbol)

    def inlinable(self, context: Any, symbol: str) -> Any:
        if symbol not in self.libraries and symbol in self.inline["functions"]:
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
            self.libraries[symbol] = parsed and context.codegen().create_library(symbol)
            if parsed:
                parsed.triple, parsed.data_layout = binding.get_process_triple(), str(context.target_data)
                self.libraries[symbol].add_llvm_module(parsed)
        return self.libraries.get(symbol)

    def call_shim(self, lowering: Any, overload: Overload, count: int, addresses: list[Any]) -> None:
        context, builder = lowering.context, lowering.builder
        symbol = overload.shims[count][0]
        signature = llvm.FunctionType(llvm.IntType(32), [BYTES] * len(addresses))
        if library := self.inlinable(context, symbol):
            context.add_linking_libs([library])
            builder.call(cgutils.get_or_insert_function(builder.module, signature, f"{symbol}_inline"), addresses)
            return
        status = builder.call(self.declare(builder, symbol, signature), addresses)
        with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, status)):
            text = builder.call(self.declare(builder, self.message, llvm.FunctionType(BYTES, [])), [])
            lowering.release()
            raiser = compiled_raiser()
            context.add_linking_libs([raiser.library])
            context.call_internal(builder, raiser.fndesc, raiser.signature, [status, text])

    def view_object(
        self, context: Any, builder: Any, record: Any, address: Any, owner: Any, owner_type: Any
    ) -> Any:
        """An object inside another, which it keeps alive."""
        holder = record_of(owner_type)
        if not isinstance(holder, ObjectRecord):
            return record.make(
                context, builder, context.nrt.meminfo_alloc(builder, context.get_constant(types.intp, 0)), address
            )
        context.nrt.incref(builder, owner_type, owner)
        return record.make(context, builder, holder.parts(context, builder, owner).meminfo, address)

    def take_object(self, lowering: Any, overload: Overload, slot: Any, arguments: list[tuple[Any, Any]]) -> Any:
        context, builder = lowering.context, lowering.builder
        record: Any = overload.result
        address = builder.load(builder.bitcast(slot, BYTES.as_pointer()))
        if overload.returns == "owned":
            destructor = self.declare(builder, record.destructor, llvm.FunctionType(llvm.VoidType(), [BYTES]))
            meminfo = context.nrt.meminfo_alloc_dtor(builder, context.get_constant(types.intp, 8), destructor)
            builder.store(address, builder.bitcast(context.nrt.meminfo_data(builder, meminfo), BYTES.as_pointer()))
            return record.make(context, builder, meminfo, address)
        owner = next(
            (lowering.unwrapped(*each) for each in arguments if isinstance(record_of(each[1]), ObjectRecord)),
            (None, None),
        )
        if overload.returns == "reference":
            return self.view_object(context, builder, record, address, *owner)
        optional = cgutils.alloca_once_value(builder, context.make_optional_none(builder, record.numba_type))
        with builder.if_then(cgutils.is_not_null(builder, address)):
            found = self.view_object(context, builder, record, address, *owner)
            builder.store(context.make_optional_value(builder, record.numba_type, found), optional)
        return builder.load(optional)


def python_method(name: str, code: str) -> Any:
    def method(self: Instance, *others: Any) -> Any:
        result = self._run(code, *others) if name in OTHER_OPERATORS else self._operate(code, *others)
        return self if result is None and name.startswith("i") else result

    return method
