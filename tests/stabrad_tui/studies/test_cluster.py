"""On a real Dask cluster, with a process for each worker."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from solver.core.control import Control
from solver.studies.runner import open_runner
from tests.stabrad_tui.studies.commands import (
    SLOW,
    SMALL,
    line_count,
    rows_of,
    started,
    wait_until,
    without_times,
)

distributed = pytest.importorskip("distributed")


def local_cluster(workers):
    return distributed.LocalCluster(
        host="127.0.0.1",
        n_workers=workers,
        threads_per_worker=1,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=100,
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as running:
        yield running


def test_an_experiment_gives_the_same_rows_and_leaves_nothing_behind(stabrad, cluster):
    assert stabrad(*SMALL, "-o", "far.csv", "--scheduler", cluster.scheduler_address).ok
    assert stabrad(*SMALL, "-o", "here.csv").ok
    assert without_times(rows_of("far.csv")) == without_times(rows_of("here.csv"))
    assert not [name for name in cluster.scheduler.worker_plugins if "stabrad" in name]


def test_the_work_is_shipped_once_to_each_worker(cluster):
    class Copy:
        def __setstate__(self, state):
            self.token = os.urandom(8)

        def __call__(self, task, control):
            return task, os.getpid(), self.token

    work = Copy()
    work.token = None
    with open_runner(work, scheduler=cluster.scheduler_address) as runner:
        tasks, workers, copies = zip(*runner.results(range(40), Control()), strict=True)
    assert tasks == tuple(range(40))
    assert len(set(copies)) == len(set(workers)) == 2


def test_a_survey_survives_the_loss_of_a_worker(stabrad, cluster):
    victim = cluster.workers[0].pid
    with started(*SLOW, "-o", "far.csv", "--scheduler", cluster.scheduler_address) as process:
        wait_until(lambda: line_count("far.csv") > 1)
        os.kill(victim, signal.SIGKILL)
        at_the_loss = line_count("far.csv")
        out, err = process.communicate(timeout=120)
    assert process.returncode == 0, err
    assert at_the_loss < line_count("far.csv")
    assert out == stabrad(*SLOW, "-o", "here.csv").out
    assert Path("far.csv").read_bytes() == Path("here.csv").read_bytes()


def test_a_lost_scheduler_is_explained(stabrad, grid):
    with local_cluster(0) as empty:
        address = empty.scheduler_address
        with started("survey", grid, "-o", "far.csv", "--scheduler", address) as process:
            assert "Waiting for a worker" in process.stderr.readline()
            empty.close()
            err = process.communicate(timeout=120)[1]
    assert process.returncode == 2
    assert f"The scheduler at {address} was lost. far.csv keeps 0 of 380 pairs." in err
    assert "Traceback" not in err


def test_no_logger_of_dask_writes_to_the_terminal():
    program = (
        "import logging, solver.studies.runner.cluster as cluster; cluster._silence_logs()\n"
        "for name in 'asyncio distributed.client distributed.comm tornado.application'.split():\n"
        "    logging.getLogger(name).error('lost')"
    )
    assert not subprocess.check_output([sys.executable, "-c", program], stderr=subprocess.STDOUT)


def test_a_scheduler_that_is_not_there_is_explained(stabrad, grid, monkeypatch):
    monkeypatch.setattr("solver.studies.runner.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        ending = stabrad("survey", grid, "-o", "far.csv", "--scheduler", address)
    assert ending.code == 2
    assert "Cannot reach a scheduler" in ending.err
    assert not Path("far.csv").exists()


def test_without_dask_the_extra_is_named(stabrad, grid, monkeypatch):
    monkeypatch.setitem(sys.modules, "solver.studies.runner.cluster", None)
    assert '".[cluster]"' in stabrad("survey", grid, "--scheduler", "unused").err
