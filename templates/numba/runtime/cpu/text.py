"""Strings, which C++ has as UTF-8."""

import functools
from typing import Any

import numba
import numpy as np

from ..common.numba_api import types


@numba.njit
def decode_text(text: Any, size: int) -> str:
    """A negative size says that the text ends in a zero."""
    characters, at = [], 0
    while text[at] != 0 if size < 0 else at < size:
        code = numba.int64(text[at])
        following = 3 if code >= 0xF0 else 2 if code >= 0xE0 else 1 if code >= 0xC0 else 0
        code &= 0x3F >> following if following else 0xFF
        at += 1
        while following and at != size and text[at] & 0xC0 == 0x80:
            code, at, following = code << 6 | text[at] & 0x3F, at + 1, following - 1
        characters.append(chr(min(code, 0x10FFFF)))
    return "".join(characters)


@numba.njit
def encode_text(text: str) -> Any:
    """A zero lies behind the last byte of the array."""
    encoded, at = np.zeros(4 * len(text) + 1, np.uint8), 0
    for character in text:
        code = ord(character)
        following = 3 if code >= 0x10000 else 2 if code >= 0x800 else 1 if code >= 0x80 else 0
        encoded[at] = (0xFF80 >> following if following else 0) & 0xFF | code >> 6 * following
        for step in range(1, following + 1):
            encoded[at + step] = 0x80 | code >> 6 * (following - step) & 0x3F
        at += following + 1
    return encoded[:at]


@numba.njit
def raise_thrown(status: int, text: Any) -> None:
    """The statuses are those of `shim-support.hpp`."""
    message = decode_text(text, -1)
    if status == 2:
        raise ValueError(message)
    if status == 3:
        raise IndexError(message)
    if status == 4:
        raise OverflowError(message)
    if status == 5:
        raise MemoryError(message)
    raise RuntimeError(message)


TEXT_BYTES = types.CPointer(types.uint8)


@functools.cache
def compiled_for(function: Any, arguments: tuple[Any, ...]) -> Any:
    function.compile(arguments)
    return function.overloads[arguments]


def call_jitted(context: Any, builder: Any, function: Any, arguments: tuple[Any, ...], values: list[Any]) -> Any:
    """It is compiled as a function of its own: an internal one lacks the environment that a message needs."""
    compiled = compiled_for(function, arguments)
    context.add_linking_libs([compiled.library])
    return context.call_internal(builder, compiled.fndesc, compiled.signature, values)
