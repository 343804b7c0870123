"""The files in the cache's folder. One that is stale, damaged or out of reach counts as missing.

An entry is a line of JSON that says what it was made from, a line of JSON with its value, the
value's arrays, and a checksum of all that. It gets its name only when it is whole, and is never
changed afterwards, so runs need no lock.
"""

from __future__ import annotations

import hashlib
import json
import mmap
import os
import stat
import sys
import tempfile
import time
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import IO, Any

import numpy as np

from solver.core.errors import StoppedError
from solver.core.version import __version__
from solver.formats.cache.packing import ALIGNMENT, pack, unpack
from solver.formats.source.content import is_stream
from solver.formats.source.progress import check_stop

MOST_BYTES = 8 * 2**30

_LIBRARIES = "charset_normalizer numpy osmium pyarrow pyogrio pyproj python_calamine xlrd"
_CHUNK_BYTES = 2**20
#: The CRC-32 of any bytes that end with the CRC-32 of those before.
_INTACT = 0x2144DF1C
#: The coarsest clock of a file system. A file that is younger may change and keep its times.
_TICK_SECONDS = 2
#: A draft of this age was left by a run that was killed.
_DRAFT_SECONDS = 3600
_FAULTS = (OSError, ValueError, TypeError, LookupError)


class Store:
    """What is kept of one network: any number of parts, each under a name that is JSON.

    A part is tied to every path that had been looked at when it was written, even to those at which
    there was no file. It is used only if each is just as this run first found it.
    """

    def __init__(self, folder: Path, network: object) -> None:
        self.folder, self._network, self._code = folder, network, _code()
        self._stamps: dict[str, list[int] | None] = {}
        self._checksums: dict[str, int | None] = {}
        self._is_usable = True

    def watch(self, path: str) -> None:
        """Call it before a path is looked at, so that any later change shows."""
        if path not in self._stamps:
            self._stamps[path] = stamp = _stamp(path)
            self._is_usable &= not is_stream(path)
            if stamp and max(stamp[1:]) / 1e9 > time.time() - _TICK_SECONDS:
                with suppress(OSError):
                    self._state(path)

    def get(self, part: object) -> Any:
        """None if it is missing."""
        path = self._path(part)
        with suppress(*_FAULTS):
            if not (self._is_usable and path.is_file()):
                return None
            with path.open("rb") as file:
                if not _is_private(file) or _checksum(file) != _INTACT:
                    return None
                file.seek(0)
                *made_for, states = json.loads(file.readline())
                if made_for != [path.name, self._code]:
                    return None
                if any(self._state(name) != state for name, state in states.items()):
                    return None
                text = file.readline()
                # A private copy is writable, so numba takes its arrays for ordinary ones.
                content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)
                value = unpack(text, content, file.tell() + -file.tell() % ALIGNMENT)
            with suppress(OSError):
                os.utime(path)
            return value
        return None

    def put(self, part: object, value: object) -> bool:
        """Whether it was written. A stop is left for the caller's next step to notice."""
        path = self._path(part)
        with suppress(StoppedError, MemoryError, *_FAULTS):
            states = {name: self._state(name) for name in list(self._stamps)}
            if any([_checksum_of(name), _stamp(name)] != states[name] for name in states):
                return False
            text, arrays = pack(value)
            head = b"%b\n%b\n" % (json.dumps([path.name, self._code, states]).encode(), text)
            size = len(head) + sum(array.nbytes for array in arrays)
            if self._is_usable and size <= MOST_BYTES:
                self.folder.mkdir(0o700, parents=True, exist_ok=True)
                _trim(self.folder, MOST_BYTES - size)
                _write(path, [np.frombuffer(head, np.uint8), *arrays])
                return True
        return False

    def _state(self, path: str) -> list[Any]:
        self.watch(path)
        if path not in self._checksums:
            self._checksums[path] = _checksum_of(path)
        return [self._checksums[path], self._stamps[path]]

    def _path(self, part: object) -> Path:
        digest = hashlib.sha256(json.dumps([self._network, part]).encode()).hexdigest()
        return self.folder / f"stabrad-{digest[:32]}.entry"


@cache
def _code() -> str:
    """Differs if any code that reads a file has changed, or a library has come or gone."""
    package = Path(__file__).parents[2]
    files = sorted(
        str(path) for own in ("core", "formats") for path in package.glob(f"{own}/**/*.py")
    )
    for library in _LIBRARIES.split():
        with suppress(ImportError, ValueError):
            files.append(getattr(find_spec(library), "origin", None) or "")
    stamps = [__version__, sys.version, files, list(map(_stamp, files))]
    return hashlib.sha256(json.dumps(stamps).encode()).hexdigest()


def _stamp(path: str) -> list[int] | None:
    """None where there is no file."""
    with suppress(OSError, ValueError):
        status = os.stat(os.path.expanduser(path))  # noqa: PTH111, PTH116
        if stat.S_ISREG(status.st_mode):
            return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]
    return None


def _checksum_of(path: str) -> int | None:
    if is_stream(path):
        raise OSError("reading it would use it up")
    if _stamp(path) is None:
        return None
    with open(os.path.expanduser(path), "rb") as file:  # noqa: PTH111, PTH123
        return _checksum(file)


def _checksum(file: IO[bytes]) -> int:
    """Read a little at a time, since pages of a mapping would stay in the process's memory."""
    checksum = 0
    while chunk := file.read(_CHUNK_BYTES):
        check_stop()
        checksum = zlib.crc32(chunk, checksum)
    return checksum


def _is_private(file: IO[bytes]) -> bool:
    status = os.fstat(file.fileno())
    return os.name == "nt" or (status.st_uid == os.geteuid() and not status.st_mode & 0o022)


def _write(path: Path, arrays: list[Any]) -> None:
    def chunks() -> Iterator[Any]:
        for array in arrays:
            content = np.ascontiguousarray(array).reshape(-1).view(np.uint8)
            yield from np.split(content, range(_CHUNK_BYTES, len(content), _CHUNK_BYTES))
            yield bytes(-len(content) % ALIGNMENT)

    # Only its owner can read a file that is made in this way.
    handle, draft = tempfile.mkstemp(".draft", "stabrad-", path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            checksum = 0
            for chunk in chunks():
                check_stop()
                file.write(chunk)
                checksum = zlib.crc32(chunk, checksum)
            file.write(checksum.to_bytes(4, "little"))
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _trim(folder: Path, room: int) -> None:
    """Keep the entries that were used last, as far as there is room. Other files are left alone."""
    found = []
    for path in (*folder.glob("stabrad-*.entry"), *folder.glob("stabrad-*.draft")):
        with suppress(OSError):
            found.append((path.stat(), path))
    for status, path in sorted(found, key=lambda each: -each[0].st_mtime_ns):
        is_left = path.suffix == ".draft" and time.time() - status.st_mtime > _DRAFT_SECONDS
        room -= 0 if is_left else status.st_size
        if room < 0 or is_left:
            with suppress(OSError):
                path.unlink()
