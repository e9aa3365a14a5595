"""The time from a header to a first call, in a new Python."""

import functools

from measure import EVERY_PART, PEERS, TESTS, folder, head, medians, once, ratio, row, shell

# For each header: the library, and the same call for both.
FIRST_CALLS = {
    "one_function.h": ("m", "assert lib.next(1) == 2"),
    "zlib.h": ("z", "assert lib.compressBound(100) == 113"),
    "tinyxml2.h": ("tinyxml2", "assert lib.XMLDocument().Parse('<a/>') == 0"),
}
OURS = f"env PYTHONPATH={TESTS.parent}/pipelines/python python"


def scripts(header, library, call):
    return {
        "one_function.h": "inline int next(int n) { return n + 1; }",
        "all.hpp": EVERY_PART,
        "one.py": "import bindline; bindline.load('all.hpp')",
        "ours.py": f"import bindline\nlib = bindline.load('{header}', libraries='{library}')\n{call}",
        "again.py": f"""import time, bindline
started = time.perf_counter()
bindline.load('{header}', libraries='{library}')
print(time.perf_counter() - started)""",
        "theirs.py": f"""import cppyy
cppyy.include('{header}'), '{library}' == 'm' or cppyy.load_library('{library}')
lib = getattr(cppyy.gbl, 'tinyxml2', cppyy.gbl)
{call}""",
    }


def first_load(where, support):
    shell(f"rm -rf cache; cp -a {support}/cache cache", where)
    return once(f"{OURS} ours.py", where)


def against_cppyy(runs):
    head("header", "cppyy", "first `load`", "ratio", "second `load`")
    support = None
    for header, (library, call) in FIRST_CALLS.items():
        where = folder(scripts(header, library, call))
        if not support:
            support = folder(scripts(header, library, call))
            shell(f"{OURS} one.py", support)
        # cppyy makes a precompiled header at its first import.
        cppyy = functools.partial(once, f"{PEERS}/python theirs.py", where)
        cppyy()
        theirs, ours = medians(runs, cppyy, functools.partial(first_load, where, support))
        again = sorted(float(shell(f"{OURS} again.py", where)) for _ in range(5))[2]
        slower = ratio(ours.seconds, theirs.seconds)
        row(f"`{header}`", f"{theirs.seconds:.2f} s", f"{ours.seconds:.2f} s", slower, f"{again:.2f} s")
