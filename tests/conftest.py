import json
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from solver.core.jit.switch import Switch
from stabrad_tui.cli.commands import run_command_line

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of public networks and reference answers beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs ../shared")
    return folder


@pytest.fixture(params=["python", "compiled"])
def either_search(request, monkeypatch):
    """Runs a test on both forms of the search, however small its graph."""
    monkeypatch.setattr(Switch, "forced", request.param == "compiled")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown():
    """A kernel that fails to compile gives right answers in Python, so no test would notice."""
    yield
    warnings, Switch.warnings = Switch.warnings, ()
    assert not warnings


class Finished(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def ok(self):
        assert self.code == 0, self.err
        return True


@pytest.fixture
def stabrad(capfd, tmp_path, monkeypatch):
    """Runs a command line in this process, without a terminal, in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("stabrad_tui.runtime.terminal.locale.getencoding", lambda: "utf-8")

    def run(*arguments):
        return Finished(run_command_line(list(map(str, arguments))), *capfd.readouterr())

    return run
