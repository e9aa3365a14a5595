"""The time from a header to an importable module."""

import functools
import json
import re

import peers
from generating import folder_with
from measure import CLANG, EVERY_PART, folder, head, medians, once, processor_time, ratio, row, shell

OPTIONS = "-std=c++17 -O2 -w -shared -fPIC -fvisibility=hidden $(python -m pybind11 --includes)"
COMPILE = f"{CLANG} {OPTIONS}"
ONE_FUNCTION = {
    "one.hpp": "inline int add(int a, int b) { return a + b; }\n",
    "other.hpp": "inline double half(double value) { return value / 2; }\n",
    "by_hand.cpp": """#include <pybind11/pybind11.h>
#include "one.hpp"
PYBIND11_MODULE(one, m) { m.def("add", &add, pybind11::arg("a"), pybind11::arg("b")); }
""",
}
ONE_CLASS = {
    "one.hpp": "struct Sum { int total = 0; int add(int a, int b) { return total = a + b; } };\n",
    "other.hpp": "struct Other { double value = 0; };\n",
    "by_hand.cpp": """#include <pybind11/pybind11.h>
#include "one.hpp"
namespace py = pybind11;
PYBIND11_MODULE(one, m) {
    py::classh<Sum>(m, "Sum").def(py::init<>()).def_readwrite("total", &Sum::total)
        .def("add", &Sum::add, py::arg("a"), py::arg("b"));
}
""",
}


def warmed(where, command):
    """What measures a build in a folder whose cache holds only what `command` leaves there."""
    shell(f"rm -rf cache warm; {command}; mv cache warm", where)

    def measure(build):
        shell("rm -rf cache out; cp -a warm cache", where)
        return processor_time(build, where)

    return measure


def stripped_size(module, where):
    return int(shell(f"strip -o stripped {module}; stat -c %s stripped", where))


def against_by_hand(runs, title, files, compiler, check):
    where = folder(files)
    build = f"bindline build --cxx {compiler} -o"
    cached = warmed(where, f"{build} first other.hpp")

    def cold():
        shell("rm -rf cache out", where)
        return processor_time(f"{build} out one.hpp", where)

    def by_hand():
        return processor_time(f"{compiler} {OPTIONS} by_hand.cpp -o one.so", where)

    theirs, *ours = medians(runs, by_hand, cold, lambda: cached(f"{build} out one.hpp"))
    shell(f"python -c 'import one; assert {check}'; cd out; python -c 'import one; assert {check}'", where)
    their_size, size = stripped_size("one.so", where), stripped_size("out/one.*.so", where)
    row(
        f"{title}, {'g++' if compiler == 'g++' else 'clang'}",
        f"{theirs.seconds:.1f} s",
        *(f"{each.seconds:.1f} s, {ratio(each.seconds, theirs.seconds)}" for each in ours),
        f"{size / 1024:.0f} kB, {ratio(size, their_size)}",
    )


def smallest_modules(runs):
    head("processor time", "pybind11 by hand", "empty cache", "runtime cached", "size, stripped")
    for title, files, check in [
        ("one function", ONE_FUNCTION, "one.add(1, b=2) == 3"),
        ("one class", ONE_CLASS, "one.Sum().add(1, b=2) == 3"),
    ]:
        for compiler in (CLANG, "g++"):
            against_by_hand(runs, title, files, compiler, check)


def builder(target, flags=""):
    """What measures a build that finds only the runtime in the cache."""
    command = f"bindline build --target {target}"
    measure = warmed(folder({"all.hpp": EVERY_PART}), f"{command} all.hpp -o first -- {flags}")
    return lambda words: measure(f"{command} {words} -o out -- {flags}")


def libraries(runs):
    builders = [builder(target) for target in ("pybind11", "nanobind")]
    head("processor time, runtime cached", "pybind11", "nanobind")
    for words in ("tinyxml2.h -l tinyxml2", "box2d/box2d.h -l box2d"):
        row(f"`{words.split()[0]}`", *medians(runs, *(functools.partial(each, words) for each in builders)))


def large_library(runs):
    build = functools.partial(builder("pybind11", "-O0"), "btBulletDynamicsCommon.h --pkg-config bullet")
    head("processor time, runtime cached", "pybind11")
    row("Bullet at `-O0`", *medians(runs, build))


def against_binder(runs):
    flags = f"-I {folder_with('pugi*.hpp')}"
    script = f"{peers.binder(flags)}\n{COMPILE} {flags} m.cpp -o m.so -l pugixml\npython -c 'import m'"
    theirs = folder({"all.hpp": "#include <pugixml.hpp>\n", "binder.sh": script})
    mine = folder(
        {
            "ours.sh": "rm -rf out cache\nbindline build pugixml.hpp -l pugixml --module m -o out\npython -c 'import m'"
        }
    )
    ours, binder = medians(runs, lambda: once("bash -e ours.sh", mine), lambda: once("bash -e binder.sh", theirs))
    bound = json.loads((mine / "out/m.report.json").read_text())["functions"]["bound"]
    # Binder defines a function again for each default argument, and writes one comment for them all.
    their_bound = len(set(re.findall(r"C\+\+: (.*?) -->", (theirs / "m.cpp").read_text())))
    head("pugixml, header to import", "Binder", "per bound function")
    row(
        f"{ours.seconds:.1f} s, {bound} functions",
        f"{binder.seconds:.1f} s, {their_bound} functions",
        ratio(ours.seconds / bound, binder.seconds / their_bound),
    )
