"""Slow work beside the app: its news arrives in batches, and redraws the screen at a set rate."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from solver import Graph
from solver.core.interruptible import Worker
from stabrad_tui.runtime.exit_codes import ExitCode, exit_code_of

News = TypeVar("News")
T = TypeVar("T")

_MOST_WAITING = 5_000
#: Up to so many edges, making it at once is quicker than a second frame.
MOST_AT_ONCE = 5_000
#: Between two frames of live work.
_LEAST_SECONDS, _MOST_SECONDS = 0.2, 1.0
#: For each cell of the screen: 9.6 kB/s at 80x24.
BYTES_PER_SECOND = 5
#: Drawing holds the GIL, so its time is taken from the work that it shows.
_DRAWING_SHARE = 0.05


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
        takes_a_frame: Callable[[News], bool] = lambda news: False,
    ) -> None:
        #: Whether quitting waits for it, as it does for a file that is being saved.
        self.must_end = must_end
        #: A batch ends with such news, so that work which is too fast to watch is still seen.
        self._takes_a_frame = takes_a_frame
        self._on_news, self._on_end = on_news, on_end
        self._waiting: deque[News] = deque()
        self._stop = threading.Event()
        self.thread = Worker(lambda: work(self))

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

    @property
    def has_ended(self) -> bool:
        """Whether the next delivery is the last."""
        return not self.thread.is_alive() and self._batch_size() == len(self._waiting)

    def deliver(self) -> bool:
        """Hand over what has come, and say whether that was the end."""
        ended = self.has_ended
        if batch := [self._waiting.popleft() for _ in range(self._batch_size())]:
            self._on_news(batch)
        if ended:
            error = self.thread.error
            if not isinstance(error, Exception | None) or (
                error and exit_code_of(error) is ExitCode.FAULT
            ):
                raise error
            self._on_end(error)
        return ended

    def _batch_size(self) -> int:
        waiting = self._waiting.copy()
        ends = (size for size, news in enumerate(waiting, 1) if self._takes_a_frame(news))
        return len(waiting) if self.should_stop() else next(ends, len(waiting))


class Background(Generic[T]):
    """Makes what a pane needs of a large network in a task, so that keys never wait for it."""

    def __init__(self, start: Callable[[Task[Any]], object], on_made: Callable[[], object]) -> None:
        self._start, self._on_made = start, on_made
        self._made: tuple[Graph, tuple[object, ...], T] | None = None
        self.busy = False

    def get(self, graph: Graph, sources: tuple[object, ...], make: Callable[[], T]) -> T | None:
        """What ``make`` makes of the sources. Until that is ready, the last that fits the graph."""
        made = self._made if self._made and self._made[0] is graph else None
        if made and _same(made[1], sources):
            return made[2]
        if graph.edge_count <= MOST_AT_ONCE:
            self._made = graph, sources, make()
            return self._made[2]
        if not self.busy:
            self._begin(graph, sources, make)
        return made[2] if made else None

    def _begin(self, graph: Graph, sources: tuple[object, ...], make: Callable[[], T]) -> None:
        def take(news: list[T]) -> None:
            self._made = graph, sources, news[0]

        def end(error: Exception | None) -> None:
            if error:
                raise error
            self.busy = False
            self._on_made()

        self.busy = True
        self._start(Task(lambda task: task.report(make()), take, end))


def _same(one: tuple[object, ...], other: tuple[object, ...]) -> bool:
    """Tables of a million figures are not compared, as a new one is always a new object."""
    return len(one) == len(other) and all(
        a is b or (isinstance(a, str | int) and a == b) for a, b in zip(one, other, strict=True)
    )


class FrameRate:
    """A frame waits until the last one's bytes and time are paid for. Ask on the app's thread."""

    def __init__(self) -> None:
        self._start(0.0)

    def count(self, size: int) -> None:
        self._bytes += size

    def allows_frame(self, cells: int) -> bool:
        sending = self._bytes / (BYTES_PER_SECOND * max(cells, 1))
        drawing = (time.thread_time() - self._cpu) / _DRAWING_SHARE
        now = time.monotonic()
        if now - self._time < min(max(_LEAST_SECONDS, sending, drawing), _MOST_SECONDS):
            return False
        self._start(now)
        return True

    def _start(self, now: float) -> None:
        self._time, self._cpu, self._bytes = now, time.thread_time(), 0
