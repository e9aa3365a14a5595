import m


def test_gamma():
    assert m.boost.math.tgamma(5.0) == 24
