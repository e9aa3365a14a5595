"""A container field is a list, dict or set that writes each change through to C++.

Its elements are copies, since C++ may move the originals at any time. A copy has a link, which says where it came from.
"""

import weakref
from collections.abc import Callable, Iterable
from typing import Any

# The operations of `ItemUse` in containers.hpp.
SIZE, HAS, GET, PUT, APPEND, ERASE = range(6)

# Set by containers.hpp: `link(wrapper, link)`, `link_of(wrapper)` and `reassign(wrapper, source)`.
native: Any = None


class Link:
    """A place in C++ that holds a value."""

    __slots__ = ("__weakref__", "deep", "order")

    def __init__(self, deep: bool) -> None:
        # Whether its elements can themselves be changed.
        self.deep = deep
        # Counts the changes that may have moved its elements.
        self.order = 0

    def alive(self) -> bool:
        raise NotImplementedError

    def load(self) -> Any:
        raise NotImplementedError

    def store(self, value: Any) -> None:
        raise NotImplementedError

    def item(self, operation: int, key: Any = None, value: Any = None) -> Any:
        whole = self.load()
        if operation == SIZE:
            return len(whole)
        if operation == HAS:
            return key in whole
        if operation == GET:
            return whole[key]
        whole = list(whole) if isinstance(whole, tuple) else whole
        if operation == PUT:
            whole[key] = value
        elif operation == APPEND:
            whole.append(value)
        else:
            del whole[key]
        return self.store(whole)

    def refresh(self, wrapper: Any) -> None:
        if self.alive():
            native.reassign(wrapper, self.load())

    def commit(self, wrapper: Any) -> None:
        if self.alive():
            self.store(wrapper)


class Field(Link):
    """A field or variable. `owner` holds the object, if there is one."""

    __slots__ = ("accessors", "assigned", "owner")

    def __init__(self, accessors: "Accessors", owner: tuple[Any, ...]) -> None:
        super().__init__(accessors.deep)
        self.accessors, self.owner, self.assigned = accessors, owner, False

    def alive(self) -> bool:
        return not self.assigned

    def load(self) -> Any:
        return self.accessors.read(*self.owner)

    def store(self, value: Any) -> None:
        if self.accessors.write is None:
            raise TypeError("this container is read-only in C++; change a copy of it")
        self.accessors.write(*self.owner, value)

    def item(self, operation: int, key: Any = None, value: Any = None) -> Any:
        direct = self.accessors.change_item if operation >= PUT else self.accessors.read_item
        return direct(*self.owner, operation, key, value) if direct else super().item(operation, key, value)


class Element(Link):
    """`size` is that of the sequence when the element was read, or `None` in a dict."""

    __slots__ = ("key", "parent", "parent_order", "size")

    def __init__(self, parent: Link, key: Any, size: int | None) -> None:
        self.deep, self.order = True, 0
        self.parent, self.parent_order, self.key, self.size = parent, parent.order, key, size

    def alive(self) -> bool:
        parent = self.parent
        if parent.order != self.parent_order or not parent.alive():
            return False
        return bool(parent.item(HAS, self.key) if self.size is None else parent.item(SIZE) >= self.size)

    def load(self) -> Any:
        return self.parent.item(GET, self.key)

    def store(self, value: Any) -> None:
        self.parent.item(PUT, self.key, value)


def linked(value: Any, link: Link) -> Any:
    """A value that was just read from `link`, made to write back to it."""
    kind = type(value)
    if kind is tuple:
        return tuple(element(each, link, at, len(value)) for at, each in enumerate(value))
    if kind not in LIVE:
        if link.deep:
            native.link(value, link)
        return value
    made = LIVE[kind]()
    made._link = link
    made._fill(value)
    return made


def element(value: Any, parent: Link, key: Any, size: int | None) -> Any:
    return linked(value, Element(parent, key, size)) if parent.deep and type(value) not in SCALARS else value


def link_of(value: Any) -> Any:
    return value._link if isinstance(value, Live) else native.link_of(value)


def unlink(value: Any) -> Any:
    if isinstance(link := link_of(value), Element):
        link.parent_order = -1
    return value


class Live:
    _link: Link | None = None
    _plain: Any

    def _target(self) -> Link | None:
        """Once the field has been assigned or the element removed, this is an ordinary container."""
        return self._link if self._link and self._link.alive() else None

    def _fill(self, values: Any) -> None:
        self._plain.clear(self)
        self._plain.update(self, values)

    def _rewrite(self, link: Link, change: Callable[[Any], Any]) -> Any:
        values = link.load()
        result = change(values)
        link.store(values)
        self._fill(link.load())
        return self if result is values else result

    def __reduce_ex__(self, _protocol: Any) -> tuple[Any, ...]:
        return self._plain, (self._plain(self),)

    def __repr__(self) -> str:
        return repr(self._plain(self))


class LiveList(Live, list[Any]):
    _plain = list

    def _target(self) -> Link | None:
        link = super()._target()
        if link and link.item(SIZE) != len(self):
            self._fill(link.load())
        return link

    def _fill(self, values: Any) -> None:
        if self._link and self._link.deep:
            values = [element(each, self._link, at, len(values)) for at, each in enumerate(values)]
        list.__setitem__(self, slice(None), values)

    def _rewrite(self, link: Link, change: Callable[[Any], Any]) -> Any:
        values = link.load()
        # The objects that Python holds keep their identity, and move with their elements.
        held = {}
        for at, each in enumerate(self if link.deep else ()):
            own = native.link_of(each)
            if own and own.parent_order == link.order and own.key == at:
                native.reassign(each, values[at])
                values[at] = held[id(each)] = each
        result = change(values)
        link.store(values)
        link.order += 1
        self._fill([held.pop(id(old), new) for old, new in zip(values, link.load(), strict=True)])
        return self if result is values else result

    def _read(self, link: Link, at: int, size: int) -> Any:
        return element(link.item(GET, at), link, at, size)

    def append(self, value: Any) -> None:
        if link := self._target():
            link.item(APPEND, None, value)
            value = self._read(link, len(self), len(self) + 1)
        list.append(self, value)

    def extend(self, values: Iterable[Any]) -> None:
        link = self._link
        if not (isinstance(link, Field) and link.accessors.change_item):
            return rewriting(list, "extend")(self, list(values))  # type: ignore[no-any-return]
        for value in list(values):
            self.append(value)
        return None

    def __iadd__(self, values: Iterable[Any]) -> Any:  # type: ignore[misc]
        self.extend(values)
        return self

    def __setitem__(self, index: Any, value: Any) -> None:
        link = self._target()
        if not link or isinstance(index, slice):
            return rewriting(list, "__setitem__")(self, index, value)  # type: ignore[no-any-return]
        old, at = self[index], range(len(self))[index]
        link.item(PUT, at, value)
        if old is not value:
            unlink(old)
            list.__setitem__(self, at, self._read(link, at, len(self)))
        return None

    def pop(self, index: Any = -1) -> Any:
        link = self._target()
        if not link or link.deep or not self:
            return rewriting(list, "pop")(self, index)
        at = range(len(self))[index]
        value = link.item(GET, at)
        link.item(ERASE, at)
        list.__delitem__(self, at)
        return value


class LiveDict(Live, dict[Any, Any]):
    _plain = dict

    def _fill(self, values: Any) -> None:
        if self._link and self._link.deep:
            values = {key: element(each, self._link, key, None) for key, each in values.items()}
        super()._fill(values)

    def __setitem__(self, key: Any, value: Any) -> None:
        if link := self._target():
            link.item(PUT, key, value)
            if self.get(key) is not value:
                unlink(self.get(key))
                value = element(link.item(GET, key), link, key, None)
        dict.__setitem__(self, key, value)

    def __delitem__(self, key: Any) -> None:
        self.pop(key)

    def pop(self, key: Any, *default: Any) -> Any:
        link = self._target()
        if not link or key not in self or not link.item(HAS, key):
            return rewriting(dict, "pop")(self, key, *default)
        value = link.item(GET, key)
        link.item(ERASE, key)
        unlink(dict.pop(self, key))
        return value

    def setdefault(self, key: Any, default: Any = None) -> Any:
        if link := self._target():
            if not link.item(HAS, key):
                link.item(PUT, key, default)
            if key not in self:
                default = element(link.item(GET, key), link, key, None)
        return dict.setdefault(self, key, default)


class LiveSet(Live, set[Any]):
    _plain = set

    def add(self, value: Any) -> None:
        link = self._target()
        if not (isinstance(link, Field) and link.accessors.change_item):
            return rewriting(set, "add")(self, value)  # type: ignore[no-any-return]
        link.item(APPEND, None, value)
        return set.add(self, value)


def rewriting(plain: type, name: str) -> Callable[..., Any]:
    """The method of a plain container, made to change the whole C++ container."""
    method = getattr(plain, name)

    def run(self: Live, *arguments: Any, **keywords: Any) -> Any:
        link = self._target()
        if not link:
            return method(self, *arguments, **keywords)
        return self._rewrite(link, lambda values: method(values, *arguments, **keywords))

    return run


LIVE: dict[type, Any] = {list: LiveList, dict: LiveDict, set: LiveSet}
SCALARS = frozenset([bool, int, float, complex, str, bytes, type(None)])
REWRITING = {
    list: "insert remove clear sort reverse __delitem__ __imul__",
    dict: "clear popitem update __ior__",
    set: "clear discard pop remove update difference_update intersection_update symmetric_difference_update"
    " __ior__ __iand__ __isub__ __ixor__",
}
for plain_type, names in REWRITING.items():
    LIVE[plain_type].__name__ = LIVE[plain_type].__qualname__ = plain_type.__name__
    for method_name in names.split():
        setattr(LIVE[plain_type], method_name, rewriting(plain_type, method_name))


class Accessors:
    """The getter and setter of one field or variable."""

    def __init__(self, read: Any, write: Any, read_item: Any, change_item: Any, deep: bool) -> None:
        self.read, self.write, self.read_item, self.change_item, self.deep = (
            read,
            write,
            read_item,
            change_item,
            deep,
        )
        # By object: the link that all values read from its field share.
        self.links: weakref.WeakValueDictionary[tuple[int, ...], Field] = weakref.WeakValueDictionary()

    def get(self, *owner: Any) -> Any:
        value = self.read(*owner)
        if type(value) in SCALARS:
            return value
        key = tuple(map(id, owner))
        link = self.links.get(key)
        if link is None:
            link = self.links[key] = Field(self, owner)
        return linked(value, link)

    def set(self, *owner_and_value: Any) -> None:
        *owner, value = owner_and_value
        key = tuple(map(id, owner))
        link = self.links.get(key)
        self.write(*owner_and_value)
        # `x.items += more` assigns the field's own value to it.
        if link is not None and link_of(value) is not link:
            link.assigned = True
            del self.links[key]
