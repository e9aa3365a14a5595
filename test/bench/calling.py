"""The cost of a call through a binding."""

import ctypes
import importlib
import statistics
import sys
import time
import timeit

import chart
from building import COMPILE
from measure import CLANG, TESTS, folder, head, ratio, row, shell

HEADER = """inline double lerp(double a, double b, double t) { return a + (b - a) * t; }
"""
MIX = [
    *("m.mix(1.0, 2.0, 0.5)", "c.add(0)", "c.n", "v.dot(v)", "v + v", "m.Vec(1.0, 2.0, 3.0)", "m.Counter(1)"),
    *("c.at()", "m.pick('a')", "m.total(floats)", "m.total(array)"),
]
TARGETS = ["pybind11", "nanobind"]


def times(runs, number, *timers):
    rounds = [[timer.timeit(number) / number for timer in timers] for _ in range(15 * runs)]
    return [statistics.median(each) for each in zip(*rounds, strict=True)]


def build_mix():
    """Gives the hand-written and the generated module of each library."""
    import nanobind

    where, sources, root = folder(), TESTS / "bench/calls", nanobind.__path__[0]
    own = f"-fno-strict-aliasing -I{root}/include -I{root}/ext/robin_map/include {root}/src/nb_combined.cpp"
    for target, flags in [("pybind11", ""), ("nanobind", own)]:
        shell(
            f"{COMPILE} -DNDEBUG {flags} {sources}/by_hand_{target}.cpp -o by_hand_{target}.so &"
            f" bindline build {sources}/calls.hpp --target {target} --module ours_{target} -o {target}; wait $!",
            where,
        )
    sys.path += [str(where / each) for each in (".", *TARGETS)]
    return [importlib.import_module(f"{kind}_{target}") for target in TARGETS for kind in ("by_hand", "ours")]


def call_mix(runs):
    import numpy as np

    modules, figures = build_mix(), {}
    for call in MIX:
        shared = {"floats": [1.0] * 1000, "array": np.ones(1000)}
        scopes = [{"m": m, "c": m.Counter(1), "v": m.Vec(1.0, 2.0, 3.0), **shared} for m in modules]
        timers = [timeit.Timer(call, globals=scope, timer=time.thread_time) for scope in scopes]
        figures[call] = [each * 1e9 for each in times(runs, 200 if "total" in call else 20_000, *timers)]
    series = [f"{target}{kind}" for target in TARGETS for kind in (" by hand", ", generated")]
    head("call", *series)
    for call, values in figures.items():
        row(f"`{call}`", *(f"{value:.0f} ns" for value in values))
    print()
    head("generated, against by hand", "geometric mean", "slowest call")
    for at, target in enumerate(TARGETS):
        ratios = {call: values[2 * at + 1] / values[2 * at] for call, values in figures.items()}
        # An array is one copy here and a loop there, which would flatter the mean.
        usual = statistics.geometric_mean(each for call, each in ratios.items() if "array" not in call)
        row(target, f"{usual:.2f}x", f"{max(ratios.values()):.2f}x")
    short = {call: values for call, values in figures.items() if "total" not in call}
    chart.draw(TESTS.parent / "docs/calls.svg", "The time of a call: shorter is faster", series, short)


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
    head("a loop over `lerp`, per element", "of Numba's own", "of ctypes")
    row(f"{ours * 1e4:.2f} ns", ratio(ours, native), ratio(ours, foreign))
