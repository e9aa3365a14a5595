"""Structs and classes."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from .c_types import CType
from .llvm_steps import words_model
from .numba_api import Conversion, as_numba_type, register_model, types


class RecordNumbaType(types.Type):
    """The Numba type of every bound struct and class."""

    record: "Record"
    # So that `a += b` calls `operator+=`.
    mutable = True

    def __init__(self, record: "Record", name: str) -> None:
        types.Type.__init__(self, name)
        self.record = record
        # The names that Numbast's types have.
        self.alignof_, self.bitwidth = record.align, 8 * record.size

    def __reduce__(self) -> Any:
        return self.record.cls._backend.pickled("type", self.record.cxx)

    def reload(self, context: Any, builder: Any, address: Any) -> Any:
        return self.record.load(context, builder, address)

    def unify(self, typingctx: Any, other: Any) -> Any:
        return None

    def can_convert_to(self, typingctx: Any, other: Any) -> Any:
        return Conversion.safe if self.record.matches_dtype(other) else None

    def can_convert_from(self, typingctx: Any, other: Any) -> Any:
        return Conversion.safe if self.record.converts_from(other) else None


class ArrayField:
    """A base of the Numba type of a field that is an array, on a target that can change one in place."""


@dataclass
class Field:
    type: CType
    offset: int
    writable: bool


class Record(CType):
    """A struct that Numba holds as its bytes, so that its layout is exactly the compiler's."""

    is_value = True

    def __init__(self, cxx: str, name: str, size: int, align: int) -> None:
        super().__init__(cxx, None, size, align)
        self.name = name
        self.bases: list[tuple[Record, int]] = []
        self.derived: list[Record] = []
        self.fields: dict[str, Field] = {}
        # Overloads by Python name. Accessors that need C++, as those of a bit-field do, are `get x` and `set x`.
        self.methods: dict[str, list[Any]] = {}
        self.cls: Any = None
        # For a specialization that is made on demand: what finds the members that `methods` does not list.
        self.members: Any = None
        # Further bases for the class of its Numba type, and for a container what `len`, `in` and `for` call.
        self.type_bases: tuple[type, ...] = ()
        self.container: Any = None

    def __str__(self) -> str:
        return self.name

    def define_type(self, unique_name: str, base: str, primitive: bool) -> None:
        bases = (RecordNumbaType,) if base == "Type" else (RecordNumbaType, getattr(types, base))
        type_class = type(f"_type_class_{self.name}", (*bases, *self.type_bases), {})
        self.numba_type, self.is_primitive = type_class(self, unique_name), primitive
        register_model(type_class)(self.model)

    def words(self) -> tuple[int, int]:
        """The size in bytes and the number of the integers that it is held in."""
        unit = self.size if self.is_primitive else min(self.align, 8)
        return unit, self.size // unit

    def model(self, manager: Any, numba_type: Any) -> Any:
        unit, count = self.words()
        return words_model(manager, numba_type, 8 * unit, None if self.is_primitive else count)

    def attach(self, cls: Any) -> None:
        self.cls = cls
        cls._record, cls._nbtype = self, self.numba_type
        as_numba_type.register(cls, self.numba_type)

    def address_of(self, context: Any, builder: Any, value: Any) -> Any:
        return self.spill(context, builder, value)

    def lineage(self, offset: int = 0) -> list[tuple["Record", int]]:
        """The record and its bases, each with its offset."""
        return [(self, offset), *(each for base, at in self.bases for each in base.lineage(offset + at))]

    def offset_of(self, base: CType) -> int | None:
        return next((offset for record, offset in self.lineage() if record is base), None)

    def find_field(self, name: str) -> Field | None:
        for record, offset in self.lineage():
            if field := record.fields.get(name):
                return Field(field.type, offset + field.offset, field.writable)
        return None

    def find_methods(self, name: str) -> list[Any]:
        found = next((record.methods[name] for record, _ in self.lineage() if name in record.methods), [])
        return found or (self.members.methods_named(name) if self.members else [])

    def offset_in(self, element: Any) -> int | None:
        """Where this struct lies in an element of a numpy array that has its dtype, or that of a derived struct."""
        if self.matches_dtype(element):
            return 0
        inner = ((each.offset_in(element), each.offset_of(self)) for each in self.derived)
        return next((outer + own for outer, own in inner if outer is not None and own is not None), None)

    def gathers(self, given: Any) -> bool:
        """Whether it is a container that can be made of the items of such a value."""
        return bool(self.container and self.container.gathers(self, given))

    def converts_from(self, other: Any) -> bool:
        constructors = self.methods.get("__init__", [])
        exact = any(
            getattr(each, "implicit", False) and each.visible[0].type.numba_type == other for each in constructors
        )
        return exact or self.matches_dtype(other)

    def matches_dtype(self, other: Any) -> bool:
        """Whether `other` is an element of a numpy array that has this struct's dtype."""
        return (
            self.is_value
            and isinstance(other, types.Record)
            and other.size == self.size
            and other.dtype == self.numpy_dtype
        )

    def dtype(self) -> Any:
        return self.numpy_dtype

    @functools.cached_property
    def numpy_dtype(self) -> Any:
        placed = {
            name: (field, at) for record, at in reversed(self.lineage()) for name, field in record.fields.items()
        }
        ordered = sorted(placed.items(), key=lambda item: item[1][1] + item[1][0].offset)
        return np.dtype(
            {
                "names": [name for name, _ in ordered],
                "formats": [np.dtype(field.type.dtype()) for _, (field, _) in ordered],
                "offsets": [at + field.offset for _, (field, at) in ordered],
                "itemsize": self.size,
            }
        )


COMPLEX_PARTS = (("real", "imag"), ("re", "im"), ("r", "i"), ("real", "imaginary"))
COMPLEX_OF = {types.float32: types.complex64, types.float64: types.complex128}


def complex_twin_of(record: Record) -> CType | None:
    """For a struct that stands for a complex number, as one does where a C header is read as C++."""
    parts = [getattr(field.type, "element", field.type).numba_type for field in record.fields.values()]
    twin = COMPLEX_OF.get(parts[0]) if record.is_value and len(set(parts)) == 1 else None
    is_named = tuple(map(str.lower, record.fields)) in COMPLEX_PARTS or "complex" in record.name.lower()
    fits = twin and is_named and twin.bitwidth == 8 * record.size
    return CType(record.cxx, twin, record.size, record.align) if fits else None


def record_of(numba_type: Any) -> Record | None:
    if isinstance(numba_type, types.Optional):
        numba_type = numba_type.type
    return numba_type.record if isinstance(numba_type, RecordNumbaType) else None


def is_held_in_place(numba_type: Any, may_be_none: bool = False) -> bool:
    """Whether a variable holds the bytes of a struct or of an array field, and so must be reloaded after a change."""
    if record := record_of(numba_type):
        return record.is_value and (may_be_none or not isinstance(numba_type, types.Optional))
    return isinstance(numba_type, ArrayField)
