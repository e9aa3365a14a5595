import gc
import weakref

import m
import numpy as np
import pytest


def test_python_objects_cross_as_they_are():
    value, items = object(), []
    m.extend(items)
    assert (m.same(value), m.same(None), m.entries({1: 2}), items) == (value, None, 1, [1])
    assert m.total(np.array([1.0, 0, 2])) == 3
    with pytest.raises(TypeError):
        m.entries([1])
    with pytest.raises(KeyError, match="no such key"):
        m.refuse()


def test_further_arguments_and_keywords_are_gathered():
    assert (m.gather(1), m.gather(2, 0, 0, a=1), m.gather(b=1, first=3)) == ("100", "221", "301")
    with pytest.raises(TypeError):
        m.gather(1, first=2)


def test_a_class_holds_a_python_object_while_calls_release_the_gil():
    class Content:
        pass

    def use_box(_):
        box = m.Box()
        box.content = Content()
        watched = weakref.ref(box.content)
        del box
        seen.append(watched())

    seen = []
    m.paint(use_box)
    assert seen == [None]


def test_free_functions_are_members():
    vec = m.Vec.unit() * 3
    vec.sum = 5
    assert (vec.as_tuple(), vec.sum, m.Metres({"feet": 8}).value) == ((3, 2), 5, 2)
    assert vec.__mul__("x") is NotImplemented and not hasattr(m, "vec_tuple")
    with pytest.raises((TypeError, ValueError)):
        m.Vec.sum.fget(None)


def test_a_hand_written_class_crosses_generated_functions():
    mesh = m.Mesh()
    m.refine(mesh)
    assert (m.faces_of(mesh), m.faces_or_zero(mesh), m.faces_or_zero(None), m.new_mesh(3).faces) == (14, 14, 0, 3)
    assert m.label_of(mesh) == m.label_of(mesh) != "" and m.shared_mesh(mesh) is mesh
    with pytest.raises(TypeError):
        m.faces_of(None)


def test_a_view_on_a_hand_written_class_keeps_its_owner():
    views = [m.Scene().main(), m.Scene().mesh]
    gc.collect()
    assert [each.faces for each in views] == [7, 7]


def test_the_users_caster_converts():
    assert m.warmer(1.5) == 2.5
    assert (m.shading(), m.shading(m.Shading.flat)) == (m.Shading.smooth, m.Shading.flat)


def test_hand_written_sources_are_in_the_module():
    assert (m.apply(lambda n: n + 1, [1, 2]), m.defined_by_hand()) == (3, 42)
    with pytest.raises(m.Overheated, match="hot"):
        m.overheat()
