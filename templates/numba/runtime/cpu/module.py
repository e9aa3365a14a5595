"""The CPU target: a shim is inlined from its LLVM IR where that is safe, and else called in the compiled library."""

import ctypes
import json
import os
import sys
import warnings
from types import ModuleType
from typing import Any

from llvmlite import binding
from llvmlite import ir as llvm

from ..common.c_types import BYTES, CType, PointerType
from ..common.module import Module
from ..common.numba_api import cgutils, imputils, mark_for_reload, templates, types
from ..common.overloads import Overload, Uninstantiated
from ..common.records import Record, record_of
from .caching import Build, register_build, restore
from .calls import PythonCalls, add_operators
from .objects import Instance, ObjectRecord, register_instances
from .pointers import pointer_at, register_pointers
from .text import TEXT_BYTES, call_jitted, raise_thrown
from .twins import Twins
from .values import FunctionPointer, Matrix, Maybe, Sequence, Text, register_function_addresses
from .variables import VARIABLES, ModuleWithVariables, Variable, register_variables


class CpuModule(Module, PythonCalls):
    def __init__(
        self, namespace: dict[str, Any], library: str, inline: str, message: str, twin: str | None = None
    ) -> None:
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
        self.symbols, self.has_variables = [message], False
        self.twin = f"{namespace['__package__']}.{twin}" if twin and namespace.get("__package__") else twin
        self.build = register_build(
            self, [namespace["__file__"], *(os.path.join(home, each) for each in (library, inline))]
        )
        self.reloader = Build(self)
        self.types |= {
            "complex64": CType("std::complex<float>", types.complex64, 8, 4),
            "complex128": CType("std::complex<double>", types.complex128, 16, 8),
            "text": Text(),
            "text result": register_pointers(self),
        }
        register_instances()
        register_function_addresses()

    def type(self, spec: Any) -> Any:
        match spec:
            case "text parameter":
                pointer = PointerType(self.types["int8"], True)
                pointer.text = self.types["text"]
                return pointer
            case ("sequence", element, const, extent):
                return Sequence(self.type(element), const, extent)
            case ("matrix", element, *shape):
                return Matrix(self.type(element), *shape)
            case ("optional", held):
                return Maybe(self.type(held))
            case ("function", result, *parameters):
                return FunctionPointer(self.type(result), [self.type(each) for each in parameters])
        return super().type(spec)

    def overload(
        self, parameters: list[dict[str, Any]], shims: dict[int, Any], result: Any = None, **options: Any
    ) -> Overload:
        self.symbols += [symbol for symbol, _ in shims.values()]
        return super().overload(parameters, shims, result, **options)

    def uninstantiated(self, cxx: str, signature: str, is_method: bool) -> Uninstantiated:
        return Uninstantiated(self, cxx, signature, is_method)

    def pickled(self, kind: str, key: str) -> Any:
        return restore, (self.name, self.build, kind, key)

    def restored(self, kind: str, key: str) -> Any:
        if kind == "type":
            return self.types[key].numba_type
        return self if kind == "module" else Build(self)

    def publish_symbols(self) -> None:
        for symbol in self.symbols:
            binding.add_symbol(symbol, ctypes.cast(getattr(self.library, symbol), ctypes.c_void_p).value)

    def call_in_python(self, boxing: Any, method: str, arguments: list[Any]) -> Any:
        """Emits a call of one of this object's methods, which takes over the references to its arguments."""
        api = boxing.pyapi
        module = api.unserialize(api.serialize_object(Build(self, "module")))
        result = api.call_method(module, method, arguments)
        for each in (module, *arguments):
            api.decref(each)
        return result

    def pointer_at(self, numba_type: Any, address: int) -> Any:
        return pointer_at(self, numba_type, address)

    def instance_at(self, cxx: str, memory: Any, address: int, as_twin: int) -> Any:
        cls = self.type(cxx).cls
        instance = cls._from_bytes(memory) if cls._record.is_value else cls._at(memory, address)
        return self.twins.made_from(instance) if as_twin else instance

    def locate(self, cxx: str, instance: Any) -> tuple[Any, int]:
        """What keeps an object alive, and its address."""
        if isinstance(instance, Instance):
            return instance._memory, instance._address
        return instance, self.twins.address_of(cxx, instance)

    def make_record(self, cxx: str, name: str, size: int, align: int, destructor: str | None) -> Record:
        if destructor is None:
            return Record(cxx, name, size, align)
        record = ObjectRecord(cxx, name, size, align)
        record.destructor = destructor
        self.symbols += [destructor] if destructor else []
        return record

    def instance_class(self) -> Any:
        return Instance

    def variable(self, path: str, overload: Overload) -> None:
        """A const struct, read once."""
        record: Any = overload.result
        result = ctypes.create_string_buffer(record.size + record.align)
        start = -ctypes.addressof(result) % record.align
        getattr(self.library, overload.shims[0][0])(ctypes.byref(result, start))
        self.define(path, record.cls._from_bytes(result.raw[start : start + record.size]))

    def live_variable(self, path: str, getter: Overload, setter: Overload | None = None) -> None:
        holder, _, name = path.rpartition(".")
        scope = self.scope(holder) if holder else sys.modules.get(self.name)
        names = vars(scope) if holder else self.namespace
        if VARIABLES not in names:
            if holder:
                setattr(scope, VARIABLES, {})
            else:
                names[VARIABLES] = {}
        names[VARIABLES][name] = Variable(name, self, getter, setter)
        if type(scope) is ModuleType and vars(scope) is names:
            scope.__class__ = ModuleWithVariables
        if not self.has_variables:
            register_variables()
        self.has_variables = True

    def export(self) -> None:
        records = [each for each in self.types.values() if isinstance(each, Record)]
        self.twins = Twins(self.twin, records)
        add_operators(self.operators, records)
        super().export()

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
        mark_for_reload(context, self.reloader)
        signature = llvm.FunctionType(llvm.IntType(32), [BYTES] * len(addresses))
        if library := self.inlinable(context, symbol):
            context.add_linking_libs([library])
            builder.call(cgutils.get_or_insert_function(builder.module, signature, f"{symbol}_inline"), addresses)
            return
        status = builder.call(self.declare(builder, symbol, signature), addresses)
        with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, status)):
            text = builder.call(self.declare(builder, self.message, llvm.FunctionType(BYTES, [])), [])
            lowering.release()
            call_jitted(context, builder, raise_thrown, (types.int32, TEXT_BYTES), [status, text])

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
