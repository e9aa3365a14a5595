"""Runs a command in a console of its own, presses Ctrl-C there once it compiles, and prints its status."""

import ctypes
import signal
import subprocess
import sys

kernel = ctypes.WinDLL("kernel32")
kernel.FreeConsole()
assert kernel.AllocConsole()
kernel.SetConsoleCtrlHandler(None, False)
signal.signal(signal.SIGINT, lambda *_: None)
streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
with subprocess.Popen(sys.argv[1:], text=True, **streams) as process:
    assert any("progress: compile" in line for line in process.stderr)
    assert kernel.GenerateConsoleCtrlEvent(signal.CTRL_C_EVENT, 0)
    process.communicate(timeout=30)
print(process.returncode)
