"""Compressed files, and the limit on a file's size."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import IO, cast

from solver.core.errors import InputError

MAX_BYTES = 16 * 2**30
ZIP_MARK = b"PK\x03\x04"

_CHUNK_BYTES = 2**22
#: More than this is counted before it is held, so that a small file cannot fill the memory.
_TRUSTED_BYTES = 2**29
_MARKS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9]1AY&SY", "lzma": rb"\xfd7zXZ\x00"}


def limit_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} is past the limit of {MAX_BYTES / 2**30:g} GB unpacked. "
            "Cut out the part you need."
        )


def read_limited(stream: IO[bytes], name: str, known_size: int = 0) -> bytes:
    limit_size(known_size, name)
    if known_size:
        return stream.read()
    held = io.BytesIO()
    held.writelines(_chunks(stream, name))
    return held.getvalue()


def unpacked(raw: bytes, name: str) -> bytes:
    """The content of a gzip, bzip2 or xz file, or a zip of one file. Any other is as it was."""
    try:
        if (stream := _opener(raw)) is None:
            return raw
        held = io.BytesIO()
        chunks = _chunks(stream(), name)
        for chunk in chunks:
            held.write(chunk)
            if held.tell() > _TRUSTED_BYTES:
                held.close()
                sum(map(len, chunks))
                return read_limited(stream(), name)
        return held.getvalue()
    except InputError:
        raise
    except Exception as fault:  # Each of the libraries has errors of its own.
        raise InputError(
            f"{name} cannot be unpacked ({fault}). It is damaged or cut short: fetch it again."
        ) from None


def _opener(raw: bytes) -> Callable[[], IO[bytes]] | None:
    if module := next((module for module, mark in _MARKS.items() if re.match(mark, raw)), None):
        return lambda: cast(IO[bytes], import_module(module).open(io.BytesIO(raw)))
    if not raw.startswith(ZIP_MARK):
        return None
    from zipfile import ZipFile

    archive = ZipFile(io.BytesIO(raw))
    files = [name for name in archive.namelist() if not re.search("^__MACOSX/|/$", name)]
    return (lambda: archive.open(files[0])) if len(files) == 1 else None


def _chunks(stream: IO[bytes], name: str) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(_CHUNK_BYTES):
        size += len(chunk)
        limit_size(size, name)
        yield chunk
