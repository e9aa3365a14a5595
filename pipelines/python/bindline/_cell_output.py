"""Shows what C++ prints in the output of the cell that has called it."""

import os
import sys
import tempfile
from typing import IO, Any

from ._platform import flush_c_streams

STANDARD_OUTPUT = 1


class _Capture:
    """Points the process's standard output at a file while a cell runs."""

    def __init__(self) -> None:
        self._usual = -1
        self._file: IO[bytes] | None = None

    def start(self) -> None:
        if self._file or sys.stdout is sys.__stdout__:
            return
        flush_c_streams()
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._usual = os.dup(STANDARD_OUTPUT)
        os.dup2(self._file.fileno(), STANDARD_OUTPUT)

    def finish(self) -> None:
        flush_c_streams()
        file, self._file = self._file, None
        if not file:
            return
        os.dup2(self._usual, STANDARD_OUTPUT)
        os.close(self._usual)
        with file:
            file.seek(0)
            print(file.read().decode(errors="replace"), end="", flush=True)


def forward_output(shell: Any) -> None:
    capture = _Capture()
    shell.events.register("pre_execute", capture.start)
    shell.events.register("post_execute", capture.finish)
