"""What the map costs: a frame's time on a million edges, and the bytes that a held key sends.

Run ``python -m tests.benchmarks.map_frames``. The network is a grid of bent streets, and each
frame is drawn anew, from the scene to the lines of text, in a pane of 200x50.
"""

import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

import solver
from solver.core.column import Column
from solver.core.graph import Bends, Graph, Reading
from solver.core.nodes import Nodes, Numbered
from stabrad_tui.app.map.answer import route_scene
from stabrad_tui.app.map.backdrop import Backdrop
from stabrad_tui.app.map.frame import Painter
from stabrad_tui.app.map.viewport import Camera, Extent
from stabrad_tui.app.plot.canvas import runs_of
from stabrad_tui.app.shell.sheet import TextSheet
from stabrad_tui.report.maps.plane import plane_of
from tests.benchmarks.timing import report, timed
from tests.stabrad_tui.app.terminal import STABRAD, Terminal

WIDTH, HEIGHT = 200, 50
BENDS = 2
ZOOM_STEPS = 14
KEY_SECONDS = 1 / 30


def city(side):
    """Every 20th street is a fast one."""
    random = np.random.default_rng(1)
    numbers = np.arange(side * side).reshape(side, side)
    tails = np.concatenate([numbers[:, :-1].ravel(), numbers[:-1].ravel()]).astype(np.int32)
    heads = np.concatenate([numbers[:, 1:].ravel(), numbers[1:].ravel()]).astype(np.int32)
    places = np.column_stack(divmod(numbers.ravel(), side))[:, ::-1]
    points = places + random.uniform(-0.3, 0.3, places.shape)
    shares = np.linspace(0, 1, BENDS + 2)[1:-1, None]
    bends = (points[tails, None] * (1 - shares) + points[heads, None] * shares).reshape(-1, 2)
    fast = ((places[tails] % 20 == 0) & (places[heads] % 20 == 0)).any(axis=1)
    costs = random.integers(90, 110, len(tails)) // np.where(fast, 3, 1)
    return Graph(
        "city",
        Nodes(Numbered(numbers.ravel())),
        tails,
        heads,
        np.ones(len(tails), bool),
        (Column("time", costs),),
        Reading("csv"),
        coordinates=points,
        bends=Bends(np.arange(len(tails) + 1) * BENDS, bends + random.normal(0, 0.05, bends.shape)),
    )


def frames():
    graph = city(708)
    result = solver.stability_radius(graph, "7100", str(graph.node_count - 7100), errors="relative")
    seconds, backdrop = timed(lambda: Backdrop(graph), time.process_time)
    report(f"Seconds to prepare {graph.edge_count:,} edges, beside the app", seconds)
    scene = route_scene(graph, result.route, result, "")
    camera = Camera(Extent.of(plane_of(graph).nodes))

    def frame():
        view = camera.update(scene.subjects, WIDTH, HEIGHT)
        sheet = TextSheet(WIDTH, ascii_only=False)
        for row in Painter().paint(scene, view, backdrop.dots(view)).rows:
            sheet.line(*runs_of(row))

    scales = [[] for _ in range(ZOOM_STEPS)]
    for times in scales:
        for across in (1, -1, 1, -1, 1):
            times.append(1000 * timed(frame, time.process_time)[0])
            camera.pan(across, 0)
        camera.zoom(1)
    medians = list(map(statistics.median, scales))
    report("Milliseconds for a frame at the median scale", statistics.median(medians))
    report("Milliseconds for a frame at the slowest scale", max(medians), 100)
    report("Milliseconds for the slowest frame, with garbage collection", max(map(max, scales)))


def traffic(folder):
    graph = city(60)
    edges = zip(graph.tails, graph.heads, graph.costs[0].units, strict=True)
    network, nodes = folder / "city.csv", folder / "places.csv"
    network.write_text("from,to,time\n" + "".join(f"{a},{b},{cost}\n" for a, b, cost in edges))
    places = (f"{node},{100 * x},{100 * y}\n" for node, (x, y) in enumerate(graph.coordinates))
    nodes.write_text("node,x,y\n" + "".join(places))
    asked = ("--coordinates", str(nodes), "--undirected", "-s", "130", "-t", "3400")
    with Terminal(STABRAD, str(network), *asked, "--method", "exact") as terminal:
        terminal.wait_for("⠶⠶ route")
        terminal.send(b"5z++")
        terminal.until(lambda: not terminal.read(2))
        before, start, presses = len(terminal.output), time.perf_counter(), 0
        while (seconds := time.perf_counter() - start) < 8:
            if seconds > presses * KEY_SECONDS:
                terminal.send(b"hl"[presses // 7 % 2 :][:1])
                presses += 1
            terminal.read(0.01)
        sent = (len(terminal.output) - before) / seconds / 1000
        assert sent > 1, f"The map did not move:\n{terminal.text}"
        report("kB/s while a key is held to pan a map that fills 80x24", sent, 15)


if __name__ == "__main__":
    frames()
    with tempfile.TemporaryDirectory() as name:
        traffic(Path(name))
