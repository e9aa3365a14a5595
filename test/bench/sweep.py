"""Builds and imports C++ libraries with no config. sweep.tsv has each one's package and arguments."""

import json
import sys
import time

from measure import TESTS, folder, head, row, shell


def libraries():
    return dict(line.split("\t") for line in (TESTS / "bench/sweep.tsv").read_text().splitlines())


def outcome(words, where):
    """The result, and how many declarations are bound and skipped."""
    try:
        shell(f"set -f; rm -rf out; bindline build {words} --module m -o out -- -O0; python -c 'import m'", where)
    except RuntimeError as error:
        print(error, file=sys.stderr)
        return "fails", "", ""
    report = json.loads((where / "out/m.report.json").read_text())
    faults = sum(each["reason"] == "bindline-fault" for each in report["skipped"] + report["partial"])
    return f"{faults} `bindline-fault`" if faults else "imports", len(report["bound"]), len(report["skipped"])


def table():
    head("package", "result", "bound", "skipped", "time")
    # One folder is one cache, so the runtime is not compiled for each library.
    where = folder()
    for package, words in libraries().items():
        started = time.perf_counter()
        row(package, *outcome(words, where), f"{time.perf_counter() - started:.0f} s")
