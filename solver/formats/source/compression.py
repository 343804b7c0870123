"""Compressed files, and the limits on the size of a file and of a line."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import IO, TYPE_CHECKING, cast

from solver.core.errors import InputError, StoppedError
from solver.formats.source.progress import check_stop
from solver.formats.source.signs import ZIP_MARK, binary_format

if TYPE_CHECKING:
    from zipfile import ZipFile

MAX_BYTES = 16 * 2**30
MAX_LINE_BYTES = 16 * 2**20

_CHUNK_BYTES = 2**22
#: More than this is counted before it is held, so that a small file cannot fill the memory.
_TRUSTED_BYTES = 2**29
_MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}
#: How XML, JSON and GML start. Like the binary formats, they need no line ends.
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
    with _unpacking(name):
        if (stream := _opener(raw, name)) is None:
            return raw
        held = io.BytesIO()
        chunks = _chunks(stream(), name)
        for chunk in chunks:
            held.write(chunk)
            if held.tell() > _TRUSTED_BYTES:
                held.close()
                sum(map(len, chunks))  # Raises if the rest is past a limit.
                return read_limited(stream(), name)
        return held.getvalue()


def zip_members(raw: bytes) -> list[str]:
    """The files in a zip, without its folders and what macOS adds."""
    return [name for name in _archive(raw).namelist() if not re.search("^__MACOSX/|/$", name)]


def zip_member(raw: bytes, member: str, name: str, most: int | None = None) -> bytes:
    """The content of one of them, or its first ``most`` bytes."""
    with _unpacking(name), _archive(raw).open(member) as stream:
        return stream.read(most) if most else b"".join(_chunks(stream, name, is_binary=True))


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, StoppedError, MemoryError):
        raise
    except Exception as fault:  # Each of the libraries has errors of its own.
        raise InputError(
            f"{name} cannot be unpacked ({fault}). It is damaged or cut short: fetch it again."
        ) from None


def _archive(raw: bytes) -> ZipFile:
    from zipfile import ZipFile

    return ZipFile(io.BytesIO(raw))


def _opener(raw: bytes, name: str) -> Callable[[], IO[bytes]] | None:
    if module := _MODULES.get(binary_format(raw) or ""):
        return lambda: cast(IO[bytes], import_module(module).open(io.BytesIO(raw)))
    if not raw.startswith(ZIP_MARK):
        return None
    archive, files = _archive(raw), zip_members(raw)
    # No member unpacks to more than it declares.
    limit_size(sum(member.file_size for member in archive.infolist()), name)
    return (lambda: archive.open(files[0])) if len(files) == 1 else None


def _chunks(stream: IO[bytes], name: str, is_binary: bool = False) -> Iterator[bytes]:
    size = lines = open_line = 0
    has_lines = False
    while chunk := stream.read(_CHUNK_BYTES):
        if not size and not is_binary:
            head = chunk[:_HEAD_BYTES]
            has_lines = not (binary_format(head) or _MARKUP.match(head.replace(b"\0", b"")))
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
