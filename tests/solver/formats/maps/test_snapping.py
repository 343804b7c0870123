import numpy as np
import pytest

from solver.formats.maps import snapping
from tests.solver.formats.maps.drawing import geojson, line
from tests.solver.formats.reading import edges, edges_of, says

METRES_A_DEGREE = 111_195.08


def layer(*lines, **properties):
    """Points are metres east and north of where the equator meets 30° E."""
    placed = (np.array(each) / METRES_A_DEGREE + (30, 0) for each in lines)
    return geojson(*(line(each.tolist(), **properties) for each in placed))


ROAD = [(0, 0), (100, 0)]


def test_ends_that_nearly_meet_are_one_node_with_both_numbers(read):
    text = layer(ROAD, [(100.001, 0), (200, 0)])
    graph = read(text)
    assert edges_of(graph) == edges("1 2 100, 2 4 100")
    assert graph.nodes.lookup("3") == graph.nodes.lookup("2") == 1
    assert says(graph.warnings, "2 loose ends were joined", "0.01 m")
    for options in ({"rules": "basic"}, {"snap": 0}):
        assert read(text, **options).node_count == 4


def test_an_end_on_a_line_cuts_it_and_shares_its_cost(read):
    text = layer(ROAD, [(25, 50), (25, 0)], [(75, 0), (75, 50)], minutes=4)
    assert edges_of(read(text)) == edges("1 4 25, 4 5 50, 5 2 25, 3 4 50, 5 6 50")
    assert edges_of(read(text, cost="minutes"))[:3] == edges("1 4 1, 4 5 2, 5 2 1")


def test_a_wider_gap_is_named_even_in_one_piece(read):
    text = layer(ROAD, [(0, 0), (0, 50), (50, 50), (50, 0.5)])
    graph = read(text)
    assert (graph.edge_count, len(graph.warnings)) == (2, 1)
    assert says(graph.warnings, "1 loose end stops short", "`snap=1`")
    assert edges_of(read(text, snap=1)) == edges("1 3 50, 3 2 50, 1 3 150")
    assert read(text, rules="basic").warnings == ()


def test_ends_that_meet_above_a_line_are_a_bridge(read):
    graph = read(layer(ROAD, [(50, -50), (50, 0)], [(50, 0), (50, 50)]), snap=1)
    assert edges_of(graph) == edges("1 2 100, 3 4 50, 4 5 50")


def test_a_short_overshoot_is_no_gap(read):
    assert read(layer([(0, 0), (50, 0), (100, 0)], [(50, 50), (50, 0), (50, -0.4)])).warnings == ()


def test_an_end_joins_only_the_nearer_of_two_lines(read):
    graph = read(layer(ROAD, [(0, 5), (100, 5)], [(50, -50), (50, 2)]), snap=4)
    assert edges_of(graph) == edges("1 6 50, 6 2 50, 3 4 100, 5 6 50")


def test_an_end_near_a_junction_joins_that(read):
    lines = ROAD, [(100, 0), (200, 0)], [(99.5, 50), (99.5, 0.2)]
    assert [edge[:2] for edge in edges_of(read(layer(*lines), snap=1))][2] == ("4", "2")


def test_a_ring_closes(read):
    graph = read(layer([(0, 0), (50, 0), (50, 50), (0, 0.001)], [(25, 0), (25, -50)]))
    assert [edge[:2] for edge in edges_of(graph)] == [("1", "3"), ("3", "1"), ("3", "4")]


def test_a_street_that_is_drawn_in_both_directions_is_cut_in_both(read):
    side = [(50, 50), (50, 0)]
    graph = read(layer(ROAD, ROAD[::-1], side, side[::-1]))
    assert edges_of(graph) == edges("1 4 50, 4 2 50, 2 4 50, 4 1 50, 3 4 50, 4 3 50")


def test_many_ends_at_one_spot_become_one_node(read):
    turns = np.linspace(0, 6, 300)
    ways = np.column_stack([np.cos(turns), np.sin(turns)])
    graph = read(layer(*([way * 0.001, way * 1000] for way in ways)))
    assert (graph.node_count, set(graph.tails.tolist())) == (301, {0})


@pytest.mark.parametrize("snap", [-1, float("nan"), float("inf"), "1", True])
def test_a_bad_distance_is_refused(refusal, snap):
    assert refusal(layer(ROAD), snap=snap).option == "snap"


def test_where_there_is_nothing_to_snap(refusal):
    assert says(refusal("from,to,cost\n1,2,3\n", snap=1), "`snap` applies only")
    assert says(refusal(layer(ROAD, source=1, target=2), snap=1), "`snap` applies only")


@pytest.mark.parametrize("count", [1, 2, 37])
def test_the_tree_finds_every_segment_in_reach(count):
    random = np.random.default_rng(count)
    points, starts, stops = (random.uniform(0, 100, (size, 2)) for size in (count, 200, 200))
    which, near = snapping._near_pairs(points, np.full((count, 2), 3.0), starts, stops)
    along = starts + np.linspace(0, 1, 500)[:, None, None] * (stops - starts)
    apart = np.array([np.abs(along - point).max(axis=2).min(axis=0) for point in points])
    found = np.zeros_like(apart, dtype=int)
    np.add.at(found, (which, near), 1)
    assert (found[apart < 3] == 1).all()
    assert not found[apart > 3.2].any()
    assert found.any()
