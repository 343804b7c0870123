"""Compressed files, and the limits on the size of a file and of a line."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from typing import IO, cast

from solver.core.errors import InputError, StoppedError
from solver.formats.source.progress import check_stop

MAX_BYTES = 16 * 2**30
MAX_LINE_BYTES = 16 * 2**20
ZIP_MARK = b"PK\x03\x04"
OLE_MARK = b"\xd0\xcf\x11\xe0"
PARQUET_MARK = b"PAR1\x15"

_CHUNK_BYTES = 2**22
#: More than this is counted before it is held, so that a small file cannot fill the memory.
_TRUSTED_BYTES = 2**29
_GZIP, _BZIP2, _XZ = rb"\x1f\x8b", rb"BZh[1-9]1AY&SY", rb"\xfd7zXZ\x00"
#: How the binary formats start, and how XML, JSON and GML do. None of them needs line ends.
_BINARY = re.compile(
    b"|".join([_GZIP, _BZIP2, _XZ, ZIP_MARK, OLE_MARK, PARQUET_MARK])
    + rb"|SQLite format|\0\0'\n|(?s:.{6})OSMHeader"
)
_MARKUP = re.compile(rb"""(?i)[\s\xef\xbb\xbf\xfe\xff]*+[<\[{]|(?s:.*?)\bgraph\s*\[""")
_HEAD_BYTES = 2**12


def limit_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} is past the limit of {MAX_BYTES / 2**30:g} GB unpacked. "
            "Cut out the part you need."
        )


def line_too_long(name: str, line: int) -> InputError:
    return InputError(
        f"{name}, line {line}: the line is longer than the limit of {MAX_LINE_BYTES // 2**20} MB. "
        "A table has one edge, or one row of a matrix, on each line."
    )


def read_limited(stream: IO[bytes], name: str, known_size: int = 0) -> bytes:
    limit_size(known_size, name)
    # One long read would not heed Ctrl+C.
    if 0 < known_size <= _TRUSTED_BYTES:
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
    except (InputError, StoppedError):
        raise
    except Exception as fault:  # Each of the libraries has errors of its own.
        raise InputError(
            f"{name} cannot be unpacked ({fault}). It is damaged or cut short: fetch it again."
        ) from None


def _opener(raw: bytes) -> Callable[[], IO[bytes]] | None:
    if re.match(_GZIP, raw):
        import gzip

        return lambda: cast(IO[bytes], gzip.open(io.BytesIO(raw)))
    if re.match(_BZIP2, raw):
        import bz2

        return lambda: bz2.open(io.BytesIO(raw))
    if re.match(_XZ, raw):
        import lzma

        return lambda: lzma.open(io.BytesIO(raw))
    if not raw.startswith(ZIP_MARK):
        return None
    from zipfile import ZipFile

    archive = ZipFile(io.BytesIO(raw))
    files = [name for name in archive.namelist() if not re.search("^__MACOSX/|/$", name)]
    return (lambda: archive.open(files[0])) if len(files) == 1 else None


def _chunks(stream: IO[bytes], name: str) -> Iterator[bytes]:
    size = lines = open_line = 0
    has_lines = False
    while chunk := stream.read(_CHUNK_BYTES):
        if not size:
            head = chunk[:_HEAD_BYTES]
            has_lines = not (_BINARY.match(head) or _MARKUP.match(head.replace(b"\0", b"")))
        check_stop()
        size += len(chunk)
        limit_size(size, name)
        if has_lines:
            end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
            open_line = len(chunk) - end - 1 if end >= 0 else open_line + len(chunk)
            lines += count_lines(chunk)
            if open_line > MAX_LINE_BYTES:
                raise line_too_long(name, lines + 1)
        yield chunk


def count_lines(text: bytes) -> int:
    return text.count(b"\n") or text.count(b"\r")
