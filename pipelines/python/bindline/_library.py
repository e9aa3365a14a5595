"""A loaded module, with the modules that have been made for its templates."""

import functools
import importlib
from pathlib import Path
from types import ModuleType
from typing import Any

from ._batches import batches_of
from ._command import BindlineError, InstantiationError, StrPath, run
from ._late_names import late_names
from ._open_names import OpenNames
from ._platform import taking_turns
from ._versions import import_built, package_of
from ._worker import Worker


class Library:
    """`built` is the worker's answer for the module."""

    def __init__(self, worker: Worker, built: dict[str, Any]) -> None:
        self._worker = worker
        self._package = package_of(built["file"])
        self._files = [built["file"]]
        self._batches = batches_of(built["file"])
        self._batches.use(worker, worker.ask)
        self._lock = self._batches.lock
        # By their entries of `Uses`, in the order in which the program has made them.
        self._bound: dict[str, Any] = {}
        self._refused: dict[str, dict[str, str]] = {}
        self.module = import_built(self._package, built["file"])
        self._std: ModuleType | None = None
        if hasattr(self.module, "_bindline_on_miss"):
            self._names = OpenNames(self.module, self._bind)
            self._names.add(self.module, built["templates"])
            if "std" in vars(self.module):
                self._standard()
            else:
                late_names(self.module).add("std", self._standard, is_listed=False)
        # The calls and classes that jitted functions have needed.
        self._instantiated: list[str] = []
        if hasattr(vars(self.module).get("_bindline"), "instantiate"):
            self.module._bindline.compile_entry = self._compile_entry
        # So the program runs on a frozen module of any name.
        if "namespace" in built:
            vars(self.module).setdefault(built["namespace"], self.module)

    def stop_unused_worker(self) -> None:
        """It holds the parsed headers, which most programs that go on to another library will not need."""
        if self._lock.acquire(blocking=False):
            try:
                if len(self._batches.loaded) == 1:
                    self._worker.stop()
            finally:
                self._lock.release()

    def _standard(self) -> ModuleType:
        """The namespace `std`. A header may have opened it, or may have something else of that name."""
        if self._std is None:
            std = self._std = vars(self.module).get("std") or ModuleType(f"{self.module.__name__}.std")
            if isinstance(std, ModuleType):
                self.module._bindline_containers(std, self._names.spell)
                # So a frozen module has the containers too.
                self._bound.setdefault("std::string", str)
                vars(std)["__getattr__"] = functools.partial(self._names.standard_name, std, "std::")
        return self._std

    def _build(self, cxx: str, is_sought: bool) -> None:
        built = self._worker.ask(cxx, cxx=cxx, beside=self._files, loaded=self._batches.loaded, isSought=is_sought)
        if "refused" in built:
            self._refused[cxx] = built
            return
        if "file" in built:
            self._names.add(import_built(self._package, built["file"]), built["templates"])
            self._files.append(built["file"])
            self._batches.loaded.append(built["file"])
        home = importlib.import_module(f"{self._package.__name__}.{built['instance']['module']}")
        self._bound[cxx] = functools.reduce(getattr, built["instance"]["path"].split("."), home)

    def _bind(self, cxx: str, is_sought: bool = False) -> Any:
        if cxx not in self._bound:
            with self._lock:
                if cxx not in self._bound and cxx not in self._refused:
                    self._build(cxx, is_sought)
            if cxx in self._refused:
                error = InstantiationError(f"{cxx} cannot be bound: {self._refused[cxx]['refused']}")
                error.meaning = self._refused[cxx].get("meaning")
                raise error
        return self._bound[cxx]

    def _compile_entry(self, entry: str) -> str:
        """For the target numba. It gives the file of a module of the same headers that has the entry."""
        try:
            with self._lock:
                file: str = self._worker.ask(entry, entry=entry, beside=self._files[0])["file"]
        except BindlineError as error:
            raise InstantiationError(f"{entry} cannot be bound: {error}") from None
        self._instantiated.append(entry)
        return file

    def freeze(self, path: StrPath) -> None:
        with self._lock:
            own = [f"--output={Path(path).absolute()}", f"--beside={self._files[0]}"]
            uses = [f"--use={each}" for each in self._bound]
            uses += [f"--instantiate={each}" for each in self._instantiated]
        target = Path(path).absolute()
        target.parent.mkdir(parents=True, exist_ok=True)
        # The processes of one test run all add to the same config.
        with taking_turns(target.parent):
            run("freeze", [*own, *uses, *self._worker.words], self._worker.source, self._worker.folder)
