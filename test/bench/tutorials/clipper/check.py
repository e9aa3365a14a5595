import m


def test_intersection():
    lib = m.ClipperLib
    clipper = lib.Clipper()
    clipper.AddPath([(0, 0), (10, 0), (10, 10), (0, 10)], lib.ptSubject, True)
    clipper.AddPath(
        [lib.IntPoint(5, 5), lib.IntPoint(15, 5), lib.IntPoint(15, 15), lib.IntPoint(5, 15)], lib.ptClip, True
    )
    done, solution = clipper.Execute(lib.ctIntersection, [], lib.pftNonZero, lib.pftNonZero)
    assert done and len(solution) == 1
    assert lib.Area(solution[0]) == 25
