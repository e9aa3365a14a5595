"""Reads headers without building anything."""

from collections.abc import Sequence
from typing import Any

from ._command import Config, Paths, StrPath, flags_for, listed, run


def parse(
    *headers: StrPath,
    source: str | None = None,
    include: Paths = (),
    pkg_config: Paths = (),
    config: Config = None,
    flags: Sequence[str] = (),
) -> dict[str, Any]:
    """The IR of the headers, or of `source`, as dictionaries and lists."""
    if bool(headers) == (source is not None):
        raise TypeError("parse() takes headers or source=, and not both")
    words = [*listed(headers), *flags_for(config, include=include, pkg_config=pkg_config), "--", *listed(flags)]
    ir: dict[str, Any] = run("parse", words, source)
    return ir


def evaluate_constant(
    source: str, name: str, *, include: Paths = (), config: Config = None, flags: Sequence[str] = ()
) -> bool | int | float | str | bytes | None:
    """The value of a constant variable or a macro in `source`. `name` is qualified."""
    answer = run("evaluate", [name, *flags_for(config, include=include), "--", *listed(flags)], source)
    value: bool | float | str | list[int] | None = answer["value"]
    if isinstance(value, list):
        return bytes(value)
    if value is None or answer["family"] in ("text", "bool"):
        return value
    return float(value) if answer["family"] == "float" else int(value)
