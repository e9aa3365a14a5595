import m
import numpy as np
import pytest


def test_a_variable_is_read_from_its_array():
    parser, x = m.mu.Parser(), np.array([3.0])
    parser.DefineVar("x", x)
    parser.SetExpr("x^2 + 1")
    x[0] = 4
    assert parser.Eval() == 17


def test_an_error_that_is_no_std_exception():
    parser = m.mu.Parser()
    parser.SetExpr("1 +")
    with pytest.raises(RuntimeError) as caught:
        parser.Eval()
    assert "end of expression" in caught.value.native.GetMsg()
