"""Generates from the same configs with Numbast and with bindline, and compares the exported names."""

import ast
import json
import re

import peers
from measure import TESTS, folder, head, row, shell


def exported(module):
    """Numbast's `__all__` is the sum of lists that it assigns at the top level."""
    lists = [
        node.value
        for node in ast.parse(module.read_text()).body
        if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "").endswith("_SYMBOLS")
    ]
    names = {name for each in lists for name in ast.literal_eval(each)}
    # No program can import `operator+`, or rely on `unnamed` with a number that changes with the header.
    return {name for name in names if name.isidentifier() and not re.search(r"unnamed\d+$", name)}


def compare():
    include, own = peers.cuda_home() / "include", TESTS / "bench/numbast.cuh"
    shaped = {
        "Types": {"libFoo": "Number"},
        "Data Models": {"libFoo": "StructModel"},
        "API Prefix Removal": {"Function": ["lib_"], "Struct": ["lib"], "Enum": ["lib"]},
        "Exclude": {"Function": ["lib_dropped"]},
        "Skip Prefix": "__",
    }
    configs = {
        "a small library": {"Entry Point": str(own), "File List": [str(own)]},
        "the same, with prefixes and exclusions": {"Entry Point": str(own), "File List": [str(own)], **shaped},
        **{
            f"`{name}`": {
                "Entry Point": str(include / name),
                "File List": [str(include / name), f"{include / name}pp"],
            }
            for name in ("cuda_fp8.h", "cuda_bf16.h")
        },
    }
    head("config", "Numbast exports", "bindline exports", "missing")
    lacking = []
    for title, config in configs.items():
        where = folder({"c.yml": json.dumps({**config, "GPU Arch": ["sm_80"], "Output Name": "m.py"})})
        shell(peers.numbast("c.yml"), where)
        shell(f"CUDA_HOME={include.parent} bindline generate --cfg-path c.yml --output-dir out", where)
        theirs = exported(where / "m.py")
        ours = set(shell("cd out; python -c 'import m; print(*m.__all__)'", where).split())
        assert theirs
        lacking += theirs - ours
        row(title, len(theirs), len(ours), " ".join(sorted(theirs - ours)) or "none")
    assert not lacking
