"""Where the numbers lie in one item of a buffer whose items are structs."""

import math
import re
import struct
import sys
from collections.abc import Iterator

TOKEN = re.compile(r":[^:]*:|\((?P<shape>[\d,]+)\)|(?P<count>\d+)|(?P<order>[@=<>!^])|(?P<code>T\{|Z.|&<?.|\S)")
KINDS = {"b": "?", "f": "efdg", "i": "bhilqn", "u": "BHILQNPzcs"}
FOREIGN_ORDERS = ">!" if sys.byteorder == "little" else "<"

# By offset: numpy's letter for a number, and its size.
Numbers = dict[int, tuple[str, int]]


def number_for(code: str, order: str) -> tuple[str, int]:
    letter = "P" if code[0] == "&" or code == "z" else code[-1]
    kind = next((kind for kind, letters in KINDS.items() if letter in letters), "v")
    is_native = order in "@^" or letter in "nNP"
    try:
        size = struct.calcsize(letter if is_native else f"={letter}")
    except struct.error:
        kind, size = "v", 1
    return "v" if order in FOREIGN_ORDERS and size > 1 else kind, size


def read_struct(tokens: Iterator[re.Match[str]], order: str, aligns: bool) -> tuple[Numbers, int]:
    """The numbers up to the closing brace, and the size of them all."""
    numbers: Numbers = {}
    offset, count = 0, 1
    for token in tokens:
        code = token["code"]
        order = token["order"] or order
        if token["shape"] or token["count"]:
            count *= math.prod(map(int, (token["shape"] or token["count"]).split(",")))
        if not code:
            continue
        if code == "}":
            break
        if code == "T{":
            part, size = read_struct(tokens, order, aligns)
        else:
            part = {} if code == "x" else {0: number_for(code, order)}
            size = part[0][1] if part else 1
        if part and (aligns or order == "@"):
            offset += -offset % max(width for _, width in part.values())
        for _ in range(count * (2 if code[0] == "Z" else 1)):
            numbers.update({offset + at: each for at, each in part.items()})
            offset += size
        count = 1
    return numbers, offset


def holds_fields(layout: str, item_size: int, fields: list[tuple[int, str, int]]) -> bool:
    """Whether rows of such items have each of the fields. A pointer, of the kind `v`, may be any integer."""
    numbers, size = read_struct(TOKEN.finditer(layout), "@", aligns=False)
    # Before Python 3.12, ctypes leaves its padding out.
    if size != item_size:
        numbers, _ = read_struct(TOKEN.finditer(layout), "@", aligns=True)

    def holds(offset: int, kind: str, size: int) -> bool:
        given, width = numbers.get(offset % item_size, ("", 0))
        is_any_integer = kind == "v" or (size == 1 and kind in "iu")
        return width == size and (given in "iu" if is_any_integer else given == kind)

    # Items with no type at all are only bytes.
    return not numbers or all(holds(*each) for each in fields)
