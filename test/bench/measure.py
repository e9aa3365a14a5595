"""Runs commands in scratch folders, and times them."""

import atexit
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

TESTS = Path(__file__).resolve().parents[1]
PEERS = TESTS.parent / ".venv-peers/bin"
CLANG = next(path for major in range(30, 13, -1) if (path := shutil.which(f"clang++-{major}")))
SCRATCH = tempfile.mkdtemp(prefix="bindline-bench-")
atexit.register(shutil.rmtree, SCRATCH)
# A module of this header needs every part of the runtime, and so leaves them all in the cache.
EVERY_PART = """#include <ostream>
struct Part { int size; virtual ~Part() = default; virtual void print(std::ostream &) const {} };
inline void print(const Part &part, std::ostream &out) { part.print(out); }
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def folder(files=()):
    path = Path(tempfile.mkdtemp(dir=SCRATCH))
    for name, text in dict(files).items():
        (path / name).write_text(text)
    return path


def shell(script, where):
    """Each folder has its own cache."""
    path = f"{TESTS / 'support/bin'}:{os.environ['PATH']}"
    env = {**os.environ, "PATH": path, "BINDLINE_CACHE_DIR": str(where / "cache"), "PYTHONPATH": "out"}
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script], cwd=where, env=env, capture_output=True, text=True
    )
    if done.returncode:
        raise RuntimeError(f"{script}\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def once(command, where):
    """The wall time, and the peak memory of the largest process."""
    peak = Path(SCRATCH) / "peak"
    started = time.perf_counter()
    shell(f"/usr/bin/time -f %M -o {peak} {command}", where)
    return Cost(time.perf_counter() - started, int(peak.read_text()) / 1024)


def processor_time(command, where):
    """As `once`, with the time that all processes spent on any core."""
    figures = Path(SCRATCH) / "figures"
    shell(f"/usr/bin/time -f '%U %S %M' -o {figures} {command}", where)
    user, system, peak = map(float, figures.read_text().split())
    return Cost(user + system, peak / 1024)


def medians(runs, *measurements):
    """The measurements take turns, so that a busy spell costs each the same. One that fails gives None."""
    rounds = [[measure() for measure in measurements] for _ in range(runs)]
    return [
        None if None in costs else type(costs[0])(*map(statistics.median, zip(*costs, strict=True)))
        for costs in zip(*rounds, strict=True)
    ]


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def head(*titles):
    row(*titles)
    print("|" + "---|" * len(titles))


def ratio(value, against):
    return f"{value / against:.2f}x"
