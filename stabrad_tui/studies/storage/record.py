"""The record beside a study's output: what was asked, and of which input.

A study of sums keeps those in its record too, which is replaced whole every few seconds.
"""

import json
import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any, TypeAlias

from solver import InputError
from stabrad_tui.report.json_values import json_text
from stabrad_tui.runtime import files
from stabrad_tui.studies.study import Study, SumStudy

Record: TypeAlias = dict[str, Any]

RECORD_VERSION = 1

START_OVER = "or leave out --resume and give -o another name"
_SECONDS_BETWEEN_SAVES = 3.0
#: However large the network, saving takes no more of the time than one part in this many.
_TIME_PER_SAVE = 20


def record_name(name: str) -> str:
    return f"{name}.study"


def exists(name: str) -> bool:
    return Path(record_name(name)).exists()


def record_of(study: Study) -> Record:
    return {
        "version": RECORD_VERSION,
        "study": study.kind,
        "rows": study.total,
        "settings": study.settings(),
        "inputs": study.inputs(),
    }


@contextmanager
def explained(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as fault:
        raise InputError(f"Cannot use {name!r}: {fault.strerror or fault}.", "output") from None


def _stored_record(name: str) -> Record | None:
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


def began_with_basic_rules(name: str) -> bool:
    """A record that names no rules is from before there were others. Random graphs have none."""
    with explained(name):
        stored = _stored_record(name)
    if stored is None or not stored["inputs"]:
        return False
    return bool(stored["settings"].get("--rules", "basic") == "basic")


def set_aside(name: str, keep: Callable[[str, str], object] = os.rename) -> str:
    """Give a file and its record a spare name, which is returned."""
    names = (f"{name}.{number}.bak" for number in count(1))
    spare = next(n for n in names if not (os.path.lexists(n) or os.path.lexists(record_name(n))))
    keep(name, spare)
    with suppress(FileNotFoundError):
        keep(record_name(name), record_name(spare))
    return spare


def check_same(name: str, record: Record) -> Record:
    """The stored record, if it is of the same question and input."""

    def refusal(fault: str, remedy: str) -> InputError:
        return InputError(f"Cannot resume {name}: {fault}. {remedy}, {START_OVER}.", "resume")

    stored = _stored_record(name)
    if stored is None:
        raise refusal(f"its record {record_name(name)} is missing or damaged", "Put that back")
    if stored["study"] != record["study"]:
        raise refusal(f"it is from stabrad {stored['study']}", "Use that command")
    before, now = stored["settings"], record["settings"]
    if "--rules" in now:
        before.setdefault("--rules", "basic")
    changes = [
        f"{flag} was {before.get(flag, 'not given')} and is now {now.get(flag, 'not given')}"
        for flag in before | now
        if before.get(flag) != now.get(flag)
    ]
    if changes:
        raise refusal(f"the settings have changed, as {', and '.join(changes)}", "Restore them")
    if (stored["inputs"], stored["rows"]) != (record["inputs"], record["rows"]):
        raise refusal("the input has changed since it was begun", "Restore it")
    return stored


def refuse_unfinished(name: str, rows: int | None = None) -> None:
    """``rows`` is how many the file has, if the caller has counted them."""
    if not (stored := _stored_record(name)):
        return
    if type(done := stored.get("done")) is int:
        place, held = record_name(name), f"{done:,} of the {stored['rows']:,} sources"
        what = "study of links"
    else:
        done = _count_rows(name) if rows is None else rows
        place, held = name, f"{done:,} of the {stored['rows']:,} rows"
        what = stored["study"]
    if 0 < done < stored["rows"]:
        raise InputError(
            f"{place} holds {held} of an unfinished {what}. Add --resume to complete it, or "
            "delete it to start again.",
            "output",
        )


def _count_rows(name: str) -> int:
    if not Path(name).exists():
        return 0
    with Path(name).open("rb") as stream:
        return sum(line.endswith(b"\n") for line in stream) - 1


@contextmanager
def open_sums(
    name: str, study: SumStudy, *, resume: bool, warn: Callable[[str], None]
) -> Iterator[Callable[[bytes], None]]:
    """What to call between parts. ``name`` is the report, which this never changes."""
    own, due = record_of(study), 0.0

    def save() -> None:
        nonlocal due
        started = time.monotonic()
        document = own | {"done": study.done, "state": study.state()}
        files.save(record_name(name), json_text(document))
        took = time.monotonic() - started
        due = started + max(_SECONDS_BETWEEN_SAVES, _TIME_PER_SAVE * took)

    def save_if_due(_: bytes) -> None:
        if time.monotonic() >= due:
            save()

    with explained(name):
        if resume and exists(name):
            _restore_sums(name, study, check_same(name, own))
        else:
            refuse_unfinished(name)
            if Path(name).exists() and Path(name).stat().st_size:
                # A copy, so that the name holds a whole result until the next one replaces it.
                spare = set_aside(name, shutil.copy2)
                warn(f"{name} was there already. A copy of it is kept as {spare}.")
    save()
    try:
        yield save_if_due
    except Exception:
        save()
        raise
    # Not after a second Ctrl+C, which may have come in the middle of adding a part.
    save()


def _restore_sums(name: str, study: SumStudy, stored: Record) -> None:
    try:
        if type(done := stored["done"]) is not int or not 0 <= done <= study.total:
            raise ValueError(done)
        study.restore(stored["state"])
    except (ValueError, LookupError, TypeError):
        raise InputError(
            f"Cannot resume {name}: its record {record_name(name)} is damaged. Delete that "
            "to start again.",
            "resume",
        ) from None
    study.done = done
