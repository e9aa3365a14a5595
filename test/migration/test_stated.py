import copy
import gc
import inspect
import pickle
import weakref

import m
import pytest


class Clash(Exception):
    pass


def test_the_module_has_its_docstring_and_attributes():
    assert (m.__doc__, m.VERSION, m.Grid().cell) == ("An existing API.", "1.2", 0)


def test_defaults_and_names_are_the_configs():
    assert m.inner.walk() == 2
    assert m.query() == "10 1  2 3 cosine"
    assert m.query(count=1, limit=2, space="l2") == "1 0  2 3 euclid"
    assert inspect.signature(m.query).parameters["count"].default == 10


def test_strings_stand_for_enumerators_and_numbers():
    assert (m.name_of("l2"), m.name_of(m.Space.Cosine), m.level_of("High")) == ("euclid", "cosine", 9)
    assert (m.weigh(), m.weigh("strong"), m.weigh(3)) == (0.5, 1000, 3)
    with pytest.raises(ValueError, match="space must be one of 'l2', 'cosine', and not 'l1'"):
        m.name_of("l1")
    with pytest.raises(TypeError):
        m.name_of(None)


def test_factories_construct():
    class Mine(m.Index):
        pass

    assert (m.Index(3).dim(), m.Index("four").dim(), Mine(2).dim()) == (3, 4, 2)
    with pytest.raises(ValueError, match="null"):
        m.Index(0)


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_an_object_is_pickled_as_its_state(protocol):
    assert pickle.loads(pickle.dumps(m.Index(5), protocol)).dim() == 5
    with pytest.raises((TypeError, ValueError)):
        m.Index.__getstate__(None)


def test_one_conversion_or_protocol_is_switched_off():
    assert (m.length(2), m.length(m.Metres("3")), m.exact(True)) == (2, 3, 1)
    for call in (lambda: m.length("3"), lambda: m.exact(1), lambda: copy.copy(m.Metres(1))):
        with pytest.raises(TypeError):
            call()


def test_copies_of_a_handle_are_one_object():
    a, b = m.Node(1), m.Node(1)
    edge = m.connect(a, b)
    assert a is not b
    found = [edge.start(), edge.from_, edge.both()[0], edge.end(), edge.to, edge.via[0]]
    assert list(map(id, found)) == [id(a)] * 3 + [id(b)] * 3
    one = m.ticket(1, 2)
    assert m.ticket(1, 2) is one and m.ticket(1, 3) is not one
    with pytest.raises(AttributeError):
        one.seat = 9


def test_a_handle_outlives_its_python_object():
    edge = m.connect(m.Node(1), m.Node(2))
    start = edge.start()
    del edge
    assert start.id() == 1


def test_a_subclass_object_comes_back_as_itself():
    class Mine(m.Node):
        pass

    mine = Mine(1)
    mine.note = 2
    assert m.connect(mine, mine).start() is mine and vars(mine) == {"note": 2}


def test_a_handle_carries_attributes_that_the_collector_sees():
    node = m.Node(1)
    node.colour, node.itself = "red", node
    assert m.connect(node, node).end().colour == "red"
    del node.colour
    assert list(vars(node)) == ["itself"] and not hasattr(node, "colour")
    watched = weakref.ref(node)
    del node
    gc.collect()
    assert watched() is None
    with pytest.raises(AttributeError):
        m.Vec().colour = 1


def test_exceptions_are_raised_as_the_config_says():
    node = m.Node(1)
    with pytest.raises(KeyError, match="lost"):
        m.lose()
    with pytest.raises(Clash) as caught:
        m.clash(node)
    assert caught.value.args[0] is node and caught.value.args[1] == 7
    with pytest.raises(LookupError, match="past the end") as caught:
        m.overrun()
    assert caught.type is LookupError
