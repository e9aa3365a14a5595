import copy
import gc
import io

import m
import numpy as np
import pytest


class Doubled(m.Counted):
    def get(self):
        return 2 * self.value


@pytest.fixture
def no_leak():
    before = m.Counted.alive
    yield
    gc.collect()
    assert m.Counted.alive == before


def test_what_a_method_returns_keeps_its_object(no_leak):
    nodes = [m.Chain(3).first().next(), m.Chain(3).all()[1], m.head_of(m.Chain(3)).next(), list(m.Chain(3))[1]]
    payload, cursor, cells = m.Chain(3).first().next().payload, m.Chain(3).cursor().next(), m.Grid().cells
    gc.collect()
    assert [node.payload.value for node in nodes] == [1, 1, 1, 1]
    assert (payload.value, cursor.value(), cells.sum()) == (1, 1, 10)


def test_a_long_walk_builds_no_chain_of_wrappers(no_leak):
    node, steps = m.Chain(100_000).first(), 0
    while node := node.next():
        steps += 1
    assert steps == 99_999


def test_an_object_given_its_own_part_is_still_freed(no_leak):
    chain = m.Chain(2)
    chain.prefer(chain.first())


def test_pointers_given_to_an_object_are_kept(no_leak):
    watcher, station = m.Watcher(), m.Station()
    watcher.watch(Doubled(4))
    watcher.text = "".join(["made ", "now"])
    watcher.samples = np.array([2.5])
    station.get().watch(m.Counted(6))
    twin = copy.copy(watcher)
    del watcher
    gc.collect()
    assert (twin.read(), twin.text, twin.sample(), station.get().read()) == (8, "made now", 2.5, 6)


def test_references_given_to_a_constructor_are_kept(no_leak):
    reader, piece, scanner = m.Reader(m.Counted(3)), m.Slice("x" * 100), m.Scanner(io.StringIO("1 2"))
    gc.collect()
    assert (reader.read(), piece.str(), scanner.next(), scanner.next()) == (3, "x" * 100, 1, 2)


def test_a_reference_to_a_default_argument(no_leak):
    assert m.larger(m.Counted(1)).value == 5


def test_smart_pointers_keep_python_subclasses(no_leak):
    owner = m.Owner()
    owner.shared = Doubled(1)
    owner.take(Doubled(10))
    gc.collect()
    assert owner.total() == 22
    back = owner.give()
    assert (type(back), owner.total(), m.make_shared_counted(4).value) == (Doubled, 2, 4)


def test_an_object_given_away_cannot_be_used(no_leak):
    given = m.Counted(1)
    m.Owner().take(given)
    with pytest.raises(ValueError, match="disowned"):
        given.get()


def test_a_stored_callable_is_kept(no_leak):
    owner = m.Owner()
    owner.callback = m.Counted(7).get
    gc.collect()
    assert owner.callback() == 7


def test_a_pointer_given_to_a_setter_function_is_kept():
    m.set_global(Doubled(4))
    gc.collect()
    assert m.read_global() == 8
