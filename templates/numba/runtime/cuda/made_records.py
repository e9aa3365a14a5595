"""Classes that C++ makes while a kernel compiles, whose layout NVRTC is asked for."""

import hashlib
from typing import Any

from ..common.records import Record
from .api import errors
from .compiler import CompileError


def made_record(backend: Any, name: str, alias: str) -> tuple[Record, bool]:
    """The record of the type that `alias` declares, and whether it is new."""
    space = f"bindline_{hashlib.sha256(alias.encode()).hexdigest()[:16]}"
    if space in backend.made:
        return backend.made[space], False
    cxx, declaration = f"{space}::type", f"namespace {space} {{ {alias} }}\n"
    known = [each for each in backend.types.values() if isinstance(each, Record)]
    found = f"bindline::find<{', '.join([cxx, *(each.cxx for each in known)])}>::at"
    copies = f"__is_trivially_copyable({cxx}) || __is_trivially_constructible({cxx}, const {cxx} &)"
    try:
        position, size, align, is_bytes = backend.compiler.ask(
            declaration, [found, f"sizeof({cxx})", f"alignof({cxx})", copies]
        )
    except CompileError as error:
        raise errors.TypingError(f"{name} cannot be instantiated: {error}") from None
    if position < len(known):
        return backend.made.setdefault(space, known[position]), False
    if not is_bytes:
        raise errors.TypingError(f"{name} is not trivially copyable, and a kernel would copy it as bytes")
    backend.aliases[space] = declaration
    backend.made[space] = record = backend.make_record(cxx, name, size, align, None, False)
    backend.make_class(record, name)
    return record, True
