import pytest

from stabrad_tui.cli.commands import run_command_line
from tests.studies.commands import Ending


@pytest.fixture
def stabrad(tmp_path, monkeypatch, capfd):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        code = run_command_line([str(word) for word in words])
        return Ending(code, *capfd.readouterr())

    return run


@pytest.fixture
def grid(stabrad, tmp_path):
    """A file of 20 nodes and so 380 pairs, some of them ties."""
    assert stabrad("generate", "grid", "--size", "4x5", "--cost-range", "2:9", "-o", "g.csv").ok
    return tmp_path / "g.csv"
