"""On a real Dask cluster, with a process for each worker."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import solver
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


@pytest.mark.parametrize("link", [(), ("--link", 3)])
def test_links_have_the_same_figures(stabrad, grid, cluster, link):
    words = ("links", grid, "--format", "json", *link)
    on_cluster = stabrad(*words, "--scheduler", cluster.scheduler_address)
    assert on_cluster.ok
    assert on_cluster.json == stabrad(*words).json


def test_another_version_of_stabrad_is_named(stabrad, grid, cluster, monkeypatch):
    words = ("survey", grid, "--scheduler", cluster.scheduler_address)
    with monkeypatch.context() as patch:
        # Only this process, which holds the client and the scheduler, is patched.
        patch.setattr("solver.studies.runner.cluster.__version__", "99.0")
        assert f"has stabrad {solver.__version__}, but this machine has 99.0" in stabrad(*words).err
    ask = distributed.Client.get_versions

    def with_older_scheduler(client, **options):
        found = ask(client, **options)
        found["client"]["packages"]["stabrad-tui"] = "2.0"
        found["scheduler"]["packages"]["stabrad-tui"] = "1.0"
        return found

    monkeypatch.setattr(distributed.Client, "get_versions", with_older_scheduler)
    ending = stabrad(*words, "-o", "far.csv")
    assert (ending.code, Path("far.csv").exists()) == (2, False)
    assert f"{cluster.scheduler_address} has stabrad 1.0, but this machine has 2.0" in ending.err


def test_another_version_of_dask_is_not_taken_for_a_bad_address(
    stabrad, grid, cluster, monkeypatch
):
    def older_client(*arguments, **options):
        raise TypeError("unexpected keyword argument")

    older = SimpleNamespace(__version__="2020.1", rpc=distributed.rpc, Client=older_client)
    for module in ("versions", "cluster"):
        monkeypatch.setattr(f"solver.studies.runner.{module}._dask", older)
    err = stabrad("survey", grid, "--scheduler", cluster.scheduler_address).err
    assert f"has Dask {distributed.__version__}, but this machine has 2020.1" in err
    assert "Cannot reach" not in err
