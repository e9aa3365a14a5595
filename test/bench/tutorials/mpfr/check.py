import math

import m


def test_a_lower_bound_on_e():
    s, t, u = m.mpfr_t(), m.mpfr_t(), m.mpfr_t()
    m.mpfr_init2(t, 200)
    m.mpfr_set_d(t, 1.0, m.MPFR_RNDD)
    m.mpfr_init2(s, 200)
    m.mpfr_set_d(s, 1.0, m.MPFR_RNDD)
    m.mpfr_init2(u, 200)
    for i in range(1, 101):
        m.mpfr_mul_ui(t, t, i, m.MPFR_RNDU)
        m.mpfr_set_d(u, 1.0, m.MPFR_RNDD)
        m.mpfr_div(u, u, t, m.MPFR_RNDD)
        m.mpfr_add(s, s, u, m.MPFR_RNDD)
    assert m.mpfr_get_d(s, m.MPFR_RNDN) == math.e
    text = bytearray(64)
    count = m.mpfr_snprintf(text, 64, "%.30Rf", s)
    assert text[:count] == b"2.718281828459045235360287471353"
    m.mpfr_clear(s)
    m.mpfr_clear(t)
    m.mpfr_clear(u)
    m.mpfr_free_cache()
