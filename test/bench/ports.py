"""Replaces the hand-written bindings of two projects with generated ones, and runs the projects' own tests."""

import re
import shutil

from measure import TESTS, folder, head, ratio, row, shell


def lines_in(paths):
    return sum(bool(line.strip()) for path in paths for line in path.read_text().splitlines())


def kiwisolver(where):
    return "py/kiwisolver", "py/tests", list((where / "py/src").iterdir())


def pybind11_rdp(where):
    """Its library and its bindings are one file."""
    library, start, bindings = (where / "src/main.cpp").read_text().partition("namespace py = pybind11;")
    (where / "rdp.hpp").write_text(re.sub(r"#include <pybind11/.*", "", library))
    (where / "theirs.cpp").write_text(start + bindings)
    return "src/pybind11_rdp", "tests", [where / "theirs.cpp"]


def table():
    head("project", "its tests that pass", "lines of its bindings", "lines of our config and glue")
    for prepare, version in ((kiwisolver, "1.5.1"), (pybind11_rdp, "0.1.6")):
        name, where = prepare.__name__, folder()
        shell(f"pip download -q --no-deps --no-binary {name} {name}=={version}; tar xf *.tar.gz --strip 1", where)
        package, tests, theirs = prepare(where)
        shutil.copytree(TESTS / "bench/ports" / name, where, dirs_exist_ok=True)
        shell(
            f"mkdir out; cp -r {package} out; bindline build -c bindings.yml -o built; cp built/*.so out/{name}",
            where,
        )
        summary = shell(
            f"python -m pytest -q -c /dev/null -p no:cacheprovider {tests} || true", where
        ).splitlines()[-1]
        counts = {outcome: int(count) for count, outcome in re.findall(r"(\d+) (passed|failed|error)", summary)}
        ours = lines_in((TESTS / "bench/ports" / name).iterdir())
        row(f"{name} {version}", f"{counts.get('passed', 0)} of {sum(counts.values())}", lines_in(theirs), ours)


HYPOT = """#include <cmath>
#include <cstdlib>
inline double distance(double x, double y) { return std::hypot(x, y); }
inline double in_cxx(const double *x, const double *y, int count) {
    auto *results = static_cast<double *>(std::malloc(count * sizeof(double)));
    for (int at = 0; at < count; ++at) results[at] = distance(x[at], y[at]);
    asm volatile("" : : "r"(results) : "memory");
    const double last = results[count - 1];
    std::free(results);
    return last;
}"""
TIMING = """import statistics, timeit, m, numpy
x, y = numpy.random.default_rng(1).random((2, 10**6))
assert m.distance(x, y)[-1] == m.in_cxx(x, y, len(x))
calls = [lambda: m.distance(x, y), lambda: m.in_cxx(x, y, len(x)), lambda: numpy.hypot(x, y)]
rounds = [[timeit.timeit(each, number=1) for each in calls] for _ in range(45)]
print(*map(statistics.median, zip(*rounds)))"""


def broadcast(_runs):
    where = folder(
        {"m.hpp": HYPOT, "c.yml": "Declarations: [{match: distance, broadcast: true}]", "timing.py": TIMING}
    )
    shell("bindline build m.hpp -c c.yml -o out", where)
    ours, loop, theirs = map(float, shell("python timing.py", where).split())
    head("`hypot` of a million pairs", "of the loop in C++", "of `numpy.hypot`")
    row(f"{1000 * ours:.1f} ms", ratio(ours, loop), ratio(ours, theirs))
