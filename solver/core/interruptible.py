"""Work that cannot ask whether to stop, and can still be stopped."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from solver.core.control import Control

T = TypeVar("T")

_POLL_SECONDS = 0.02
#: Work that ends within this time is never abandoned.
_PATIENCE_SECONDS = 0.25


class Worker(threading.Thread, Generic[T]):
    """Work in a thread. ``concurrent.futures`` would slow every start, and has no daemons."""

    def __init__(self, work: Callable[[], T], name: str | None = None) -> None:
        super().__init__(name=name, daemon=True)
        self._work = work
        self.error: BaseException | None = None
        self.done = threading.Event()

    def run(self) -> None:
        try:
            self._value = self._work()
        except BaseException as error:
            self.error = error
        # Whatever the work refers to, such as a large graph, may now be freed.
        del self._work
        self.done.set()

    def result(self) -> T:
        self.join()
        if self.error is not None:
            raise self.error
        return self._value


def run_interruptible(
    solve: Callable[[], T], interrupt: Callable[[], object], control: Control
) -> T:
    """The solve gets a thread, so that this one can watch for the word to stop, and for Ctrl+C."""
    task = Worker(solve, "solve")
    task.start()
    try:
        while not task.done.wait(_POLL_SECONDS) and not control.should_stop():
            pass
    finally:
        # A solve that has not quite begun misses the first word.
        while not task.done.is_set():
            interrupt()
            task.done.wait(_POLL_SECONDS)
        task.join()
    return task.result()


def run_abandonable(
    work: Callable[[], T],
    control: Control,
    name: str = "abandonable",
    while_waiting: Callable[[], object] = lambda: None,
) -> T:
    """For work that nothing can interrupt, such as a large sort. A stop ends only the wait."""
    task, timeout = Worker(work, name), _PATIENCE_SECONDS
    task.start()
    while not task.done.wait(timeout):
        while_waiting()
        control.check()
        timeout = _POLL_SECONDS
    return task.result()
