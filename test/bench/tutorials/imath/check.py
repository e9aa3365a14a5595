import m
import pytest


def test_transform_a_point():
    imath = m.Imath_3_1
    matrix = imath.M44f()
    matrix.translate(imath.V3f(1, 2, 3))
    point = imath.V3f(3, 4, 0)
    assert point.length() == 5
    assert point * matrix == imath.V3f(4, 6, 3)
    assert point.normalized().dot(imath.V3f(1, 0, 0)) == pytest.approx(0.6)
    assert (2 * point).y == 8
