"""The methods of an opaque vector or map that follow from its basic ones."""

import copy
from collections import abc
from typing import Any


def has_items(self: Any) -> bool:
    return len(self) > 0


def complete_vector(scope: Any, cls: Any) -> None:
    construct, get = cls.__init__, cls.__getitem__
    put, erase = getattr(cls, "__setitem__", None), getattr(cls, "__delitem__", None)

    def places(self: Any, key: slice) -> range:
        return range(*key.indices(len(self)))

    def __init__(self: Any, elements: abc.Iterable[Any] = (), /) -> None:
        construct(self)
        extend(self, elements)

    # The keywords are those of the other binding library.
    def extend(self: Any, L: abc.Iterable[Any]) -> None:
        # An element of the vector itself would move as that grows.
        for item in [copy.copy(each) for each in L] if L is self else L:
            self.append(item)

    def __getitem__(self: Any, key: Any) -> Any:
        return cls(get(self, at) for at in places(self, key)) if isinstance(key, slice) else get(self, key)

    def __setitem__(self: Any, key: Any, value: Any) -> None:
        if put is None:
            raise TypeError("its elements cannot be assigned")
        pairs = zip(places(self, key), cls(value), strict=True) if isinstance(key, slice) else [(key, value)]
        for at, item in list(pairs):
            put(self, at, item)

    def __delitem__(self: Any, key: Any) -> None:
        if erase is None:
            raise TypeError("its elements cannot be moved")
        for at in sorted(places(self, key), reverse=True) if isinstance(key, slice) else [key]:
            erase(self, at)

    def pop(self: Any, i: int = -1) -> Any:
        item = copy.copy(get(self, i))
        del self[i]
        return item

    def remove(self: Any, x: Any) -> None:
        del self[list(self).index(x)]

    def count(self: Any, x: Any) -> int:
        return list(self).count(x)

    def __eq__(self: Any, other: Any) -> Any:
        return list(self) == list(other) if isinstance(other, (cls, list, tuple)) else NotImplemented

    def __repr__(self: Any) -> str:
        return f"{cls.__name__}{list(self)}"

    for method in (__init__, extend, __getitem__, __setitem__, __delitem__, pop, remove, count, __eq__, __repr__):
        setattr(cls, method.__name__, method)
    for name in ("__iter__", "__contains__"):
        setattr(cls, name, getattr(abc.Sequence, name))
    cls.__hash__, cls.__bool__ = None, has_items


def complete_map(scope: Any, cls: Any) -> None:
    for name, view in (("keys", abc.KeysView), ("values", abc.ValuesView), ("items", abc.ItemsView)):
        setattr(cls, name, getattr(abc.Mapping, name))
        setattr(scope, view.__name__, view)
    cls.__bool__ = has_items
    cls.__repr__ = lambda self: f"{cls.__name__}{dict(self.items())}"
