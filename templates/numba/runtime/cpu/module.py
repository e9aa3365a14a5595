"""The CPU target."""

import ctypes
import os
import sys
from types import ModuleType
from typing import Any

from llvmlite import ir as llvm

from ..common.c_types import CType
from ..common.llvm_steps import BYTES, register_optionals
from ..common.lowering import Lowering
from ..common.module import Module
from ..common.numba_api import cgutils, imputils, mark_for_reload, templates, types
from ..common.overloads import Overload
from ..common.records import Record, RecordNumbaType, complex_twin_of, record_of
from ..common.write_back import register_steps
from .arguments import ArgumentRewriter, Keep, PassedRecord, note_addresses
from .array_checks import RunTimeChecks
from .array_fields import mark_as_field, register_array_fields
from .caching import Build, register_build, restore
from .calls import PythonCalls, add_operators
from .containers import Container, Cursor, Iterable, register_containers
from .dereferencing import register_members_through_pointers, register_null_tests
from .extensions import Extension
from .holders import Holder, counted
from .libraries import ShimLibrary
from .lifetimes import Use, register_lifetimes
from .objects import Instance, ObjectRecord, register_instances
from .pointer_arguments import HostPointer, register_field_values
from .pointers import pointer_at, register_pointers
from .templates import Uninstantiated
from .twins import Twins
from .values import FunctionPointer, Matrix, Maybe, Parts, Sequence, Text, register_function_addresses
from .variables import VARIABLES, ModuleWithVariables, Variable, register_variables


class CpuModule(Module, PythonCalls):
    rewriter = ArgumentRewriter

    def __init__(
        self, namespace: dict[str, Any], library: str, inline: str, message: str, twin: str | None = None
    ) -> None:
        super().__init__(namespace, templates.builtin_registry, imputils.builtin_registry)
        home = os.path.dirname(os.path.abspath(namespace["__file__"]))
        # The library that has each symbol.
        self.homes: dict[str, ShimLibrary] = {}
        self.open_library(home, "", library, inline, message)
        # Objects that compiled code has as constants.
        self.captured: list[Any] = []
        # The functions that change a struct which they are given, each with its position.
        self.changed_arguments: set[str] = set()
        # What `load` has added for each entry of `Instantiate`, or why it could not.
        self.instances: dict[str, tuple[list[Overload], str]] = {}
        # The overload that each such entry names.
        self.entries: dict[str, Overload] = {}
        self.has_variables = False
        self.twin = f"{namespace['__package__']}.{twin}" if twin and namespace.get("__package__") else twin
        self.build = register_build(
            self, [namespace["__file__"], *(os.path.join(home, each) for each in (library, inline))]
        )
        self.types |= {
            "complex64": CType("std::complex<float>", types.complex64, 8, 4),
            "complex128": CType("std::complex<double>", types.complex128, 16, 8),
            "text": Text(),
            "text result": register_pointers(self),
        }
        Lowering.checks = RunTimeChecks()
        register_instances()
        register_array_fields()
        register_field_values()
        register_function_addresses()
        register_optionals(self.target, RecordNumbaType)
        register_containers()
        register_null_tests()
        register_members_through_pointers(self.typing, self.target)
        register_lifetimes()
        register_steps(Keep, Use)
        note_addresses()

    def open_library(self, home: str, entry: str, library: str, inline: str, message: str) -> None:
        """The symbols of the statements that follow are in it."""
        self.library = ShimLibrary(self.name, home, library, inline, message, Build(self, "build", entry))
        self.homes[message] = self.library

    def instantiate(self, entry: str) -> tuple[list[Overload], str]:
        if entry not in self.instances:
            try:
                self.instances[entry] = Extension(self, entry).run(self.compile_entry(entry)), ""
            except TypeError as error:
                self.instances[entry] = [], str(error)
        return self.instances[entry]

    def type(self, spec: Any) -> Any:
        match spec:
            case "text parameter" | "text copy":
                return HostPointer(self.types["int8"], spec == "text parameter", is_text=True)
            case ("pointer", target, const):
                pointee = self.type(target)
                if not const:
                    mark_as_field(pointee)
                return HostPointer(pointee, const)
            case ("holder", cxx):
                return Holder(self.type(cxx))
            case ("tuple", *parts):
                return Parts(*map(self.type, parts))
            case ("sequence", element, *more):
                return Sequence(self.type(element), *more)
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
        self.homes |= {symbol: self.library for symbol, _ in shims.values()}
        entries = options.pop("entries", ())
        made = super().overload(parameters, shims, result, **options)
        self.entries |= dict.fromkeys(entries, made)
        return made

    def uninstantiated(self, *described: Any, **named: Any) -> Uninstantiated:
        return Uninstantiated(self, *described, **named)

    def base(self, cxx: str, base: str, offset: int | str) -> None:
        super().base(cxx, base, self.library.offset(offset))

    def field(self, cxx: str, name: str, spec: Any, offset: int | str, writable: bool = True) -> None:
        super().field(cxx, name, spec, self.library.offset(offset), writable)
        if writable:
            mark_as_field(self.type(cxx).fields[name].type)
        self.type(cxx).complex_twin = complex_twin_of(self.type(cxx))

    def container(self, cxx: str, **described: Any) -> None:
        own = self.type(cxx).container = Container(**described)
        self.homes |= {own.stop: self.library} if own.stop else {}

    def pickled(self, kind: str, key: str) -> Any:
        return restore, (self.name, self.build, kind, key)

    def restored(self, kind: str, key: str) -> Any:
        if kind == "build" and key and (not self.compile_entry or self.instantiate(key)[1]):
            raise OSError(f"{self.name} has no {key}")
        if kind in ("type", "cursor"):
            if key not in self.types:
                return f"{key}, which is not instantiated yet"
            return self.types[key].numba_type if kind == "type" else Cursor(self.types[key].numba_type)
        if kind == "change":
            self.changed_arguments.add(key)
        return self if kind == "module" else Build(self, kind, key)

    def publish_symbols(self) -> None:
        for symbol, library in self.homes.items():
            library.publish(symbol)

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

    def make_record(
        self, cxx: str, name: str, size: int, align: int, destructor: str | None, iterable: bool
    ) -> Record:
        record = (PassedRecord if destructor is None else ObjectRecord)(cxx, name, size, align)
        record.type_bases = (Iterable,) if iterable else ()
        if isinstance(record, ObjectRecord) and destructor:
            record.destructor, self.homes[destructor] = destructor, self.library
        return record

    def instance_class(self) -> Any:
        return Instance

    def variable(self, path: str, overload: Overload) -> None:
        """A const struct, read once."""
        record: Any = overload.result
        result = ctypes.create_string_buffer(record.size + record.align)
        start = -ctypes.addressof(result) % record.align
        getattr(self.library.code, overload.shims[0][0])(ctypes.byref(result, start))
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

    def call_shim(self, lowering: Any, overload: Overload, count: int, addresses: list[Any]) -> None:
        symbol = overload.shims[count][0]
        mark_for_reload(lowering.context, self.homes[symbol].reloader)
        self.homes[symbol].call(lowering, symbol, addresses)

    def owning(self, context: Any, builder: Any, destructor: str, address: Any) -> Any:
        """The count of references to a C++ object, which it deletes with the last."""
        mark_for_reload(context, self.homes[destructor].reloader)
        delete = self.homes[destructor].declare(builder, destructor, llvm.FunctionType(llvm.VoidType(), [BYTES]))
        return counted(context, builder, address, delete)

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
            return record.make(context, builder, self.owning(context, builder, record.destructor, address), address)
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
