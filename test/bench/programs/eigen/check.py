import m

E = m.Eigen


def test_a_system_is_solved():
    matrix = E.Matrix3d()
    matrix.setIdentity()
    matrix[0, 0] = 2
    x = E.Vector3d(matrix.colPivHouseholderQr().solve(E.Vector3d(2.0, 4.0, 6.0)))
    assert (x[0], x[1], x[2]) == (1, 4, 6)
