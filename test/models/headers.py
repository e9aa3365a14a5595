"""Calls random headers from C++ and from Python. The two must agree, and the report must tell the truth.

The arguments are passed on to `bindline build`. The header and the program of a seed that fails stay in its folder.
"""

import contextlib
import importlib
import itertools
import json
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

from header_maker import LVALUE, PRELUDE, HeaderMaker
from seeds import run_seeds

HEADERS_PER_MODULE = 6
# Python refuses to lose a number's value, so such calls are not compared.
LOSSY = ["-Werror=literal-conversion", "-Werror=constant-conversion", "-Werror=tautological-constant-compare"]
COMPILER = ["clang++-14", "-std=c++17", "-ferror-limit=0", "-fno-spell-checking", *LOSSY]


def output_of(*words, folder):
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def refused_lines(folder, name, lines):
    (folder / name).write_text("\n".join(lines) + "\n")
    done = subprocess.run(
        [*COMPILER, "-fsyntax-only", name], cwd=folder, capture_output=True, text=True, check=False
    )
    return {int(line) - 1 for line in re.findall(rf"^{name}:(\d+):\d+: error", done.stderr, re.MULTILINE)}


def valid_header(random, folder, root):
    while True:
        made = HeaderMaker(random, root)
        if made.classes and not refused_lines(folder, "trial.hpp", PRELUDE + made.lines):
            return made


def results_in_cxx(folder, subclasses, calls):
    """The result of each call that compiles, by its position."""
    head = ["#include <cstdio>", '#include "model.hpp"', LVALUE]
    body = [f'std::printf("{at} %d\\n", {each.cxx});' for at, each in enumerate(calls)]
    lines = [*head, *(each.cxx for each in subclasses), "int main() {", *body, "}"]
    while refused := refused_lines(folder, "main.cpp", lines):
        assert min(refused) >= len(head)
        lines = [line for at, line in enumerate(lines) if at not in refused]
    output_of(*COMPILER, "main.cpp", "-o", "main", folder=folder)
    return dict(map(int, line.split()) for line in output_of("./main", folder=folder).splitlines())


def results_in_python(module, subclasses, calls):
    names = dict(vars(module))
    for each in subclasses:
        # If C++ can make this subclass, the calls on it disagree.
        with contextlib.suppress(RuntimeWarning):
            exec(each.python, names)

    def result_of(call):
        try:
            return eval(call.python, names)
        except (TypeError, AttributeError, NameError) as error:
            return error

    return [result_of(each) for each in calls]


def agree(call, in_python, in_cxx, lines):
    """Python has one type of integer, which its enumerators have too. So it may differ in just these ways."""
    if in_python == in_cxx or not isinstance(in_python, int):
        return in_python == in_cxx
    python_line, cxx_line = lines[in_python - 1], lines[in_cxx - 1]
    integers = [at for at, each in enumerate(call.arguments) if each == "1" or "in_E" in each]
    is_long_and_no_int = call.arguments == ("1",) and "is_integral" in cxx_line and "(long p0" in python_line
    is_enum_as_long = "in_E" in call.python and "is_integral" in python_line
    # C++ ranks these alike for an `int`, and lets another argument decide. Python prefers them in this order.
    is_better_for_integer = any(
        f"{better} p{at}" in python_line and f"{worse} p{at}" in cxx_line
        for at in integers
        for better, worse in itertools.combinations(["long", "double", "bool"], 2)
    )
    return is_long_and_no_int or is_enum_as_long or is_better_for_integer


def declarations_in(scope):
    for each in scope:
        yield each
        yield from declarations_in(each.get("members", []))


def untruths(folder, name, lines, reached, excused):
    """What the report says wrongly of the declarations that have a number."""
    report = json.loads((folder / "out" / f"{name}.report.json").read_text())
    lists = {each["id"]: kind for kind in ("ignored", "skipped", "bound") for each in report[kind]}
    yield from (f"fault: {each}" for each in report["skipped"] if each["reason"] == "bindline-fault")
    ir = json.loads(output_of("bash", "-c", "bindline dump model.hpp | bindline normalize", folder=folder))
    said = {}
    for each in declarations_in(ir["declarations"]):
        if each["kind"] != "namespace" and not each.get("implicit"):
            said.setdefault(each["location"]["line"], set()).add(lists.get(each["id"]))
    for number, line in enumerate(lines, 1):
        words = said.get(number, {None})
        if "__LINE__" not in line:
            continue
        if None in words:
            yield f"line {number} is in no list: {line}"
        elif number in reached and "bound" not in words:
            yield f"line {number} is reached, and not called bound: {line}"
        elif "bound" in words and number not in reached | excused:
            yield f"line {number} is called bound, and not reached: {line}"


def play(random):
    name = f"model{random.getrandbits(32)}"
    folder = Path(name).absolute()
    folder.mkdir(exist_ok=True)
    headers = [valid_header(random, folder, f"{name}_{at}") for at in range(HEADERS_PER_MODULE)]
    lines = PRELUDE + [line for each in headers for line in each.lines]
    subclasses = [sub for each in headers for sub in each.subclasses]
    calls = list(dict.fromkeys(call for each in headers for call in each.calls))
    (folder / "model.hpp").write_text("\n".join(lines) + "\n")
    expected = results_in_cxx(folder, subclasses, calls)
    assert len(expected) > 10 * HEADERS_PER_MODULE
    output_of("bindline", "build", "model.hpp", "--module", name, "-o", "out", *sys.argv[1:], folder=folder)
    sys.path.append(str(folder / "out"))
    found = results_in_python(importlib.import_module(name), subclasses, calls)
    faults = [
        f"{calls[at].python} is {found[at]!r}, and in C++ {value}"
        for at, value in expected.items()
        if not agree(calls[at], found[at], value, lines)
    ]
    excused = {value for at, value in expected.items() if agree(calls[at], found[at], value, lines)}
    faults += untruths(folder, name, lines, set(found), excused)
    assert not faults, "\n".join([f"in {folder}:", *faults])
    shutil.rmtree(folder)


warnings.simplefilter("error")
run_seeds(play, least=1)
