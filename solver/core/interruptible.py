"""A solve that cannot ask whether to stop, and can still be stopped."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from solver.core.control import Control

T = TypeVar("T")

_POLL_SECONDS = 0.02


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
