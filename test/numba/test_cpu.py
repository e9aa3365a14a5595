import gc
import pickle

import crossing
import numba
import numpy as np
import objects
import pytest
from crossings import arguments, cases, padded
from numba import njit, prange

Vec3 = crossing.geo.Vec3
CASES = cases(crossing)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.__name__)
def test_values(case):
    out, data = arguments()
    njit(case)(out, data)
    assert out.tolist() == padded(CASES[case])


def test_from_plain_python():
    v = Vec3(1, 2, z=3)
    v.scale()
    v.y = 1
    v += Vec3(1, 1, 1)
    assert (repr(v), v.dot(v), (2 * v)[0], v == Vec3(3, 2, 7), v == 3) == (
        "Vec3(x=3.0, y=2.0, z=7.0)",
        62,
        6,
        True,
        False,
    )
    segment = crossing.geo.Segment()
    segment.to.x = 4
    assert (segment.to.x, crossing.lerp(1, 3), crossing.divide(7, 2), crossing.opposite(crossing.Sign.Plus)) == (
        4,
        2,
        (3, 1),
        -1,
    )
    assert (crossing.geo.Pack(T=np.int32, N=4)(2).total(), objects.kCorner.y, pickle.loads(pickle.dumps(v)).z) == (
        8,
        4,
        7,
    )


def test_structs_are_values_of_jitted_functions():
    @njit
    def stretched(v):
        v.scale(3)
        return v + ONE

    given = Vec3(1, 2, 3)
    assert (stretched(given).x, given.x) == (4, 1)


ONE = Vec3(1, 1, 1)


def test_structs_have_a_dtype():
    points = np.zeros(3, objects.Point.dtype)
    points["x"] = [1, 2, 3]
    vectors = np.array([(1, 2, 3), (0, 0, 0)], Vec3.dtype)

    @njit
    def use(points, vectors):
        vectors[1] = Vec3(4, 5, 6)
        crossing.geo.negate(vectors[0])
        return objects.total_x(points, 3), ONE.dot(vectors[1])

    assert use(points, vectors) == (6, 15) and vectors.tolist() == [(-1, -2, -3), (4, 5, 6)]
    layout = crossing.Mixed.dtype
    assert (layout.itemsize, layout.fields["weight"][1], layout["grid"].shape) == (40, 8, (2, 3))
    assert crossing.Packed.dtype.fields["n"][1] == 1


def test_prange_and_cfunc():
    @njit(parallel=True)
    def spread(out, direction, samples):
        for i in prange(len(out)):
            v = Vec3(i, 0, 0)
            v.scale(2)
            out[i] = v.dot(direction) + samples.at(0) + objects.Samples(3).sum()

    out = np.zeros(50)
    spread(out, ONE, objects.Samples())
    assert out.tolist() == [2 * i + 4 for i in range(50)]
    assert numba.cfunc("float64(float64)")(lambda x: objects.triple(x)).ctypes(2) == 6


def test_each_object_is_destroyed_once():
    @njit
    def churn(given):
        total = 0.0
        for n in range(5):
            made = objects.Samples(n)
            alias = made
            alias += 2.0
            objects.by_pointer(made)
            total += made.doubled().sum() + objects.by_value(made) + objects.Holder().inner.sum()
        given[0] = 5
        given.origin.x = 9
        return total, objects.Holder().get(), given.self_if(True), given.self_if(False)

    before = objects.constructed(), objects.destroyed()
    given = objects.Samples()
    total, inner, same, none = churn(given)
    gc.collect()
    assert (total, inner.sum(), same.at(0), given.origin.x, none, given.get_id()) == (230, 3, 5, 9, None, 7)
    assert objects.constructed() - before[0] == objects.destroyed() - before[1] + 2
    del given, inner, same
    gc.collect()
    assert objects.constructed() - before[0] == objects.destroyed() - before[1] > 20


def test_exceptions():
    checked = njit(lambda n: objects.checked(n))
    with pytest.raises(ValueError, match="négatif: -2"):
        checked(-2)
    with pytest.raises(RuntimeError, match=r"no std::exception"):
        checked(0)
    with pytest.raises(IndexError):
        objects.Samples().at(9)
    assert checked(1) == 1


def test_a_static_variable_exists_once():
    one, other = njit(lambda: objects.next_id()), njit(lambda: objects.next_id() + 0)
    assert [one(), other(), objects.next_id(), one()] == [1, 2, 3, 4]


def test_inline_code_is_inlined_and_a_library_is_called():
    @njit
    def loop(values):
        for i in range(len(values)):
            values[i] = objects.triple(values[i]) + objects.lookup(i % 3)

    values = np.ones(4)
    loop(values)
    calls = [
        line
        for line in loop.inspect_llvm(loop.signatures[0]).splitlines()
        if "call" in line and "bindline_" in line
    ]
    assert (values.tolist(), calls, objects.from_library(2)) == ([3.5, 4.5, 5.5, 3.5], [], 20)
    assert not hasattr(objects, "not_in_library") and not hasattr(objects, "needs_missing")


@pytest.mark.parametrize("values", [np.zeros(4), np.zeros(4, np.float32)[::2], 1.0])
def test_wrong_types_list_the_overloads(values):
    with pytest.raises(numba.TypingError, match=r"sum\(values: float32\*, n: int32\) -> float32"):
        njit(lambda given: crossing.sum(given, 2))(values)


def test_a_const_array_is_not_written():
    frozen = np.zeros(3)
    frozen.flags.writeable = False
    with pytest.raises(numba.TypingError, match="writable"):
        crossing.ramp(frozen, 3)


def test_an_inferred_count_is_checked():
    call = njit(lambda values, count: objects.first_of(values, count)[0])
    assert call(np.ones(2, np.int32), 2) == 2
    with pytest.raises(ValueError, match="values is too short for count"):
        call(np.ones(2, np.int32), 3)


def test_an_inferred_output_is_returned():
    assert njit(lambda values: objects.read_at(objects.first_of(values, 1)[1]))(np.array([7], np.int32)) == 7
