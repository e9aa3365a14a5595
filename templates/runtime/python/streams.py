"""Python files behind a `std::istream` or a `FILE *`. Each is left just after what the library has taken."""

import codecs
import contextlib
import weakref
from typing import Any

# By file that cannot seek: what C++ has looked at and not taken.
looked_at: "weakref.WeakKeyDictionary[Any, bytes]" = weakref.WeakKeyDictionary()


def encoded(chunk: Any) -> bytes:
    return chunk.encode("utf-8", "surrogateescape") if isinstance(chunk, str) else bytes(chunk)


class Seekable:
    """Reads ahead, and seeks back."""

    def __init__(self, file: Any) -> None:
        self.file = file
        self.resume = file.tell()
        self.size = 0
        # Each chunk with its offset in the stream and its position in the file.
        self.chunks: list[tuple[int, int, Any]] = []

    def more(self) -> bytes:
        self.file.seek(self.resume)
        chunk = self.file.read(min(max(256, self.size), 1 << 20))
        self.chunks.append((self.size, self.resume, chunk))
        self.resume = self.file.tell()
        data = encoded(chunk)
        self.size += len(data)
        return data

    def settle(self, taken: int) -> int:
        for offset, position, chunk in reversed(self.chunks):
            if offset <= taken:
                before = encoded(chunk)[: taken - offset]
                self.file.seek(position)
                # The position in a text file is no count, so it is reached by reading.
                self.file.read(len(before.decode("utf-8", "surrogateescape") if isinstance(chunk, str) else before))
                break
        return 0


class Unseekable:
    """Takes from the file only what C++ has taken, as far as the file lets it look ahead."""

    def __init__(self, file: Any) -> None:
        self.file = file
        self.size = 0
        # The last chunk, if the file still holds it or if it has left the file.
        self.peeked = self.read = b""

    def more(self) -> bytes:
        if self.peeked:
            self.file.read(len(self.peeked))
        self.peeked = self.read = b""
        if hasattr(self.file, "peek"):
            self.peeked = bytes(self.file.peek(1))
        else:
            self.read = self.left_over() or encoded(self.read_one())
        self.size += len(self.peeked or self.read)
        return self.peeked or self.read

    def left_over(self) -> bytes:
        try:
            return looked_at.pop(self.file, b"")
        except TypeError:
            return b""

    def read_one(self) -> Any:
        try:
            return self.file.read(1)
        except TypeError:
            # Its `read` takes no size, and so gives everything.
            return b"" if self.size else self.file.read()

    def settle(self, taken: int) -> int:
        """Gives how many bytes the stream must forget, since the next read gets them again."""
        unread = min(self.size - taken, len(self.peeked or self.read))
        if len(self.peeked) > unread:
            self.file.read(len(self.peeked) - unread)
        elif self.read and unread:
            try:
                looked_at[self.file] = self.read[-unread:]
            except TypeError:
                return 0
        self.peeked = self.read = b""
        self.size -= unread
        return unread


def source(file: Any) -> Seekable | Unseekable:
    # A text file that is being iterated over can seek, but not tell.
    with contextlib.suppress(AttributeError, OSError):
        if file.seekable():
            return Seekable(file)
    return Unseekable(file)


class CFile:
    """A Python file behind a `FILE *`. It does not keep the file alive."""

    def __init__(self, file: Any) -> None:
        self.file = weakref.proxy(file)
        self.is_text = hasattr(file, "encoding") and not hasattr(file, "buffer")
        self.pending = b""
        self.decode = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode
        readable, writable, seekable = (self.can(what) for what in ("read", "write", "seek"))
        self.mode = "r+" if readable and writable else "r" if readable else "w"
        self.seekable = seekable and not self.is_text
        # What C has read ahead can be given back only by seeking.
        self.buffered = self.seekable or not readable
        # The `FILE` itself, set by files.hpp.
        self.handle: Any = None

    def can(self, what: str) -> bool:
        return bool(getattr(self.file, f"{what.rstrip('e')}able", lambda: hasattr(self.file, what))())

    def binary(self) -> Any:
        if not hasattr(self.file, "buffer"):
            return self.file
        self.file.flush()
        return self.file.buffer

    def start(self) -> None:
        """A text file reads ahead of the bytes below it."""
        if self.seekable and hasattr(self.file, "buffer"):
            with contextlib.suppress(OSError):
                self.file.seek(self.file.tell())

    def read(self, size: int) -> bytes:
        self.pending = self.pending or encoded(self.binary().read(size))
        chunk, self.pending = self.pending[:size], self.pending[size:]
        return chunk

    def write(self, data: bytes) -> None:
        target = self.binary()
        target.write(self.decode(data) if self.is_text else data)
        if hasattr(target, "flush"):
            target.flush()

    def seek(self, offset: int, whence: int) -> int:
        return int(self.binary().seek(offset, whence)) if self.seekable else -1


c_files: "weakref.WeakKeyDictionary[Any, CFile]" = weakref.WeakKeyDictionary()


def c_file(file: Any) -> CFile:
    if file not in c_files:
        c_files[file] = CFile(file)
    c_files[file].start()
    return c_files[file]
