import datetime
from datetime import timedelta

import m
import pytest

s = m.standard


def test_expected():
    assert s.halve(4) == 2 and s.check(1) is None
    with pytest.raises(RuntimeError) as caught:
        s.halve(3)
    assert caught.value.args == ("odd",)
    with pytest.raises(IndexError, match="negative"):
        s.check(-1)


def test_containers_keep_repeats():
    assert s.same_map([("b", 1), ("a", 2), ("b", 3)]) == [("a", 2), ("b", 1), ("b", 3)]
    assert s.same_map({"a": 1}) == [("a", 1)]
    assert s.same_set([2, 1, 2]) == [1, 2, 2]
    assert s.prepend([1]) == [0, 1]


def test_initializer_lists():
    assert s.join(["a", "b" * 40]) == "a" + "b" * 40 and s.join([]) == ""
    assert s.count_true([[True, False], [True], []]) == 2


def test_a_weak_pointer_lives_as_long_as_its_object():
    child, parent = s.Node(), s.Node()
    assert child.parent is None
    child.parent = parent
    assert child.parent is parent and s.parent_of(child) == 5
    del parent
    assert child.parent is None and s.parent_of(child) == -1


def test_atomics():
    node = s.Node()
    node.visits += 2
    s.stopping = True
    assert (node.visits, s.visits_of(node), s.bump(1), s.is_stopping()) == (3, 3, 2, True)


def test_wide_integers():
    assert s.flipped(5) == 2**69 + 5
    assert s.negated(2**127 - 1) == 1 - 2**127 and s.negated(-5) == 5
    assert s.halved(2**128 - 1) == 2**127 - 1
    for function, value in [(s.flipped, 2**70), (s.flipped, -1), (s.negated, 2**127), (s.halved, -1)]:
        with pytest.raises(TypeError):
            function(value)


def test_views():
    assert s.upto(3) == [0, 1, 2] and s.Numbers().squares() == [1, 4, 9]


def test_any_period():
    assert s.frames_in(timedelta(seconds=2)) == 120 and s.frames(90) == timedelta(seconds=1.5)
    assert [s.frames_in(s.frames(count)) for count in range(-5, 6)] == list(range(-5, 6))
    assert s.weeks(2) == timedelta(14) and s.days_in(timedelta(3)) == 3
    assert s.years(1000) == 1000 * timedelta(days=365.2425)
    assert s.picoseconds_in(timedelta(microseconds=2)) == 2e6 and s.picoseconds(3 * 10**6) == timedelta(
        microseconds=3
    )
    assert s.next_day(datetime.datetime(2024, 2, 28, 12)).date() == datetime.date(2024, 2, 29)


def test_allocators():
    assert s.same_vector([1]) == [1] and s.same_text("é") == "é" and s.same_nested({1: [2]}) == {1: [2]}


def test_explicit_object_parameters_and_const_rvalues():
    counter = s.Counter()
    counter.add(2)
    assert (counter.read(), s.fixed_counter().read(), s.moved(counter)) == (2, 4, 2)
    with pytest.raises(TypeError, match="const"):
        s.fixed_counter().add(1)
