"""The time from a header to an importable module."""

import json
import re

import peers
from generating import folder_with
from measure import CLANG, folder, head, medians, once, row, shell, verdict

COMPILE = f"{CLANG} -std=c++17 -O2 -w -shared -fPIC -fvisibility=hidden $(python -m pybind11 --includes)"


def against_one_file(runs):
    words = "box2d/box2d.h -l box2d --module m -o out"
    plain = folder()
    shell(f"bindline generate {words} --split 1", plain)
    ours, single = medians(
        runs,
        lambda: once(f"bindline build {words}", folder()),
        lambda: once(f"{COMPILE} out/m.cpp -o m.so -l box2d", plain),
    )
    head("`build` of Box2D, empty cache", "its output as one plain file", "at most 0.6x")
    row(ours, single, verdict(ours.seconds / single.seconds, 0.6))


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
