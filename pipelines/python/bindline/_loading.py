"""Builds modules into the cache, and imports them."""

import atexit
import os
import threading
from collections.abc import Sequence
from types import ModuleType
from typing import Any, Literal

from ._batches import batches_of
from ._command import RECORD, Config, Paths, StrPath, flags_for, listed
from ._library import Library
from ._platform import find_libraries_in, shares_all_symbols
from ._worker import Worker

Target = Literal["pybind11", "nanobind", "numba", "numba-cuda", "numba-cuda-mlir"]

_importing = threading.RLock()
# By their files.
_loaded: dict[str, Library] = {}


def load_with(words: Sequence[str], source: str | None) -> ModuleType:
    """As `load`, with the command line's own words."""
    if shares_all_symbols():
        # The runtime that a module exports for its batches would take the place of a later module's.
        words = [f"--max-eager-overloads={2**31}", *words]
    worker = Worker(words, source, os.getcwd())
    built = worker.ask()
    file = built["file"]
    with _importing:
        if file in _loaded:
            worker.stop()
            return _loaded[file].module
        for earlier in _loaded.values():
            earlier.stop_unused_worker()
        find_libraries_in(built.get("libraryFolders", ()))
        _loaded[file] = Library(worker, built)
        if os.environ.get(RECORD):
            atexit.register(_loaded[file].freeze, os.environ[RECORD])
        return _loaded[file].module


def load(
    *headers: StrPath,
    source: str | None = None,
    libraries: Paths = (),
    include: Paths = (),
    pkg_config: Paths = (),
    config: Config = None,
    target: Target = "pybind11",
    flags: Sequence[str] = (),
    module: str = "",
) -> Any:
    """Builds the headers, or the C++ in `source`, into the cache, and returns the module.

    Args:
        headers: files, or names as in an `#include`.
        libraries: names as for `-l`, or paths.
        include: folders to look for headers in.
        pkg_config: packages to take flags and libraries from.
        config: a config's file, or its keys as a dictionary.
        flags: more flags for the compiler.
        module: the module's name, which is otherwise that of the first header that is included.
    """
    if not headers and source is None and config is None:
        raise TypeError("load() takes headers, source=, or a config with an `Entry Point`")
    named = flags_for(config, library=libraries, include=include, pkg_config=pkg_config, target=target)
    named += flags_for(None, module=[module] if module else [])
    return load_with([*listed(headers), *named, "--", *listed(flags)], source)


def report(module: ModuleType) -> dict[str, Any]:
    """What a loaded module binds, and why it leaves the rest out. For a large one, this compiles all functions."""
    return batches_of(module.__file__ or "").report()


def freeze(module: ModuleType, path: StrPath) -> None:
    """Writes a config from which `bindline build` makes an ordinary module with all that has been used of this one.

    A config that is there already is added to, and keeps its comments.
    """
    library = next((each for each in _loaded.values() if each.module is module), None)
    if library is None:
        raise TypeError(f"freeze() takes a module from bindline.load, not {module!r}")
    library.freeze(path)
