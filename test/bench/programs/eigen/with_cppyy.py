import cppyy

cppyy.add_include_path("/usr/include/eigen3")
cppyy.include("Eigen/Dense")
E = cppyy.gbl.Eigen


def test_a_system_is_solved():
    matrix = E.Matrix3d()
    matrix.setIdentity()
    matrix[0, 0] = 2
    # The expression refers to these, and cppyy would free them first.
    factors, right = matrix.colPivHouseholderQr(), E.Vector3d(2.0, 4.0, 6.0)
    x = E.Vector3d(factors.solve(right))
    assert (x[0], x[1], x[2]) == (1, 4, 6)
