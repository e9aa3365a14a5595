import json
import re
from pathlib import Path

import device
import kernels as m
import numpy as np
import other
import pytest
from device import cuda, launched, linked, types, whole_ptx, with_and_without_lto

m.LOADED = []
Stepper = m.lib.Stepper


@with_and_without_lto
def test_each_module_has_its_own_folders_and_standard(lto):
    def kernel(out):
        out[0], out[1] = other.gain(), m.clamped(500)

    ptx = linked(kernel, (types.int32[::1],), lto)
    assert not lto or ("100;" in ptx.get_lto_ptx() and ", 7;" in ptx.get_lto_ptx())


@with_and_without_lto
def test_class_templates_on_demand(lto):
    def kernel(out):
        stepper = Stepper(out[0], Step=3)
        out[0], out[1] = stepper.next(), stepper.next()
        stepper.value += 1
        out[2], out[3], out[4] = stepper.value, stepper(2), stepper.width()
        out[5] = Stepper(1, T=np.int16, How="Route::Reversed").next()
        out[6] = m.lib.Duo(1, 2.5, T=np.float32).second + stepper.as_(0.5)

    assert launched(kernel, np.zeros(7), lto=lto) == [3, 6, 7, 14, 8, -1, 9.5]


def test_an_intent_and_a_functor_in_a_class_that_is_made_on_demand():
    tripled = cuda.jit(device=True)(lambda n: m.Scaled(n).get())
    twice = cuda.jit(device=True)(lambda n: m.lib.Ladder(T=np.int32).twice(n, tripled))

    def kernel(out):
        out[0], out[1] = m.lib.Ladder(T=np.int32).up(4), twice(np.int32(2))

    linked(kernel, (types.int32[::1],), lto=False)
    assert launched(kernel, np.zeros(2, np.int32), folds=True) == [5, 18]


def test_a_local_array_that_is_too_short_is_refused():
    def kernel(out):
        Stepper(out[0], Step=3).fill(cuda.local.array(2, np.int32))

    with pytest.raises(Exception, match="too short"):
        linked(kernel, (types.int32[::1],))


def test_a_specialization_made_in_python():
    cls = Stepper(T=np.int32, Step=3, How=m.lib.Route.Reversed)
    assert cls is Stepper(T=types.int32, Step=3, How="lib::Route::Reversed")
    storage_type = cls.Storage

    def kernel(out):
        storage = cuda.local.array(1, storage_type)
        cls(4).store(storage)
        cls(storage, 0).fill(out)
        out[3] = cls.extra()

    assert launched(kernel, np.zeros(4, np.int32)) == [4, 4, 4, 30]


@pytest.mark.parametrize(
    ("kernel", "message"),
    [
        (lambda out: m.lib.Guard(out[0]), "not trivially copyable"),
        (lambda out: m.lib.Duo(), "needs the keywords T"),
        (lambda out: Stepper(1, T=np.int32, How="Nowhere"), "cannot be instantiated"),
        (lambda out: m.Scaled(out), "no overload of Scaled"),
    ],
)
def test_errors_are_numbas_and_numba_cudas(kernel, message):
    with pytest.raises(Exception, match=message) as caught:
        launched(kernel, np.zeros(1))
    assert all(isinstance(caught.value, each) for each in device.TYPING_ERRORS)


def test_deduction_is_for_the_architecture_that_is_compiled_for():
    def kernel(n):
        return m.word_of(n)

    results = [cuda.compile(kernel, (types.int8,), cc=each, output="ltoir")[1] for each in [(8, 0), (9, 0)]]
    assert results == [types.int32, types.int64]


@with_and_without_lto
def test_vector_operators_and_isinstance(lto):
    def kernel(out):
        v = 2 * (cuda.int32x2(5, 6) - cuda.int32x2(1, 1))
        v += 1
        point = m.Point(1, 2)
        out[0], out[1] = v.x, v.y
        out[2], out[3], out[4] = (
            isinstance(point, m.Point),
            isinstance(point, (m.Line, int)),
            isinstance(1, m.Point),
        )

    assert launched(kernel, np.zeros(5), lto=lto) == [9, 11, 1, 0, 0]


@with_and_without_lto
def test_structs_from_the_host(lto):
    line, captured = m.Line(m.Point(1, y=2.5), m.Point()), m.Point(3, 4)
    line.to.y = 6
    points = np.array([(1, 2)] * 2, m.Point.dtype)

    def kernel(out, line, scaled, points):
        points[cuda.threadIdx.x].shift(cuda.threadIdx.x)
        out[0], out[1], out[2], out[3] = line.from_.sum(), line.to.y, scaled.get(), captured.sum()

    if device.IS_MLIR:
        # It launches no kernel that takes a struct.
        taken = (m._type_Line, m._type_Scaled, device.typeof(points))
        assert "st.global" in linked(kernel, (types.float64[::1], *taken)).get_lto_ptx()
        return
    assert launched(kernel, np.zeros(4), line, m.Scaled(2), points, lto=lto, threads=2) == [3.5, 6, 6, 7]
    assert points["y"].tolist() == [2, 3]


def test_arrays_of_structs_keep_their_alignment():
    def kernel(out):
        out[0] = m.address(cuda.local.array(1, m.Wide)) + m.address(cuda.shared.array(1, m.Wide))

    assert sorted(re.findall(r"\.(local|shared) \.align 32 ", whole_ptx(kernel, (types.int64[::1],)))) == [
        "local",
        "shared",
    ]


def test_numbas_type_of_a_struct_is_a_dtype():
    def kernel(out):
        out[0] = m.is_aligned(cuda.shared.array(1, m._type_Wide))

    if device.IS_MLIR:
        with pytest.raises(Exception, match="NotImplemented lowering"):
            linked(kernel, (types.int32[::1],))
    else:
        assert ", align 32" in linked(kernel, (types.int32[::1],), lto=False).get_llvm_str()


def test_a_class_that_is_not_its_bytes_is_refused():
    report = json.loads(Path(m.__file__).with_name("kernels.report.json").read_text())
    assert {each["name"]: each["reason"] for each in report["skipped"]}["Counting"] == "not-trivial"


def test_the_setup_callback_runs_once_for_a_module():
    helper = cuda.jit(device=True)(lambda n: m.Scaled(n).get())

    def kernel(out):
        out[0] = helper(1) + helper(2) + m.Point(1, 1).sum()

    m.LOADED.clear()
    assert launched(kernel, np.zeros(1)) == [11]
    if device.IS_MLIR:
        assert len(linked(kernel, (types.float64[::1],))._setup_functions) == 1
    else:
        assert len(m.LOADED) == 1 and (device.HAS_GPU or device.launches[-1].block == (1, 1, 1))


def test_a_module_that_exec_has_run():
    names = {}
    exec(Path(other.__file__).read_text(), names)
    assert "gain" in names["__all__"]
