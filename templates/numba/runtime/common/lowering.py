"""Emits the call of a shim: every argument is the address of a value that lies in memory as C++ has it."""

from typing import Any

from .c_types import Adapted, ArrayType, CType, EnumType, PairType, PointerType
from .llvm_steps import (
    array_length,
    array_start,
    as_pointer,
    cast_value,
    constant_value,
    no_value,
    null_address,
    offset_by,
    packed,
    unpacked,
)
from .numba_api import types
from .overloads import Call, Parameter, conversion, is_character, pointer_cost, record_cost
from .records import Record, record_of

MEMORY = (types.Array, types.ArrayCTypes, types.CPointer)


def changed_values(builder: Any) -> Any:
    """Where the latest call or assignment left each struct that it changed, by the argument's position."""
    return vars(builder).setdefault("bindline_changed", {})


class Checks:
    """What a target does around a call while it runs. Code that can neither raise nor allocate does nothing."""

    def array(self, lowering: "Lowering", value: Any, given: Any, target: CType | None) -> None:
        """An array is about to be passed by its address."""

    def length(self, lowering: "Lowering", index: int, call: Call, values: Any, given: Any) -> None:
        """The parameter at the index has its slot."""

    def lost_write(self, lowering: "Lowering", parameter: Parameter) -> None:
        """A number is passed for a reference."""

    def release(self, lowering: "Lowering") -> None:
        """The temporaries are no longer needed."""


class Lowering:
    checks = Checks()

    def __init__(self, context: Any, builder: Any) -> None:
        self.context, self.builder = context, builder
        self.temporaries: list[tuple[Any, Any]] = []
        # What is being called, for an error at run time.
        self.callee = "C++"
        self.changed: dict[int, Any] = {}
        # The number and size of the elements behind the address that was made of an argument, by its position.
        self.lengths: dict[int | None, Any] = {}

    def release(self) -> None:
        self.checks.release(self)

    def unwrapped(self, value: Any, given: Any) -> tuple[Any, Any]:
        if not isinstance(given, types.Optional):
            return value, given
        return cast_value(self.context, self.builder, value, given, given.type), given.type

    def pointer(self, value: Any, given: Any, target: CType | None, position: int | None = None) -> Any:
        """The address that an array, a pointer, a struct or None stands for."""
        context, builder = self.context, self.builder
        value, given = self.unwrapped(value, given)
        if given == types.none:
            return null_address()
        if isinstance(given, (types.Array, types.ArrayCTypes)):
            if isinstance(given, types.Array):
                self.checks.array(self, value, given, target)
            return array_start(context, builder, given, value)
        if isinstance(given, types.Record) and isinstance(target, Record):
            return offset_by(builder, value, target.offset_in(given) or 0)
        record = record_of(given)
        if not record:
            return offset_by(builder, value, 0)
        address = record.address_of(context, builder, value)
        if position is not None:
            self.changed[position] = address
        return offset_by(builder, address, (target and record.offset_of(target)) or 0)

    def as_wanted_pointer(self, value: Any, given: Any, wanted: PointerType, position: int | None = None) -> Any:
        is_plain = pointer_cost(given, wanted.target, wanted.const) is not None
        if is_plain or wanted.adapting_cost(types.unliteral(given)) is None:
            address = self.pointer(value, given, wanted.target, position)
        else:
            address = wanted.adapted(self, value, given, position)
        return as_pointer(self.context, self.builder, address, wanted.numba_type)

    def converted(self, value: Any, given: Any, wanted: CType, explicit: bool = False) -> Any:
        """A Numba value of the wanted type."""
        context, builder = self.context, self.builder
        if isinstance(wanted, Adapted):
            return wanted.load(context, builder, wanted.place(self, value, given))
        if types.unliteral(given) == wanted.numba_type:
            return (
                cast_value(context, builder, value, given, wanted.numba_type)
                if isinstance(given, types.Literal)
                else value
            )
        if isinstance(wanted, PointerType):
            return self.as_wanted_pointer(value, given, wanted)
        if is_character(given) and isinstance(wanted.numba_type, types.Integer):
            return constant_value(context, builder, wanted.numba_type, ord(given.literal_value))
        if isinstance(wanted, EnumType) and isinstance(given, types.Integer):
            return cast_value(context, builder, value, given, wanted.numba_type.dtype)
        if isinstance(wanted, Record) and wanted.gathers(types.unliteral(given)):
            return wanted.container.gathered(self, wanted, value, given)
        if wanted.complex_twin and isinstance(given, types.Complex):
            twin = wanted.complex_twin
            return wanted.load(context, builder, twin.spill(context, builder, self.converted(value, given, twin)))
        if isinstance(wanted, (ArrayType, PairType)):
            parts = zip(unpacked(builder, value, len(given)), given, wanted.parts, strict=True)
            return packed(context, builder, wanted.numba_type, [self.converted(*part) for part in parts])
        if record_cost(given, wanted) is not None:
            return wanted.load(context, builder, self.pointer(value, given, wanted))
        if isinstance(wanted, Record) or record_of(given):
            call = conversion(types.unliteral(given), wanted, True, explicit)
            assert call, "typing has found this conversion"
            made = Lowering(context, builder).call(call, [value], [given])
            self.temporaries.append((call.overload.return_type, made))
            return self.converted(made, call.overload.return_type, wanted)
        return cast_value(
            context,
            builder,
            value,
            given.dtype if isinstance(given, types.IntEnumMember) else given,
            wanted.numba_type,
        )

    def argument(self, parameter: Parameter, value: Any, given: Any, position: int) -> Any:
        context, builder, wanted = self.context, self.builder, parameter.type
        if isinstance(wanted, Adapted):
            return wanted.place(self, value, given)
        if isinstance(wanted, PointerType) and parameter.mode != "address":
            return wanted.spill(context, builder, self.as_wanted_pointer(value, given, wanted, position))
        is_memory = (isinstance(given, MEMORY) and not (isinstance(wanted, Record) and wanted.gathers(given))) or (
            record_cost(given, wanted) is not None and parameter.mode != "inout"
        )
        if is_memory or parameter.mode in ("address", "reference"):
            return self.pointer(value, given, wanted, position)
        if parameter.mode == "written":
            self.checks.lost_write(self, parameter)
        value = self.converted(value, given, wanted)
        return (
            wanted.address_of(context, builder, value)
            if isinstance(wanted, Record)
            else wanted.spill(context, builder, value)
        )

    def omitted(self, parameter: Parameter, call: Call, values: Any, given: Any) -> Any:
        context, builder, wanted = self.context, self.builder, parameter.type
        if parameter.mode == "count":
            source = call.sources[parameter.counts]
            length = array_length(context, builder, given[source], values[source])
            return wanted.spill(
                context, builder, cast_value(context, builder, length, types.intp, wanted.numba_type)
            )
        if parameter.mode == "out" or parameter.default is None:
            return wanted.slot(builder)
        plain = getattr(wanted, "underlying", wanted)
        return plain.spill(context, builder, constant_value(context, builder, plain.numba_type, parameter.default))

    def call(self, call: Call, values: Any, given: Any) -> Any:
        context, builder, overload = self.context, self.builder, call.overload
        self.callee = overload.describe(overload.name)
        addresses = []
        for index, parameter in enumerate(overload.parameters[: call.count]):
            position = call.sources.get(index)
            passed = (
                self.omitted(parameter, call, values, given)
                if position is None
                else self.argument(parameter, values[position], given[position], position)
            )
            self.checks.length(self, index, call, values, given)
            addresses.append(passed)
        result = overload.result
        is_object = isinstance(result, Record) and not result.is_value
        slot = (PointerType(None, False) if is_object else result).slot(builder) if result else null_address()
        overload.backend.call_shim(self, overload, call.count, [slot, *addresses])
        outputs = []
        if isinstance(result, Record) and is_object:
            outputs.append(
                overload.backend.take_object(self, overload, slot, list(zip(values, given, strict=True)))
            )
        elif result:
            outputs.append(result.load(context, builder, slot))
        returned = (
            pair for pair in zip(overload.parameters, addresses, strict=False) if pair[0].mode in ("out", "inout")
        )
        outputs += [parameter.type.load(context, builder, address) for parameter, address in returned]
        self.release()
        # A conversion among the arguments is a call too, so this comes last.
        changed_values(builder).update(self.changed)
        if len(outputs) > 1:
            return packed(context, builder, overload.return_type, outputs)
        return outputs[0] if outputs else no_value(context)
