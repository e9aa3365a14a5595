"""Which overload a call means."""

from dataclasses import dataclass, field
from typing import Any

from .c_types import Adapted, ArrayType, CType, EnumType, PairType, PointerType
from .numba_api import CAN_RAISE, errors, types
from .records import Record, is_held_in_place, record_of

# What it costs to pass an argument. The cheapest overload wins, and of equals the first.
EXACT, WIDEN, NARROW, TO_BASE, CHANGE_KIND, TRUNCATE, CONSTRUCT, CONVERT = 0, 1, 2, 2, 4, 8, 16, 17
REQUIRED, BY_CXX = "required", "by C++"


@dataclass
class Parameter:
    name: str
    type: Any
    # "in": a copy. "reference": the caller's own struct. "address": the caller's array or pointer. "written": that,
    # or a number whose change is lost. "out": added to the result. "inout": both in and out.
    # "count": the length of the array parameter `counts`.
    mode: str = "in"
    default: Any = REQUIRED
    counts: int = 0
    # For a pointer: the parameter that says how long an array must be, and whether that counts bytes.
    at_least: tuple[int, bool] | None = None
    # A template's argument is deduced from it, so another type would mean another specialization.
    exact: bool = False
    # C++ goes on pointing to it.
    kept: bool = False


@dataclass
class Overload:
    parameters: list[Parameter]
    result: CType | None
    # The shim's symbol and source, by the number of parameters that it takes.
    shims: dict[int, tuple[str, str]]
    backend: Any
    # For a class that is no value: "owned", "reference" or "pointer".
    returns: str = "owned"
    implicit: bool = False
    # Its parameters are the fields of an aggregate.
    aggregate: bool = False
    cooperative: bool = False
    doc: str = ""
    name: str = ""
    visible: list[Parameter] = field(init=False)

    def __post_init__(self) -> None:
        self.visible = [each for each in self.parameters if each.mode not in ("out", "count")]

    @property
    def outputs(self) -> list[Any]:
        own = (
            [types.Optional(self.result.numba_type) if self.returns == "pointer" else self.result.numba_type]
            if self.result
            else []
        )
        return own + [each.type.numba_type for each in self.parameters if each.mode in ("out", "inout")]

    @property
    def return_type(self) -> Any:
        outputs = self.outputs
        if not outputs:
            return types.none
        return types.Tuple(outputs) if len(outputs) > 1 else outputs[0]

    def describe(self, name: str) -> str:
        shown = [each for each in self.visible if each.name != "self"]
        listed = (
            f"{each.name}: {each.type}{'*' * (each.mode == 'address')}{'' if each.default == REQUIRED else ' = ...'}"
            for each in shown
        )
        return f"{name}({', '.join(listed)}) -> {self.return_type}"


@dataclass
class Call:
    """An overload, with the position of the argument that each of its parameters takes."""

    overload: Overload
    sources: dict[int, int]
    # How many parameters the shim gets; C++ fills in the rest.
    count: int
    cost: int

    def among(self, positional: Any, named: dict[str, Any], matched: dict[str, Any]) -> "Call":
        """The call, which was matched with only some keywords. Numba passes the template's arguments too."""
        places = [*range(len(positional)), *(len(positional) + list(named).index(name) for name in matched)]
        return Call(self.overload, {index: places[at] for index, at in self.sources.items()}, self.count, self.cost)

    def written(self, arguments: Any) -> list[int]:
        """The positions of the structs and array fields that C++ may change."""
        changes = {index for index, each in enumerate(self.overload.parameters) if is_changed(each)}
        positions = (position for index, position in self.sources.items() if index in changes)
        return [position for position in positions if is_held_in_place(arguments[position], True)]


def is_changed(parameter: Parameter) -> bool:
    return parameter.mode in ("reference", "address") or (
        isinstance(parameter.type, PointerType) and not parameter.type.const
    )


def number_cost(given: Any, wanted: Any, truncates: bool) -> int | None:
    kinds = (types.Boolean, types.Integer, types.Float, types.Complex)
    given_kind, wanted_kind = (
        next((at for at, kind in enumerate(kinds) if isinstance(each, kind)), None) for each in (given, wanted)
    )
    if given_kind is None or wanted_kind is None:
        return None
    if given_kind == wanted_kind:
        same_sign = given_kind != 1 or given.signed == wanted.signed
        return (WIDEN if wanted.bitwidth >= given.bitwidth else NARROW + (wanted.bitwidth < 32)) + (not same_sign)
    if 3 in (given_kind, wanted_kind):
        return TRUNCATE - (wanted.bitwidth > 64) if wanted_kind == 3 else None
    if given_kind < wanted_kind:
        return CHANGE_KIND + (wanted_kind == 2) + (wanted_kind == 2 and wanted.bitwidth < 64)
    return TRUNCATE if truncates or given_kind == 1 else None


def is_usable_array(given: Any, const: bool) -> bool:
    """Where code can raise, it checks at run time an array that may or may not be contiguous."""
    return bool(given.layout == "C" or (given.layout == "A" and CAN_RAISE)) and bool(const or given.mutable)


def pointer_cost(given: Any, target: CType | None, const: bool) -> int | None:
    if isinstance(given, types.ArrayCTypes):
        given = types.Array(given.dtype, given.ndim, "C")
    if target is None:
        writable = not isinstance(given, types.Array) or is_usable_array(given, const)
        return (
            CHANGE_KIND if writable and isinstance(given, (types.Array, types.CPointer, types.RawPointer)) else None
        )
    innermost = target
    while isinstance(innermost, ArrayType):
        innermost = innermost.element
    if isinstance(given, types.CPointer):
        return EXACT if given.dtype in (target.element_type, innermost.element_type) else None
    if isinstance(given, types.Array):
        twin = innermost.complex_twin
        fits = given.dtype in (innermost.element_type, twin and twin.numba_type) or (
            isinstance(innermost, Record) and innermost.matches_dtype(given.dtype)
        )
        return int(const) if fits and is_usable_array(given, const) else None
    return record_cost(given, target)


def record_cost(given: Any, wanted: CType) -> int | None:
    record = record_of(given)
    if record and record.offset_of(wanted) is not None:
        return EXACT if record is wanted else TO_BASE
    if not isinstance(wanted, Record) or wanted.offset_in(given) is None:
        return None
    return WIDEN if wanted.matches_dtype(given) else WIDEN + TO_BASE


def is_character(given: Any) -> bool:
    return isinstance(given, types.StringLiteral) and len(given.literal_value.encode()) == 1


def value_cost(given: Any, wanted: CType, truncates: bool, converts: bool = True) -> int | None:
    if isinstance(wanted, PointerType) and isinstance(given, types.IntegerLiteral):
        return None
    if is_character(given) and wanted.numba_type in (types.int8, types.uint8):
        return TRUNCATE
    given = types.unliteral(given)
    if isinstance(wanted, Adapted):
        return wanted.cost(given)
    if isinstance(wanted, PointerType):
        cost = CHANGE_KIND if given == types.none else pointer_cost(given, wanted.target, wanted.const)
        return wanted.adapting_cost(given) if cost is None else cost
    if isinstance(wanted, EnumType) and isinstance(given, types.Integer):
        # Numba makes an integer of `A | B`.
        return CONVERT
    if isinstance(wanted, Record) and wanted.gathers(given):
        return CONSTRUCT
    if given == wanted.numba_type:
        return EXACT
    if wanted.complex_twin and isinstance(given, types.Complex):
        return CHANGE_KIND + int(given != wanted.complex_twin.numba_type)
    if (
        isinstance(wanted, (ArrayType, PairType))
        and isinstance(given, types.BaseTuple)
        and len(given) == len(wanted.parts)
    ):
        costs = [value_cost(each, part, truncates, False) for each, part in zip(given, wanted.parts, strict=True)]
        return None if None in costs else max(each or 0 for each in costs)
    if (cost := record_cost(given, wanted)) is not None:
        return cost
    if not isinstance(wanted, (Record, EnumType)) and not record_of(given):
        cost = number_cost(
            given.dtype if isinstance(given, types.IntEnumMember) else given, wanted.numba_type, truncates
        )
        return cost if cost is None or not isinstance(given, types.IntEnumMember) else cost + CHANGE_KIND
    found = conversion(given, wanted, truncates) if converts else None
    return found.cost + (CONSTRUCT if isinstance(wanted, Record) else CONVERT) if found else None


def conversion(given: Any, wanted: CType, truncates: bool, explicit: bool = False) -> Call | None:
    """The constructor or conversion operator that turns `given` into `wanted`."""
    record = record_of(given)
    operators = [each for base, _ in record.lineage() for each in base.methods.get("convert", [])] if record else []
    constructors = wanted.methods.get("__init__", []) if isinstance(wanted, Record) else []
    calls = []
    for overload in (each for each in [*constructors, *operators] if isinstance(each, Overload)):
        call = match(overload, [given], {}, truncates, False) if overload.implicit or explicit else None
        onward = value_cost(overload.return_type, wanted, truncates or explicit, False)
        if call and onward is not None:
            call.cost += onward
            calls.append(call)
    return min(calls, key=lambda call: call.cost, default=None)


def parameter_cost(given: Any, parameter: Parameter, truncates: bool, converts: bool) -> int | None:
    if parameter.mode in ("address", "reference"):
        return pointer_cost(given, parameter.type, False)
    if parameter.kept and isinstance(parameter.type, PointerType) and not parameter.type.outlasts_call(given):
        return None
    wanted = parameter.type.numba_type
    if parameter.exact and isinstance(wanted, (types.Number, types.Boolean)) and not record_of(wanted):
        # In C++ a literal is an `int`.
        is_literal = (
            isinstance(given, types.IntegerLiteral) and wanted == types.int32 and abs(given.literal_value) < 2**31
        )
        return EXACT if types.unliteral(given) == wanted else WIDEN if is_literal else None
    cost = value_cost(given, parameter.type, truncates, converts and not parameter.exact)
    is_written = parameter.mode in ("written", "inout") and not isinstance(parameter.type, Adapted)
    # A reference takes the memory as well as a value.
    if cost is None and (is_written or isinstance(parameter.type, ArrayType)):
        return pointer_cost(given, parameter.type, not is_written)
    return cost


def match(
    overload: Overload, positional: Any, named: dict[str, Any], truncates: bool, converts: bool = True
) -> Call | None:
    """Arguments are numbered as Numba passes them: the positional ones, then the named ones in their order."""
    parameters = overload.parameters
    indices = [index for index, each in enumerate(parameters) if each.mode not in ("out", "count")]
    by_name = {parameters[index].name: index for index in indices[len(positional) :]}
    if len(positional) > len(indices) or any(name not in by_name for name in named):
        return None
    sources = {
        index: position
        for position, index in enumerate([*indices[: len(positional)], *(by_name[name] for name in named)])
    }
    missing = [index for index in indices if index not in sources]
    count = next((index for index in missing if parameters[index].default == BY_CXX), len(parameters))
    if (
        any(parameters[index].default == REQUIRED for index in missing)
        or count <= max(sources, default=-1)
        or count not in overload.shims
    ):
        return None
    given = [*positional, *named.values()]
    costs = [
        parameter_cost(given[position], parameters[index], truncates, converts)
        for index, position in sources.items()
    ]
    counted = (each.counts for each in parameters if each.mode == "count")
    if None in costs or not all(
        index in sources and isinstance(given[sources[index]], types.Array) for index in counted
    ):
        return None
    return Call(overload, sources, count, sum(each or 0 for each in costs))


def best_call(
    overloads: list[Overload], positional: Any, named: dict[str, Any], converts: bool = True
) -> Call | None:
    calls = (match(each, positional, named, each.backend.truncates, converts) for each in overloads)
    return min(filter(None, calls), key=lambda call: call.cost, default=None)


def mismatch(name: str, candidates: list[str], positional: Any, named: dict[str, Any]) -> Any:
    given = [
        *(str(types.unliteral(each)) for each in positional),
        *(f"{key}={types.unliteral(each)}" for key, each in named.items()),
    ]
    hint = "\nAn array must be C-contiguous, of the pointer's dtype, and writable unless the pointer is const."
    has_array = any(isinstance(each, types.Array) for each in [*positional, *named.values()])
    listed = "".join(f"\n  {each}" for each in candidates) or " none"
    return errors.TypingError(
        f"no overload of {name} takes ({', '.join(given)}). The overloads are:{listed}{hint * has_array}"
    )
