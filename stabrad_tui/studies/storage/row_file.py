"""A study's rows on disk: a CSV file that only grows, and beside it a record of the question.

Rows come in a fixed order, so whatever a crash leaves is the start of the whole file.
"""

import csv
import errno
import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any, BinaryIO

from solver import InputError
from stabrad_tui.report.json_values import json_text
from stabrad_tui.runtime import files
from stabrad_tui.studies.study import Study

RECORD_VERSION = 1

_START_OVER = "or leave out --resume and give -o another name"


def record_name(name: str) -> str:
    return f"{name}.study"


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
    name: str, study: Study, *, resume: bool, warn: Callable[[str], None]
) -> Iterator[RowFile]:
    """With ``resume`` the study takes up the stored rows. No finished row is ever overwritten."""
    record = {
        "version": RECORD_VERSION,
        "study": study.kind,
        "rows": study.total,
        "settings": study.settings(),
        "inputs": study.inputs(),
    }
    with _explained(name):
        stream = _locked(name)
    try:
        with _explained(name):
            if resume and stream.seek(0, os.SEEK_END):
                _check_same(name, record)
                _restore(name, stream, study)
            else:
                if stream.seek(0, os.SEEK_END):
                    _refuse_unfinished(name, stream)
                    stream.close()
                    warn(f"{name} was there already, and is now {_set_aside(name)}.")
                    stream = _locked(name)
                files.save(record_name(name), json_text(record))
        rows = RowFile(name, stream)
        if not stream.tell():
            rows.append(header_line(study))
        yield rows
        with _explained(name):
            os.fsync(stream.fileno())
    finally:
        stream.close()


def header_line(study: Study) -> bytes:
    return f"{','.join(study.columns)}\n".encode()


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as fault:
        raise InputError(f"Cannot use {name!r}: {fault.strerror or fault}.", "output") from None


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


def _stored_record(name: str) -> dict[str, Any] | None:
    try:
        record = json.loads(Path(record_name(name)).read_bytes())
    except (FileNotFoundError, ValueError, RecursionError):
        return None
    kinds = {"version": int, "study": str, "rows": int, "settings": dict, "inputs": list}
    if not isinstance(record, dict) or not isinstance(record.get("version"), int):
        return None
    if record["version"] > RECORD_VERSION:
        raise InputError(f"{name} is from a newer stabrad. Upgrade, or give -o another name.")
    return record if all(isinstance(record.get(k), kind) for k, kind in kinds.items()) else None


def _check_same(name: str, record: dict[str, Any]) -> None:
    def refusal(fault: str, remedy: str) -> InputError:
        return InputError(f"Cannot resume {name}: {fault}. {remedy}, {_START_OVER}.", "resume")

    stored = _stored_record(name)
    if stored is None:
        raise refusal(f"its record {record_name(name)} is missing or damaged", "Put that back")
    if stored["study"] != record["study"]:
        raise refusal(f"it is from stabrad {stored['study']}", "Use that command")
    before, now = stored["settings"], record["settings"]
    changes = [
        f"{flag} was {before.get(flag, 'not given')} and is now {now.get(flag, 'not given')}"
        for flag in before | now
        if before.get(flag) != now.get(flag)
    ]
    if changes:
        raise refusal(f"the settings have changed, as {', and '.join(changes)}", "Restore them")
    if (stored["inputs"], stored["rows"]) != (record["inputs"], record["rows"]):
        raise refusal("the input has changed since it was begun", "Restore it")


def _restore(name: str, stream: BinaryIO, study: Study) -> None:
    number = size = 0

    def rows() -> Iterator[list[str]]:
        nonlocal number, size
        for line in _whole_lines(stream):
            number, size = number + 1, size + len(line)
            if number > 1:
                text = line[:-1].decode()
                yield next(csv.reader([text], strict=True)) if '"' in text else text.split(",")
            elif line != header_line(study):
                raise ValueError(line)

    csv.field_size_limit(max(csv.field_size_limit(), 2**30))
    try:
        study.restore(rows())
    except (ValueError, ArithmeticError, csv.Error):
        raise InputError(
            f"Cannot resume {name}: line {number} is not what this {study.kind} wrote there. "
            f"Delete it and all later lines, {_START_OVER}.",
            "resume",
        ) from None
    stream.truncate(size)
    stream.seek(size)


def _refuse_unfinished(name: str, stream: BinaryIO) -> None:
    stored = _stored_record(name)
    if stored and 0 < (rows := sum(1 for _ in _whole_lines(stream)) - 1) < stored["rows"]:
        raise InputError(
            f"{name} holds {rows:,} of the {stored['rows']:,} rows of an unfinished "
            f"{stored['study']}. Add --resume to complete it, or delete it to start again.",
            "output",
        )


def _set_aside(name: str) -> str:
    names = (f"{name}.{number}.bak" for number in count(1))
    spare = next(n for n in names if not os.path.lexists(n) and not os.path.lexists(record_name(n)))
    Path(name).rename(spare)
    with suppress(FileNotFoundError):
        Path(record_name(name)).rename(record_name(spare))
    return spare
