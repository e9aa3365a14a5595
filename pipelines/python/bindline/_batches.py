"""Loads the members of a large module when they are first needed. The module's runtime calls `load`."""

import contextlib
import ctypes
import json
import os
import threading
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from ._command import BindlineError
from ._versions import mark_used, module_name
from ._worker import Worker


class Batches:
    def __init__(self, file: str) -> None:
        # A process that has only unpickled an object has not called `bindline.load`.
        self._worker = Worker([], None, os.path.dirname(file))
        self._restore: Callable[[], object] | None = None
        self._done: set[int] = set()
        # It guards the worker too.
        self.lock = threading.RLock()
        # The files of the module, its batches and its instances, in the order in which they share their variables.
        self.loaded = [file]

    def use(self, worker: Worker, restore: Callable[[], object]) -> None:
        """`restore` builds the module into the cache again."""
        with self.lock:
            self._worker, self._restore = worker, restore

    def _build(self, subject: str, batch: int | None) -> str:
        loaded = self.loaded[:1] if batch is None else self.loaded
        mark_used(loaded[0])
        if self._restore:
            with contextlib.suppress(BindlineError):
                return str(self._worker.ask(subject, batch=batch, loaded=loaded)["file"])
            self._restore()
        return str(self._worker.ask(subject, batch=batch, loaded=loaded)["file"])

    def load(self, batch: int, scope: Any) -> None:
        with self.lock:
            if batch in self._done:
                return
            file = self._build(scope.__name__.rpartition(".")[2], batch)
            mark_used(file)
            define = ctypes.PyDLL(file, ctypes.RTLD_LOCAL)[f"bindline_batch_{batch}"]
            define.argtypes, define.restype = [ctypes.py_object], ctypes.py_object
            self.loaded.append(file)
            self._done.add(batch)
            define(scope)

    def report(self) -> dict[str, Any]:
        path = Path(self.loaded[0])
        with self.lock:
            if path.with_name("batches.json").exists():
                path = Path(self._build("the report", None))
            else:
                path = path.with_name(f"{module_name(path)}.report.json")
        content: dict[str, Any] = json.loads(path.read_text())
        return content


_by_file: dict[str, Batches] = {}


def batches_of(file: str) -> Batches:
    return _by_file.setdefault(file, Batches(file))


def load(module: ModuleType, batch: int, scope: Any) -> None:
    batches_of(module.__file__ or "").load(batch, scope)
