import re

import crossing
import numpy as np
import pytest
from crossings import arguments, cases, padded
from device import cuda, launched, linked, linked_sources, types, whole_ptx, with_and_without_lto

Vec3 = crossing.geo.Vec3


def deduced(out, data):
    out[0], out[1] = crossing.larger(out[7] + 0.1, 0.05), crossing.larger(types.int16(3), 7)
    out[2], out[3] = crossing.geo.Pair(1.5).plus(2), crossing.larger(1, 2.5, T=np.float32)


@cuda.jit(device=True)
def scaled(v, k):
    v.scale(k)
    return v


def through_a_device_function(out, data):
    v = Vec3(1, 2, 3)
    out[0], out[1] = scaled(v, 3).y, v.dot(v)


CASES = cases(crossing) | {deduced: [0.1, 7, 3, 2.5], through_a_device_function: [6, 14]}
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.__name__)


@each_case
@with_and_without_lto
def test_values(case, lto):
    assert launched(case, *arguments(), lto=lto) == padded(CASES[case])


def test_lto_leaves_no_call_and_no_local_memory():
    def kernel(out, data):
        v = Vec3(data[0], data[1], data[2])
        v.scale(data[3])
        out[0] = crossing.lerp(v.dot(v + v), data[0], data[1])

    ptx = whole_ptx(kernel)
    assert "st.global" in ptx and "fma" in ptx
    assert not re.search(r"\bcall\b|\.local|bindline_", ptx)


def test_only_the_shims_in_use_are_compiled():
    def kernel(out, data):
        out[0] = crossing.invert(out[1] > 0)

    (source,) = linked_sources(linked(kernel))
    assert source.count('extern "C"') == 1 and "sizeof(bool) == 1" in source


def test_structs_in_shared_memory():
    def kernel(out, data):
        points = cuda.shared.array(2, dtype=Vec3)
        points[cuda.threadIdx.x] = Vec3(data[0], 0, 0)
        points[cuda.threadIdx.x].scale(3)
        cuda.syncthreads()
        out[0] = points[1].x

    assert "st.shared" in whole_ptx(kernel)


def test_an_extern_template_has_only_the_specializations_in_the_ir():
    def kernel(out, data):
        out[0] = crossing.geo.Pack(1, T=np.float64, N=8).total()

    with pytest.raises(Exception, match=r"Instantiate:\s+- geo::Pack<double, 8>"):
        linked(kernel)


def test_wrong_arguments_list_the_overloads():
    def kernel(out, data):
        out[0] = crossing.sum(out, 2)

    with pytest.raises(Exception, match=r"sum\(values: float32\*, n: int32\)"):
        linked(kernel)
