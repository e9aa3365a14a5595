"""npm run bench -- [SECTION...] [--runs N]. Each section prints a Markdown table."""

import argparse

import building
import calling
import generating
import growth
import loading
import numbast_names
import on_demand
import ports
import sweep
import tutorials

TIMED = {
    "generate": generating.against_floor,
    "peers": generating.against_floor_and_peers,
    "repeat": generating.repeated,
    "templates": generating.all_of_eigen,
    "scale": generating.scale,
    "first": building.smallest_modules,
    "build": building.libraries,
    "large": building.large_library,
    "load": loading.against_cppyy,
    "programs": on_demand.against_cppyy,
    "binder": building.against_binder,
    "calls": calling.call_mix,
    "growth": growth.table,
    "njit": calling.njit_loops,
    "broadcast": ports.broadcast,
}
OTHERS = {
    "raw": generating.raw_dump,
    "libraries": lambda: tutorials.table("acceptance/libraries", "bench/libraries"),
    "tutorials": lambda: tutorials.table("bench/tutorials"),
    "sweep": sweep.table,
    "ports": ports.table,
    "numbast": numbast_names.compare,
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join([*TIMED, *OTHERS]))
parser.add_argument("--runs", type=int, default=3, help="how many runs each median is of")
options = parser.parse_args()
if unknown := set(options.sections) - {*TIMED, *OTHERS}:
    parser.error(f"no such section: {', '.join(unknown)}")
for name in options.sections or TIMED:
    print(f"\n## {name}\n", flush=True)
    TIMED[name](options.runs) if name in TIMED else OTHERS[name]()
