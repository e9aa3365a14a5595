"""The process that builds a library's module, instances and batches. It keeps the parsed headers from one to the next."""

import contextlib
import json
import os
import subprocess
import sys
import weakref
from collections.abc import Sequence
from typing import Any

from ._command import BindlineError, show_progress, start

REPLY = "bindline: reply: "


def _stop(process: "subprocess.Popen[str]", owner: int) -> None:
    # The child of a fork has its parent's worker.
    if os.getpid() == owner:
        process.terminate()
        process.communicate()


class Worker:
    def __init__(self, words: Sequence[str], source: str | None, folder: str) -> None:
        self.words, self.source, self.folder = words, source, folder
        self._process: subprocess.Popen[str] | None = None
        self._owner = 0

    def _send(self, process: "subprocess.Popen[str]", value: object) -> None:
        assert process.stdin
        with contextlib.suppress(BrokenPipeError):
            print(json.dumps(value), file=process.stdin, flush=True)

    def _running(self) -> "subprocess.Popen[str]":
        if self._process is None or self._owner != os.getpid() or self._process.poll() is not None:
            words = ["--serve", *self.words]
            # Ctrl-C at a prompt must not reach it.
            self._process = start("load", words, self.source is not None, self.folder, is_apart=True)
            self._owner = os.getpid()
            self._stopping = weakref.finalize(self, _stop, self._process, self._owner)
            if self.source is not None:
                self._send(self._process, self.source)
        return self._process

    def stop(self) -> None:
        """A later request starts it again."""
        if self._process is not None:
            self._stopping()

    def ask(self, subject: str = "", **request: object) -> dict[str, Any]:
        """`pipelines/load` has the requests and their answers. `subject` is for the progress that is shown."""
        process = self._running()
        said = []
        try:
            self._send(process, {"subject": subject, **request})
            for line in process.stderr or ():
                if line.startswith(REPLY):
                    break
                if not show_progress(line):
                    said.append(line)
            else:
                raise BindlineError("".join(said).strip().removeprefix("bindline: error: ") or "bindline has ended")
        except BaseException:
            # Its answer would be taken for that of the next request.
            self.stop()
            raise
        sys.stderr.writelines(said)
        reply: dict[str, Any] = json.loads(line.removeprefix(REPLY))
        if "error" in reply:
            raise BindlineError(reply["error"])
        return reply
