"""Emits the call of a shim: every argument is the address of a value that lies in memory as C++ has it."""

from typing import Any

from .array_checks import check_alignment, check_contiguous, check_size
from .c_types import BYTES, Adapted, ArrayType, CType, PairType, PointerType, offset_by
from .numba_api import CAN_RAISE, cgutils, types
from .overloads import Call, Parameter, conversion, record_cost
from .records import Record, record_of


def changed_values(builder: Any) -> Any:
    """Where the latest call or assignment left each struct that it changed, by the argument's position."""
    return vars(builder).setdefault("bindline_changed", {})


class Lowering:
    def __init__(self, context: Any, builder: Any) -> None:
        self.context, self.builder = context, builder
        self.temporaries: list[tuple[Any, Any]] = []
        # What is being called, for an error at run time.
        self.callee = "C++"

    def release(self) -> None:
        for numba_type, value in self.temporaries:
            if self.context.enable_nrt:
                self.context.nrt.decref(self.builder, numba_type, value)

    def unwrapped(self, value: Any, given: Any) -> tuple[Any, Any]:
        if not isinstance(given, types.Optional):
            return value, given
        return self.context.cast(self.builder, value, given, given.type), given.type

    def pointer(self, value: Any, given: Any, target: CType | None, position: int | None = None) -> Any:
        """The address that an array, a pointer, a struct or None stands for."""
        context, builder = self.context, self.builder
        value, given = self.unwrapped(value, given)
        if given == types.none:
            return BYTES(None)
        if isinstance(given, types.Array):
            array = context.make_array(given)(context, builder, value)
            if CAN_RAISE:
                check_contiguous(self, array, given)
                check_alignment(self, array, target)
                check_size(self, array, given, target)
            return builder.bitcast(array.data, BYTES)
        if isinstance(given, types.Record) and isinstance(target, Record):
            return offset_by(builder, value, target.offset_in(given) or 0)
        record = record_of(given)
        if not record:
            return builder.bitcast(value, BYTES)
        address = record.address_of(context, builder, value)
        if position is not None:
            changed_values(builder)[position] = address
        return offset_by(builder, address, (target and record.offset_of(target)) or 0)

    def converted(self, value: Any, given: Any, wanted: CType, explicit: bool = False) -> Any:
        """A Numba value of the wanted type."""
        context, builder = self.context, self.builder
        if isinstance(wanted, Adapted):
            return wanted.load(context, builder, wanted.place(self, value, given))
        if types.unliteral(given) == wanted.numba_type:
            return (
                context.cast(builder, value, given, wanted.numba_type)
                if isinstance(given, types.Literal)
                else value
            )
        if isinstance(wanted, PointerType):
            return builder.bitcast(
                self.pointer(value, given, wanted.target), context.get_value_type(wanted.numba_type)
            )
        if isinstance(wanted, (ArrayType, PairType)):
            parts = zip(cgutils.unpack_tuple(builder, value, len(given)), given, wanted.parts, strict=True)
            return context.make_tuple(builder, wanted.numba_type, [self.converted(*part) for part in parts])
        if record_cost(given, wanted) is not None:
            return wanted.load(context, builder, self.pointer(value, given, wanted))
        if isinstance(wanted, Record) or record_of(given):
            call = conversion(types.unliteral(given), wanted, True, explicit)
            assert call, "typing has found this conversion"
            made = Lowering(context, builder).call(call, [value], [given])
            self.temporaries.append((call.overload.return_type, made))
            return self.converted(made, call.overload.return_type, wanted)
        return context.cast(
            builder, value, given.dtype if isinstance(given, types.IntEnumMember) else given, wanted.numba_type
        )

    def argument(self, parameter: Parameter, value: Any, given: Any, position: int) -> Any:
        context, builder, wanted = self.context, self.builder, parameter.type
        if isinstance(wanted, Adapted):
            return wanted.place(self, value, given)
        if isinstance(wanted, PointerType) and types.unliteral(given) == types.unicode_type:
            # The slot of a text starts with its address.
            return wanted.text.place(self, value, given)
        if isinstance(wanted, PointerType) and parameter.mode != "address":
            address = self.pointer(value, given, wanted.target, position)
            return wanted.spill(
                context, builder, builder.bitcast(address, context.get_value_type(wanted.numba_type))
            )
        is_memory = isinstance(given, (types.Array, types.CPointer)) or (
            record_cost(given, wanted) is not None and parameter.mode != "inout"
        )
        if is_memory or parameter.mode in ("address", "reference"):
            return self.pointer(value, given, wanted, position)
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
            length = context.make_array(given[source])(context, builder, values[source]).nitems
            return wanted.spill(context, builder, context.cast(builder, length, types.intp, wanted.numba_type))
        if parameter.mode == "out" or parameter.default is None:
            return wanted.slot(builder)
        plain = getattr(wanted, "underlying", wanted)
        return plain.spill(context, builder, context.get_constant(plain.numba_type, parameter.default))

    def check_length(self, index: int, call: Call, values: Any, given: Any, slot: Any) -> None:
        """Raises if a count would make C++ run off the end of an array or a string."""
        context, builder, parameter = self.context, self.builder, call.overload.parameters[index]
        if not parameter.at_least:
            return
        counter, in_bytes = parameter.at_least
        source, count = call.sources.get(index), call.sources.get(counter)
        if source is None or count is None or not isinstance(given[count], types.Integer):
            return
        if isinstance(given[source], types.Array):
            array = context.make_array(given[source])(context, builder, values[source])
            held = builder.mul(array.nitems, array.itemsize) if in_bytes else array.nitems
        elif types.unliteral(given[source]) == types.unicode_type:
            held = parameter.type.text.length_in(builder, slot)
        else:
            return
        wanted = context.cast(builder, values[count], given[count], types.intp)
        message = f"{parameter.name} is too short for {call.overload.parameters[counter].name}"
        self.refuse_if(builder.icmp_signed(">", wanted, held), ValueError, message)

    def refuse_if(self, condition: Any, error: type, message: str) -> None:
        with cgutils.if_unlikely(self.builder, condition):
            self.release()
            self.context.call_conv.return_user_exc(self.builder, error, (message,))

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
            self.check_length(index, call, values, given, passed)
            addresses.append(passed)
        result = overload.result
        is_object = isinstance(result, Record) and not result.is_value
        slot = (PointerType(None, False) if is_object else result).slot(builder) if result else BYTES(None)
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
        if len(outputs) > 1:
            return context.make_tuple(builder, overload.return_type, outputs)
        return outputs[0] if outputs else context.get_dummy_value()
