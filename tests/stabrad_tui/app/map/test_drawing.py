import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from stabrad_tui.app.map import raster
from stabrad_tui.app.map.backdrop import Backdrop
from stabrad_tui.app.map.frame import Painter
from stabrad_tui.app.map.scene import Pen, Scene
from stabrad_tui.app.map.viewport import Camera, Extent, Viewport
from stabrad_tui.report.maps.plane import segments
from tests.benchmarks.map_frames import city

#: Its dots are the unit squares from (0, 0) to (20, 20).
VIEW = Viewport((10, 10), 1, 10, 5)
PLACES = st.tuples(*[st.floats(-60, 60).map(lambda x: round(x, 2) + 0.003)] * 2)


def line(start, end, view=VIEW):
    return raster.lines(view, np.array([start], float), np.array([end], float))


@given(PLACES, PLACES)
def test_a_line_sets_only_dots_on_it_and_leaves_no_gap(start, end):
    rows, columns = np.nonzero(line(start, end))
    middles = np.column_stack([columns + 0.5, 19.5 - rows])
    along = np.linspace(start, end, 2000)
    distances = np.abs(middles[:, None] - along).max(axis=2)
    assert (distances.min(axis=1) <= 0.55).all()
    well_inside = ((along > 1) & (along < 19)).all(axis=1)
    assert (distances.min(axis=0, initial=9)[well_inside] <= 1.05).all()


def test_a_line_is_one_dot_thick_and_a_distant_end_costs_nothing():
    assert line((-1e12, 3.5 - 3e11), (1e12, 3.5 + 3e11)).sum(axis=0).tolist() == [1] * 20


@pytest.mark.parametrize("size", [(80, 10), (20, 40)])
def test_a_square_is_as_many_dots_wide_as_high_in_any_pane(size):
    view = Viewport.fitting(Extent(0, 0, 7, 7), *size)
    rows, columns = np.nonzero(line((0, 0), (7, 7), view))
    assert {np.ptp(rows), np.ptp(columns)} <= {35, 36}


def test_close_up_the_backdrop_has_every_street():
    graph = city(30)
    view = Viewport((12, 9), 0.05, 60, 20)
    whole = raster.lines(view, *segments(graph)[:2])
    # Its ends lie on a fine grid, which may move a dot here and there.
    assert (Backdrop(graph).dots(view) != whole).sum() < whole.sum() / 50


def test_from_afar_the_backdrop_keeps_the_main_roads_and_thins_the_rest():
    graph = city(121)
    view = Viewport.fitting(Extent(0, 0, 120, 120), 60, 30)
    dots = Backdrop(graph).dots(view)
    fast = np.flatnonzero(graph.costs[0].units < 50)
    main = raster.lines(view, *segments(graph, fast)[:2])
    assert raster.lines(view, *segments(graph)[:2]).mean() > 0.75
    assert dots.mean() < 0.35
    assert dots[main].mean() > 0.7


@given(st.integers(1, 50), st.integers(1, 12), st.booleans(), st.text("+-hjklfc", max_size=30))
def test_any_walk_of_the_camera_fills_the_pane(width, height, ascii_only, keys):
    graph = city(4)
    graph.in_degrees = True
    scene, backdrop = Scene(graph), Backdrop(graph)
    scene.layer([0, 1], "", "#", "route", Pen.THICK)
    scene.light([2], "東京")
    network = Extent.of(*segments(graph)[:2])
    camera = Camera(network)
    camera.update(scene.subjects, width, height)
    for key in keys:
        step = {"h": (-1, 0), "l": (1, 0), "k": (0, -1), "j": (0, 1)}.get(key)
        if step:
            (camera.move_cursor if camera.cursor else camera.pan)(*step)
        elif key in "+-":
            camera.zoom(1 if key == "+" else -1)
        else:
            (camera.fit_next if key == "f" else camera.show_cursor)()
    view = camera.update(scene.subjects, width, height)
    assert network.nearest(view.centre) == view.centre
    assert camera.cursor is None or view.cell_of(camera.cursor)
    rows = Painter(ascii_only).paint(scene, view, backdrop.dots(view)).rows
    lines = ["".join(text for text, _ in row) for row in rows]
    assert list(map(cell_len, lines)) == [width] * height
    assert "".join(lines).isascii() or not ascii_only


def test_a_selection_leaves_no_gap_in_the_route_that_it_crosses():
    def dots(scene):
        rows = Painter().paint(scene, Viewport((1, 1), 0.11, 12, 6), None).rows
        cells = [text for row in rows for text, _ in row]
        return np.array([ord(text) & 255 if ord(text) >> 8 == 0x28 else 0 for text in cells])

    graph = city(3)
    is_level = abs(graph.tails - graph.heads) == 1
    scene = Scene(graph)
    scene.layer(np.flatnonzero(is_level), "cyan", "#", pen=Pen.THICK)
    route = dots(scene)
    scene.light(np.flatnonzero(~is_level))
    scene.pins.clear()
    assert route.any()
    assert (dots(scene) & route == route).all()
