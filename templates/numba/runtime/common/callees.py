"""The Python objects that stand for C++ functions, classes and templates, and their Numba types."""

import inspect
from typing import Any

from .numba_api import models, register_model, templates, typeof_impl, types
from .overloads import Call, Overload, best_call, mismatch
from .records import Record, record_of


class CallSignature(templates.Signature):
    """A signature that also tells the lowering which overload typing chose."""

    __slots__ = ("call",)

    def as_function(self) -> Any:
        return self if self.recvr is None else signature_of(self.call, [self.recvr, *self.args], {})


def signature_of(call: Call, positional: Any, named: dict[str, Any], receiver: Any = None) -> CallSignature:
    # Numba folds keywords by the Python signature, so this one lists exactly what was passed.
    names = [*(f"_{position}_" for position in range(len(positional))), *named]
    passed = inspect.Signature([inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in names])
    signature = CallSignature(call.overload.return_type, (*positional, *named.values()), receiver, passed)
    signature.call = call
    return signature


class Function:
    """A set of overloads, and of templates that the CUDA target instantiates when a kernel compiles."""

    def __init__(self, name: str, backend: Any) -> None:
        self.__name__, self.__doc__, self._backend = name, "", backend
        self.overloads: list[Overload] = []
        self.templates: list[Any] = []

    def __repr__(self) -> str:
        return f"<C++ function {self.__name__}>"

    def __call__(self, *positional: Any, **named: Any) -> Any:
        return self._backend.call_from_python(self, positional, named)

    def _resolve(self, positional: Any, named: dict[str, Any]) -> Call:
        return resolve(self.__name__, [*self.overloads, *self.templates], positional, named)


def resolve(name: str, candidates: list[Any], positional: Any, named: dict[str, Any], hidden: int = 0) -> Call:
    """As in C++, an exact overload goes before a template, and a template before a conversion."""
    overloads = [each for each in candidates if isinstance(each, Overload)]
    call = best_call(overloads, positional, named)
    problems: list[str] = []
    if not call or call.cost > 0:
        made = (each.deduce(positional, named, problems) for each in candidates if not isinstance(each, Overload))
        call = next(filter(None, made), call)
    if not call:
        raise mismatch(name, [each.describe(name) for each in candidates] + problems, positional[hidden:], named)
    return call


class RecordClass(type):
    """The class of each bound class. Calling one constructs an object."""

    _record: Record
    _backend: Any

    def __call__(cls, *positional: Any, **named: Any) -> Any:
        return cls._backend.call_from_python(cls, positional, named)

    def _resolve(cls, positional: Any, named: dict[str, Any]) -> Call:
        return resolve(cls.__name__, cls._record.methods.get("__init__", []), positional, named)

    def __getattr__(cls, name: str) -> Any:
        if name == "dtype" and cls._record.is_value:
            return cls._record.numpy_dtype
        if variable := vars(cls).get("_bindline_variables", {}).get(name):
            return variable.read()
        if not name.startswith("_") and cls._record.members and (found := cls._record.members.static_named(name)):
            return found
        raise AttributeError(f"{cls.__name__} has no attribute {name!r}")


class Callee(types.Callable, types.Opaque):
    """The Numba type of a function, class or class template."""

    def __init__(self, handle: Any) -> None:
        self.handle = handle
        super().__init__(f"C++ {handle.__name__}")

    @property
    def key(self) -> Any:
        return id(self.handle)

    def get_call_type(self, context: Any, positional: Any, named: Any) -> Any:
        named = dict(named)
        return signature_of(self.handle._resolve(positional, named), positional, named)

    def get_call_signatures(self) -> Any:
        return (), False

    def get_impl_key(self, signature: Any) -> Any:
        return Callee


class ClassCallee(Callee, types.DTypeSpec):
    """A class also serves as the dtype of a shared or local array."""

    @property
    def dtype(self) -> Any:
        return self.handle._backend.array_element(self.handle._record)


class BoundMethod(Callee):
    """`object.method`. Its value is the object."""

    def __init__(self, this: Any, name: str, candidates: list[Any]) -> None:
        self.this, self.method, self.candidates = this, name, candidates
        types.Opaque.__init__(self, f"C++ method {this}.{name}")

    @property
    def key(self) -> Any:
        return self.this, self.method

    def get_call_type(self, context: Any, positional: Any, named: Any) -> Any:
        named = dict(named)
        call = resolve(
            f"{record_of(self.this) or 'element'}.{self.method}",
            self.candidates,
            [self.this, *positional],
            named,
            hidden=1,
        )
        return signature_of(call, positional, named, self.this)


def template_argument(value: Any) -> Any:
    """A template argument in one form, whether Python or Numba's typing gives it."""
    if isinstance(value, types.Literal):
        return value.literal_value
    if isinstance(value, (types.NumberClass, types.TypeRef)):
        return value.instance_type
    if isinstance(value, (ClassCallee, RecordClass)):
        return getattr(value, "handle", value)._nbtype
    if isinstance(value, type) and hasattr(value, "dtype"):
        return getattr(types, value.__name__)
    return value


def register_callees() -> None:
    for kind in (Callee, ClassCallee):
        register_model(kind)(models.OpaqueModel)
    register_model(BoundMethod)(lambda manager, fe_type: manager.lookup(fe_type.this))
    typeof_impl.register(Function)(lambda handle, _: Callee(handle))
    typeof_impl.register(RecordClass)(lambda handle, _: ClassCallee(handle))
