"""Independent tasks, run here, on local cores or on a cluster, with their results in order."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import islice
from typing import Any, Protocol, TypeAlias

from solver.core.control import Control
from solver.core.errors import InputError

#: Turns a task into its result. It is sent to each worker once, and may be called from threads.
Work: TypeAlias = Callable[[Any, Control], Any]

_POLL_SECONDS = 0.1
_TASKS_PER_WORKER = 4
_MOST_JOBS = 256

#: In a local worker: its work, and the flag that tells it to stop.
_assignment: tuple[Work, Any]


class Runner(Protocol):
    def results(self, tasks: Iterable[Any], control: Control) -> Iterator[Any]:
        """In the order of the tasks. Raises ``StoppedError`` when ``control`` says to stop."""


def check_runner(jobs: int, scheduler: str | None) -> None:
    most = max(_MOST_JOBS, os.cpu_count() or 1)
    if not 1 <= jobs <= most:
        raise InputError(f"--jobs {jobs} is out of range. Give 1 to {most}.", "jobs")
    if jobs > 1 and scheduler is not None:
        raise InputError(
            "--jobs uses this machine and --scheduler a cluster. Give only one of them.", "jobs"
        )


def open_runner(
    work: Work, jobs: int = 1, scheduler: str | None = None
) -> AbstractContextManager[Runner]:
    """Open it while the process has one thread: local workers then start at no cost."""
    if scheduler is None:
        return nullcontext(_Here(work)) if jobs == 1 else _local_workers(work, jobs)
    try:
        from solver.studies.cluster import connect
    except ModuleNotFoundError:
        raise InputError(
            '--scheduler needs Dask. In the project\'s folder, run: pip install ".[cluster]"',
            "scheduler",
        ) from None
    return connect(work, scheduler)


class _Here:
    def __init__(self, work: Work) -> None:
        self._work = work

    def results(self, tasks: Iterable[Any], control: Control) -> Iterator[Any]:
        # As on a worker, nobody hears the events of a task's own runs.
        silent = control.muted()
        for task in tasks:
            silent.check()
            yield self._work(task, silent)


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


@contextmanager
def _local_workers(work: Work, jobs: int) -> Iterator[Runner]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # A fork keeps the graph and the compiled code, but is only safe without other threads.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    context: Any = multiprocessing.get_context("fork" if can_fork else "spawn")
    stop = context.RawValue("b", 0)
    with ProcessPoolExecutor(jobs, context, _start_worker, (work, stop)) as executor:
        try:
            # The first task starts the workers, which must not wait until there are threads.
            executor.submit(int)
            yield Pool(lambda task: executor.submit(_run_task, task), lambda _: jobs)
        except BrokenExecutor:
            raise InputError(
                "A worker process was killed, perhaps for want of memory. Try fewer --jobs.", "jobs"
            ) from None
        finally:
            stop.value = 1


def _start_worker(work: Work, stop: Any) -> None:
    global _assignment
    _assignment = work, stop
    # Ctrl+C reaches the whole process group, and the parent decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _run_task(task: Any) -> Any:
    work, stop = _assignment
    control = Control(stop=lambda: bool(stop.value))
    control.check()
    return work(task, control)
