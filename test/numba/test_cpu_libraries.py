"""Real libraries from `@njit`."""

import math

import b2
import geographic
import gsl
import numpy as np
import pytest
from numba import njit


def test_box2d_math():
    @njit
    def work():
        v = b2.b2Vec2(3.0, 4.0)
        length = v.Normalize()
        turned = b2.b2Mul(b2.b2Rot(0.0), v + v)
        solved = b2.b2Mat33(b2.b2Vec3(2, 0, 0), b2.b2Vec3(0, 2, 0), b2.b2Vec3(0, 0, 2)).Solve33(b2.b2Vec3(2, 4, 6))
        return length, turned.x, b2.b2Dot(v, v), solved.z

    assert work() == pytest.approx((5, 1.2, 1, 3))


def test_geographiclib():
    lib = geographic.GeographicLib

    @njit
    def distance():
        earth, length = lib.Geodesic(6378137.0, 1 / 298.257223563), np.zeros(1)
        earth.Inverse(0.0, 0.0, 0.0, 1.0, length)
        return earth.Inverse(0.0, 0.0, 0.0, 1.0)[1], length[0], earth.Direct(0.0, 0.0, 90.0, length[0])[2]

    @njit
    def impossible():
        lib.Geodesic(-1.0, 0.0)

    assert distance() == pytest.approx((111319.4908, 111319.4908, 1))
    with pytest.raises(RuntimeError, match="Equatorial radius"):
        impossible()


def test_gsl():
    @njit
    def integrand(x, parameters):
        return math.log(x) / math.sqrt(x)

    @njit
    def work():
        result, error = np.zeros(1), np.zeros(1)
        workspace = gsl.gsl_integration_workspace_alloc(1000)
        gsl.gsl_integration_qags(gsl.gsl_function(integrand), 0, 1, 0, 1e-7, 1000, workspace, result, error)
        gsl.gsl_integration_workspace_free(workspace)
        generator = gsl.gsl_rng_alloc(gsl.gsl_rng_mt19937)
        gsl.gsl_rng_set(generator, 5489)
        drawn = gsl.gsl_rng_get(generator)
        gsl.gsl_rng_free(generator)
        return result[0], drawn

    # The first output of the Mersenne Twister for its reference seed.
    assert work() == (pytest.approx(-4), 3499211612)
