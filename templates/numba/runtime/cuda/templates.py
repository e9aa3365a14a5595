"""Function templates, and the members of class templates, instantiated for the argument types of each call."""

import hashlib
import string
from typing import Any

from ..common.c_types import ArrayType, CType, PointerType
from ..common.callees import template_argument
from ..common.overloads import REQUIRED, Call, Overload, Parameter, best_call
from ..common.records import Record, record_of
from .api import types
from .compiler import CompileError
from .functors import Functor
from .lengths import known_lengths

# C++ types that are no different from another for Numba.
TWINS = {"char": "int8", "long long": "int64", "unsigned long long": "uint64"}


def shim_source(symbol: str, call: str, result: tuple[str, CType] | None, slots: list[tuple[str, CType]]) -> str:
    """The same form as that of the shims which are generated. Each slot is a spelling with its type."""
    parameters = [f"bindline::same<{cxx}> *a{index}" for index, (cxx, _) in enumerate(slots)]
    sized = dict.fromkeys((cxx, each.size) for cxx, each in [*slots, *([result] if result else [])])
    checks = "".join(
        f'    static_assert(sizeof({cxx}) == {size}, "generate the bindings again");\n' for cxx, size in sized
    )
    own = f"bindline::same<{result[0]}>" if result else ""
    statement = f"::new (result) {own}(({own})({call}));" if result else f"{call};"
    return f'extern "C" __device__ int {symbol}({", ".join(["void *result", *parameters])}) {{\n{checks}    {statement}\n    return 0;\n}}'


class FunctionTemplate:
    """In `call`, `$VALUES` stands for the arguments, `$ARGUMENTS` for the template's, and `$SELF` for `owner`."""

    def __init__(
        self,
        backend: Any,
        signature: str,
        names: list[str],
        parameters: list[dict[str, Any]],
        call: str,
        cooperative: bool = False,
        doc: str = "",
        owner: Record | None = None,
    ) -> None:
        self.backend, self.signature, self.names, self.call = backend, signature, names, call
        self.cooperative, self.doc, self.owner, self.listed = cooperative, doc, owner, parameters
        self.parameters: list[Parameter] = backend.parameters(parameters)
        self.patterns = [each.get("pattern") for each in parameters]
        self.made: dict[Any, Overload | str] = {}

    def describe(self, name: str) -> str:
        return f"{name}{self.signature}"

    def parameter_types(
        self, passed: dict[int, Any], explicit: dict[str, Any], count: int, lengths: dict[int, Any]
    ) -> list[Any]:
        settled = (self.owner.members.arguments if self.owner else {}) | explicit
        by_pattern: dict[Any, Any] = {
            name: self.backend.cxx_type(value) for name, value in settled.items() if isinstance(value, types.Type)
        }
        found = {index: self.backend.type_of_value(given) for index, given in passed.items()}
        values = [each for each in found.values() if each and each is not self.owner]
        usual = next((getattr(each, "target", None) or getattr(each, "element", each) for each in values), None)
        for index, given in passed.items():
            if isinstance(given, types.Dispatcher):
                found[index] = Functor(self.backend, given, usual)
            if (
                self.listed[index].get("sized")
                and lengths.get(index)
                and (target := getattr(found[index], "target", None))
            ):
                found[index] = ArrayType(target, lengths[index])
            # A member's reference to a type that no argument is deduced for takes an array of that, as storage does.
            is_storage = (
                self.owner and self.parameters[index].mode == "reference" and self.patterns[index] not in self.names
            )
            if self.parameters[index].mode == "address" or (is_storage and isinstance(found[index], PointerType)):
                found[index] = getattr(found[index], "target", None)
            # A literal takes the type of another argument of the same parameter type, as `add(x, 1)` expects.
            if not isinstance(given, types.Literal):
                by_pattern.setdefault(self.patterns[index], found[index])

        def type_at(index: int) -> Any:
            adopts = (
                index not in passed or isinstance(passed[index], types.Literal) or self.patterns[index] in settled
            )
            return (
                self.parameters[index].type
                or (by_pattern.get(self.patterns[index]) if adopts else None)
                or found.get(index)
            )

        return [type_at(index) for index in range(count)]

    def result_of(self, call: str, slots: list[tuple[str, CType]]) -> tuple[str, CType] | None:
        named = list(self.backend.types.values())
        pointers = [each for _, each in slots if isinstance(each, PointerType) and not each.const]
        known = [(each.cxx, each) for each in [*named, *pointers]]
        known += [(cxx, self.backend.types[name]) for cxx, name in TWINS.items()]
        known += [(f"{each.cxx} *", PointerType(each, False)) for each in named]
        declared = "".join(
            f"extern __device__ bindline::same<{cxx}> *a{index};\n" for index, (cxx, _) in enumerate(slots)
        )
        listed = ", ".join(cxx for cxx, _ in known)
        # Inside a device function, where calling one is allowed.
        probe = f"{declared}__device__ inline auto probe() {{ return bindline::bare<decltype({call})>(); }}\n"
        alias = f"{probe}using type = decltype(probe())::type;"
        questions = [f"bindline::find<probed::type, void, {listed}>::at", "__is_class(probed::type)"]
        position, is_class = self.backend.compiler.ask(f"namespace probed {{ {alias} }}", questions)
        if position <= len(known):
            return known[position - 1] if position else None
        if not is_class:
            raise CompileError("its result type is not bound")
        record = self.backend.result_record(alias)
        return record.cxx, record

    def instantiate(self, cxx_types: list[CType], given: dict[int, Any], arguments: str) -> Overload:
        slots = [(each.get("cxx", own.cxx), own) for each, own in zip(self.listed, cxx_types, strict=False)]
        values = [each["value"] for each in self.listed[: len(slots)] if "value" in each]
        call = string.Template(self.call.replace("$VALUES", ", ".join(values))).substitute(
            ARGUMENTS=arguments, SELF=self.owner.cxx if self.owner else ""
        )
        result = self.result_of(call, slots)
        identity = repr([self.backend.text, call, [cxx for cxx, _ in slots]])
        symbol = f"bindline_template_{hashlib.sha256(identity.encode()).hexdigest()[:20]}"
        parameters = [
            Parameter(each.name, own, self.mode(each, own, given.get(index)))
            for index, (each, own) in enumerate(zip(self.parameters, cxx_types, strict=False))
        ]
        shims = {len(parameters): (symbol, shim_source(symbol, call, result, slots))}
        return Overload(
            parameters, result[1] if result else None, shims, self.backend, cooperative=self.cooperative
        )

    def mode(self, parameter: Parameter, cxx_type: CType, given: Any) -> str:
        is_memory = record_of(cxx_type.numba_type) or (
            isinstance(given, (types.Array, types.CPointer)) and not isinstance(cxx_type, PointerType)
        )
        return "in" if parameter.mode == "reference" and not is_memory else parameter.mode

    def deduce(self, positional: Any, named: dict[str, Any], problems: list[str]) -> Call | None:
        explicit = {name: template_argument(value) for name, value in named.items() if name in self.names}
        rest = {name: value for name, value in named.items() if name not in explicit}
        visible = [index for index, each in enumerate(self.parameters) if each.mode != "out"]
        passed = dict(zip(visible, positional, strict=False))
        passed |= {
            index: rest[name]
            for index in visible[len(positional) :]
            if (name := self.parameters[index].name) in rest
        }
        last = max(
            [*passed, *(index for index, each in enumerate(self.parameters) if each.mode == "out")], default=-1
        )
        takes_all = len(passed) == len(positional) + len(rest)
        is_complete = takes_all and all(index in passed for index in visible if index <= last)
        needs_more = any(each.default == REQUIRED for each in self.parameters[last + 1 :])
        if not is_complete or needs_more or set(explicit) != set(self.names[: len(explicit)]):
            return None
        is_sized = any(each.get("sized") for each in self.listed)
        keywords = [self.parameters[index].name for index in list(passed)[len(positional) :]]
        lengths = dict(zip(passed, known_lengths(len(positional), keywords), strict=True)) if is_sized else {}
        cxx_types = self.parameter_types(passed, explicit, last + 1, lengths)
        if None in cxx_types:
            return None
        listed = ", ".join(self.backend.cxx_argument(explicit[name]) for name in self.names[: len(explicit)])
        spelled = ", ".join(each.cxx for each in cxx_types)
        key = (
            spelled,
            listed,
            self.backend.arch,
            tuple(isinstance(each, (types.Array, types.CPointer)) for each in passed.values()),
        )
        if key not in self.made:
            try:
                self.made[key] = self.instantiate(cxx_types, passed, listed)
            except CompileError as error:
                self.made[key] = f"with ({spelled}): {error}"
        overload = self.made[key]
        if isinstance(overload, str):
            problems.append(overload)
            return None
        call = best_call([overload], positional, rest)
        return call and call.among(positional, named, rest)
