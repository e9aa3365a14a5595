"""Random operations on a container field, from Python and from C++, against plain Python values."""

import copy
import ctypes
import dataclasses
import gc
import itertools
import json

import numpy as np
from safety import containers as m
from seeds import run_seeds

FIELDS = [name.removeprefix("read_") for name in dir(m.Store) if name.startswith("read_")]
COUNTED_UP = {"plain", "rich"}


@dataclasses.dataclass(eq=False)
class Thing:
    """An object in the model. Like an element, it is copied when it is stored."""

    id: int
    count: int


def shown(value):
    """Either side's value, in one form."""
    if isinstance(value, Thing | m.Plain | m.Rich):
        if isinstance(value, m.Rich):
            assert value.name == f"name {value.id}" * (value.id % 4) and value.tags == [value.id]
        return "thing", value.id, value.count
    if isinstance(value, dict):
        return {key: shown(each) for key, each in value.items()}
    if isinstance(value, set):
        return set(value)
    return [shown(each) for each in value] if isinstance(value, list | tuple) else value


class Game:
    def __init__(self, random):
        self.random, self.numbers, self.store = random, itertools.count(1), m.Store()
        self.name = random.choice(FIELDS)
        self.container, self.element = self.name.split("_")
        self.keeper = m.Keeper()
        if random.random() < 0.3:
            self.keeper.set(self.store)
        # Pairs of what Python holds and what it should show.
        self.elements, self.snapshots, self.arrays = [], [], []
        self.model = None
        self.assign()

    def new(self):
        number = next(self.numbers)
        thing = Thing(number, number * 1000)
        plain = {"int": number, "bool": number % 3 == 0, "text": str(number) * 9, "row": [number, -number]}
        return {**plain, "pair": (number, thing)}.get(self.element, thing)

    def real(self, value):
        if isinstance(value, Thing) and self.element == "plain":
            return m.Plain(value.id, value.count)
        if isinstance(value, Thing):
            return m.Rich(f"name {value.id}" * (value.id % 4), value.id, value.count, [value.id])
        if isinstance(value, dict):
            return {key: self.real(each) for key, each in value.items()}
        return type(value)(map(self.real, value)) if isinstance(value, list | tuple | set) else value

    def view(self):
        if hasattr(self.store, f"access_{self.name}") and self.random.random() < 0.2:
            return self.call("access")
        return getattr(self.store, self.name)

    def call(self, verb, *arguments):
        return getattr(self.store, f"{verb}_{self.name}")(*arguments)

    def size(self):
        return self.random.choice([0, 1, 3, 3, 8, 8, 8, 130])

    def assign(self):
        self.model = self.fresh()
        setattr(self.store, self.name, self.real(self.model))

    def touch(self):
        self.store.touch()

    def count_up(self):
        self.store.count_up()
        for thing in self.things() if self.element in COUNTED_UP else []:
            thing.count += 1

    def things(self):
        return [self.thing_at(self.model, key) for key in self.keys()]

    def thing_at(self, container, key):
        return container[key][1] if self.element == "pair" else container[key]

    def has_elements(self):
        return self.element not in ("int", "bool", "text") and self.keys()

    def hold_element(self):
        if self.has_elements():
            key = self.random.choice(self.keys())
            self.elements.append((self.thing_at(self.view(), key), self.thing_at(self.model, key)))

    def drop_element(self):
        if self.elements:
            self.elements.pop(self.random.randrange(len(self.elements)))

    def change(self, element, model):
        if self.element == "row":
            element.append(next(self.numbers))
            model.append(element[-1])
        elif self.random.random() < 0.5:
            element.count = model.count = next(self.numbers) * 1000
        else:
            m.count_one(element)
            model.count += 1

    def write_to_held(self):
        if self.elements:
            self.change(*self.random.choice(self.elements))

    def write_to_element(self):
        if self.has_elements():
            key = self.random.choice(self.keys())
            self.change(self.thing_at(self.view(), key), self.thing_at(self.model, key))

    def hold_view(self):
        """Whatever comes next, it goes on showing these plain values, or these objects."""
        if self.element != "row":
            self.snapshots = [*self.snapshots[-2:], (self.view(), self.identities(self.model))]

    def identities(self, container):
        if self.element in ("int", "bool", "text"):
            return shown(container)
        return {key: self.thing_at(container, key).id for key in self.keys(container)}

    def check_held(self, element, model):
        if self.element == "row":
            # A row goes on showing what it showed. A write finds out where it is.
            element[0] = element[0]
            element, model = element[:2], model[:2]
        assert shown(element) == shown(model), (shown(element), shown(model))

    def check(self):
        assert shown(self.call("read")) == shown(self.model)
        for element, model in self.elements:
            self.check_held(element, model)
        if self.random.random() < 0.3:
            assert shown(self.view()) == shown(self.model)
            for view, expected in self.snapshots:
                assert self.identities(view) == expected
            for array in self.arrays:
                array.sum()

    COMMON = "assign touch count_up hold_element hold_element drop_element write_to_held write_to_element"

    def play(self):
        moves = self.random.choices(f"{self.COMMON} {self.MOVES}".split(), k=40)
        for done, move in enumerate(moves, 1):
            try:
                getattr(self, move)()
                self.check()
            except Exception as error:
                raise AssertionError(f"{self.name}, after {' '.join(moves[:done])}") from error
        self.store = self.keeper = None
        gc.collect(0)
        for element, model in self.elements:
            self.check_held(element, model)


class Fixed(Game):
    MOVES = "put swap shuffle sort read hold_view hold_array"

    def fresh(self):
        return [self.new() for _ in range(4)]

    def keys(self, container=None):
        return range(len(self.model if container is None else container))

    def position(self):
        return self.random.randrange(-len(self.model), len(self.model))

    def put(self):
        if self.model:
            at, value = self.position(), self.new()
            self.view()[at], self.model[at] = self.real(value), value

    def exchange(self, change):
        change(self.view())
        change(self.model)

    def swap(self):
        def change(each):
            each[one], each[other] = each[other], each[one]

        if self.model:
            one, other = self.position(), self.position()
            self.exchange(change)

    def shuffle(self):
        seed = self.random.random()
        self.exchange(lambda each: type(self.random)(seed).shuffle(each))

    def sort(self):
        self.exchange(lambda each: each.sort(key=lambda one: str(shown(one)), reverse=True))

    def read(self):
        view = self.view()
        assert isinstance(view, list) and len(view) == len(self.model) and len(repr(view)) >= 2
        assert shown(view[1::2]) == shown(self.model[1::2]) and shown([*reversed(view)]) == shown(self.model[::-1])
        assert shown([] + view + view) == shown(self.model * 2) == shown(copy.copy(view) * 2)
        if self.element in ("int", "bool", "text", "row"):
            assert view == self.model == json.loads(json.dumps(view)) == view
        for element, model in self.elements if self.element in COUNTED_UP else []:
            assert (element in view) == (model in self.model)

    def hold_array(self):
        if self.name in ("vector_int", "array_int") and self.model:
            self.snapshots.clear()
            self.arrays.append(np.asarray(self.view()))
            self.arrays[-1][0] = self.model[0] = next(self.numbers)


class StandardArray(Fixed):
    MOVES = f"{Fixed.MOVES} reverse_in_cxx"

    def reverse_in_cxx(self):
        self.call("reverse")
        self.model.reverse()


class Sequence(StandardArray):
    MOVES = f"{StandardArray.MOVES} append append insert pop remove extend cut push_in_cxx drop_in_cxx"

    def fresh(self):
        return [self.new() for _ in range(self.size())]

    def append(self):
        self.model.append(self.new())
        self.view().append(self.real(self.model[-1]))

    def insert(self):
        at, value = self.random.randrange(-10, 10), self.new()
        self.view().insert(at, self.real(value))
        self.model.insert(at, value)

    def pop(self):
        if self.model:
            at = self.position()
            assert shown(self.view().pop(at)) == shown(self.model.pop(at))

    def remove(self):
        if self.model:
            at = self.position()
            self.view().remove(self.view()[at])
            self.model.remove(self.model[at])

    def extend(self):
        more = self.fresh()[:5]
        setattr(self.store, self.name, getattr(self.store, self.name).__iadd__(self.real(more)))
        self.model += more

    def cut(self):
        more = self.fresh()[:2]
        self.view()[1:3], self.model[1:3] = self.real(more), more

    def push_in_cxx(self):
        more = self.fresh()
        self.call("push", self.real(more))
        self.model[:0] = more

    def drop_in_cxx(self):
        self.call("drop")
        del self.model[:1]


class Map(Game):
    MOVES = "put put pop update clear read hold_view push_in_cxx drop_in_cxx"

    def fresh(self):
        return {key: self.new() for key in self.random.sample(range(200), self.size())}

    def keys(self, container=None):
        return list(self.model if container is None else container)

    def key(self):
        return self.random.choice([*self.model, self.random.randrange(200)])

    def put(self):
        key, value = self.key(), self.new()
        self.view()[key], self.model[key] = self.real(value), value

    def pop(self):
        key = self.key()
        assert shown(self.view().pop(key, None)) == shown(self.model.pop(key, None))

    def update(self):
        more = self.fresh()
        self.view().update(self.real(more))
        self.model.update(more)

    def clear(self):
        self.view().clear()
        self.model.clear()

    def read(self):
        view, key = self.view(), self.key()
        assert isinstance(view, dict) and (key in view) == (key in self.model) and "x" not in view
        assert shown(view.get(key)) == shown(self.model.get(key)) and view.keys() == self.model.keys()
        assert shown(dict(view)) == shown({**view}) == shown({} | view) == shown(self.model)
        if self.element in ("int", "row"):
            assert json.dumps(view, sort_keys=True) == json.dumps(self.model, sort_keys=True) and self.model == view

    def push_in_cxx(self):
        more = self.fresh()
        self.call("push", self.real(more))
        self.model = more | self.model

    def drop_in_cxx(self):
        key = self.key()
        self.call("drop", key)
        self.model.pop(key, None)


class Set(Game):
    MOVES = "add add discard combine read hold_view push_in_cxx"

    def fresh(self):
        return set(self.random.sample(range(200), self.size()))

    def add(self):
        value = self.random.randrange(200)
        self.view().add(value)
        self.model.add(value)

    def discard(self):
        value = self.random.choice([*self.model, 7])
        self.view().discard(value)
        self.model.discard(value)

    def combine(self):
        name, other = self.random.choice(["__ior__", "__iand__", "__isub__", "__ixor__", "update"]), self.fresh()
        getattr(self.view(), name)(other)
        getattr(self.model, name)(other)

    def read(self):
        view, other = self.view(), self.fresh()
        assert isinstance(view, set) and view == self.model == frozenset(view) and (5 in view) == (5 in self.model)
        assert other | view == other.union(view) == view | other == self.model | other

    def push_in_cxx(self):
        more = self.fresh()
        self.call("push", more)
        self.model |= more


class Slot(Game):
    MOVES = "assign drop_in_cxx"

    def fresh(self):
        return self.new() if self.random.random() < 0.8 else None

    def keys(self):
        return [0] if self.model else []

    def thing_at(self, container, _):
        return container

    def drop_in_cxx(self):
        self.call("drop")
        # What a `unique_ptr` held cannot be copied beforehand, so it raises.
        for element, _ in (each for each in self.elements if self.container == "box" and each[1] is self.model):
            try:
                shown(element)
            except ValueError:
                continue
            raise AssertionError("an object that C++ has deleted was read")
        self.elements = [each for each in self.elements if self.container != "box" or each[1] is not self.model]
        self.model = None


GAMES = {"array": StandardArray, "carray": Fixed, "map": Map, "hash": Map, "set": Set, "hashset": Set}


def play(random):
    state = random.getstate()
    container = random.choice(FIELDS).split("_")[0]
    random.setstate(state)
    {**GAMES, "optional": Slot, "box": Slot}.get(container, Sequence)(random).play()


run_seeds(play, 150)
gc.collect()
assert m.Census.alive == 0
# Python frees little of its own at exit, so the sanitizer is asked while all that is still reachable.
assert ctypes.CDLL(None).__lsan_do_recoverable_leak_check() == 0
