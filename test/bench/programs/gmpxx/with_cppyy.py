import math

import cppyy
import pytest

cppyy.load_library("gmp")
cppyy.load_library("gmpxx")
cppyy.include("gmpxx.h")
m = cppyy.gbl
std, NULL = m.std, cppyy.nullptr


def test_tutorial():
    a, b = m.mpz_class(1234), m.mpz_class("-5678")
    c = m.mpz_class(a + b)
    assert c.get_str() == "-4444"
    assert m.mpz_class(m.abs(c)).get_si() == 4444


def test_real_work():
    product = m.mpz_class(1)
    for n in range(2, 31):
        product *= n
    assert product.get_str() == str(math.factorial(30))
    assert product > 10 and product == m.mpz_class(str(math.factorial(30)))
    assert (
        m.mpz_class((product + 1) * product % 1000003).get_ui()
        == (math.factorial(30) + 1) * math.factorial(30) % 1000003
    )
    total = m.mpq_class(0)
    for n in range(1, 5):
        total += m.mpq_class(1, n)
    assert (total.get_num().get_si(), total.get_den().get_si()) == (25, 12)
    with pytest.raises(Exception, match="mpz_set_str"):
        m.mpz_class("twelve")
    power = m.mpz_class()
    getattr(m, "__gmpz_pow_ui")(power.get_mpz_t(), m.mpz_class(3).get_mpz_t(), 50)
    assert power.get_str() == str(3**50)
