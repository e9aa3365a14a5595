"""Structs and objects as Python values, and the reference counting of objects."""

import ctypes
from typing import Any

import numpy as np
from llvmlite import ir as llvm
from numba.extending import NativeValue, box, unbox

from ..common.llvm_steps import BYTES
from ..common.numba_api import cgutils, errors, imputils, models, typeof_impl, types
from ..common.records import Record, RecordNumbaType


class ObjectRecord(Record):
    """A class that cannot be copied as bytes. It lives on the C++ heap, and Numba counts the references to it."""

    is_value = False
    destructor = ""

    def model(self, manager: Any, numba_type: Any) -> Any:
        members = [("meminfo", types.MemInfoPointer(types.voidptr)), ("address", types.voidptr)]
        return models.StructModel(manager, numba_type, members)

    def parts(self, context: Any, builder: Any, value: Any = None) -> Any:
        return cgutils.create_struct_proxy(self.numba_type)(context, builder, value=value)

    def make(self, context: Any, builder: Any, meminfo: Any, address: Any) -> Any:
        parts = self.parts(context, builder)
        parts.meminfo, parts.address = meminfo, address
        return parts._getvalue()

    def address_of(self, context: Any, builder: Any, value: Any) -> Any:
        return self.parts(context, builder, value).address

    def dtype(self) -> Any:
        return f"V{self.size}"


class Instance:
    """A struct or object in Python. `_memory` keeps the bytes at `_address` alive."""

    _record: Record
    _backend: Any
    _memory: Any
    _address: int

    @classmethod
    def _at(cls, memory: Any, address: int) -> Any:
        instance = object.__new__(cls)
        vars(instance).update(_memory=memory, _address=address)
        return instance

    @classmethod
    def _from_bytes(cls, data: bytes) -> Any:
        memory = np.frombuffer(bytearray(data), np.uint8)
        return cls._at(memory, memory.ctypes.data)

    def __bytes__(self) -> bytes:
        return ctypes.string_at(self._address, self._record.size)

    def __reduce__(self) -> Any:
        if not self._record.is_value:
            raise TypeError(f"a {self._record} cannot be copied as bytes")
        return self._from_bytes, (bytes(self),)

    def __getattr__(self, name: str) -> Any:
        field = self._record.find_field(name)
        # A view, so that `a.inner.x = 1` changes `a`.
        if field and isinstance(field.type, Record) and field.writable:
            return (
                field.type.cls._at(self._memory, self._address + field.offset)
                if field.type.is_value
                else self._run(f"{{0}}.{name}")
            )
        if field or self._record.find_methods(f"get {name}"):
            return self._run(f"{{0}}.{name}")
        if self._record.find_methods(name):
            return lambda *positional, **named: self._backend.call_from_python(
                f"{{0}}.{name}", (self, *positional), named
            )
        raise AttributeError(f"{self._record} has no attribute {name!r}")

    def __setattr__(self, name: str, value: Any) -> None:
        field = self._record.find_field(name)
        if not (field.writable if field else self._record.find_methods(f"set {name}")):
            raise AttributeError(f"{self._record} has no writable field {name!r}")
        self._run(f"{{0}}.{name} = {{1}}", value)

    def __call__(self, *positional: Any, **named: Any) -> Any:
        return self._backend.call_from_python("{0}", (self, *positional), named)

    def __dir__(self) -> list[str]:
        names = (
            name.split()[-1] for record, _ in self._record.lineage() for name in [*record.fields, *record.methods]
        )
        return sorted({*dir(type(self)), *names} - {"convert"})

    def __repr__(self) -> str:
        names = [
            name
            for record, _ in reversed(self._record.lineage())
            for name, field in record.fields.items()
            if field.type.dtype() != "uintp"
        ]
        return f"{self._record}({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    def _run(self, code: str, *others: Any) -> Any:
        return self._backend.run(code, (self, *others))

    def _operate(self, code: str, *others: Any) -> Any:
        try:
            return self._run(code, *others)
        except errors.TypingError:
            return NotImplemented


def given_twin(builder: Any) -> Any:
    """Whether the function was given an object of the extension module. Its results then are such objects too."""
    if "bindline_twin" not in vars(builder):
        with builder.goto_entry_block():
            builder.bindline_twin = builder.alloca(cgutils.intp_t)
            builder.store(cgutils.intp_t(0), builder.bindline_twin)
    return builder.bindline_twin


def name_of(record: Record, boxing: Any) -> Any:
    return boxing.pyapi.string_from_string(boxing.context.insert_const_string(boxing.builder.module, record.cxx))


def box_record(numba_type: Any, value: Any, boxing: Any) -> Any:
    record, api, context, builder = numba_type.record, boxing.pyapi, boxing.context, boxing.builder
    address = record.address_of(context, builder, value)
    if isinstance(record, ObjectRecord):
        memory = api.nrt_meminfo_as_pyobject(record.parts(context, builder, value).meminfo)
    else:
        memory = api.bytes_from_string_and_size(address, context.get_constant(types.intp, record.size))
    arguments = [
        name_of(record, boxing),
        memory,
        api.long_from_ulonglong(builder.ptrtoint(address, llvm.IntType(64))),
        api.long_from_ssize_t(builder.load(given_twin(builder))),
    ]
    return record.cls._backend.call_in_python(boxing, "instance_at", arguments)


def unbox_record(numba_type: Any, instance: Any, boxing: Any) -> Any:
    record, api, context, builder = numba_type.record, boxing.pyapi, boxing.context, boxing.builder
    api.incref(instance)
    found = record.cls._backend.call_in_python(boxing, "locate", [name_of(record, boxing), instance])
    value = cgutils.alloca_once(builder, context.get_value_type(numba_type), zfill=True)
    home = cgutils.alloca_once(builder, BYTES, zfill=True)
    with builder.if_then(cgutils.is_not_null(builder, found), likely=True):
        memory, address = api.tuple_getitem(found, 0), api.long_as_voidptr(api.tuple_getitem(found, 1))
        is_twin = builder.icmp_unsigned("==", memory, instance)
        with builder.if_then(is_twin):
            builder.store(cgutils.intp_t(1), given_twin(builder))
        if isinstance(record, ObjectRecord):
            with builder.if_else(is_twin) as (of_twin, of_ours):
                with of_twin:
                    builder.store(
                        record.make(context, builder, api.nrt_meminfo_new_from_pyobject(address, memory), address),
                        value,
                    )
                with of_ours:
                    builder.store(
                        record.make(context, builder, api.nrt_meminfo_from_pyobject(memory), address), value
                    )
        else:
            builder.store(record.load(context, builder, address), value)
        builder.store(address, home)
        api.decref(found)
    native = builder.load(value)
    vars(builder).setdefault("bindline_unboxed", {})[native] = builder.load(home)
    return NativeValue(native, is_error=cgutils.is_null(builder, found))


def lower_constant(context: Any, builder: Any, numba_type: Any, instance: Any) -> Any:
    record = numba_type.record
    memory, address = record.cls._backend.locate(record.cxx, instance)
    if record.is_value:
        data = context.insert_const_bytes(builder.module, ctypes.string_at(address, record.size))
        return record.load(context, builder, builder.bitcast(data, BYTES))
    record.cls._backend.captured.append(instance)
    meminfo = BYTES(None) if memory is instance else boxed_meminfo(context, builder, memory)
    return record.make(
        context, builder, meminfo, context.add_dynamic_addr(builder, address, info="bindline object")
    )


def boxed_meminfo(context: Any, builder: Any, memory: Any) -> Any:
    # The pointer follows the object's header.
    address = ctypes.c_void_p.from_address(id(memory) + object.__basicsize__).value
    return context.add_dynamic_addr(builder, address, info="bindline object")


def register_instances() -> None:
    typeof_impl.register(Instance)(lambda instance, _: instance._nbtype)
    box(RecordNumbaType)(box_record)
    unbox(RecordNumbaType)(unbox_record)
    imputils.builtin_registry.lower_constant(RecordNumbaType)(lower_constant)
