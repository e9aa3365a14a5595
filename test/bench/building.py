"""The time from a header to an importable module."""

import functools
import itertools
import json
import re

import peers
from generating import folder_with
from measure import CLANG, TESTS, folder, head, medians, once, processor_time, row, shell, verdict

RELEASE = "10c3561"
COMPILE = f"{CLANG} -std=c++17 -O2 -w -shared -fPIC -fvisibility=hidden $(python -m pybind11 --includes)"


def released():
    """The command of the release that the targets are set against."""
    where = folder()
    shell(
        f"git -C {TESTS.parent} archive {RELEASE} | tar x; ln -s {TESTS.parent}/node_modules; npm run -s build",
        where,
    )
    return f"node {where}/dist/pipelines/cli/main.js"


def builds(command, flags=""):
    """Gives the cost of a first build, and what measures one that finds only the support code in the cache."""
    where = folder({"one.hpp": "inline int one() { return 1; }"})
    first = processor_time(f"{command} one.hpp -o first -- {flags}", where)
    shell("cp -a cache support", where)

    def measure(words):
        shell("rm -rf cache out; cp -a support cache", where)
        return processor_time(f"{command} {words} -o out -- {flags}", where)

    return first, measure


def against_release(runs):
    commands = [
        f"{released()} build",
        *(f"bindline build --target {target}" for target in ("pybind11", "nanobind")),
    ]
    head("`build`, processor time", "the release", "pybind11", "at most 0.6x", "nanobind", "at most 0.33x")
    where = [builds(command) for command in commands]
    for words in ("tinyxml2.h -l tinyxml2", "box2d/box2d.h -l box2d"):
        old, first, second = medians(runs, *(functools.partial(measure, words) for _, measure in where))
        ratios = verdict(first.seconds / old.seconds, 0.6), verdict(second.seconds / old.seconds, 0.33)
        row(f"`{words.split()[0]}`", old, first, ratios[0], second, ratios[1])
    row("one function, empty cache", where[0][0], where[1][0], "", where[2][0], "")


def large_library(runs):
    words = "btBulletDynamicsCommon.h --pkg-config bullet"
    measures = [builds(command, "-O0")[1] for command in (f"{released()} build", "bindline build")]
    old, ours = medians(runs, *(functools.partial(measure, words) for measure in measures))
    head("Bullet at `-O0`, processor time", "the release", "at most 0.4x", "memory, at most 1 GB")
    row(ours, old, verdict(ours.seconds / old.seconds, 0.4), verdict(ours.megabytes / 1024, 1))


def after_an_edit(runs):
    where, edits = folder_with("box2d"), itertools.count()
    command = "bindline build box2d/box2d.h -I. -l box2d -o out"
    shell("echo 'int one();' > one.hpp; bindline build one.hpp -o first; cp -a cache support", where)

    def whole():
        shell("rm -rf cache out; cp -a support cache", where)
        return processor_time(command, where)

    def edited():
        shell(f"sed -i '$i inline int b2Added{next(edits)}() {{ return 1; }}' box2d/b2_math.h", where)
        return processor_time(command, where)

    full, ours = medians(runs, whole, edited)
    head("Box2D with one more function, processor time", "its full build", "at most 0.25x")
    row(ours, full, verdict(ours.seconds / full.seconds, 0.25))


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
    head("pugixml, header to import", "Binder", "per bound function, at most 0.6x")
    ratio = (ours.seconds / bound) / (binder.seconds / their_bound)
    row(
        f"{ours.seconds:.1f} s, {bound} functions",
        f"{binder.seconds:.1f} s, {their_bound} functions",
        verdict(ratio, 0.6),
    )
