"""The cost of a call through a binding."""

import ctypes
import importlib
import statistics
import sys
import timeit

from building import COMPILE
from measure import CLANG, folder, head, row, shell, verdict

HEADER = """inline double lerp(double a, double b, double t) { return a + (b - a) * t; }
struct Counter { int n = 0; int add(int by) { return n += by; } };
"""
BY_HAND = """#include <pybind11/pybind11.h>
#include "a.hpp"
namespace py = pybind11;
PYBIND11_MODULE(by_hand, m) {
    m.def("lerp", &lerp, py::arg("a"), py::arg("b"), py::arg("t"));
    py::class_<Counter>(m, "Counter").def(py::init<>()).def("add", &Counter::add, py::arg("by")).def_readwrite("n", &Counter::n);
}
"""


def times(runs, number, *timers):
    rounds = [[timer.timeit(number) / number for timer in timers] for _ in range(15 * runs)]
    return [statistics.median(each) for each in zip(*rounds, strict=True)]


def pybind11_calls(runs):
    where = folder({"a.hpp": HEADER, "hand.cpp": BY_HAND})
    shell(f"bindline build a.hpp --module generated -o out; {COMPILE} hand.cpp -o out/by_hand.so", where)
    # Each in its own process, since pybind11 lets a C++ class be registered once.
    head("call", "generated", "hand-written", "at most 1.1x")
    for call in ("m.lerp(1.0, 2.0, 0.5)", "counter.add(0)", "counter.n"):
        code = f"import timeit; counter = m.Counter(); print(min(timeit.repeat({call!r}, globals=globals(), number=50_000, repeat=9)) / 50_000)"
        rounds = [
            [float(shell(f'python -c "import {name} as m; {code}"', where)) for name in ("generated", "by_hand")]
            for _ in range(5 * runs)
        ]
        ours, hand = (statistics.median(each) for each in zip(*rounds, strict=True))
        row(f"`{call}`", f"{ours * 1e9:.0f} ns", f"{hand * 1e9:.0f} ns", verdict(ours / hand, 1.1))


def njit_loops(runs):
    import numba
    import numpy as np

    exported = '#include "a.hpp"\nextern "C" double c_lerp(double a, double b, double t) { return lerp(a, b, t); }'
    where = folder({"a.hpp": HEADER, "c.cpp": exported})
    shell(
        f"bindline build a.hpp --target numba --module jitted -o out; {CLANG} -O2 -shared -fPIC c.cpp -o c.so",
        where,
    )
    sys.path.append(str(where / "out"))
    through_ctypes = ctypes.CDLL(str(where / "c.so")).c_lerp
    through_ctypes.argtypes, through_ctypes.restype = [ctypes.c_double] * 3, ctypes.c_double
    first, second, result = (np.random.default_rng(seed).random(2000) for seed in range(3))

    def timer(lerp):
        @numba.njit
        def loop(a, b, out):
            for _ in range(50):
                for i in range(a.size):
                    out[i] = lerp(a[i], b[i], 0.25)

        result[:] = 0
        loop(first, second, result)
        assert np.allclose(result, first + (second - first) * 0.25)
        return timeit.Timer(lambda: loop(first, second, result))

    functions = importlib.import_module("jitted").lerp, numba.njit(lambda a, b, t: a + (b - a) * t), through_ctypes
    ours, native, foreign = times(runs, 50, *map(timer, functions))
    head("a loop over `lerp`, per element", "of Numba's own, at most 1.1x", "of ctypes, at most 0.4x")
    row(f"{ours * 1e4:.2f} ns", verdict(ours / native, 1.1), verdict(ours / foreign, 0.4))
