"""Keeps what NVRTC has made in bindline's cache, for the next process."""

import contextlib
import hashlib
import os
import re
import shutil
import tempfile

from ._platform import user_caches

INCLUDE = re.compile(rb"^[ \t]*#[ \t]*include(?:_next)?\b[ \t]*(?:[<\"](.*?)[>\"])?", re.MULTILINE)


def headers_state(text: str, folders: list[str], toolkit: list[str]) -> str | None:
    """A digest of the files that the text may include. None if a macro names one, which could be any."""
    state, waiting, seen = hashlib.sha256(), [("", text.encode())], set()
    while waiting:
        home, content = waiting.pop()
        for name in map(os.fsdecode, INCLUDE.findall(content)):
            if not name:
                return None
            for path in (os.path.normpath(os.path.join(each, name)) for each in [home, *toolkit, *folders]):
                if path in seen or not os.path.isfile(path):
                    continue
                seen.add(path)
                with open(path, "rb") as file:
                    found = file.read()
                state.update(os.fsencode(path) + found)
                # A toolkit changes only as a whole, and then its folders do.
                if not path.startswith(tuple(toolkit)):
                    waiting.append((os.path.dirname(path), found))
    state.update(repr([os.stat(each).st_mtime_ns for each in toolkit if os.path.isdir(each)]).encode())
    return state.hexdigest()


def entry_folder(key: str) -> str:
    """An entry is a folder with one file, which is named by the digest of its content."""
    usual = os.path.join(user_caches(), "bindline")
    return os.path.join(
        os.environ.get("BINDLINE_CACHE_DIR") or usual, "entries", hashlib.sha256(key.encode()).hexdigest()
    )


def read_cached(key: str) -> bytes | None:
    folder = entry_folder(key)
    with contextlib.suppress(OSError, ValueError):
        (name,) = os.listdir(folder)
        with open(os.path.join(folder, name), "rb") as file:
            content = file.read()
        if hashlib.sha256(content).hexdigest() == name:
            os.utime(folder)
            return content
        shutil.rmtree(folder)
    return None


def write_cached(key: str, content: bytes) -> None:
    """The cache only saves time, so a read-only folder or a lost race is no error."""
    folder = entry_folder(key)
    with contextlib.suppress(OSError):
        os.makedirs(os.path.dirname(folder), exist_ok=True)
        with tempfile.TemporaryDirectory(dir=os.path.dirname(folder)) as staging:
            os.mkdir(os.path.join(staging, "entry"))
            with open(os.path.join(staging, "entry", hashlib.sha256(content).hexdigest()), "wb") as file:
                file.write(content)
            os.rename(os.path.join(staging, "entry"), folder)
