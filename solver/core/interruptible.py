"""Work that cannot ask whether to stop, and can still be stopped."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import TypeVar

from solver.core.control import Control

T = TypeVar("T")

_POLL_SECONDS = 0.02
#: Work that ends within this time is never abandoned.
_PATIENCE_SECONDS = 0.25


def run_interruptible(
    solve: Callable[[], T], interrupt: Callable[[], object], control: Control
) -> T:
    """The solve gets a thread, so that this one can watch for the word to stop, and for Ctrl+C."""
    with ThreadPoolExecutor(1, "solve") as pool:
        solving = pool.submit(solve)
        try:
            while not wait([solving], _POLL_SECONDS).done and not control.should_stop():
                pass
        finally:
            # A solve that has not quite begun misses the first word.
            while not solving.done():
                interrupt()
                wait([solving], _POLL_SECONDS)
        return solving.result()


def run_abandonable(
    work: Callable[[], T],
    control: Control,
    name: str = "abandonable",
    while_waiting: Callable[[], object] = lambda: None,
) -> T:
    """For work that nothing can interrupt, such as a large sort. A stop ends only the wait."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, name=name, daemon=True).start()
    timeout = _PATIENCE_SECONDS
    while not wait([outcome], timeout).done:
        while_waiting()
        control.check()
        timeout = _POLL_SECONDS
    return outcome.result()
