import cppyy

cppyy.include("boost/math/special_functions/gamma.hpp")


def test_gamma():
    assert cppyy.gbl.boost.math.tgamma(5.0) == 24
