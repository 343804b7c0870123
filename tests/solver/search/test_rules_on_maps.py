"""The rules of the road from a file to the answer, and to what is said of them."""

from fractions import Fraction
from pathlib import Path

import pytest

import solver
from tests.solver.formats.maps.drawing import node, osm, relation, way

BLOCK = Path(__file__).parents[2] / "stored" / "block.osm"
LIMITED = "highway=residential|access=destination"


@pytest.fixture
def load(tmp_path):
    def read(*parts):
        (tmp_path / "town.osm").write_text(osm(*parts))
        return solver.load(tmp_path / "town.osm")

    return read


def test_a_route_goes_round_the_block_where_it_may_not_turn():
    result = solver.stability_radius(solver.load(BLOCK), "1", "2", errors="relative")
    assert (result.route.nodes.count("3"), result.margin) == (2, Fraction(1, 7))
    again = solver.stability_radius(solver.load(BLOCK), route=result.route.nodes, errors="relative")
    assert again.margin == result.margin


@pytest.mark.parametrize("loop", [[4, 5, 6, 4], [4, 6, 5, 4]])
@pytest.mark.parametrize("oneway", ["no", "yes", "-1"])
def test_a_route_turns_round_by_a_closed_way_however_that_is_drawn(load, loop, oneway):
    graph = load(
        *(node(n, *at) for n, at in enumerate([(0, 0), (1, 0), (1, -1), (2, 0), (3, 0)], 1)),
        node(6, 3, 1),
        *(way(10 * a + b, [a, b]) for a, b in [(1, 2), (2, 3), (2, 4)]),
        way(44, loop, f"highway=residential|oneway={oneway}"),
        relation("w12 n2 w23", "restriction=no_left_turn"),
    )
    assert solver.stability_radius(graph, "1", "3").route.nodes == (*"124423",)


def test_a_given_route_is_told_which_rule_it_breaks_and_where():
    with pytest.raises(solver.InputError, match=r"at node 3.* forbidden turn \(no_left_turn, rel"):
        solver.stability_radius(solver.load(BLOCK), route=["1", "3", "2"])


def test_what_lies_behind_a_street_for_access_only_may_end_a_route_but_not_shorten_one(load):
    graph = load(
        *(node(n, 0, n) for n in range(1, 7)),
        *(node(n, 5, n - 6) for n in range(7, 13)),
        way(1, [1, 2]),
        way(2, [2, 3], LIMITED),
        way(3, [3, 4]),
        way(4, [4, 5], LIMITED),
        way(5, [5, 6]),
        *(way(10 + n, ends) for n, ends in enumerate([(1, 7), (7, 12), (12, 6)])),
    )
    assert solver.stability_radius(graph, "1", "6").route.nodes == ("1", "7", "12", "6")
    assert solver.stability_radius(graph, "1", "4").route.nodes == ("1", "2", "3", "4")
    with pytest.raises(solver.InputError, match=r"at node 2.* for access only"):
        solver.stability_radius(graph, route=[*"123456"])


def test_no_route_names_the_rules_as_its_cause(load):
    bollard = node(2, 1).replace("/>", '><tag k="barrier" v="bollard"/></node>')
    graph = load(node(1, 0), bollard, node(3, 2), way(1, [1, 2, 3]))
    with pytest.raises(solver.NoRouteError, match="passes a barrier"):
        solver.stability_radius(graph, "1", "3")


@pytest.mark.parametrize(("north", "moves"), [(5, True), (50, False)])
def test_a_place_that_is_cut_off_is_moved_only_so_far(load, north, moves):
    graph = load(
        *(node(n, n) for n in (1, 2, 3)),
        *(node(n, north, n - 4) for n in (4, 5)),
        *(way(n, ends) for n, ends in enumerate([(1, 2), (2, 3), (4, 5)], 1)),
    )
    place = f"@{north / 1000},30"
    if moves:
        assert solver.stability_radius(graph, "1", place).route.nodes[-1] == "3"
    else:
        with pytest.raises(solver.NoRouteError, match=r"5\.2 km from .* at most 500 m"):
            solver.stability_radius(graph, "1", place)
