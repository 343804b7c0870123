"""The choice of a runner, and those that use this machine."""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from numbers import Integral
from typing import Any

from solver.core.control import Control
from solver.core.errors import InputError
from solver.studies.runner.pool import Pool, TaskRunner, Work

_MOST_JOBS = 256
#: Windows can wait for 63 things at once, and the pool needs two of them for itself.
_MOST_JOBS_ON_WINDOWS = 61

_KILLED = "A worker process was killed, perhaps for want of memory. Try fewer `jobs`."
_UNGUARDED = (
    "The worker processes for `jobs` could not start. Each one first imports your script, so the "
    'script must be a file, and must keep its work under: if __name__ == "__main__":'
)

#: In a local worker: its work, and the flag that tells it to stop.
_assignment: tuple[Work, Any]


def check_runner(jobs: int, scheduler: str | None) -> None:
    most = (
        _MOST_JOBS_ON_WINDOWS if sys.platform == "win32" else max(_MOST_JOBS, os.cpu_count() or 1)
    )
    if not isinstance(jobs, Integral | int) or not 1 <= jobs <= most:
        raise InputError(f"`jobs={jobs!r}` is out of range. Give 1 to {most}.", "jobs")
    if jobs > 1 and scheduler is not None:
        raise InputError(
            "`jobs` uses this machine and `scheduler` a cluster. Give only one of them.", "jobs"
        )


def open_runner(
    work: Work, jobs: int = 1, scheduler: str | None = None
) -> AbstractContextManager[TaskRunner]:
    """Open it while the process has one thread: local workers then start at no cost."""
    if scheduler is None:
        return nullcontext(_Here(work)) if jobs == 1 else _local_workers(work, jobs)
    try:
        from solver.studies.runner.cluster import connect
    except ModuleNotFoundError:
        raise InputError(
            '`scheduler` needs Dask. In the project\'s folder, run: pip install ".[cluster]"',
            "scheduler",
        ) from None
    return connect(work, scheduler)


def run_tasks(
    work: Work,
    prepare: Callable[[Control], object],
    tasks: Iterable[Any],
    control: Control,
    jobs: int,
    scheduler: str | None,
) -> Iterator[Any]:
    """The results in order. ``prepare`` does once what each local worker would have to do."""
    if scheduler is None:
        prepare(control)
    with open_runner(work, jobs, scheduler) as runner:
        yield from runner.results(tasks, control)


class _Here:
    def __init__(self, work: Work) -> None:
        self._work = work

    def results(self, tasks: Iterable[Any], control: Control) -> Iterator[Any]:
        # As on a worker, nobody hears the events of a task's own runs.
        silent = control.muted()
        for task in tasks:
            silent.check()
            yield self._work(task, silent)


@contextmanager
def _local_workers(work: Work, jobs: int) -> Iterator[TaskRunner]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # A fork keeps the graph and the compiled code, but is only safe without other threads.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    context: Any = multiprocessing.get_context("fork" if can_fork else "spawn")
    stop, started = context.RawValue("b", 0), context.RawValue("b", 0)
    shipped: Any = work
    if not can_fork:
        # Sent through the pipe of a worker that dies as it starts, a graph would block for ever.
        packed = pickle.dumps(work)
        shipped = context.RawArray("c", len(packed))
        shipped.raw = packed
        del packed
    with ProcessPoolExecutor(jobs, context, _start_worker, (shipped, stop, started)) as executor:
        try:
            # The first task starts the workers, which must not wait until there are threads.
            executor.submit(int)
            yield Pool(lambda task: executor.submit(_run_task, task), lambda _: jobs)
        except BrokenExecutor:
            raise InputError(_KILLED if can_fork or started.value else _UNGUARDED, "jobs") from None
        finally:
            stop.value = 1


def _start_worker(shipped: Any, stop: Any, started: Any) -> None:
    global _assignment
    started.value = 1
    _assignment = shipped if callable(shipped) else pickle.loads(shipped), stop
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
