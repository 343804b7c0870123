import asyncio
import threading

import pytest

from stabrad_tui.runtime import job


@pytest.fixture(autouse=True)
def _plain_surroundings(monkeypatch, tmp_path):
    for name in ("NO_COLOR", "STABRAD_THEME", "COLORFGBG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)
    # After each key Pilot waits for an idle process, which a run never leaves it.
    monkeypatch.setattr("textual.app.wait_for_idle", asyncio.sleep)


@pytest.fixture
def slow_load(monkeypatch):
    """Every load waits until this is set. Its ``count`` says how many have begun."""
    gate, load = threading.Event(), job.load_graph
    gate.count = 0

    def held(settings):
        gate.count += 1
        gate.wait()
        return load(settings)

    monkeypatch.setattr(job, "load_graph", held)
    yield gate
    gate.set()


@pytest.fixture
def roads(tmp_path):
    """Turku-Salo-Helsinki costs 5 and the direct road 8, so the margin is 1."""
    (tmp_path / "roads.csv").write_text(
        "from,to,cost\nTurku,Salo,2\nSalo,Helsinki,3\nTurku,Helsinki,8\nTurku,Tampere,9\n"
    )
    return "roads.csv"
