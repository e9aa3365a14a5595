"""What the generated part of a module calls to declare its contents."""

import builtins
import enum
from types import ModuleType
from typing import Any

from .attributes import register_attributes
from .c_types import ArrayType, CType, EnumType, PairType, PointerType
from .callees import Function, RecordClass, register_callees
from .class_templates import ClassTemplate, register_class_templates
from .elements import register_element
from .numba_api import types
from .operators import ARITHMETIC, register_calling, register_conversions, register_isinstance, register_operator
from .overloads import REQUIRED, Overload, Parameter
from .records import Field, Record, record_of
from .write_back import BlockRewriter, register_write_back

SCALARS = {
    "bool": "bool",
    "float32": "float",
    "float64": "double",
    "int8": "signed char",
    "int16": "short",
    "int32": "int",
    "int64": "long",
    "uint8": "unsigned char",
    "uint16": "unsigned short",
    "uint32": "unsigned int",
    "uint64": "unsigned long",
}


def any_value(cls: Any, value: Any) -> Any:
    """A C++ enum can hold a value that has no enumerator."""
    member = int.__new__(cls, value)
    vars(member).update(_name_=str(value), _value_=value)
    return member


class Module:
    """The part of a target that is the same for CUDA and the CPU."""

    # Whether a float may be passed for an integer.
    truncates = False
    rewriter = BlockRewriter
    # What `load` compiles an entry of `Instantiate` with. It gives the file of a module that has it.
    compile_entry: Any = None

    def __init__(self, namespace: dict[str, Any], typing: Any, target: Any) -> None:
        self.namespace, self.typing, self.target = namespace, typing, target
        self.name = namespace.get("__name__", "bindings")
        self.types: dict[str, CType] = {}
        self.operators: dict[str, list[Any]] = {}
        # The classes that the config has named, by its entries.
        self.used: dict[str, Any] = {}
        self.values: dict[str, Any] = {}
        self.exported: set[Record] = set()
        for name, cxx in SCALARS.items():
            numba_type = types.boolean if name == "bool" else getattr(types, name)
            size = getattr(numba_type, "bitwidth", 8) // 8
            self.types[name] = CType(cxx, numba_type, size, size)
        register_callees()
        register_class_templates()
        register_isinstance(typing, target)
        register_attributes(typing, target)
        register_conversions(self.cxx_type, typing, target)
        register_write_back(target, self.rewriter)

    def cxx_type(self, numba_type: Any) -> CType | None:
        return next((each for name, each in self.types.items() if numba_type in (name, each.numba_type)), None)

    def type_of_value(self, given: Any) -> CType | None:
        """The C++ type that a template would deduce from a value of a Numba type."""
        given = types.unliteral(given)
        if isinstance(given, (types.Array, types.CPointer)):
            element = self.type_of_value(given.dtype)
            return element and PointerType(element, isinstance(given, types.Array) and not given.mutable)
        if isinstance(given, types.UniTuple):
            element = self.type_of_value(given.dtype)
            return element and ArrayType(element, len(given))
        structs = (each for each in self.types.values() if isinstance(each, Record) and each.matches_dtype(given))
        return record_of(given) or self.cxx_type(given) or next(structs, None)

    def cxx_argument(self, value: Any) -> str:
        """How C++ spells a template argument."""
        for each in self.types.values():
            if isinstance(each, EnumType) and isinstance(value, each.cls):
                return f"({each.cxx.removeprefix('::')}){int(value)}"
        if found := self.cxx_type(value) if isinstance(value, types.Type) else None:
            return found.cxx.removeprefix("::")
        return str(value).lower() if isinstance(value, bool) else str(value)

    def type(self, spec: Any) -> Any:
        """A name, `("pointer", target, const)`, `("array", element, length)` or `("pair", first, second)`."""
        if spec is None or isinstance(spec, str):
            return spec and self.types[spec]
        if spec[0] == "pair":
            return PairType(self.type(spec[1]), self.type(spec[2]))
        return (PointerType if spec[0] == "pointer" else ArrayType)(self.type(spec[1]), spec[2])

    def define(self, path: str, value: Any) -> Any:
        scope, _, name = path.rpartition(".")
        self.values[path] = value
        if scope:
            setattr(self.scope(scope), name, value)
        return value

    def scope(self, path: str) -> Any:
        return self.values.get(path) or self.define(path, ModuleType(f"{self.name}.{path}"))

    def pickled(self, kind: str, key: str) -> Any:
        raise TypeError(f"the types of {self.name} cannot be pickled")

    def external(self, cxx: str, numba_type: Any, size: int, align: int) -> None:
        self.types[cxx] = CType(cxx, getattr(numba_type, "_nbtype", numba_type), size, align)

    def enum(self, path: str, cxx: str, underlying: str, members: dict[str, int], doc: str = "") -> None:
        create: Any = enum.IntEnum
        cls = create(path.rpartition(".")[2], members, module=self.name, qualname=path)
        cls._missing_, cls.__doc__ = classmethod(any_value), doc
        self.types[cxx] = EnumType(cxx, self.define(path, cls), self.types[underlying])

    def constant(self, path: str, value: Any, spec: Any = None) -> None:
        found = self.type(spec)
        self.define(path, found.cls(value) if isinstance(found, EnumType) else value)

    def alias(self, path: str, other: str) -> None:
        self.define(path, self.values[other])

    def make_record(
        self, cxx: str, name: str, size: int, align: int, destructor: str | None, iterable: bool
    ) -> Record:
        return Record(cxx, name, size, align)

    def array_element(self, record: Record) -> Any:
        """The dtype of a shared or local array of a class."""
        return record.numba_type

    def instance_class(self) -> builtins.type:
        return object

    def record(
        self,
        path: str,
        cxx: str,
        size: int,
        align: int,
        base: str = "Type",
        primitive: bool = False,
        destructor: str | None = None,
        iterable: bool = False,
        doc: str = "",
    ) -> None:
        record = self.make_record(cxx, path.rpartition(".")[2], size, align, destructor, iterable)
        self.define(path, self.make_class(record, path, doc, base, primitive))
        self.define(self.type_path(path), record.numba_type)

    @staticmethod
    def type_path(path: str) -> str:
        scope, dot, name = path.rpartition(".")
        return f"{scope}{dot}_type_{name}"

    def make_class(
        self, record: Record, path: str, doc: str = "", base: str = "Type", primitive: bool = False
    ) -> Any:
        self.types[record.cxx] = record
        record.define_type(f"{self.name}.{path}", base, primitive)
        members = {"__module__": self.name, "__qualname__": path, "__doc__": doc, "_backend": self}
        record.attach(RecordClass(record.name, (self.instance_class(),), members))
        return record.cls

    def use(self, entry: str, cxx: str) -> None:
        self.used[entry] = self.type(cxx).cls

    def base(self, cxx: str, base: str, offset: int) -> None:
        self.type(cxx).bases.append((self.type(base), offset))
        self.type(base).derived.append(self.type(cxx))

    def field(self, cxx: str, name: str, spec: Any, offset: int, writable: bool = True) -> None:
        self.type(cxx).fields[name] = Field(self.type(spec), offset, writable)

    def class_template(
        self,
        path: str,
        cxx: str,
        parameters: list[str],
        required: int,
        deduced_from: Any = None,
        pattern: Any = None,
    ) -> None:
        name = path.rpartition(".")[2]
        self.define(path, ClassTemplate(name, cxx, parameters, required, self, deduced_from or {}, pattern))

    def specialization(self, template: str, path: str, arguments: dict[str, Any], shown: int) -> None:
        """A type argument is given as a list of one."""
        known = {
            name: self.type(each[0]).numba_type if isinstance(each, list) else each
            for name, each in arguments.items()
        }
        self.values[template].specializations.append((self.values[path], known, shown))

    def parameters(self, listed: list[dict[str, Any]]) -> list[Parameter]:
        return [
            Parameter(
                each["name"],
                self.type(each.get("type")),
                each.get("mode", "in"),
                each.get("default", REQUIRED),
                each.get("counts", 0),
                at_least=each.get("at_least"),
                exact=each.get("exact", False),
                kept=each.get("kept", False),
            )
            for each in listed
        ]

    def overload(
        self, parameters: list[dict[str, Any]], shims: dict[int, Any], result: Any = None, **options: Any
    ) -> Overload:
        return Overload(self.parameters(parameters), self.type(result), shims, self, **options)

    def function(self, path: str, candidate: Any) -> None:
        function = self.values.get(path) or self.define(path, Function(path.rpartition(".")[2], self))
        candidate.name = function.__name__
        (function.overloads if isinstance(candidate, Overload) else function.templates).append(candidate)
        function.__doc__ = "\n".join(
            filter(None, [function.__doc__, candidate.describe(function.__name__), candidate.doc])
        )

    def method(self, cxx: str, name: str, candidate: Any) -> None:
        record = self.type(cxx)
        if name == "__call__" and name not in record.methods:
            register_calling(record, self.typing, self.target)
        candidate.name = f"{record}.{name}"
        record.methods.setdefault(name, []).append(candidate)

    def operator(self, name: str, overload: Any) -> None:
        plain = name.removeprefix("i")
        for each in [plain, f"i{plain}"] if plain in ARITHMETIC else [name]:
            if each not in self.operators:
                self.operators[each] = []
                register_operator(each, self.operators, self.typing, self.target)
        overload.name = name
        self.operators[name].append(overload)

    def export(self) -> None:
        """Names of builtins are served by `__getattr__`: as globals they would hide those from this very code."""
        for each in self.types.values():
            if isinstance(each, Record) and each not in self.exported:
                self.exported.add(each)
                register_element(each, self.typing, self.target)
        exported = {name: value for name, value in self.values.items() if "." not in name}
        namespace = self.namespace
        variables = namespace.get("_bindline_variables", {})

        def find(name: str) -> Any:
            if variable := variables.get(name):
                return variable.read()
            if name not in exported:
                raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
            return exported[name]

        namespace.update({name: value for name, value in exported.items() if not hasattr(builtins, name)})
        namespace.update(__getattr__=find, __dir__=lambda: sorted({*namespace, *exported, *variables}))
