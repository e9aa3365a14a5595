"""Builds modules into the cache, and imports them."""

import contextlib
import importlib.machinery
import importlib.util
import json
import os
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any, Literal

from ._command import Config, Paths, StrPath, flags_for, listed, run
from ._templates import Templates, member

Target = Literal["pybind11", "nanobind", "numba", "numba-cuda"]

_importing = threading.RLock()


def _module_name(path: Path) -> str:
    return path.name.partition(".")[0]


def _import(package: ModuleType, file: str) -> ModuleType:
    path = Path(file)
    # The cache drops what has not been used for longest.
    with contextlib.suppress(OSError):
        os.utime(path.parent)
    if str(path.parent) not in package.__path__:
        package.__path__.append(str(path.parent))
    return importlib.import_module(f"{package.__name__}.{_module_name(path)}")


class _Library:
    """A loaded module, and the modules that have been made for its templates."""

    def __init__(
        self, package: ModuleType, words: Sequence[str], source: str | None, built: dict[str, Any]
    ) -> None:
        self._package, self._words, self._source, self._folder = package, words, source, os.getcwd()
        self._files = [built["file"]]
        self._lock = threading.RLock()
        self.module = _import(package, built["file"])
        self._templates = Templates(self.module, self._instantiate)
        self._templates.add(self.module, built["templates"])

    def _instantiate(self, cxx: str) -> Any:
        with self._lock:
            words = [f"--instance={cxx}", *(f"--beside={file}" for file in self._files), *self._words]
            built = run("load", words, self._source, self._folder)
            if "file" in built:
                self._templates.add(_import(self._package, built["file"]), built["templates"])
                self._files.append(built["file"])
            home = importlib.import_module(f"{self._package.__name__}.{built['instance']['module']}")
            return member(home, built["instance"]["path"])


_loaded: dict[str, _Library] = {}


def load_with(words: Sequence[str], source: str | None) -> ModuleType:
    """As `load`, with the command line's own words."""
    built = run("load", words, source)
    file = built["file"]
    with _importing:
        if file not in _loaded:
            # Python imports one module of a name, so each version has a package of its own.
            name = f"_bindline_{Path(file).parent.name[:8]}"
            spec = importlib.machinery.ModuleSpec(name, None, is_package=True)
            package = sys.modules.setdefault(name, importlib.util.module_from_spec(spec))
            _loaded[file] = _Library(package, words, source, built)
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
        module: the module's name, which is otherwise that of the first header.
    """
    if not headers and source is None and config is None:
        raise TypeError("load() takes headers, source=, or a config with an `Entry Point`")
    named = flags_for(config, library=libraries, include=include, pkg_config=pkg_config, target=target)
    named += flags_for(None, module=[module] if module else [])
    return load_with([*listed(headers), *named, "--", *listed(flags)], source)


def report(module: ModuleType) -> dict[str, Any]:
    """What a loaded module binds, and why it leaves the rest out."""
    path = Path(module.__file__ or "")
    content: dict[str, Any] = json.loads(path.with_name(f"{_module_name(path)}.report.json").read_text())
    return content
