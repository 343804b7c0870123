"""A study's rows on disk: a CSV file that only grows, and beside it a record of the question.

Rows come in a fixed order, so whatever a crash leaves is the start of the whole file.
"""

import csv
import errno
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from solver import InputError
from stabrad_tui.report.json_values import json_text
from stabrad_tui.runtime import files
from stabrad_tui.studies.storage import record
from stabrad_tui.studies.study import RowStudy


class RowFile:
    """Use ``open_rows``."""

    def __init__(self, name: str, stream: BinaryIO) -> None:
        self._name = name
        self._stream = stream

    def append(self, lines: bytes) -> None:
        """Straight to the system, so that a killed process loses nothing."""
        start = self._stream.seek(0, os.SEEK_END)
        try:
            written = 0
            while written < len(lines):
                written += self._stream.write(memoryview(lines)[written:])
        except OSError as fault:
            with suppress(OSError):
                self._stream.truncate(start)
            raise InputError(f"Cannot write {self._name!r}: {fault.strerror}.", "output") from None


@contextmanager
def open_rows(
    name: str, study: RowStudy, *, resume: bool, warn: Callable[[str], None]
) -> Iterator[RowFile]:
    """With ``resume`` the study takes up the stored rows. No finished row is ever overwritten."""
    own = record.record_of(study)
    with record.explained(name):
        stream = _locked(name)
    try:
        with record.explained(name):
            if resume and stream.seek(0, os.SEEK_END):
                record.check_same(name, own)
                _restore(name, stream, study)
            else:
                record.refuse_unfinished(name, sum(1 for _ in _whole_lines(stream)) - 1)
                if stream.seek(0, os.SEEK_END):
                    stream.close()
                    warn(f"{name} was there already, and is now {record.set_aside(name)}.")
                    stream = _locked(name)
                files.save(record.record_name(name), json_text(own))
        rows = RowFile(name, stream)
        if not stream.tell():
            rows.append(study.header())
        yield rows
        with record.explained(name):
            os.fsync(stream.fileno())
    finally:
        stream.close()


def _locked(name: str) -> BinaryIO:
    stream = Path(name).open("a+b", buffering=0)  # noqa: SIM115
    if sys.platform != "win32":
        import fcntl

        try:
            # Unlike flock, this lock is not handed down to forked workers.
            fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as fault:
            # Some file systems have no locks, which is no reason to refuse.
            if fault.errno in (errno.EACCES, errno.EAGAIN):
                stream.close()
                raise InputError(
                    f"Another study is writing {name}. Wait for it, or give -o another name.",
                    "output",
                ) from None
    return stream


def _whole_lines(stream: BinaryIO) -> Iterator[bytes]:
    """All but a half-written last line. Opening the file again would give up its lock."""
    stream.seek(0)
    with open(stream.fileno(), "rb", closefd=False) as buffered:
        yield from (line for line in buffered if line.endswith(b"\n"))


def _restore(name: str, stream: BinaryIO, study: RowStudy) -> None:
    number = size = 0

    def rows() -> Iterator[list[str]]:
        nonlocal number, size
        for line in _whole_lines(stream):
            number, size = number + 1, size + len(line)
            if number > 1:
                study.remember(line)
                text = line[:-1].decode()
                yield next(csv.reader([text], strict=True)) if '"' in text else text.split(",")
            else:
                study.adopt(line)

    csv.field_size_limit(max(csv.field_size_limit(), 2**30))
    try:
        study.restore(rows())
    except (ValueError, ArithmeticError, csv.Error):
        raise InputError(
            f"Cannot resume {name}: line {number} is not what this {study.kind} wrote there. "
            f"Delete it and all later lines, {record.START_OVER}.",
            "resume",
        ) from None
    stream.truncate(size)
    stream.seek(size)
