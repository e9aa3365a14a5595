"""`%%bindline`, which binds a notebook's cell."""

import shlex
from typing import Any

from ._loading import load_with


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext bindline` calls."""

    def bindline(line: str, cell: str) -> None:
        """Binds the cell's C++, and defines its names. The line takes the flags of `bindline build`.

        With `--module NAME`, only the module is defined, under that name.
        """
        words = shlex.split(line)
        module = load_with(words, cell)
        if any(word.partition("=")[0] == "--module" for word in words):
            shell.push({module.__name__.rpartition(".")[2]: module})
        else:
            shell.push({name: getattr(module, name) for name in dir(module) if not name.startswith("_")})

    shell.register_magic_function(bindline, "cell")
