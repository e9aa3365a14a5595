"""Both plain targets, on features.hpp."""

import array
import copy
import gc
import pickle

import m
import numpy
import pytest


def test_constants_and_enums():
    assert (m.LIMIT, m.ratio, m.rank(), m.rank(m.Tint.red)) == (40, 0.5, 4, 0)
    assert int(m.may_read | m.may_run) == 5
    assert not m.Tint.red and m.Tint.green


def test_a_struct_is_a_value():
    point = m.Point(1, y=2)
    assert -(point + point * 2) == m.Point(-3, -6)
    assert point != 1
    assert repr(point) == "Point(x=1.0, y=2.0)"
    assert pickle.loads(pickle.dumps(point)) == copy.copy(point) == m.Point(point) == point
    assert m.Point.__doc__ == "A point in the plane."
    with pytest.raises(TypeError):
        hash(point)


def test_a_constructor_converts():
    assert (m.width("four"), str(m.Label("a"))) == (4, "<a>")


def test_fields_are_checked():
    packed = m.Packed()
    packed.level, packed.name, packed.weights[1] = 7, "abc", 2.5
    with pytest.raises(OverflowError):
        packed.level = 8
    with pytest.raises(ValueError):
        packed.name = "abcde"
    assert (packed.level, packed.name, list(packed.weights)) == (7, "abc", [0, 2.5])


def test_overloads_and_defaults():
    assert [m.kind(each) for each in (True, 1, 1.5, "a")] == ["bool", "int", "double", "text"]
    assert (m.greet(), m.greet(name="you")) == ("hello world", "hello you")
    assert m.twice(2**62) == 2**63
    with pytest.raises(TypeError):
        m.twice(-1)


def test_outputs_and_the_standard_library():
    assert m.parse("7") == (True, 7)
    assert (m.lookup({"a": 1}, "a"), m.lookup({}, "a")) == (1, None)
    assert m.apply(lambda value: value * 3, 2) == 18


def test_a_buffer_is_held_against_its_count_and_its_type():
    assert m.total(numpy.array([1.0, 2.0]), 2) == m.total(array.array("d", [3]), 1) == 3
    with pytest.raises(ValueError, match="values is too short"):
        m.total(numpy.array([1.0]), 2)
    with pytest.raises(TypeError):
        m.total(numpy.array([1, 2], dtype=numpy.int32), 1)
    data = bytearray(3)
    m.fill(data, 2)
    assert data == b"\1\2\0"
    with pytest.raises((TypeError, BufferError)):
        m.fill(b"abc", 3)
    with pytest.raises(ValueError):
        m.fill(None, 1)


def test_an_exception_has_its_class():
    with pytest.raises(m.Failure, match="it broke") as caught:
        m.fail()
    assert isinstance(caught.value, RuntimeError)


def test_python_overrides():
    class Disc(m.Shape):
        def area(self):
            return 3.0

        def move(self, point):
            super().move(point)
            point.x += 10

    scene = m.Scene()
    scene.add(Disc())
    scene.add(m.make_square(2))
    gc.collect()
    assert (scene.area(), m.moved(Disc()), m.moved(m.Square(1))) == (7, 11, 1)
    assert type(m.make_square(1)) is m.Square


def test_an_argument_lives_as_long_as_its_keeper():
    gc.collect()
    before, scene = m.alive(), m.Scene()
    scene.add(m.Square(2))
    scene.set_title("".join(["a title ", "that is made at run time"]))
    gc.collect()
    assert (m.alive(), scene.title()) == (before + 2, "a title that is made at run time")
    del scene
    assert m.alive() == before


def test_a_copy_keeps_what_the_original_keeps():
    scene = m.Scene()
    scene.add(m.Square(3))
    scene = copy.copy(scene)
    gc.collect()
    assert scene.area() == 9


def test_a_view_keeps_its_owner():
    gc.collect()
    before = m.alive()
    corner = m.Scene().corner(1)
    assert (m.alive(), corner.y) == (before + 1, 4)
    del corner
    assert m.alive() == before
    with pytest.raises(TypeError):
        m.Scene().corner("one")


def test_a_sequence():
    row = m.Row()
    row[-1] = 9
    assert (len(row), list(row), row[0]) == (3, [5, 6, 9], 5)
    with pytest.raises(IndexError):
        row[3]


def test_a_shared_object_is_shared():
    m.shared_counter().count += 2
    assert m.shared_counter().count == 2


def test_classes_and_names_that_the_usual_forms_cannot_spell():
    assert type(m.Pooled(m.Pooled())) is m.Pooled
    assert (m.current_visor().depth(), m.fault(1), bool(m.fault(0))) == (4, m.syntax_fault, False)
