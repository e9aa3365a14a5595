"""The lists, dicts and sets that show a C++ container, and make each change to it.

A lazy view holds nothing, and reads from C++. It becomes a filled one when it takes its snapshot, just before C++ may
change the container. A short container of plain values is filled from the start.
"""

import itertools
from collections import abc
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar

# `Use` in containers/views.cpp.
SIZE, GET, HAS, KEYS, CONTENTS, ARRAY, POSITION, CONNECT, PUT, INSERT, ERASE, ASSIGN, POP = range(13)
# A longer container's `repr` shows only its ends.
LONGEST_SHOWN = 1000
SHOWN_AT_EACH_END = 3

# Set by containers/views.cpp. The first two take the owner, the viewer, a use, a key and a value.
read: Any = None
write: Any = None


class Placeholder:
    """All that a lazy view holds, so that C code which looks inside it fails, and does not take it to be empty."""

    def __repr__(self) -> str:
        return "<the contents of a C++ container: give list(...) or dict(...) of it to this function>"


PLACEHOLDER = Placeholder()
SLOTS = ("_is_indexed", "_is_resizable", "_viewer", "_wrapper")


class View:
    __slots__ = ()
    _plain: ClassVar[Any]
    _is_lazy = False
    # The slots are cleared in the order of their names, and the viewer must go before its owner.
    _viewer: Any
    _wrapper: Any
    _is_indexed: bool
    _is_resizable: bool

    def _read(self, use: int, key: Any = None) -> Any:
        return read(self._wrapper, self._viewer, use, key, None)

    def _write(self, use: int, key: Any = None, value: Any = None) -> Any:
        """Gives the container's size, or `None` if this is an ordinary value by now."""
        return write(self._wrapper, self._viewer, use, key, value)

    def _fill(self, contents: Any) -> None:
        self._plain.clear(self)
        self._plain.update(self, contents)

    def _refill(self) -> None:
        if not self._is_lazy:
            self._fill(self._read(CONTENTS))

    def _follow(self, size: int, growth: int, change: Callable[[], object]) -> None:
        """After a change to C++, makes the same one to a filled view. One that was out of date is filled anew."""
        if self._is_lazy:
            return
        if self._plain.__len__(self) + growth == size:
            change()
        else:
            self._refill()

    def _rewrite(self, name: str, *arguments: Any, **keywords: Any) -> Any:
        """Runs a method of the plain class on all the contents, and assigns those."""
        method = getattr(self._plain, name)
        if self._write(CONNECT) is None:
            return method(self, *arguments, **keywords)
        contents = self._read(CONTENTS)
        result = method(contents, *(contents if each is self else each for each in arguments), **keywords)
        self._write(ASSIGN, None, contents)
        self._refill()
        return self if result is contents else result

    def _copy(self) -> Any:
        return self._read(CONTENTS) if self._is_lazy else self._plain(self._plain.copy(self))

    def __reduce_ex__(self, _protocol: Any) -> tuple[Any, ...]:
        return self._plain, (self._copy(),)

    def __repr__(self: Any) -> str:
        if len(self) <= LONGEST_SHOWN:
            return repr(self._copy())
        shown = repr(self._plain(self._first_items()))
        return f"{shown[:-1]}, ... {len(self) - SHOWN_AT_EACH_END} more{shown[-1]}"

    def _first_items(self: Any) -> Iterable[Any]:
        return itertools.islice(self, SHOWN_AT_EACH_END)


class Lazy:
    """The first base of each lazy class."""

    __slots__ = ()
    _is_lazy = True
    _filled: ClassVar[Any]

    def _keep_snapshot(self: Any, contents: Any) -> None:
        self._filled._fill(self, contents)
        self.__class__ = self._filled

    def __len__(self: Any) -> int:
        return self._read(SIZE)  # type: ignore[no-any-return]


class ListView(View, list[Any]):
    __slots__ = SLOTS
    _plain = list

    def _fill(self, contents: Any) -> None:
        list.__setitem__(self, slice(None), contents)

    def insert(self, index: Any, value: Any) -> None:
        if not self._is_resizable:
            self._rewrite("insert", index, value)
        elif (size := self._write(INSERT, index, value)) is None:
            list.insert(self, index, value)
        else:
            at = slice(index, None).indices(size - 1)[0]
            self._follow(size, 1, lambda: list.insert(self, at, self._read(GET, at)))

    def append(self, value: Any) -> None:
        if not self._is_resizable:
            self._rewrite("append", value)
        elif (size := self._write(INSERT, None, value)) is None:
            list.append(self, value)
        else:
            self._follow(size, 1, lambda: list.append(self, self._read(GET, size - 1)))

    def extend(self, values: Iterable[Any]) -> None:
        if not self._is_resizable:
            self._rewrite("extend", list(values))
            return
        for value in list(values):
            self.append(value)

    def __iadd__(self, values: Iterable[Any]) -> Any:  # type: ignore[misc]
        self.extend(values)
        return self

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(index, slice):
            self._rewrite("__setitem__", index, list(value))
        elif (size := self._write(PUT, index, value)) is None:
            list.__setitem__(self, index, value)
        else:
            self._follow(size, 0, lambda: list.__setitem__(self, index, self._read(GET, index)))

    def __delitem__(self, index: Any) -> None:
        if isinstance(index, slice) or not self._is_resizable:
            self._rewrite("__delitem__", index)
        elif (size := self._write(ERASE, index)) is None:
            list.__delitem__(self, index)
        else:
            self._follow(size, -1, lambda: list.__delitem__(self, index))

    def pop(self, index: Any = -1) -> Any:
        if self._write(CONNECT) is None:
            return list.pop(self, index)
        if not self._is_resizable:
            return self._rewrite("pop", index)
        value, size = self._write(POP, index)
        self._follow(size, -1, lambda: list.__delitem__(self, index))
        return value

    def remove(self, value: Any) -> None:
        if self._write(CONNECT) is None:
            list.remove(self, value)
        else:
            del self[self._position_of(value)]

    def __bytes__(self) -> bytes:
        items = list(self)
        return "".join(items).encode("latin-1") if items and isinstance(items[0], str) else bytes(items)

    def _position_of(self, value: Any) -> int:
        contents: list[Any] = self._read(CONTENTS)
        position: int | None = self._read(POSITION, value)
        if position is None:
            return contents.index(value)
        return next((at for at in range(position) if contents[at] == value), position)


class LazyList(Lazy, ListView):
    __slots__ = ()
    _filled = ListView

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice):
            return read(self._wrapper, self._viewer, GET, index, None)
        if not self._is_indexed:
            return self._copy()[index]
        return [self._read(GET, at) for at in range(*index.indices(len(self)))]

    def __iter__(self) -> Iterator[Any]:
        if not self._is_indexed:
            yield from self._copy()
            return
        at = 0
        while at < len(self):
            yield self[at]
            at += 1

    def __radd__(self, other: Any) -> Any:
        return other + self._copy() if isinstance(other, list) else NotImplemented


class Numbers:
    __slots__ = ()

    def __array__(self: Any, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        array = self._read(ARRAY)
        # A snapshot goes on showing what it showed.
        if array is None or not (self._is_lazy or numpy.array_equal(array, self._copy(), equal_nan=True)):
            array = numpy.array(self._copy())
        return numpy.array(array, dtype) if copy else numpy.asarray(array, dtype)


class NumbersView(Numbers, ListView):
    __slots__ = ()


class LazyNumbers(Numbers, LazyList):
    __slots__ = ()
    _filled = NumbersView


class DictView(View, dict[Any, Any]):
    __slots__ = SLOTS
    _plain = dict

    def _first_items(self) -> Iterable[Any]:
        return ((key, self[key]) for key in itertools.islice(self, SHOWN_AT_EACH_END))

    def __setitem__(self, key: Any, value: Any) -> None:
        if (size := self._write(PUT, key, value)) is None:
            dict.__setitem__(self, key, value)
        else:
            growth = int(not dict.__contains__(self, key))
            self._follow(size, growth, lambda: dict.__setitem__(self, key, self._read(GET, key)))

    def __delitem__(self, key: Any) -> None:
        self.pop(key)

    def pop(self, key: Any, *default: Any) -> Any:
        if self._write(CONNECT) is None:
            return dict.pop(self, key, *default)
        value, size = self._write(POP, key)
        if value is NotImplemented:
            return {}.pop(key, *default)
        self._follow(size, -int(dict.__contains__(self, key)), lambda: dict.pop(self, key, None))
        return value

    def popitem(self) -> tuple[Any, Any]:
        if self._write(CONNECT) is None:
            return dict.popitem(self)
        key = dict.fromkeys(self._read(KEYS)).popitem()[0]
        return key, self.pop(key)

    def setdefault(self, key: Any, default: Any = None) -> Any:
        if self._write(CONNECT) is None:
            return dict.setdefault(self, key, default)
        if not self._read(HAS, key):
            self[key] = default
        elif key not in self:
            self._refill()
        return self._read(GET, key)

    def update(self, *others: Any, **named: Any) -> None:
        for key, value in dict(*others, **named).items():
            self[key] = value

    def __ior__(self, other: Any) -> Any:  # type: ignore[misc]
        self.update(other)
        return self


class LazyDict(Lazy, DictView):
    __slots__ = ()
    _filled = DictView

    def __getitem__(self, key: Any) -> Any:
        value = self._read(GET, key)
        if value is NotImplemented:
            raise KeyError(key)
        return value

    def get(self, key: Any, default: Any = None) -> Any:
        value = self._read(GET, key)
        return default if value is NotImplemented else value

    def __contains__(self, key: Any) -> bool:
        return self._read(HAS, key)  # type: ignore[no-any-return]

    def __iter__(self) -> Iterator[Any]:
        keys: list[Any] = self._read(KEYS)
        return iter(keys)

    def keys(self) -> Any:
        return dict.fromkeys(self).keys()


class SetChanges(View):
    __slots__ = ()
    _plain = set

    def _own(self) -> Any:
        """The set that holds the contents of a filled view."""
        return self

    def add(self, value: Any) -> None:
        if (size := self._write(PUT, value)) is None:
            set.add(self._own(), value)
        else:
            self._follow_one(size, set.add, value)

    def discard(self: Any, value: Any) -> None:
        if self._write(CONNECT) is None:
            set.discard(self._own(), value)
        else:
            self._follow_one(self._write(POP, value)[1], set.discard, value)

    def remove(self: Any, value: Any) -> None:
        is_there = value in self if self._write(CONNECT) is None else self._read(HAS, value)
        if not is_there:
            raise KeyError(value)
        self.discard(value)

    def _follow_one(self, size: int, change: Callable[[Any, Any], None], value: Any) -> None:
        if not self._is_lazy:
            change(self._own(), value)
            if len(self._own()) != size:
                self._refill()


class SetView(SetChanges, set[Any]):
    __slots__ = SLOTS


class LongSet(SetChanges):
    """No subclass of `set`, since Python's own functions would look inside it. `isinstance` takes it for one."""

    __slots__ = (*SLOTS, "__weakref__", "_contents")
    __hash__ = None  # type: ignore[assignment]
    _contents: set[Any] | None

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return set

    @property
    def _is_lazy(self) -> bool:  # type: ignore[override]
        return self._contents is None

    def _own(self) -> Any:
        return self._contents

    def _fill(self, contents: Any) -> None:
        self._contents = contents

    def _keep_snapshot(self, contents: Any) -> None:
        self._contents = contents

    def _copy(self) -> Any:
        return self._read(CONTENTS) if self._contents is None else set(self._contents)

    def _rewrite(self, name: str, *arguments: Any, **keywords: Any) -> Any:
        if self._write(CONNECT) is not None:
            return super()._rewrite(name, *arguments, **keywords)
        result = getattr(self._contents, name)(*map(plain, arguments))
        return self if result is self._contents else result

    def __len__(self) -> int:
        return self._read(SIZE) if self._contents is None else len(self._contents)

    def __contains__(self, value: Any) -> bool:
        return self._read(HAS, value) if self._contents is None else value in self._contents


def plain(value: Any) -> Any:
    """What a method of a plain container can look inside."""
    return value._copy() if issubclass(type(value), Lazy | LongSet) else value


def reading(name: str) -> Callable[..., Any]:
    def method(self: View, *arguments: Any) -> Any:
        return getattr(self._copy(), name)(*map(plain, arguments))

    return method


def reading_others(cls: Any, name: str) -> Callable[..., Any]:
    return lambda self, *arguments: getattr(cls, name)(self, *map(plain, arguments))


def rewriting(name: str) -> Callable[..., Any]:
    def method(self: View, *arguments: Any, **keywords: Any) -> Any:
        return self._rewrite(name, *map(plain, arguments), **keywords)

    return method


COMPARING = "__eq__ __ne__ __lt__ __le__ __gt__ __ge__"
SET_OPERATORS = "__or__ __and__ __sub__ __xor__ __ror__ __rand__ __rsub__ __rxor__"
SET_METHODS = "union intersection difference symmetric_difference issubset issuperset isdisjoint"
DERIVED_METHODS: list[tuple[Any, Callable[[str], Any], str]] = [
    (ListView, rewriting, "clear sort reverse __imul__"),
    (ListView, lambda name: reading_others(list, name), f"{COMPARING} __add__"),
    (LazyList, reading, f"{COMPARING} __add__ __mul__ __rmul__ __contains__ __reversed__ copy count index"),
    (DictView, rewriting, "clear"),
    (DictView, lambda name: reading_others(dict, name), "__eq__ __ne__"),
    (LazyDict, reading, "__eq__ __ne__ __or__ __ror__ __reversed__ copy items values"),
    (SetChanges, rewriting, "clear pop update difference_update intersection_update symmetric_difference_update"),
    (SetChanges, rewriting, "__ior__ __iand__ __isub__ __ixor__"),
    (LongSet, reading, f"{COMPARING} {SET_OPERATORS} {SET_METHODS} __iter__ copy"),
]
for view_class, make_method, method_names in DERIVED_METHODS:
    for method_name in method_names.split():
        setattr(view_class, method_name, make_method(method_name))
for view_class in (ListView, LazyList, NumbersView, LazyNumbers, DictView, LazyDict, SetView, LongSet):
    view_class.__name__ = view_class.__qualname__ = view_class._plain.__name__
    view_class.__module__ = "bindline"
abc.MutableSet.register(LongSet)


def view_maker(filled: Any, lazy: Any, empty: Any) -> Callable[..., Any]:
    def make(viewer: Any, wrapper: Any, contents: Any, is_indexed: bool, is_resizable: bool) -> Any:
        view = lazy() if contents is None else filled(contents)
        if contents is None:
            lazy._fill(view, empty)
        view._viewer, view._wrapper, view._is_indexed, view._is_resizable = (
            viewer,
            wrapper,
            is_indexed,
            is_resizable,
        )
        return view

    return make


list_view = view_maker(ListView, LazyList, [PLACEHOLDER])
numbers_view = view_maker(NumbersView, LazyNumbers, [PLACEHOLDER])
dict_view = view_maker(DictView, LazyDict, {PLACEHOLDER: PLACEHOLDER})
set_view = view_maker(SetView, LongSet, None)
