"""Slow work beside the app, whose news arrives in batches."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

from stabrad_tui.runtime.exit_codes import ExitCode, exit_code_of

News = TypeVar("News")

_MOST_WAITING = 5_000


class Task(Generic[News]):
    """Runs ``work(task)`` in a thread that never holds up quitting, unlike a Textual worker.

    The work calls ``report`` and watches ``should_stop``. Start it with ``TerminalApp.start``,
    whose thread then gets ``on_news(batch)`` a few times a second, and at last ``on_end(error)``
    with None or an error that users are meant to see. Any other error ends the app.
    """

    def __init__(
        self,
        work: Callable[[Task[News]], object],
        on_news: Callable[[list[News]], object] = lambda batch: None,
        on_end: Callable[[Exception | None], object] = lambda error: None,
        *,
        must_end: bool = False,
    ) -> None:
        #: Whether quitting waits for it, as it does for a file that is being saved.
        self.must_end = must_end
        self._on_news, self._on_end = on_news, on_end
        self._waiting: deque[News] = deque()
        self._stop = threading.Event()
        self._error: Exception | None = None
        self.thread = threading.Thread(target=self._run, args=(work,), daemon=True)

    def report(self, news: News) -> None:
        self._waiting.append(news)
        # A stalled terminal must slow the work down, not fill the memory.
        while len(self._waiting) > _MOST_WAITING and not self._stop.wait(0.02):
            pass

    def stop(self) -> None:
        self._stop.set()

    def should_stop(self) -> bool:
        return self._stop.is_set()

    @property
    def has_news(self) -> bool:
        return bool(self._waiting)

    def deliver(self) -> bool:
        """Hand over what has come, and say whether that was the end."""
        ended = not self.thread.is_alive()
        if batch := [self._waiting.popleft() for _ in range(len(self._waiting))]:
            self._on_news(batch)
        if ended:
            if self._error and exit_code_of(self._error) is ExitCode.FAULT:
                raise self._error
            self._on_end(self._error)
        return ended

    def _run(self, work: Callable[[Task[News]], object]) -> None:
        try:
            work(self)
        except Exception as error:
            self._error = error
