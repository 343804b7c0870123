"""A file's content, and the voice in which faults in it are reported."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from solver.core.errors import InputError
from solver.core.graph import MAX_EDGES
from solver.formats.notation import is_whole
from solver.formats.source import progress
from solver.formats.source.compression import limit_size, read_limited, unpacked
from solver.formats.source.encoding import to_utf8
from solver.formats.source.options import Options
from solver.formats.source.signs import binary_format

MAX_NESTING = 100

#: A file up to this size stays in memory, so that its other columns outlive it.
_MOST_KEPT_BYTES = 2**23
_MOST_QUOTED = 60
_REPORT_BYTES = 2**19


class _Watched(io.BytesIO):
    """Tells how far the text has been read, which serves every reader that goes line by line."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        self._size, self._next = len(data), _REPORT_BYTES

    def read1(self, size: int | None = -1, /) -> bytes:
        if self.tell() >= self._next:
            self._next += _REPORT_BYTES
            progress.report(self.tell(), self._size)
        return super().read1(size)


class Source:
    """One reading of a file."""

    def __init__(self, path: Path, name: str, raw: bytes, options: Options) -> None:
        self.path = path
        self.name = name
        self.raw = raw
        self.options = options
        self.encoding: str | None = None
        self.warnings: list[str] = []
        #: The absolute path of this file, unless it is a pipe, and of all that belong with it.
        self.files: list[str] = []
        #: Is told of each path before it is looked at, since the reading then depends on it.
        self.watch: Callable[[str], None] = lambda path: None
        #: Only for a large PBF file, of which ``raw`` is just the start.
        self.open_whole: Callable[[], io.BufferedReader] | None = None

    def finds(self, path: str | Path) -> bool:
        """Whether there is such a file. Readers ask only here, so that the cache knows of it."""
        self.watch(str(path))
        # Unlike Path's, this test takes a name that is too long for no file.
        return os.path.isfile(path)  # noqa: PTH113

    def claim(self, path: Path) -> None:
        """Count a file as part of this one, even if it is read later or by a library."""
        if os.path.isfile(path) and str(path.absolute()) not in self.files:  # noqa: PTH113
            self.files.append(str(path.absolute()))

    def open_other(self, path: str | Path, options: Options) -> Source:
        """Open a file that belongs with this one."""
        self.watch(str(path))
        other = Origin(path).open(options)
        if other.files:
            self.claim(other.path)
        return other

    @cached_property
    def data(self) -> bytes:
        """The text in UTF-8, with its line ends as they were."""
        data, self.encoding, guess = to_utf8(self.raw, self.options.encoding, self.name)
        if guess:
            self.warn(guess)
        return data

    def lines(self) -> Iterator[str]:
        """The lines, each ending in a line feed whichever end it had."""
        return io.TextIOWrapper(_Watched(self.data), encoding="utf-8")

    def progress(self, done: int, total: int) -> None:
        """Call it between the steps of long work. It raises ``StoppedError`` if told to stop."""
        progress.report(done, total)

    def release(self) -> None:
        """Let go of the content, once a reader has taken all that it needs."""
        self.raw = self.data = b""

    def error(self, text: str, place: str | int = "", option: str | None = None) -> InputError:
        """A fault at a place, which may be a line's number."""
        return InputError(self._message(text, place), option)

    def warn(self, text: str, place: str | int = "") -> None:
        if (message := self._message(text, place)) not in self.warnings:
            self.warnings.append(message)

    def limit_edges(self, count: int) -> None:
        if count > MAX_EDGES:
            raise self.error(
                f"{count:,} edges are past the limit of {MAX_EDGES:,}. Cut out the part you need."
            )

    def compare_count(self, what: str, declared: int | None, found: int) -> None:
        if declared is not None and declared != found:
            cause = "It may be cut short." if found < declared else "All of them were read."
            self.warn(f"the header declares {declared:,} {what}, but there are {found:,}. {cause}")

    def compare_nodes(self, declared: int, linked: int) -> None:
        if declared > linked:
            self.warn(f"only {linked:,} of the {declared:,} declared nodes have an edge.")

    def count(self, text: str, line: int) -> int:
        """A count in a header, by which nothing may be allocated."""
        if not is_whole(text):
            raise self.error(f"{quoted(text)} is not a count. Write a whole number.", line)
        return int(text)

    def too_deep(self, place: str | int = "") -> InputError:
        return self.error(f"nesting is deeper than the limit of {MAX_NESTING}. Flatten it.", place)

    def _message(self, text: str, place: str | int) -> str:
        place = f"line {place}" if isinstance(place, int) else place
        return f"{self.name}, {place}: {text}" if place else f"{self.name}: {text}"


class Origin:
    """Where a source comes from. It can be opened again, even if it is a pipe."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"A path is needed, not a {type(path).__name__}.", "path")
        self.given = os.fspath(path)
        self.path = Path(os.path.expanduser(self.given)).absolute()  # noqa: PTH111
        self._name = "standard input" if self.given == "-" else self.path.name
        self._kept: bytes | None = None
        self._stamp: tuple[int, int] | None = None
        self._watch: Callable[[str], None] = lambda path: None

    def watch_with(self, watch: Callable[[str], None]) -> None:
        """Tell ``watch`` of this file and of those that are looked for beside it.

        From now on the file counts as read, though a cache may spare the reader from opening it.
        """
        self._watch = watch
        watch(str(self.path))
        with suppress(OSError, ValueError), self._file() as file:
            if os.fstat(file.fileno()).st_size <= _MOST_KEPT_BYTES:
                self._kept = file.read()

    def open(self, options: Options) -> Source:
        source = self.unread(options)
        try:
            source.raw = unpacked(
                self._read(source) if self._kept is None else self._kept, self._name
            )
        except InputError:
            raise
        except FileNotFoundError:
            raise InputError(f"There is no file {self.given!r}. Check the path.", "path") from None
        except (OSError, ValueError) as fault:
            reason = getattr(fault, "strerror", None) or fault
            raise InputError(f"Cannot read {self.given!r}: {reason}.", "path") from None
        return source

    def unread(self, options: Options) -> Source:
        """A source without its content."""
        source = Source(self.path, self._name, b"", options)
        source.watch = self._watch
        if self.given != "-":
            source.claim(self.path)
        return source

    def _read(self, source: Source) -> bytes:
        if self.given == "-":
            if sys.stdin is None:
                raise OSError("standard input is closed")
            self._kept = read_limited(sys.stdin.buffer, self._name)
            return self._kept
        with self._file() as file:
            status = os.fstat(file.fileno())
            is_large = status.st_size > _MOST_KEPT_BYTES and stat.S_ISREG(status.st_mode)
            if is_large and binary_format(head := file.peek()) == "osm":
                limit_size(status.st_size, self._name)
                source.open_whole = self._file
                return head
            raw = read_limited(file, self._name, status.st_size)
        if not is_large:
            self._kept = raw
        return raw

    def _file(self) -> io.BufferedReader:
        file = self.path.open("rb")
        status = os.fstat(file.fileno())
        stamp = status.st_size, status.st_mtime_ns
        if self._stamp not in (None, stamp):
            file.close()
            raise InputError(f"{self._name} has changed since it was read. Load it again.")
        self._stamp = stamp
        return file


def is_stream(path: str) -> bool:
    """Whether it is standard input, a pipe or a device, which can be read only once."""
    if path == "-" or path.startswith(("/dev/stdin", "/dev/fd/")):
        return True
    try:
        mode = Path(os.path.expanduser(path)).stat().st_mode  # noqa: PTH111
    except (OSError, ValueError):
        return False
    return not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def quoted(text: str) -> str:
    """A value as a message shows it: short, with its control characters spelt out."""
    return repr(text if len(text) <= _MOST_QUOTED else text[:_MOST_QUOTED] + "...")
