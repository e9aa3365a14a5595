"""The packages that loaded modules lie in. Python imports one module of a name, so each version has its own.

A process that has not loaded a version finds it in the cache by its name, as when it unpickles one of its objects.
"""

import contextlib
import importlib
import importlib.abc
import importlib.machinery
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from ._platform import user_caches

# It has no file, so that its name is all that leads to a version.
ROOT = "bindline._loaded"
VERSION_LENGTH = 8


def _modules_folder() -> Path:
    """As `stages/system/cache-folder.ts` has it."""
    usual = user_caches() / "bindline"
    return Path(os.environ.get("BINDLINE_CACHE_DIR") or usual, "modules").absolute()


def _package_spec(name: str, folders: Sequence[Path]) -> importlib.machinery.ModuleSpec:
    spec = importlib.machinery.ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = list(map(str, folders))
    return spec


class _Finder(importlib.abc.MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if not f"{name}.".startswith(f"{ROOT}."):
            return None
        steps = name.removeprefix(ROOT).split(".")[1:]
        if not steps:
            return _package_spec(name, [])
        if len(steps) == 1:
            return _package_spec(name, list(_modules_folder().glob(f"{steps[0].removeprefix('_')}*")))
        # An instance lies in a folder of its own.
        folders = [
            str(each.parent)
            for each in _modules_folder().glob(f"*/{steps[-1]}{importlib.machinery.EXTENSION_SUFFIXES[0]}")
        ]
        return (
            importlib.machinery.PathFinder.find_spec(name, folders) if steps[-1].startswith("_instance_") else None
        )


sys.meta_path.append(_Finder())


def module_name(path: Path) -> str:
    return path.name.partition(".")[0]


def package_of(file: str) -> ModuleType:
    return importlib.import_module(f"{ROOT}._{Path(file).parent.name[:VERSION_LENGTH]}")


def mark_used(file: str) -> None:
    """The cache drops what has not been used for longest."""
    with contextlib.suppress(OSError):
        os.utime(Path(file).parent)


def _shorten_names(scope: Any) -> None:
    """CPython's messages show 50 characters of a class's full name, which here are all the package's."""
    for name, member in vars(scope).items():
        if isinstance(member, ModuleType) and member.__name__ == f"{scope.__name__}.{name}":
            _shorten_names(member)
        elif isinstance(member, type) and member.__module__.startswith(ROOT) and _lies_in(scope, member):
            member.__name__ = member.__name__
            _shorten_names(member)


def _lies_in(scope: Any, member: type) -> bool:
    return not isinstance(scope, type) or member.__qualname__.startswith(f"{scope.__qualname__}.")


def import_built(package: ModuleType, file: str) -> ModuleType:
    path = Path(file)
    mark_used(file)
    if str(path.parent) not in package.__path__:
        package.__path__.append(str(path.parent))
    module = importlib.import_module(f"{package.__name__}.{module_name(path)}")
    _shorten_names(module)
    return module
