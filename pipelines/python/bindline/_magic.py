"""`%%bindline`, which binds a notebook's cell."""

import dataclasses
import re
import shlex
from collections.abc import Sequence
from types import ModuleType
from typing import Any

from ._cell_output import forward_output
from ._command import BindlineError
from ._loading import load_with

# How clang says that nothing has a name.
UNKNOWN_NAME = re.compile(r"error: (?:use of undeclared identifier|unknown type name|no \w+ named) '(\w+)'")


@dataclasses.dataclass(eq=False)
class _Cell:
    text: str
    # The flags before `--`, and those after it.
    words: list[str]
    flags: list[str]
    # The earlier cells that it is compiled after.
    needed: Sequence["_Cell"] = ()
    module: ModuleType | None = None

    def has(self, name: str) -> bool:
        return name in dir(self.module) and re.search(rf"\b{name}\b", self.text) is not None

    def load(self) -> ModuleType:
        shared = [f"--beside={each.module.__file__}" for each in self.needed if each.module]
        cells = [*self.needed, self]
        # The loader would find the initializer of an earlier module with the same name.
        named = [f"--module=cell_{len(self.needed)}"] if self.needed else []
        words = [*named, *(word for each in cells for word in each.words)]
        flags = [flag for each in cells for flag in each.flags]
        return load_with([*words, *shared, "--", *flags], "\n".join(each.text for each in cells))


class _Notebook:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._cells: list[_Cell] = []

    def _needed_for(self, error: BindlineError, cell: _Cell) -> list[_Cell]:
        """The latest cell for each name that is missing, with all that those need, in order."""
        needed = set(cell.needed)
        for name in UNKNOWN_NAME.findall(str(error)):
            found = next((each for each in reversed(self._cells) if each.has(name)), None)
            needed.update([*found.needed, found] if found else [])
        return [each for each in self._cells if each in needed]

    def _load(self, cell: _Cell) -> ModuleType:
        while True:
            try:
                return cell.load()
            except BindlineError as error:
                needed = self._needed_for(error, cell)
                if len(needed) == len(cell.needed):
                    raise
                cell.needed = needed

    def bindline(self, line: str, text: str) -> None:
        """Binds the cell's C++, and defines its names. The line takes the flags of `bindline build`.

        With `--module NAME`, only the module is defined, under that name.
        """
        words = shlex.split(line)
        end = words.index("--") if "--" in words else len(words)
        cell = _Cell(text, words[:end], words[end + 1 :])
        module = cell.module = self._load(cell)
        if any(word.partition("=")[0] == "--module" for word in words):
            self._shell.push({module.__name__.rpartition(".")[2]: module})
            return
        self._cells.append(cell)
        names = getattr(module, "__all__", None) or dir(module)
        self._shell.push({name: getattr(module, name) for name in names if not name.startswith("_")})


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext bindline` calls."""
    shell.register_magic_function(_Notebook(shell).bindline, "cell", "bindline")
    forward_output(shell)
