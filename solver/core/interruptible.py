"""Work that cannot ask whether to stop, and can still be stopped."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from solver.core.control import Control

T = TypeVar("T")

_POLL_SECONDS = 0.02
#: Work that ends within this time is never abandoned.
_PATIENCE_SECONDS = 0.25


class _Task(Generic[T]):
    """Work in a thread. ``concurrent.futures`` would slow every start, and has no daemons."""

    def __init__(self, work: Callable[[], T], name: str) -> None:
        self._error: BaseException | None = None
        self.done = threading.Event()
        self.thread = threading.Thread(target=self._run, args=[work], name=name, daemon=True)
        self.thread.start()

    def _run(self, work: Callable[[], T]) -> None:
        try:
            self._value = work()
        except BaseException as error:
            self._error = error
        self.done.set()

    def result(self) -> T:
        self.thread.join()
        if self._error is not None:
            raise self._error
        return self._value


def run_interruptible(
    solve: Callable[[], T], interrupt: Callable[[], object], control: Control
) -> T:
    """The solve gets a thread, so that this one can watch for the word to stop, and for Ctrl+C."""
    task = _Task(solve, "solve")
    try:
        while not task.done.wait(_POLL_SECONDS) and not control.should_stop():
            pass
    finally:
        # A solve that has not quite begun misses the first word.
        while not task.done.is_set():
            interrupt()
            task.done.wait(_POLL_SECONDS)
        task.thread.join()
    return task.result()


def run_abandonable(
    work: Callable[[], T],
    control: Control,
    name: str = "abandonable",
    while_waiting: Callable[[], object] = lambda: None,
) -> T:
    """For work that nothing can interrupt, such as a large sort. A stop ends only the wait."""
    task, timeout = _Task(work, name), _PATIENCE_SECONDS
    while not task.done.wait(timeout):
        while_waiting()
        control.check()
        timeout = _POLL_SECONDS
    return task.result()
