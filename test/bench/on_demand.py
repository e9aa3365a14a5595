"""The processor time of whole programs on `bindline.load`, against the same on cppyy."""

import functools

from loading import OURS
from measure import EVERY_PART, PEERS, TESTS, folder, head, medians, processor_time, ratio, row, shell

PROGRAMS = TESTS / "bench/programs"
# cppyy has its own set-up and calling forms in `with_cppyy.py`. These say what `m` is for `check.py`.
LOADS = {
    "cxxopts": "'cxxopts.hpp'",
    "exiv2": "'exiv2/exiv2.hpp', pkg_config='exiv2'",
    "gmpxx": "'gmpxx.h', pkg_config='gmpxx'",
    "hunspell": "'hunspell.hxx', pkg_config='hunspell'",
    "icu": "*(f'unicode/{x}.h' for x in ('unistr', 'locid', 'brkiter', 'coll')), pkg_config='icu-i18n'",
    "rapidjson": "*(f'rapidjson/{x}.h' for x in ('document', 'writer', 'stringbuffer', 'pointer', 'error/en'))",
    "eigen": "'Eigen/Dense', pkg_config='eigen3'",
    "gamma": "'boost/math/special_functions/gamma.hpp'",
}
PYTEST = "-m pytest -q -p no:cacheprovider"
# Once whole and once in batches, since each has its own runtime.
WARM_UP = """import bindline
for most in (0, 400):
    bindline.load("all.hpp", flags=["-O0"], config={"Max Eager Overloads": most})
"""
WITH_BATCH = (
    EVERY_PART
    + "#include <vector>\nstruct Row { std::vector<Part> parts; };\n"
    + "".join(f"inline int f{n}() {{ return {n}; }}\n" for n in range(4))
)


def first_run(where, support):
    shell(f"rm -rf cache; cp -a {support}/cache cache", where)
    return processor_time(f"{OURS} {PYTEST} check.py", where)


def against_cppyy(runs):
    support = folder({"all.hpp": WITH_BATCH, "warm.py": WARM_UP})
    shell(f"{OURS} warm.py; {PEERS}/python -c 'import cppyy'", support)
    head("program", "cppyy", "first run", "ratio", "second run", "ratio")
    for name, arguments in LOADS.items():
        files = {each.name: each.read_text() for each in (PROGRAMS / name).glob("*.py")}
        loader = f"import sys, bindline\nsys.modules['m'] = bindline.load({arguments}, flags=['-O0'])"
        where = folder({**files, "m.py": loader})
        # cppyy fails a test in some, and is timed all the same.
        cppyy = functools.partial(
            processor_time, f"sh -c '{PEERS}/python {PYTEST} with_cppyy.py; test $? -le 1'", where
        )
        again = functools.partial(processor_time, f"{OURS} {PYTEST} check.py", where)
        theirs, first, second = medians(runs, cppyy, functools.partial(first_run, where, support), again)
        seconds = [f"{each.seconds:.1f} s" for each in (theirs, first, second)]
        ratios = [ratio(each.seconds, theirs.seconds) for each in (first, second)]
        row(name, seconds[0], seconds[1], ratios[0], seconds[2], ratios[1])
