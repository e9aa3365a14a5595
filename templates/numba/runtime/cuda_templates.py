"""Function templates, instantiated for the argument types of each call."""

import hashlib
import re
import string
from typing import Any

from cuda.bindings import nvrtc

from .c_types import ArrayType, CType, PointerType
from .callees import template_argument
from .cuda_api import nvrtc_folders, types
from .overloads import BY_CXX, REQUIRED, Call, Overload, Parameter, best_call
from .records import record_of

RESULT_PROBE = """
template <class T> struct bindline_bare { using type = T; };
template <class T> struct bindline_bare<const T> : bindline_bare<T> {};
template <class T> struct bindline_bare<T &> : bindline_bare<T> {};
template <class T> struct bindline_bare<T &&> : bindline_bare<T> {};
template <class T> struct bindline_bare<const T *> { using type = T *; };
template <class T, class... Known> struct bindline_find { static constexpr int at = 1; };
template <class T, class... Rest> struct bindline_find<T, T, Rest...> { static constexpr int at = 0; };
template <class T, class First, class... Rest> struct bindline_find<T, First, Rest...> {
    static constexpr int at = 1 + bindline_find<T, Rest...>::at;
};
template <int> __global__ void bindline_result() {}
"""
# C++ types that are no different from another for Numba.
TWINS = {"char": "int8", "long long": "int64", "unsigned long long": "uint64"}


class CompileError(Exception):
    pass


def ask_nvrtc(source: str, expression: str, arch: str) -> int:
    """The value of an integer expression, read from the name of a template that it instantiates."""
    _, program = nvrtc.nvrtcCreateProgram(source.encode(), b"deduce.cu", 0, [], [])
    try:
        name = f"bindline_result<{expression}>".encode()
        nvrtc.nvrtcAddNameExpression(program, name)
        flags = [f"-arch={arch}", "-rdc=true", "-dlto", *(f"-I{folder}" for folder in nvrtc_folders())]
        (status,) = nvrtc.nvrtcCompileProgram(program, len(flags), [flag.encode() for flag in flags])
        if status != nvrtc.nvrtcResult.NVRTC_SUCCESS:
            log = b" " * nvrtc.nvrtcGetProgramLogSize(program)[1]
            nvrtc.nvrtcGetProgramLog(program, log)
            raise CompileError(
                next(
                    (line for line in log.decode().strip("\0").splitlines() if "error" in line),
                    "it does not compile",
                )
            )
        return int(re.findall(r"Li(\d+)E", nvrtc.nvrtcGetLoweredName(program, name)[1].decode())[0])
    finally:
        nvrtc.nvrtcDestroyProgram(program)


class FunctionTemplate:
    """`forms` has, for each number of arguments, the call and its shims with `$A0`, `$R` and so on for the types."""

    def __init__(
        self,
        backend: Any,
        signature: str,
        names: list[str],
        parameters: list[dict[str, Any]],
        forms: dict[int, Any],
        cooperative: bool,
        doc: str,
    ) -> None:
        self.backend, self.signature, self.names, self.forms, self.cooperative, self.doc = (
            backend,
            signature,
            names,
            forms,
            cooperative,
            doc,
        )
        self.parameters: list[Parameter] = backend.parameters(parameters)
        self.patterns = [each.get("pattern") for each in parameters]
        self.made: dict[Any, Overload | str] = {}

    def describe(self, name: str) -> str:
        return f"{name}{self.signature}"

    def cxx_type(self, given: Any) -> CType | None:
        given = types.unliteral(given)
        if isinstance(given, (types.Array, types.CPointer)):
            element = self.cxx_type(given.dtype)
            return element and PointerType(element, isinstance(given, types.Array) and not given.mutable)
        if isinstance(given, types.UniTuple):
            element = self.cxx_type(given.dtype)
            return element and ArrayType(element, len(given))
        if isinstance(given, types.Record):
            return next(
                (
                    each
                    for each in self.backend.types.values()
                    if getattr(each, "matches_dtype", bool)(given) is True
                ),
                None,
            )
        return record_of(given) or self.backend.cxx_type(given)

    def parameter_types(self, passed: dict[int, Any], explicit: dict[str, Any], count: int) -> list[Any]:
        by_pattern: dict[Any, Any] = {
            name: self.backend.cxx_type(value) for name, value in explicit.items() if isinstance(value, types.Type)
        }
        found = {index: self.cxx_type(given) for index, given in passed.items()}
        for index, given in passed.items():
            if self.parameters[index].mode == "address":
                found[index] = getattr(found[index], "target", None)
            # A literal takes the type of another argument of the same parameter type, as `add(x, 1)` expects.
            if not isinstance(given, types.Literal):
                by_pattern.setdefault(self.patterns[index], found[index])
        literal = {index for index, given in passed.items() if isinstance(given, types.Literal)}
        shared = {index: by_pattern.get(self.patterns[index]) for index in range(count)}
        adopts = {
            index
            for index in range(count)
            if index in literal or index not in passed or self.patterns[index] in explicit
        }
        return [
            self.parameters[index].type or (shared[index] if index in adopts else None) or found.get(index)
            for index in range(count)
        ]

    def instantiate(self, cxx_types: list[CType], arguments: str) -> Overload:
        call, valued, void = self.forms[len(cxx_types)]
        names = {f"A{index}": each.cxx for index, each in enumerate(cxx_types)}
        names |= {f"A{index}_size": str(each.size) for index, each in enumerate(cxx_types)} | {
            "ARGUMENTS": arguments
        }
        plain = [
            *self.backend.types.values(),
            *(each for each in cxx_types if isinstance(each, PointerType) and not each.const),
        ]
        known = [(each.cxx, each) for each in plain] + [
            (cxx, self.backend.types[name]) for cxx, name in TWINS.items()
        ]
        known += [(f"{cxx} *", PointerType(each, False)) for cxx, each in known[: len(self.backend.types)]]
        declared = "".join(
            f"extern __device__ bindline::same<{each.cxx}> *a{index};\n" for index, each in enumerate(cxx_types)
        )
        result_type = f"bindline_bare<decltype({string.Template(call).substitute(names)})>::type"
        # Inside a device function, where calling one is allowed.
        probe = f"__device__ inline auto bindline_probe() {{ return bindline_find<{result_type}, void, {', '.join(cxx for cxx, _ in known)}>(); }}"
        position = ask_nvrtc(
            f"{self.backend.preamble()}{RESULT_PROBE}{declared}{probe}\n",
            "decltype(bindline_probe())::at",
            self.backend.arch,
        )
        if position > len(known):
            raise CompileError(
                "its result type is not bound; if that is a specialization, list it under `Instantiate`"
            )
        result = known[position - 1][1] if position else None
        if result:
            names |= {"R": known[position - 1][0], "R_size": str(result.size)}
        symbol = (
            "bindline_template_"
            + hashlib.sha256(repr([self.backend.preamble(), call, names]).encode()).hexdigest()[:20]
        )
        source = string.Template(valued if result else void).substitute(names, SYMBOL=symbol)
        parameters = [
            Parameter(each.name, cxx_type, self.mode(each, cxx_type))
            for each, cxx_type in zip(self.parameters, cxx_types, strict=False)
        ]
        return Overload(
            parameters, result, {len(parameters): (symbol, source)}, self.backend, cooperative=self.cooperative
        )

    def mode(self, parameter: Parameter, cxx_type: CType) -> str:
        return "in" if parameter.mode == "reference" and not record_of(cxx_type.numba_type) else parameter.mode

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
        complete = all(index in passed for index in visible if index <= last) and len(passed) == len(
            positional
        ) + len(rest)
        needs_more = any(each.default == REQUIRED for each in self.parameters[last + 1 :] if each.default != BY_CXX)
        if (
            not complete
            or needs_more
            or last + 1 not in self.forms
            or list(explicit)
            and set(explicit) != set(self.names[: len(explicit)])
        ):
            return None
        cxx_types = self.parameter_types(passed, explicit, last + 1)
        if None in cxx_types:
            return None
        listed = ", ".join(self.backend.cxx_argument(explicit[name]) for name in self.names[: len(explicit)])
        key = (tuple(each.cxx for each in cxx_types), listed)
        if key not in self.made:
            try:
                self.made[key] = self.instantiate(cxx_types, listed)
            except CompileError as error:
                self.made[key] = f"with ({', '.join(key[0])}): {error}"
        overload = self.made[key]
        if isinstance(overload, str):
            problems.append(overload)
            return None
        call = best_call([overload], positional, rest)
        places = [*range(len(positional)), *(len(positional) + list(named).index(name) for name in rest)]
        return call and Call(
            overload, {index: places[at] for index, at in call.sources.items()}, call.count, call.cost
        )
