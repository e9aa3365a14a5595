import copy
import io
import json
import os
import pickle

import numpy as np
import pytest
from safety import values as m


def test_changes_to_containers_reach_cxx():
    shape = m.Shape(rows=[[1]])
    shape.numbers += [3, 1]
    shape.numbers.insert(0, 2)
    shape.numbers.sort()
    assert shape.numbers.pop() == 3
    shape.linked.extend([4, 5])
    del shape.linked[0]
    shape.pair[1] = 6
    shape.rows[0].append(7)
    shape.groups.setdefault("a", []).append(8)
    shape.groups["b"] = [0]
    del shape.groups["b"]
    shape.ids.add(9)
    shape.ids |= {10}
    shape.names[0] = "n"
    m.Shape.all.append(11)
    read = [shape.numbers, shape.linked, shape.pair, shape.rows, shape.groups, shape.ids, shape.names, m.Shape.all]
    assert read == [[1, 2], [5], [0, 6], [[1, 7]], {"a": [8]}, {9, 10}, ["n", ""], [11]]


def test_changes_to_elements_reach_cxx():
    shape = m.Shape(points=[m.Point(2), m.Point(1)], centre=m.Point())
    first = shape.points[0]
    shape.points[0].y = 5
    first.tags.append(6)
    shape.centre.x = 7
    points = shape.points
    last = points[1]
    points.sort(key=lambda point: point.x)
    last.y = 8
    assert [(each.x, each.y, each.tags) for each in shape.points] == [(1, 8, []), (2, 5, [6])]
    assert shape.centre.x == 7


def test_an_element_that_was_removed_writes_to_no_other():
    shape = m.Shape(points=[m.Point(1), m.Point(2), m.Point(3)])
    first = shape.points[0]
    shape.drop_first_point()
    first.x = 10
    shape.points.pop(0).x = 20
    assert [each.x for each in shape.points] == [3]


def test_a_held_list_loses_no_change_that_cxx_made():
    shape = m.Shape()
    numbers = shape.numbers
    shape.add(1)
    numbers.append(2)
    assert numbers == shape.numbers == [1, 2]


def test_a_field_is_still_a_list():
    shape = m.Shape(numbers=[1], ids={2})
    old = shape.numbers
    assert isinstance(old, list) and (json.dumps(old), repr(shape.ids)) == ("[1]", "{2}")
    assert {type(each) for each in [copy.copy(old), pickle.loads(pickle.dumps(old)), old[:], old + []]} == {list}
    shape.numbers = []
    old.append(2)
    assert (old, shape.numbers) == ([1, 2], [])


def test_a_change_that_cxx_cannot_take_raises():
    shape = m.Shape()
    for change in [
        lambda: shape.numbers.append("x"),
        lambda: shape.pair.append(1),
        lambda: shape.frozen().numbers.append(1),
    ]:
        with pytest.raises(TypeError):
            change()
    assert (shape.numbers, shape.pair) == ([], [0, 0])


def test_nothing_narrows():
    shape = m.Shape()
    for name, value in [("count", np.float32(2.5)), ("count", 2**40), ("numbers", [np.float32(2.5)])]:
        with pytest.raises(TypeError):
            setattr(shape, name, value)
    assert (int(m.Wide()), float(m.Wide())) == (1 << 40, 0.1)
    assert [m.which(each) for each in (0.1, "a", 3, True, np.float32(2), np.int8(1))] == [1, 3, 4, 5, 1, 4]


def test_no_method_moves_from_a_held_object():
    box = m.Box()
    assert (box.get(), box.text) == ("full", "full")


def test_text_keeps_its_bytes():
    assert m.echo([b"a\xff", "b\udcfe"]) == ["a\udcff", "b\udcfe"]
    assert m.same(m.same(b"c\xff")) == "c\udcff"


def pipe(mode, **options):
    readable, writable = os.pipe()
    os.write(writable, "1 22 é".encode())
    os.close(writable)
    return open(readable, mode, **options)


@pytest.mark.parametrize(
    "make", [lambda: io.StringIO("1 22 é"), lambda: io.BytesIO("1 22 é".encode()), lambda: pipe("rb")]
)
def test_a_file_is_left_where_cxx_stopped(make):
    with make() as file:
        assert (m.read_int(file), m.read_int(file)) == (1, 22)
        assert file.read() in (" é", " é".encode())


def test_a_file_that_cannot_look_ahead_loses_nothing_between_calls():
    with pipe("r", encoding="utf-8") as file:
        assert (m.read_int(file), m.read_int(file), file.read()) == (1, 22, "é")


def test_cxx_can_seek():
    file = io.BytesIO(b"x" * 1000)
    assert (m.size_of(file), file.tell()) == (1000, 1)


def test_an_object_reads_on_after_its_file_was_closed():
    with io.StringIO("1 2") as file:
        scanner = m.Scanner(file)
    assert (scanner.next(), scanner.next()) == (1, 2)


def test_an_error_in_a_file_is_raised():
    file = io.StringIO("1")
    file.close()
    with pytest.raises(ValueError, match="closed"):
        m.read_int(file)


def test_iteration_raises_only_if_the_container_changed():
    ring = m.Ring()
    assert [each + ring.touch() for each in ring] == [1, 2, 3]
    with pytest.raises(RuntimeError, match="changed during iteration"):
        for each in ring:
            if each == 2:
                ring.replace_second()
