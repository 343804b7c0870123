"""A study's sums on disk: its record, which is replaced whole every few seconds."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from solver import InputError
from stabrad_tui.report.json_values import json_text
from stabrad_tui.runtime import files
from stabrad_tui.studies.storage import record
from stabrad_tui.studies.study import SumStudy

_SECONDS_BETWEEN_SAVES = 3.0
#: However large the network, saving takes no more of the time than one part in this many.
_TIME_PER_SAVE = 20


@contextmanager
def open_sums(name: str, study: SumStudy, *, resume: bool) -> Iterator[Callable[[bytes], None]]:
    """What to call between parts. ``name`` is the report, which this never touches."""
    own, due = record.record_of(study), 0.0

    def save() -> None:
        nonlocal due
        started = time.monotonic()
        document = own | {"done": study.done, "state": study.state()}
        files.save(record.record_name(name), json_text(document))
        took = time.monotonic() - started
        due = started + max(_SECONDS_BETWEEN_SAVES, _TIME_PER_SAVE * took)

    def save_if_due(_: bytes) -> None:
        if time.monotonic() >= due:
            save()

    with record.explained(name):
        if resume and record.exists(name):
            _restore(name, study, record.check_same(name, own))
        else:
            record.refuse_unfinished(name)
    save()
    try:
        yield save_if_due
    except Exception:
        save()
        raise
    # Not after a second Ctrl+C, which may have come in the middle of adding a part.
    save()


def _restore(name: str, study: SumStudy, stored: record.Record) -> None:
    try:
        if type(done := stored["done"]) is not int or not 0 <= done <= study.total:
            raise ValueError(done)
        study.restore(stored["state"])
    except (ValueError, LookupError, TypeError):
        raise InputError(
            f"Cannot resume {name}: its record {record.record_name(name)} is damaged. Delete that "
            "to start again.",
            "resume",
        ) from None
    study.done = done
