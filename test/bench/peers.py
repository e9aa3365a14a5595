"""The commands that run the other generators, from their own environment."""

import os
import subprocess
import sys

from measure import CLANG, PEERS, folder, once


def binder(flags):
    """Binder carries an old clang without its headers. It can read those of a new one, but for the SIMD intrinsics."""
    resources = subprocess.check_output([CLANG, "-print-resource-dir"], text=True).strip()
    return (
        f"{PEERS}/binder --root-module m --prefix . --bind '' --single-file --include-pybind11-stl all.hpp"
        f" -- -x c++ -std=c++17 -DNDEBUG -DEIGEN_DONT_VECTORIZE -U__SSE2__ -U__SSE3__ -U__SSE__ -I. -isystem {resources}/include {flags}"
    )


def litgen(files):
    code = (
        "import glob, litgen, sys; [litgen.generate_code_for_file(litgen.LitgenOptions(), f) for f in sys.argv[1:]]"
    )
    return f"{PEERS}/python -c '{code}' {files}"


def cuda_home():
    return next(iter((PEERS.parent / "lib").glob("python*/site-packages/nvidia/cu13")))


def numbast(config):
    tools = folder()
    (tools / "clang++").symlink_to(CLANG)
    return (
        f"env PATH='{tools}:{os.environ['PATH']}' CUDA_HOME={cuda_home()}"
        f" {PEERS}/python -m numbast --cfg-path {config} --output-dir . -fmt false"
    )


def attempt(command, files):
    try:
        return once(command, folder(files))
    except RuntimeError as error:
        print(str(error).splitlines()[0][:60], "...: failed", file=sys.stderr)
        return None
