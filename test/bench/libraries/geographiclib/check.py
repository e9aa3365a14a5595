import m
import pytest

geo = m.GeographicLib


def test_a_distance():
    _, metres = geo.Geodesic.WGS84().Inverse(40.6, -73.8, 51.6, -0.5, s12=0.0)
    assert metres == pytest.approx(5551759.4, abs=0.1)


def test_its_exception_class():
    with pytest.raises(geo.GeographicErr, match="radius"):
        geo.Geodesic(-1, 0)
