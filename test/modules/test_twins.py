import pytest
import shapes
import stranger
import twin
from core import geo


@pytest.mark.parametrize(("one", "other"), [(geo, twin.geo), (twin.geo, geo)])
def test_each_takes_the_objects_of_the_other(one, other):
    assert one.Point is not other.Point
    assert one.area_of(other.Shape()) == 0
    assert one.owners(other.Shape()) == 1
    assert one.other(other.Unit.metre) is one.Unit.foot
    shape = one.Shape()
    shape.origin = other.Point(3, 4)
    assert type(shape.origin) is one.Point and shape.origin.y == 4
    with pytest.raises(one.Error):
        one.fail()


def test_derived_classes_and_handles():
    assert twin.geo.area_of(shapes.Circle(1)) == 3
    assert shapes.is_open(twin.geo.open_session())
    point = twin.geo.Point()
    shapes.shift(point)
    assert point.x == 1


def test_a_class_that_has_only_the_same_name_is_refused():
    assert stranger.geo.mark_of(stranger.geo.Point()) == ord("x")
    for call, given in [(stranger.geo.mark_of, geo.Point()), (shapes.shift, stranger.geo.Point())]:
        with pytest.raises(TypeError):
            call(given)
