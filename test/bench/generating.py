"""The time from a header to sources."""

import itertools

import peers
from measure import CLANG, TESTS, folder, head, medians, once, ratio, row, shell

HEAVY = """#include <Eigen/Dense>
#include <opencv2/core.hpp>
struct Camera { Eigen::Matrix3d intrinsics; cv::Mat frame; };
inline Eigen::Vector3d project(const Camera &camera, const Eigen::Vector3d &point) { return point; }
"""
HEAVY_FLAGS = "-I/usr/include/eigen3 -I/usr/include/opencv4"
CUDA_FLAGS = "-x cuda --cuda-device-only --cuda-gpu-arch=sm_80 -nocudalib -w"


def synthetic(count):
    """Five declarations on each line."""
    line = "struct S# { int a; double b; int get(int n) const { return a + n; } }; double f#(const S# &s, float x = 1);\n"
    return "".join(line.replace("#", str(number)) for number in range(count // 5))


def cold(words, files):
    return lambda: once(f"bindline generate {words} -o out", folder(files))


def floor(flags, files):
    return lambda: once(f"{CLANG} -std=c++17 -fsyntax-only {flags} all.hpp", folder(files))


def compare(runs, name, words, flags, files, others):
    attempts = [lambda command=command: peers.attempt(command, files) for command in others.values()]
    least, ours, *theirs = medians(runs, floor(flags, files), cold(words, files), *attempts)
    ratios = [
        f"{peer} {f'{ours.seconds / cost.seconds:.2f}x' if cost else 'fails'}"
        for peer, cost in zip(others, theirs, strict=True)
    ]
    row(name, f"{least.seconds:.2f} s", ours, ", ".join(ratios))


def against_floor(runs):
    head("header", "floor", "`generate`, empty cache")
    for header in ("tinyxml2.h", "box2d/box2d.h", "yaml-cpp/yaml.h"):
        least, ours = medians(runs, floor("", {"all.hpp": f"#include <{header}>\n"}), cold(header, {}))
        row(f"`{header}`", f"{least.seconds:.2f} s", ours)


def all_of_eigen(runs):
    head("header", "floor", "`dump` and `normalize`")
    command = f"bash -c 'bindline dump Eigen/Dense {HEAVY_FLAGS} | bindline normalize -o ir.json'"
    least, ours = medians(
        runs, floor(HEAVY_FLAGS, {"all.hpp": "#include <Eigen/Dense>\n"}), lambda: once(command, folder())
    )
    row("`Eigen/Dense`", f"{least.seconds:.2f} s", ours)


def against_floor_and_peers(runs):
    head("header", "floor", "`generate`, empty cache", "of the peer's time")
    for header, sources in [
        ("tinyxml2.h", "/usr/include/tinyxml2.h"),
        ("box2d/box2d.h", "/usr/include/box2d/*.h"),
        ("yaml-cpp/yaml.h", "/usr/include/yaml-cpp/*.h /usr/include/yaml-cpp/node/*.h"),
    ]:
        # Binder passes over system headers.
        visible = f"-I {folder_with(header.split('/')[0])}"
        others = {"Binder": peers.binder(visible), "litgen": peers.litgen(sources)}
        compare(runs, f"`{header}`", header, "", {"all.hpp": f"#include <{header}>\n"}, others)
    for name, text, flags in [
        ("with Eigen and OpenCV", HEAVY, HEAVY_FLAGS),
        ("1,000 declarations", synthetic(1000), ""),
    ]:
        files = {"all.hpp": "#include <a.hpp>\n", "a.hpp": text}
        others = {"Binder": peers.binder(flags), "litgen": peers.litgen("a.hpp")}
        compare(runs, name, f"a.hpp {flags}", f"-I. {flags}", files, others)
    include = peers.cuda_home() / "include"
    config = f"Entry Point: {include}/cuda_bf16.h\nFile List: [{include}/cuda_bf16.h]\nGPU Arch: [sm_80]\n"
    stand_ins = TESTS.parent / "templates/probes/cuda-stand-ins"
    flags = f"{CUDA_FLAGS} --cuda-path={include.parent} -I{include} -I{include}/cccl -I{stand_ins}"
    files = {"all.hpp": "#include <cuda_bf16.h>\n", "c.yml": config}
    compare(
        runs, "`cuda_bf16.h`", "cuda_bf16.h --target numba-cuda", flags, files, {"Numbast": peers.numbast("c.yml")}
    )


def folder_with(name):
    """A copy of something in /usr/include, in a folder that is no system folder."""
    where = folder()
    shell(f"cp -r /usr/include/{name} .", where)
    return where


def repeated(runs):
    head("work", "time", "against", "ratio")
    where, edits = folder({"a.hpp": HEAVY}), itertools.count()
    command = f"bindline generate a.hpp {HEAVY_FLAGS} -o out"
    once(command, where)

    def edited():
        (where / "a.hpp").write_text(f"{HEAVY}int added{next(edits)}();\n")
        return once(command, where)

    ours, least = medians(runs, edited, floor(HEAVY_FLAGS, {"all.hpp": HEAVY}))
    row(
        "`generate` after an edit, with Eigen and OpenCV",
        f"{ours.seconds:.2f} s",
        "the floor",
        ratio(ours.seconds, least.seconds),
    )
    for name in ("generate", "build"):
        again, where = f"bindline {name} tinyxml2.h -l tinyxml2 -o out -- -O0", folder()
        once(again, where)
        ours, node = medians(5 * runs, lambda: once(again, where), lambda: once("node -e 0", where))  # noqa: B023
        row(
            f"`{name}` of tinyxml2, nothing changed",
            f"{ours.seconds:.2f} s",
            "`node -e 0`",
            ratio(ours.seconds, node.seconds),
        )


def each(count, text):
    return "".join(text.format(n=n, next=n + 1) for n in range(count))


SHAPES = {
    "declarations": (1000, synthetic),
    "classes in a chain": (15, lambda n: "struct C0 {};" + each(n, "struct C{next} : C{n} {{ int m{n}(); }};\n")),
    # clang itself takes exponential time for these.
    "stacked diamonds": (
        2,
        lambda n: (
            "struct D0 {};"
            + each(
                n,
                "struct L{n} : virtual D{n} {{}}; struct R{n} : virtual D{n} {{}}; struct D{next} : L{n}, R{n} {{}};\n",
            )
        ),
    ),
    "nested structs": (15, lambda n: "struct S0 { int v; };" + each(n, "struct S{next} {{ S{n} held; }};\n")),
    "overloads": (300, lambda n: each(n, "struct T{n} {{}}; int f(T{n});\n")),
    "enumerators": (1000, lambda n: f"enum E {{ {each(n, 'e{n}, ')} }};"),
    "array elements": (10_000, lambda n: f"constexpr int table[] = {{ {each(n, '{n}, ')} }};"),
}


def scale(runs):
    head("shape", "N", "at N", "at 10 N", "ratio", "floor at 10 N")
    for name, (count, header) in SHAPES.items():
        ours = [cold("a.hpp", {"a.hpp": header(n)}) for n in (count, 10 * count)]
        small, large, least = medians(runs, *ours, floor("", {"all.hpp": header(10 * count)}))
        row(name, count, small, large, ratio(large.seconds, small.seconds), f"{least.seconds:.2f} s")


def raw_dump():
    headers = ["regex", "iostream", "future", "random", "filesystem", "execution", "Eigen/Core"]
    where = folder({"a.hpp": "".join(f"#include <{name}>\n" for name in headers) + "struct P { int x; };\n"})
    shell(f"{CLANG} -std=c++17 {HEAVY_FLAGS} -fsyntax-only -Xclang -ast-dump=json a.hpp > raw.json", where)
    head("clang's raw dump", "`normalize`")
    row(
        f"{(where / 'raw.json').stat().st_size / 2**20:.0f} MB",
        once("bindline normalize raw.json -o ir.json", where),
    )
