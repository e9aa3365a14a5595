import m


def test_expand_and_differentiate():
    ginac = m.GiNaC
    x = ginac.symbol("x")
    square = ginac.pow(x + 1, 2)
    assert square.expand().coeff(x, 1).is_equal(2)
    assert str(ginac.sin(x).diff(x)) == "cos(x)"
    assert str(square.subs(x == 3)) == "16"
