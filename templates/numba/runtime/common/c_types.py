"""C++ types: their Numba type, and how a value lies in memory."""

from typing import Any

from .llvm_steps import cast_value, load_value, new_slot, offset_by, packed, store_value, unpacked
from .numba_api import typeof, types


def rounded_up(size: int, align: int) -> int:
    return -(-size // align) * align


class CType:
    """A type whose Numba value has the same bytes as the C++ one."""

    # The type of complex numbers that have its bytes, as those of `cuComplex` do.
    complex_twin: "CType | None" = None

    def __init__(self, cxx: str, numba_type: Any, size: int, align: int) -> None:
        self.cxx, self.numba_type, self.size, self.align = cxx, numba_type, size, align

    def __str__(self) -> str:
        return str(self.numba_type)

    def slot(self, builder: Any) -> Any:
        """Zeroed stack memory for one value, aligned as C++ expects."""
        return new_slot(builder, max(self.size, 1), max(self.align, 8))

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        return load_value(context, builder, self.numba_type, address)

    def store(self, context: Any, builder: Any, value: Any, address: Any) -> None:
        store_value(context, builder, self.numba_type, value, address)

    def spill(self, context: Any, builder: Any, value: Any) -> Any:
        address = self.slot(builder)
        self.store(context, builder, value, address)
        return address

    @property
    def element_type(self) -> Any:
        """The dtype of an array that a pointer to this type can take."""
        return self.numba_type

    def dtype(self) -> Any:
        """A description of the type for `numpy.dtype`."""
        return (
            str(self.numba_type) if isinstance(self.numba_type, (types.Number, types.Boolean)) else f"V{self.size}"
        )


class EnumType(CType):
    """Numba holds an enum member in 64 bits, whatever C++ does."""

    def __init__(self, cxx: str, cls: Any, underlying: CType) -> None:
        super().__init__(cxx, typeof(next(iter(cls))), underlying.size, underlying.align)
        self.cls, self.underlying = cls, underlying

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        value = self.underlying.load(context, builder, address)
        return cast_value(context, builder, value, self.underlying.numba_type, self.numba_type.dtype)

    def store(self, context: Any, builder: Any, value: Any, address: Any) -> None:
        narrow = cast_value(context, builder, value, self.numba_type.dtype, self.underlying.numba_type)
        self.underlying.store(context, builder, narrow, address)

    @property
    def element_type(self) -> Any:
        return self.underlying.numba_type

    def dtype(self) -> Any:
        return self.underlying.dtype()


class ArrayType(CType):
    """`T[N]` is a tuple."""

    # A longer array will not do in its place.
    is_exact = False

    def __init__(self, element: CType, length: int) -> None:
        numba_type = types.UniTuple(element.numba_type, length)
        super().__init__(
            f"bindline::array<{element.cxx}, {length}>", numba_type, element.size * length, element.align
        )
        self.element, self.length = element, length
        self.parts = (element,) * length
        self.shape: tuple[int, ...] = (length, *getattr(element, "shape", ()))

    def _addresses(self, builder: Any, address: Any) -> list[Any]:
        return [offset_by(builder, address, index * self.element.size) for index in range(self.length)]

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        values = [self.element.load(context, builder, each) for each in self._addresses(builder, address)]
        return packed(context, builder, self.numba_type, values)

    def store(self, context: Any, builder: Any, value: Any, address: Any) -> None:
        for part, place in zip(
            unpacked(builder, value, self.length), self._addresses(builder, address), strict=True
        ):
            self.element.store(context, builder, part, place)

    def dtype(self) -> Any:
        inner = self.element.dtype()
        return (
            (inner[0], (self.length, *inner[1])) if isinstance(self.element, ArrayType) else (inner, (self.length,))
        )


class PairType(CType):
    """`std::pair` is a tuple."""

    def __init__(self, first: CType, second: CType) -> None:
        offset, align = rounded_up(first.size, second.align), max(first.align, second.align)
        numba_type = types.Tuple([first.numba_type, second.numba_type])
        super().__init__(
            f"std::pair<{first.cxx}, {second.cxx}>", numba_type, rounded_up(offset + second.size, align), align
        )
        self.parts: tuple[CType, ...] = (first, second)
        self.offsets: tuple[int, ...] = (0, offset)

    def load(self, context: Any, builder: Any, address: Any) -> Any:
        placed = zip(self.parts, self.offsets, strict=True)
        values = [part.load(context, builder, offset_by(builder, address, at)) for part, at in placed]
        return packed(context, builder, self.numba_type, values)

    def store(self, context: Any, builder: Any, value: Any, address: Any) -> None:
        for own, part, at in zip(unpacked(builder, value, len(self.parts)), self.parts, self.offsets, strict=True):
            part.store(context, builder, own, offset_by(builder, address, at))


class Adapted(CType):
    """A type that says for itself which Numba values it takes, and how they get into its slot."""

    def cost(self, given: Any) -> int | None:
        raise NotImplementedError

    def place(self, lowering: Any, value: Any, given: Any) -> Any:
        """The address of a filled slot."""
        raise NotImplementedError


class PointerType(CType):
    """`target` is None for `void`, and for a type that Numba cannot look into."""

    def __init__(self, target: CType | None, const: bool) -> None:
        numba_type = types.CPointer(target.element_type) if target else types.voidptr
        super().__init__(f"{'const ' * const}{target.cxx if target else 'void'} *", numba_type, 8, 8)
        self.target, self.const = target, const

    def adapting_cost(self, given: Any) -> int | None:
        """For a value that is no array or pointer of its type, and that a target can make an address of."""
        return None

    def outlasts_call(self, given: Any) -> bool:
        """Whether C++ may keep the address that is made of such a value."""
        return True

    def adapted(self, lowering: Any, value: Any, given: Any, position: int | None) -> Any:
        raise NotImplementedError

    def dtype(self) -> Any:
        return "uintp"
