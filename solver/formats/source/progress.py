"""A reading's link to its caller, so that long ones can be watched and stopped from any thread."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from typing import TypeVar

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.events import StageProgressed, StageStarted
from solver.core.interruptible import run_abandonable

T = TypeVar("T")

_CONTROL: ContextVar[Control | None] = ContextVar("reading", default=None)


class Noted(StageStarted):
    """Something to tell the user that is no part of any answer, and should stay on the screen."""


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


def note(text: str) -> None:
    if (control := _CONTROL.get()) is not None:
        control.emit(Noted(text))


def interruptibly(work: Callable[[], T]) -> T:
    """A long call into a library misses Ctrl+C. So it gets a thread, which may be left behind."""
    return run_abandonable(work, Control(), "reading", while_waiting=check_stop)


def watched(items: Iterable[T], every: int = 2**13) -> Iterator[T]:
    """The same items. Between batches of them it may raise ``StoppedError``."""
    rest = iter(items)

    def batch() -> list[T]:
        check_stop()
        return list(islice(rest, every))

    return chain.from_iterable(iter(batch, []))
