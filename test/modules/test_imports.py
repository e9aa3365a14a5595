import gc
import weakref

import pytest
import shapes
from core import geo


def test_classes_are_those_of_the_other_module():
    point = geo.Point(1, 2)
    shapes.shift(point)
    assert point.x == 2
    assert [type(each) for each in shapes.corners()] == [geo.Point]
    assert not hasattr(shapes.geo, "Point")


def test_a_class_that_is_only_announced_and_a_handle():
    grid = geo.Grid()
    assert shapes.same_grid(grid) is grid and shapes.geo.Grid is geo.Grid
    assert shapes.is_open(geo.open_session())


def test_enums():
    assert shapes.same_unit(geo.Unit.metre) is geo.Unit.metre
    assert shapes.same_unit() is geo.Unit.foot


def test_exceptions():
    with pytest.raises(geo.Error, match="core"):
        shapes.fail_in_core()
    with pytest.raises(geo.Error, match="shapes") as caught:
        shapes.fail_here()
    assert caught.type is shapes.TooSmall


def test_deriving():
    circle = shapes.make_circle()
    assert isinstance(circle, geo.Shape)
    assert (type(circle), geo.area_of(circle), circle.name(), circle.origin.x) == (shapes.Circle, 12, "shape", 0)


def test_an_override_that_the_other_module_calls_from_a_thread():
    class Doubled(shapes.Circle):
        def area(self):
            return 2 * super().area()

    assert geo.area_of(Doubled(1)) == geo.area_on_thread(Doubled(1)) == 6


def test_a_free_operator_joins_the_class():
    assert (geo.Point(1, 2) * shapes.Mirror()).x == -1
    assert (geo.Point(1, 2) * 3).x == 3


def test_const_holds_in_both():
    with pytest.raises(TypeError, match="const"):
        shapes.shift(geo.zero())


def test_a_result_keeps_what_it_points_into():
    point = geo.Point(5, 0)
    alive, cursor = weakref.ref(point), shapes.cursor_on(point)
    del point
    gc.collect()
    assert alive() is not None and cursor.x() == 5
