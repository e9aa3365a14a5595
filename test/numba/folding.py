"""The values of a kernel that the host cannot run.

It is linked inside a kernel that gives it constants and copies its first array out. The stores that LTO has folded are
read from the PTX.
"""

import math
import operator
import re
import struct

import numpy as np

OPERATIONS = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "xor": operator.xor}


def as_bytes(value, kind):
    return (
        struct.pack({"f32": "<f", "f64": "<d"}[kind], value)
        if kind[0] == "f"
        else struct.pack("<Q", int(value) % 2**64)
    )


def stored_constants(ptx, dtype):
    """LTO leaves conversions and high products, and what follows from those, which are worked out here."""
    registers, memory = {}, {}

    def read(text):
        if re.match("0[dDfF]", text):
            return struct.unpack(">d" if text[1] in "dD" else ">f", bytes.fromhex(text[2:]))[0]
        return registers[text] if text.startswith("%") else int(text, 0)

    for name, suffixes, operands in re.findall(r"^\s*(mov|cvt|add|sub|mul|xor|st)\.([\w.]+)\s+(.*);", ptx, re.M):
        target, *sources = operands.split(", ")
        kind = suffixes.split(".")[-2 if name == "cvt" else -1]
        value = OPERATIONS.get(name, lambda same: same)(*map(read, sources))
        if name == "mul" and suffixes.startswith("hi."):
            value = math.prod(read(each) % 2**32 for each in sources) >> 32
        if name == "st":
            memory[int(re.search(r"\+(\d+)|$", target)[1] or 0)] = np.frombuffer(as_bytes(value, kind), dtype)[
                0
            ].item()
        else:
            registers[target] = float(value) if kind[0] == "f" else int(value)
    return [value for _, value in sorted(memory.items())]


def with_constants(cuda, function, arguments):
    scope, lines = {"cuda": cuda, "np": np, "inner": cuda.jit(device=True)(function)}, []
    for at, each in enumerate(arguments):
        if isinstance(each, np.ndarray):
            lines += [f"a{at} = cuda.local.array({len(each)}, np.{each.dtype})"]
            lines += [f"a{at}[{place}] = {value}" for place, value in enumerate(each.tolist())]
        else:
            scope[f"a{at}"] = each
    lines += [f"inner({', '.join(f'a{at}' for at in range(len(arguments)))})"]
    lines += [f"out[{place}] = a0[{place}]" for place in range(len(arguments[0]))]
    exec("def folded(out):\n    " + "\n    ".join(lines), scope)
    return scope["folded"]
