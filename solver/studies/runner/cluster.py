"""The runner on a Dask cluster. Dask itself runs a lost worker's tasks again."""

import logging
import pickle
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

import distributed

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.events import StageStarted
from solver.core.version import __version__
from solver.studies.runner import versions
from solver.studies.runner.pool import Pool, TaskRunner, Work

_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_COUNTS = 1.0
_LIBRARIES = ("asyncio", "distributed", "tornado")

#: Dask is only partly annotated.
_dask: Any = distributed


class _Shipment(distributed.WorkerPlugin):
    """The scheduler hands a plugin to each worker once, also to one that joins later."""

    def __init__(self, work: Work) -> None:
        self._packed = _dask.protocol.pickle.dumps(work)
        self.version = __version__
        self.is_over = False

    def setup(self, worker: Any) -> None:
        if self.version == __version__:
            self.work = pickle.loads(self._packed)
        self._packed = b""

    def teardown(self, worker: Any) -> None:
        self.is_over = True


class _Headcount:
    """How many threads the cluster has, asked now and then."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._threads = 0
        self._asked = -_SECONDS_BETWEEN_COUNTS

    def __call__(self, control: Control) -> int:
        if self._client.status != "running":
            raise ConnectionError("the connection was lost")
        if time.monotonic() - self._asked >= _SECONDS_BETWEEN_COUNTS:
            self._threads = sum(self._client.nthreads().values())
            self._asked = time.monotonic()
            if not self._threads:
                control.emit(StageStarted("Waiting for a worker to join the cluster"))
        return self._threads


@contextmanager
def connect(work: Work, address: str) -> Iterator[TaskRunner]:
    _silence_logs()
    client = _client(address)
    name = f"stabrad-{uuid.uuid4().hex}"
    try:
        versions.check_stabrad(client, address)
        client.register_plugin(_Shipment(work), name=name)
        executor = client.get_executor(pure=False)
        yield Pool(lambda task: executor.submit(_run_task, name, task), _Headcount(client))
    except (ImportError, pickle.UnpicklingError) as fault:
        versions.blame_dask(address, fault)
        raise InputError(
            f"The cluster at {address} cannot run the study: {fault}. "
            f"It has another version of stabrad, or none. Install {__version__} for its "
            "scheduler and all its workers.",
            "scheduler",
        ) from None
    except distributed.KilledWorker:
        raise InputError(
            f"One task killed several workers of {address}. Give them more memory.", "scheduler"
        ) from None
    except InputError:
        raise
    except Exception as fault:
        versions.blame_dask(address, fault)
        if client.status == "running" and not isinstance(fault, OSError | CancelledError):
            raise
        raise InputError(f"The scheduler at {address} was lost.", "scheduler") from None
    finally:
        if client.status == "running":
            with suppress(OSError, ValueError):
                client.unregister_worker_plugin(name)
        with suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)


def _silence_logs() -> None:
    """Dask's tracebacks would be written across the screen, and what matters is raised."""
    # Dask gives some of the loggers below these a handler of their own.
    for name in (*_LIBRARIES, *logging.root.manager.loggerDict):
        if name.partition(".")[0] in _LIBRARIES:
            logger = logging.getLogger(name)
            logger.handlers, logger.propagate = [logging.NullHandler()], False


def _client(address: str) -> Any:
    advice = "Give the address that dask scheduler prints, such as tcp://127.0.0.1:8786."
    if not address.strip():
        raise InputError(f"`scheduler` is empty. {advice}", "scheduler")
    try:
        return _dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as fault:
        versions.blame_dask(address, fault)
        raise InputError(
            f"Cannot reach a scheduler at {address!r}: {fault}. {advice}", "scheduler"
        ) from None


def _run_task(name: str, task: Any) -> Any:
    worker = _dask.get_worker()
    shipment = worker.plugins[name]
    if shipment.version != __version__:
        # It joined after the cluster's versions were checked.
        raise versions.other_stabrad(f"The worker {worker.address}", __version__, shipment.version)
    return shipment.work(task, Control(stop=lambda: bool(shipment.is_over)))
