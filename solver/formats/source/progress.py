"""A reading's link to its caller, so that long ones can be watched and stopped from any thread."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.events import StageProgressed

T = TypeVar("T")

_POLL_SECONDS = 0.1
_CONTROL: ContextVar[Control | None] = ContextVar("reading", default=None)


@contextmanager
def reading_under(control: Control) -> Iterator[None]:
    """Files that are read in this block tell ``control`` how far they are, and stop with it."""
    token = _CONTROL.set(control)
    try:
        yield
    finally:
        _CONTROL.reset(token)


def check_stop() -> None:
    if (control := _CONTROL.get()) is not None and control.should_stop():
        raise StoppedError("The run was stopped while it read the file.")


def report(done: int, total: int) -> None:
    check_stop()
    if (control := _CONTROL.get()) is not None:
        control.emit(StageProgressed("Reading the file", done, total))


def interruptibly(work: Callable[[], T]) -> T:
    """A long call into a library misses Ctrl+C. So it gets a thread, which may be left behind."""
    results: list[T] = []
    faults: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as fault:
            faults.append(fault)

    worker = threading.Thread(target=run, daemon=True)
    worker.start()
    while worker.is_alive():
        check_stop()
        worker.join(_POLL_SECONDS)
    if faults:
        raise faults[0]
    return results[0]
