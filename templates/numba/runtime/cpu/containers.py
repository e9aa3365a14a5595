"""`len`, `in` and `for` on a bound class."""

import functools
import operator
from dataclasses import dataclass
from typing import Any

import numba
from numba.extending import overload

from ..common.llvm_steps import BYTES
from ..common.lowering import Lowering
from ..common.numba_api import cgutils, imputils, models, register_model, types
from ..common.overloads import Call, Overload, best_call
from ..common.records import Record, RecordNumbaType, record_of
from .text import call_jitted


@dataclass
class Container:
    # The names of the methods that give its length, and that look for an element.
    length: str | None = None
    membership: str | None = None
    # The shims that make a C++ cursor, ask it whether there is more and read an element, and its destructor.
    steps: list[Overload] | None = None
    stop: str = ""
    # For one of the standard's: the method that adds an element, or "setitem".
    adds: str | None = None

    def gathers(self, record: Record, given: Any) -> bool:
        if self.adds == "setitem":
            setters = record.cls._backend.operators.get("setitem", [])
            is_dict = isinstance(given, types.DictType)
            item = [record.numba_type, given.key_type, given.value_type] if is_dict else None
        else:
            setters = record.methods.get(self.adds or "", [])
            item = [record.numba_type, item_type(given)] if item_type(given) else None
        return (
            item is not None
            and best_call([each for each in setters if isinstance(each, Overload)], item, {}) is not None
        )

    def gathered(self, lowering: Any, record: Record, value: Any, given: Any) -> Any:
        """A temporary container."""
        made = call_jitted(lowering.context, lowering.builder, gatherer(record.cls, self.adds), (given,), [value])
        lowering.temporaries.append((record.numba_type, made))
        return made


def item_type(given: Any) -> Any:
    if isinstance(given, types.Array) and given.ndim != 1:
        return given.copy(ndim=given.ndim - 1) if given.ndim > 1 else None
    return (
        given.dtype
        if isinstance(given, (types.Array, types.List, types.ListType, types.Set, types.UniTuple))
        else None
    )


@functools.cache
def gatherer(cls: Any, adds: str) -> Any:
    step = "made[each] = items[each]" if adds == "setitem" else f"made.{adds}(each)"
    scope = {"cls": cls}
    exec(f"def gather(items):\n    made = cls()\n    for each in items:\n        {step}\n    return made", scope)
    return numba.njit(scope["gather"])


class Iterable(types.IterableType):
    record: Record

    @property
    def iterator_type(self) -> Any:
        return Cursor(self)


class Cursor(types.SimpleIteratorType):
    def __init__(self, source: Any) -> None:
        self.source = source
        super().__init__(f"cursor of {source}", source.record.container.steps[2].return_type)

    def __reduce__(self) -> Any:
        return self.source.record.cls._backend.pickled("cursor", self.source.record.cxx)


def take_step(context: Any, builder: Any, source: Any, number: int, *passed: tuple[Any, Any]) -> Any:
    values, given = zip(*passed, strict=True)
    call = Call(source.record.container.steps[number], dict(enumerate(range(len(values)))), len(values), 0)
    return Lowering(context, builder).call(call, values, given)


def lower_start(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    (source,), cursor = signature.args, context.make_helper(builder, signature.return_type)
    context.nrt.incref(builder, source, values[0])
    cursor.source, cursor.address = values[0], take_step(context, builder, source, 0, (values[0], source))
    cursor.meminfo = source.record.cls._backend.owning(
        context, builder, source.record.container.stop, cursor.address
    )
    return cursor._getvalue()


def lower_next(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    cursor, source = context.make_helper(builder, signature.args[0], values[0]), signature.args[0].source
    own = (builder.bitcast(cursor.address, BYTES), types.voidptr)
    has_more = cgutils.as_bool_bit(builder, take_step(context, builder, source, 1, own))
    result.set_valid(has_more)
    with builder.if_then(has_more):
        result.yield_(take_step(context, builder, source, 2, (cursor.source, source), own))


def has_element(container, element):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN201 - Numba wants both alike.
    for each in container:  # noqa: SIM110 - Numba has no generator expressions.
        if each == element:
            return True
    return False


def register_containers() -> None:
    def container_of(given: Any) -> Container:
        return getattr(record_of(given), "container", None) or Container()

    @overload(len)
    def length(container):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        name = container_of(container).length
        return name and eval(f"lambda container: intp(container.{name}())", {"intp": types.intp})

    @overload(operator.contains)
    def contains(container, element):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        own = container_of(container)
        if own.membership:
            return eval(f"lambda container, element: bool(container.{own.membership}(element))")
        return has_element if own.steps else None

    @register_model(Cursor)
    class CursorModel(models.StructModel):
        def __init__(self, manager: Any, cursor: Cursor) -> None:
            members = [("source", cursor.source), ("meminfo", types.MemInfoPointer(types.voidptr))]
            super().__init__(manager, cursor, [*members, ("address", types.voidptr)])

    imputils.builtin_registry.lower("getiter", RecordNumbaType)(lower_start)
    imputils.builtin_registry.lower("iternext", Cursor)(imputils.iternext_impl(imputils.RefType.NEW)(lower_next))


def add_container_methods(record: Record) -> None:
    """The same from Python."""
    own: Container = record.container
    if own.length:
        record.cls.__len__ = lambda self: self._run("len({0})")
        # As in C++, an empty one is not false.
        record.cls.__bool__ = vars(record.cls).get("__bool__", lambda self: True)
    if own.membership or own.steps:
        record.cls.__contains__ = lambda self, element: self._run("{1} in {0}", element)
    if own.steps:
        record.cls.__iter__ = lambda self: iter(self._run("[each for each in {0}]"))
