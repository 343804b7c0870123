"""What a runner is, and the part that local workers and a cluster share."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from itertools import islice
from typing import Any, Protocol, TypeAlias

from solver.core.control import Control

#: Turns a task into its result. It is sent to each worker once, and may be called from threads.
Work: TypeAlias = Callable[[Any, Control], Any]

_POLL_SECONDS = 0.1
_TASKS_PER_WORKER = 4


class TaskRunner(Protocol):
    def results(self, tasks: Iterable[Any], control: Control) -> Iterator[Any]:
        """In the order of the tasks. Raises ``StoppedError`` when ``control`` says to stop."""


class Pool:
    """Keeps a few tasks ahead of each worker, so that results never pile up."""

    def __init__(
        self, submit: Callable[[Any], Future[Any]], workers: Callable[[Control], int]
    ) -> None:
        self._submit = submit
        self._workers = workers

    def results(self, tasks: Iterable[Any], control: Control) -> Iterator[Any]:
        waiting = iter(tasks)
        running: deque[Future[Any]] = deque()
        while True:
            control.check()
            room = _TASKS_PER_WORKER * max(self._workers(control), 1) - len(running)
            running.extend(map(self._submit, islice(waiting, max(room, 0))))
            if not running:
                return
            wait([running[0]], _POLL_SECONDS)
            if running[0].done():
                yield running.popleft().result()
