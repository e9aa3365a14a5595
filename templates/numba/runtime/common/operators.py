"""Typing and lowering of operators and conversions."""

import operator
from typing import Any

from .c_types import CType
from .callees import ClassCallee, resolve, signature_of
from .llvm_steps import as_pointer, constant_value, shared_value
from .lowering import Lowering, changed_values
from .numba_api import VECTOR_TYPES, errors, templates, types
from .overloads import Overload, best_call, conversion, pointer_cost
from .records import Record, RecordNumbaType, record_of

ARITHMETIC = {
    "add": "+",
    "sub": "-",
    "mul": "*",
    "truediv": "/",
    "mod": "%",
    "and": "&",
    "or": "|",
    "xor": "^",
    "lshift": "<<",
    "rshift": ">>",
}
BUILTIN_CONVERSIONS = {float: "float64", int: "int64", bool: "bool"}


class InPlaceSignature(templates.Signature):
    """That of `a += b`, which gives `a` whatever the C++ call that is `changing` it gives."""

    __slots__ = ("changing",)


def python_operator(name: str) -> Any:
    return getattr(operator, f"__{name}__")


def register_operator(name: str, overloads: dict[str, list[Any]], typing: Any, target: Any) -> None:
    """`overloads` may still grow. `a += b` gives the changed `a`, or without an `operator+=` gives `a + b`."""
    function = python_operator(name)
    in_place = name[1:] in ARITHMETIC and name.startswith("i")

    def best(name: str, given: Any) -> Any:
        """A template is asked only if no overload fits."""
        candidates = overloads.get(name, [])
        call = best_call([each for each in candidates if isinstance(each, Overload)], given, {})
        made = (each.deduce(given, {}, []) for each in list(candidates) if not isinstance(each, Overload))
        return call or (next(filter(None, made), None) if any(map(record_of, given)) else None)

    def choose(given: Any) -> tuple[Any, bool]:
        is_struct = bool(record_of(given[0])) or isinstance(given[0], types.Record)
        own = best(name, given) if not in_place or is_struct or isinstance(given[0], VECTOR_TYPES) else None
        if not own and not in_place and isinstance(given[0], VECTOR_TYPES):
            # Numba makes `a + b` of `a += b` for a type that it cannot change.
            return best(f"i{name}", given), False
        return (own, in_place and is_struct) if own or not in_place else (best(name[1:], given), False)

    # The elements of an array have all operators but indexing, which is by their fields.
    operands = (RecordNumbaType, *VECTOR_TYPES, *([] if name.endswith("item") else [types.Record]))

    class Operator(templates.AbstractTemplate):
        key = function

        def generic(self, given: Any, named: Any) -> Any:
            is_ours = any(record_of(each) or isinstance(each, operands) for each in given)
            call, changes = choose(given) if is_ours else (None, False)
            if not call or not changes:
                return call and signature_of(call, given, {})
            signature = InPlaceSignature(given[0], tuple(given), None)
            signature.changing = call
            return signature

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        # Every module lowers the operators of vectors and elements, and the last to be imported is asked.
        known = getattr(signature, "call", None) or getattr(signature, "changing", None)
        call, changes = (known, hasattr(signature, "changing")) if known else choose(signature.args)
        result = Lowering(context, builder).call(call, values, signature.args)
        record = record_of(signature.args[0])
        if changes and record and record.is_value:
            return record.load(context, builder, changed_values(builder)[0])
        return shared_value(context, builder, signature.args[0], values[0]) if changes else result

    typing.register_global(function, types.Function(Operator))
    for ours in operands:
        partners = [(ours, each) for each in (types.Any, *operands)]
        for pattern in [(ours,), *partners, (types.Any, ours), (ours, types.Any, types.Any)]:
            target.lower(function, *pattern)(lower)


def add_to_number_class(typing: Any, number: Any, template: Any) -> None:
    """Lets `float32(x)` take more. A template for the attributes of one type hides Numba's own for its class."""
    added = vars(typing).setdefault("bindline_conversions", {})

    class Attributes(templates.AttributeTemplate):
        key = types.NumberClass(number)

        def resolve(self, this: Any, name: str) -> Any:
            own = (each for kind in type(this).__mro__ for each in self.context._attributes.get(kind, []))
            usual = next((found for each in own if (found := each.resolve(this, name)) is not None), None)
            return types.Function([*added[number], *usual.templates]) if usual and name == "__call__" else usual

    if number not in added:
        typing.register_attr(Attributes)
    added.setdefault(number, []).append(template)


def is_memory(given: Any) -> bool:
    return bool(record_of(given)) or pointer_cost(given, None, True) is not None


def register_conversions(scalar: Any, typing: Any, target: Any) -> None:
    """`scalar` gives the C++ type for a Numba type, or its name."""

    def lower_cast(context: Any, builder: Any, given: Any, wanted: Any, value: Any) -> Any:
        if isinstance(wanted, types.Record):
            return as_pointer(context, builder, given.record.spill(context, builder, value), wanted)
        if isinstance(wanted, (types.CPointer, types.RawPointer)):
            return lower_address(context, builder, given, wanted, value)
        cxx_type: CType | None = record_of(wanted) or scalar(wanted)
        is_known = cxx_type and (
            conversion(types.unliteral(given), cxx_type, True, True)
            or (isinstance(cxx_type, Record) and cxx_type.gathers(given))
            or getattr(cxx_type, "matches_dtype", bool)(given) is True
        )
        if not cxx_type or not is_known:
            raise errors.TypingError(f"C++ has no conversion from {given} to {wanted}")
        return Lowering(context, builder).converted(value, given, cxx_type, explicit=True)

    def lower_address(context: Any, builder: Any, given: Any, wanted: Any, value: Any) -> Any:
        """Numba casts what is assigned to a field to the field's type."""
        element = getattr(wanted, "dtype", None)
        while isinstance(element, types.UniTuple):
            element = element.dtype
        target = scalar(element) if isinstance(wanted, types.CPointer) else None
        record = record_of(given)
        if record and record.is_value:
            raise errors.TypingError(
                f"a {record} has no lasting address; put it into an array of its dtype, and give that"
            )
        has_addresses = getattr(given, "dtype", None) in (types.intp, types.uintp) and is_memory(given)
        is_table = has_addresses and isinstance(element, (types.CPointer, types.RawPointer))
        fits = target and pointer_cost(given, target, True) is not None
        if not (fits or is_table or (wanted == types.voidptr and is_memory(given))):
            raise errors.TypingError(f"{given} is no {wanted}")
        return as_pointer(context, builder, Lowering(context, builder).pointer(value, given, target), wanted)

    for kind in (types.CPointer, types.RawPointer):
        target.lower_cast(types.Array, kind)(lower_address)
    for pair in [(RecordNumbaType, types.Any), (types.Any, RecordNumbaType), (RecordNumbaType, RecordNumbaType)]:
        target.lower_cast(*pair)(lower_cast)
    # Numba's own casts between numbers would be chosen for a struct whose type derives from `Number`.
    for kind in (types.Boolean, types.Integer, types.Float):
        target.lower_cast(RecordNumbaType, kind)(lower_cast)
        target.lower_cast(kind, RecordNumbaType)(lower_cast)

    def converting(key: Any, wanted: CType) -> Any:
        def generic(_: Any, given: Any, named: Any) -> Any:
            converts = len(given) == 1 and record_of(given[0]) and conversion(given[0], wanted, True, True)
            return templates.signature(wanted.numba_type, *given) if converts else None

        return type("Conversion", (templates.AbstractTemplate,), {"key": key, "generic": generic})

    for function, name in BUILTIN_CONVERSIONS.items():
        typing.register_global(function, types.Function(converting(function, scalar(name))))
    for number in (*types.integer_domain, *types.real_domain):
        add_to_number_class(typing, number, converting(number, scalar(number)))
    for function in (*BUILTIN_CONVERSIONS, types.NumberClass):
        target.lower(function, RecordNumbaType)(
            lambda context, builder, signature, values: lower_cast(
                context, builder, signature.args[0], signature.return_type, values[0]
            )
        )


def register_calling(record: Any, typing: Any, target: Any) -> None:
    """`object(arguments)`, for a class with `operator()`."""

    def generic(_: Any, given: Any, named: Any) -> Any:
        call = resolve(
            str(record), record.find_methods("__call__"), [record.numba_type, *given], dict(named), hidden=1
        )
        return signature_of(call, given, dict(named), record.numba_type)

    typing.register(type("Calling", (templates.AbstractTemplate,), {"key": record.numba_type, "generic": generic}))
    target.lower(record.numba_type, types.VarArg(types.Any))(
        lambda context, builder, signature, values: Lowering(context, builder).call(
            signature.call, values, signature.args
        )
    )


def register_isinstance(typing: Any, target: Any) -> None:
    """`isinstance(x, Struct)`, and `isinstance(struct, anything)`."""

    def classes_in(given: Any) -> list[Any]:
        return list(given) if isinstance(given, types.BaseTuple) else [given]

    def is_instance(value: Any, given: Any) -> bool:
        record = record_of(value)
        wanted = [each.handle._record for each in classes_in(given) if isinstance(each, ClassCallee)]
        return any(record.offset_of(each) is not None if record else each.matches_dtype(value) for each in wanted)

    class IsInstance(templates.AbstractTemplate):
        key = isinstance

        def generic(self, given: Any, named: Any) -> Any:
            if len(given) != 2 or isinstance(given[0], types.Optional):
                return None
            is_ours = record_of(given[0]) or all(isinstance(each, ClassCallee) for each in classes_in(given[1]))
            return templates.signature(types.boolean, *given) if is_ours else None

        def get_impl_key(self, signature: Any) -> Any:
            return is_instance

    typing.register_global(isinstance, types.Function(IsInstance))
    target.lower(is_instance, types.Any, types.Any)(
        lambda context, builder, signature, values: constant_value(
            context, builder, types.boolean, is_instance(*signature.args)
        )
    )
