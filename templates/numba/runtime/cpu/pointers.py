"""Pointers that leave compiled code."""

import ctypes
from typing import Any

from numba.core.pythonapi import _boxers
from numba.extending import NativeValue, box, intrinsic, lower_cast, overload_method, unbox

from ..common.c_types import CType, PointerType
from ..common.llvm_steps import BYTES
from ..common.numba_api import Conversion, cgutils, imputils, models, register_model, typeof_impl, types
from .text import TEXT_BYTES, decode_text


class Pointer:
    """An address from the library. It can be indexed and passed back."""

    def __init__(self, backend: Any, numba_type: Any, address: int) -> None:
        self._backend, self._numba_type_, self.address = backend, numba_type, address

    def __int__(self) -> int:
        return self.address

    def __eq__(self, other: object) -> bool:
        return getattr(other, "address", None) == self.address

    def __hash__(self) -> int:
        return self.address

    def __repr__(self) -> str:
        return f"<{self._numba_type_} at {self.address:#x}>"

    def __getitem__(self, index: int) -> Any:
        return self._backend.run("{0}[{1}]", (self, index))

    def __setitem__(self, index: int, value: Any) -> None:
        self._backend.run("{0}[{1}] = {2}", (self, index, value))

    # Nothing tells where its elements end.
    __iter__ = None


class TextPointer(types.CPointer):
    """A `const char *` result. It is a pointer in compiled code, where `str` reads it, and a string outside."""

    def __init__(self, backend: Any) -> None:
        self.backend, self.dtype, self.addrspace = backend, types.int8, None
        types.Type.__init__(self, "text*")

    def __reduce__(self) -> Any:
        return self.backend.pickled("type", "text result")

    def can_convert_to(self, typingctx: Any, other: Any) -> Any:
        return Conversion.safe if other == types.CPointer(types.int8) else None

    def unify(self, typingctx: Any, other: Any) -> Any:
        return other if other == types.CPointer(types.int8) else None


def box_pointer(backend: Any, numba_type: Any, value: Any, boxing: Any) -> Any:
    api = boxing.pyapi
    arguments = [
        api.unserialize(api.serialize_object(numba_type)),
        api.long_from_ulonglong(boxing.builder.ptrtoint(value, cgutils.intp_t)),
    ]
    return backend.call_in_python(boxing, "pointer_at", arguments)


def unbox_pointer(numba_type: Any, pointer: Any, boxing: Any) -> Any:
    api, builder = boxing.pyapi, boxing.builder
    integer = api.number_long(pointer)
    address = cgutils.alloca_once_value(builder, BYTES(None))
    with builder.if_then(cgutils.is_not_null(builder, integer)):
        builder.store(api.long_as_voidptr(integer), address)
    api.decref(integer)
    value = builder.bitcast(builder.load(address), boxing.context.get_value_type(numba_type))
    return NativeValue(value, is_error=cgutils.is_null(builder, integer))


def pointer_at(backend: Any, numba_type: Any, address: int) -> Any:
    if not address:
        return None
    if numba_type.name == "text*":
        return ctypes.string_at(address).decode(errors="surrogateescape")
    return Pointer(backend, numba_type, address)


def register_pointers(backend: Any) -> CType:
    """Gives the type of a `const char *` result."""
    typeof_impl.register(Pointer)(lambda pointer, _: pointer._numba_type_)
    # Numba has none of its own, and crashes without.
    if types.CPointer not in _boxers.functions:
        box(types.CPointer)(lambda *arguments: box_pointer(backend, *arguments))
        unbox(types.CPointer)(unbox_pointer)
        imputils.builtin_registry.lower_constant(types.CPointer)(
            lambda context, builder, numba_type, pointer: builder.bitcast(
                context.add_dynamic_addr(builder, int(pointer), info="pointer"), context.get_value_type(numba_type)
            )
        )
    register_model(TextPointer)(models.PointerModel)
    lower_cast(TextPointer, types.CPointer)(lambda context, builder, given, wanted, value: value)

    @intrinsic
    def text_bytes(typing_context: Any, text: Any) -> Any:
        return TEXT_BYTES(text), lambda context, builder, signature, values: values[0]

    @intrinsic
    def is_null(typing_context: Any, text: Any) -> Any:
        return types.boolean(text), lambda context, builder, signature, values: cgutils.is_null(builder, values[0])

    @overload_method(types.CPointer, "__str__")
    def read_text(text):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202 - Numba wants both alike.
        is_text = text.dtype in (types.int8, types.uint8)
        return (lambda text: "" if is_null(text) else decode_text(text_bytes(text), -1)) if is_text else None

    result = PointerType(backend.types["int8"], True)
    result.numba_type = TextPointer(backend)
    return result
