"""Structs and objects as Python values, and the reference counting of objects."""

import ctypes
from typing import Any

import numpy as np
from llvmlite import ir as llvm
from numba.extending import NativeValue, box, unbox

from .c_types import BYTES
from .numba_api import cgutils, errors, imputils, models, typeof_impl, types
from .records import Record, RecordNumbaType


class ObjectRecord(Record):
    """A class that cannot be copied as bytes. It lives on the C++ heap, and Numba counts the references to it."""

    is_value = False
    destructor = ""

    def model(self, primitive: bool) -> Any:
        members = [("meminfo", types.MemInfoPointer(types.voidptr)), ("address", types.voidptr)]
        return lambda manager, fe_type: models.StructModel(manager, fe_type, members)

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


def python_object(context: Any, builder: Any, value: Any) -> Any:
    """The address of a Python object that lives as long as the module."""
    return builder.bitcast(context.add_dynamic_addr(builder, id(value), info="bindline class"), BYTES)


def box_record(numba_type: Any, value: Any, boxing: Any) -> Any:
    record, api, context, builder = numba_type.record, boxing.pyapi, boxing.context, boxing.builder
    address = record.address_of(context, builder, value)
    if isinstance(record, ObjectRecord):
        integer = api.long_from_ulonglong(builder.ptrtoint(address, llvm.IntType(64)))
        maker, arguments = (
            "_at",
            [api.nrt_meminfo_as_pyobject(record.parts(context, builder, value).meminfo), integer],
        )
    else:
        maker, arguments = (
            "_from_bytes",
            [api.bytes_from_string_and_size(address, context.get_constant(types.intp, record.size))],
        )
    instance = api.call_method(python_object(context, builder, record.cls), maker, arguments)
    for each in arguments:
        api.decref(each)
    return instance


def unbox_record(numba_type: Any, instance: Any, boxing: Any) -> Any:
    record, api, context, builder = numba_type.record, boxing.pyapi, boxing.context, boxing.builder
    memory, integer = (api.object_getattr_string(instance, name) for name in ("_memory", "_address"))
    address = api.long_as_voidptr(integer)
    is_object = isinstance(record, ObjectRecord)
    value = (
        record.make(context, builder, api.nrt_meminfo_from_pyobject(memory), address)
        if is_object
        else record.load(context, builder, address)
    )
    api.decref(memory)
    api.decref(integer)
    return NativeValue(value)


def lower_constant(context: Any, builder: Any, numba_type: Any, instance: Any) -> Any:
    record = numba_type.record
    if record.is_value:
        data = context.insert_const_bytes(builder.module, bytes(instance))
        return record.load(context, builder, builder.bitcast(data, BYTES))
    record.cls._backend.captured.append(instance)
    meminfo = boxed_meminfo(context, builder, instance._memory)
    return record.make(
        context, builder, meminfo, context.add_dynamic_addr(builder, instance._address, info="bindline object")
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
