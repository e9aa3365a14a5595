import m
import pytest


def test_the_brief_example():
    lp = m.glp_create_prob()
    m.glp_set_prob_name(lp, "sample")
    m.glp_set_obj_dir(lp, m.GLP_MAX)
    m.glp_add_rows(lp, 3)
    for row, (name, limit) in enumerate([("p", 100.0), ("q", 600.0), ("r", 300.0)], 1):
        m.glp_set_row_name(lp, row, name)
        m.glp_set_row_bnds(lp, row, m.GLP_UP, 0.0, limit)
    m.glp_add_cols(lp, 3)
    for column, coefficient in enumerate([10.0, 6.0, 4.0], 1):
        m.glp_set_col_bnds(lp, column, m.GLP_LO, 0.0, 0.0)
        m.glp_set_obj_coef(lp, column, coefficient)
    ia = [0, 1, 1, 1, 2, 3, 2, 3, 2, 3]
    ja = [0, 1, 2, 3, 1, 1, 2, 2, 3, 3]
    ar = [0, 1.0, 1.0, 1.0, 10.0, 2.0, 4.0, 2.0, 5.0, 6.0]
    m.glp_load_matrix(lp, 9, ia, ja, ar)
    assert m.glp_simplex(lp, None) == 0
    assert m.glp_get_obj_val(lp) == pytest.approx(2200 / 3)
    assert [m.glp_get_col_prim(lp, column) for column in (1, 2, 3)] == pytest.approx([100 / 3, 200 / 3, 0])
    m.glp_delete_prob(lp)
