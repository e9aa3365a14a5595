"""What lets a function that calls C++ be pickled for `cache=True`, and be refused once the module has been rebuilt."""

import hashlib
from typing import Any

import numba


def restore(name: str, build: str, kind: str, key: str) -> Any:
    """It is pickled whole and runs before the module is imported, so it uses nothing from around it."""
    importlib, contextlib = __import__("importlib"), __import__("contextlib")
    loaded = vars(importlib.import_module("numba")).setdefault("_bindline_modules", {})
    if (name, build) not in loaded:
        with contextlib.suppress(ImportError):
            importlib.import_module(name)
    if (name, build) in loaded:
        return loaded[name, build].restored(kind, key)
    # Numba takes an OSError for a missing entry of its cache, but not in the index, where a text matches no type.
    if kind in ("type", "cursor"):
        return f"{key} of an earlier build"
    raise OSError(f"{name} has been built again")


class Build:
    """Stands among what Numba runs when it loads a cached function, and in the code that calls into the module."""

    def __init__(self, backend: Any, kind: str = "build", key: str = "") -> None:
        self.backend, self.kind, self.key = backend, kind, key

    def __reduce__(self) -> Any:
        return self.backend.pickled(self.kind, self.key)

    def __call__(self) -> None:
        self.backend.publish_symbols()


def register_build(backend: Any, files: list[str]) -> str:
    """Gives what tells this build of the module from any other."""
    digest = hashlib.sha256()
    for path in files:
        with open(path, "rb") as file:
            digest.update(file.read())
    vars(numba).setdefault("_bindline_modules", {})[backend.name, digest.hexdigest()] = backend
    return digest.hexdigest()
