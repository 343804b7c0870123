import asyncio
import threading

import pytest

from stabrad_tui.runtime import job


@pytest.fixture(autouse=True)
def _plain_surroundings(monkeypatch, tmp_path):
    for name in ("NO_COLOR", "STABRAD_THEME", "COLORFGBG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.setenv("COLORTERM", "truecolor")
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


@pytest.fixture
def town(tmp_path):
    """An extract of four avenues and four streets, of which the northern ones are shorter."""
    avenues = ["Álamo Avenue", "Birch Avenue", "Cedar Avenue", "Dogwood Avenue"]
    streets = ["Harbour Street", "Market Street", "School Street", "Station Street"]
    nodes = [
        f'<node id="{10 * y + x + 1}" lat="{60 + y / 500}" lon="{25 + x * (10 - y) / 2500}"/>'
        for y in range(4)
        for x in range(4)
    ]
    lines = [(name, range(x + 1, 41, 10)) for x, name in enumerate(avenues)]
    lines += [(name, range(10 * y + 1, 10 * y + 5)) for y, name in enumerate(streets)]
    ways = [
        f'<way id="{number}">'
        + "".join(f'<nd ref="{node}"/>' for node in ids)
        + f'<tag k="highway" v="residential"/><tag k="name" v="{name}"/></way>'
        for number, (name, ids) in enumerate(lines, 1)
    ]
    text = "\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *nodes, *ways, "</osm>"])
    (tmp_path / "Littleton.osm").write_text(text, encoding="utf-8")
    return "Littleton.osm"
