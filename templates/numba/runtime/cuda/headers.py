"""NVRTC has no standard library, so the standard's headers are made from libcu++, or are empty."""

import os

FROM_LIBCUDACXX = (
    "array atomic bit cassert cfloat chrono climits cmath complex concepts cstddef cstdint cstdlib cstring ctime functional"
    " iterator limits numbers numeric optional ratio span tuple type_traits utility variant"
).split()
# Device code has no use for these, but a header that it shares with the host may include them.
EMPTY = (
    "cctype cerrno cinttypes cstdarg cstdbool cstdio deque exception fstream iomanip iosfwd iostream istream list map memory"
    " mutex ostream set sstream stdexcept string string_view thread unordered_map unordered_set vector"
).split()
PARTS: dict[str, list[str]] = {name: [name] for name in FROM_LIBCUDACXX} | dict.fromkeys(EMPTY, [])
PARTS["algorithm"] = ["algorithm", *(f"__algorithm/{each}.h" for each in ("min", "max", "clamp", "copy", "fill"))]
GLOBAL_NAMES = ["size_t", "ptrdiff_t", "intptr_t", "uintptr_t"]
GLOBAL_NAMES += [f"{sign}int{bits}_t" for sign in ("", "u") for bits in (8, 16, 32, 64)]
# NVRTC has these in the global namespace.
BUILT_IN = {"cstdio": ["printf"], "cstring": ["memcpy", "memset"], "cstdlib": ["malloc", "free"]}


# libcu++ looks for these before it has its own macros, and so they must include nothing of it.
PROBED = ["version", "ciso646"]


def write_standard_headers(folder: str) -> None:
    for name in PROBED:
        with open(os.path.join(folder, name), "w"):
            pass
    for name, parts in PARTS.items():
        paths = [f"<cuda/std/{each}>" for each in ("cstddef", "cstdint", *parts)]
        lines = [
            "#pragma once",
            *(f"#if __has_include({path})\n#include {path}\n#endif" for path in paths),
            *(f"using ::cuda::std::{each};" for each in GLOBAL_NAMES),
            "namespace std {\nusing namespace ::cuda::std;",
            *(f"using ::{each};" for each in BUILT_IN.get(name, [])),
            "}\n",
        ]
        is_of_c = name.startswith("c") and name not in ("chrono", "complex", "concepts")
        for file in [name, *([f"{name[1:]}.h"] if is_of_c else [])]:
            with open(os.path.join(folder, file), "w") as header:
                header.write("\n".join(lines))
