import math
import random
from fractions import Fraction
from itertools import pairwise

import pytest

import solver
from solver.instances.samples import load_sample
from solver.problems.paths import parts, stops
from solver.questions.odds.answer import wilson_interval
from tests.solver.formats.maps.drawing import STEP, node, osm, way


@pytest.fixture
def load(tmp_path):
    def load(text, name="roads.csv", **options):
        (tmp_path / name).write_text(text)
        return solver.load(tmp_path / name, **options)

    return load


def two_roads(load, first=100, second=105):
    return load(f"from,to,cost,name\ns,t,{first},North\ns,m,{second},South\nm,t,0,South\n")


def position(north, east):
    return f"{north / 1000:.7f}, {30 + east / 1000:.7f}"


def random_streets(rng):
    """A ring with two chords, each street as its ends and its cost."""
    size = rng.randint(4, 6)
    pairs = [*pairwise([*range(size), 0]), (0, 2), (1, 3)]
    return size, [(f"n{u}", f"n{v}", rng.randint(20, 30)) for u, v in pairs]


def cut_into_pieces(streets, rng, most, named):
    rows = ["from,to,cost" + ",name" * named]
    for number, (tail, head, cost) in enumerate(streets):
        cuts = [0, *sorted(rng.sample(range(1, cost), rng.randrange(most))), cost]
        nodes = [tail, *(f"s{number}_{at}" for at in cuts[1:-1]), head]
        for (u, v), (start, stop) in zip(pairwise(nodes), pairwise(cuts), strict=True):
            rows.append(f"{u},{v},{stop - start}" + f",Street {number}" * named)
    return "\n".join(rows)


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("seed", range(8))
def test_cutting_edges_changes_no_exact_figure_and_the_odds_only_by_chance(load, seed, named):
    rng = random.Random(seed)
    size, streets = random_streets(rng)
    graphs = [load(cut_into_pieces(streets, rng, most, named), directed=False) for most in (1, 12)]
    pair = "n1", f"n{size - 1}"
    whole, cut = (solver.advise(graph, *pair, odds="40%", draws=20_000) for graph in graphs)
    assert (cut.route.cost, cut.margin) == (whole.route.cost, whole.margin)
    assert set(cut.holds) == set(whole.holds)
    assert [each.level for each in cut.rivals] == [each.level for each in whole.rivals]
    # Half of the draws, so that each interval is about 2.8 standard errors wide on each side.
    (low, high), (least, most) = (
        wilson_interval(each.odds.chance, each.odds.draws // 2) for each in (whole, cut)
    )
    assert max(low, least) <= min(high, most)
    assert cut.odds.mean_loss == pytest.approx(whole.odds.mean_loss, rel=0.1, abs=0.02)
    assert cut.odds.p95_cost == pytest.approx(whole.odds.p95_cost, rel=0.02)


def test_two_roads_have_the_figures_that_calculus_gives(load):
    result = solver.advise(two_roads(load), "s", "t", draws=20_000)
    # The costs are uniform on [80, 120] and [84, 126], and the second wins in a triangle.
    assert result.margin == Fraction(5, 205)
    assert result.odds.chance == pytest.approx(1 - 36**2 / 2 / (40 * 42), abs=0.012)
    assert result.odds.mean_loss == pytest.approx(36**3 / 6 / (40 * 42), rel=0.04)
    assert result.odds.p95_cost == pytest.approx(118, abs=0.3)
    (other,) = result.advice.alternatives
    assert (other.extra_cost, other.level, other.difference) == (5, result.margin, 1)
    assert (other.streets, other.instead_of) == (("South",), ("North",))
    assert other.chance == pytest.approx(1 - result.odds.chance, abs=0.03)


@pytest.mark.parametrize(
    ("second", "level", "verdict"),
    [(150, "20%", "safe"), (149, "20%", "keep"), (105, "4%", "keep"), (105, "20%", "check")],
)
def test_the_verdict_follows_the_margin_and_then_the_stake(load, second, level, verdict):
    advice = solver.advise(two_roads(load, 100, second), "s", "t", odds=level).advice
    assert (advice.verdict, advice.unit) == (verdict, None)


@pytest.mark.parametrize(
    ("days", "verdict"),
    [
        ("100,100,105", "safe"),
        ("100,100,106", "keep"),
        ("90,90,120", "check"),
        ("100,100,200", "switch"),
    ],
)
def test_the_verdict_on_observed_costs(load, days, verdict):
    rows = f"from,to,cost,day_1,day_2,day_3\ns,t,100,{days}\ns,m,105,105,105,105\nm,t,0,0,0,0\n"
    advice = solver.advise(load(rows, cost="cost"), "s", "t", scenarios="day_*").advice
    assert (advice.verdict, advice.level) == (verdict, None)
    if verdict == "switch":
        assert advice.alternatives[0].route.nodes == ("s", "m", "t")


def test_the_answer_repeats_until_the_seed_changes(load):
    graph = two_roads(load)
    first, again = (solver.advise(graph, "s", "t").odds for _ in range(2))
    assert first == again
    assert solver.advise(graph, "s", "t", seed=2).odds.mean_loss != first.mean_loss


def test_a_route_that_loses_is_told_why_not(load):
    result = solver.advise(two_roads(load), route=["s", "m", "t"])
    assert (result.route.nodes, result.why_not.route.cost) == (("s", "t"), 105)


#: Two streets from south to north, 2 steps apart and 10 long, that meet at both ends.
BLOCK = [
    *(node(1 + 2 * row + side, 10 * row, 2 * side) for row in range(2) for side in range(2)),
    way(1, [1, 3], "highway=residential|name=West Street|maxspeed=36"),
    way(2, [2, 4], "highway=residential|name=East Street|maxspeed=36|oneway=yes"),
    way(3, [1, 2], "highway=residential|name=South Street|maxspeed=36"),
    way(4, [3, 4], "highway=residential|name=North Street|maxspeed=36"),
]


@pytest.mark.parametrize(
    ("start", "end", "steps", "streets"),
    [
        ((3, -0.1), (7, -0.1), 4, ["West"]),
        ((7, -0.1), (3, -0.1), 4, ["West"]),
        ((3, 2.1), (7, 2.1), 4, ["East"]),
        ((7, 2.1), (3, 2.1), 20, ["East", "North", "West", "South", "East"]),
        ((2, 0), (3, 2), 7, ["West", "South", "East"]),
    ],
)
def test_a_trip_starts_and_ends_part_way_along_a_road(load, start, end, steps, streets):
    graph = load(osm(*BLOCK), "block.osm", cost="length")
    result = solver.advise(graph, position(*start), position(*end))
    assert result.route.cost == pytest.approx(steps * STEP, abs=0.3)
    assert [name.split()[0] for name in result.route.streets] == streets
    assert [graph.streets[edge] for edge in result.route.edges] == list(result.route.streets)
    assert (result.instance.nodes, result.instance.edges) == (graph.node_count, graph.edge_count)
    assert result.advice.unit == "m"


def test_a_via_place_part_way_along_a_road_gets_the_best_route_through_it(load):
    graph = load(osm(*BLOCK), "block.osm", cost="length")
    result = solver.advise(graph, position(1, 0), position(9, 0), via=position(5, 2))
    assert result.route.cost == pytest.approx(8 * STEP, abs=0.3)
    assert result.why_not.route.cost == pytest.approx(16 * STEP, abs=0.3)


def test_a_via_place_that_cannot_be_reached_is_named(load):
    graph = load("from,to,cost\ns,t,1\nisland,t,1\n", directed=True)
    with pytest.raises(solver.NoRouteError, match="no route to the via place 'island'"):
        solver.advise(graph, "s", "t", via="island")


def test_the_other_pavement_is_summed_up_and_the_margin_still_counts_it(load):
    pavement = [node(5, 4, 0), node(6, 6, 0), node(7, 5, -0.1), way(5, [5, 7, 6])]
    west = way(1, [1, 5, 6, 3], "highway=residential|name=West Street")
    graph = load(osm(*BLOCK[:4], *pavement, west, *BLOCK[5:]), "block.osm", cost="length")
    result = solver.advise(graph, 1, 3)
    assert 0 < result.margin < Fraction(1, 100)
    assert result.advice.variations == 1
    assert result.advice.variations_chance == pytest.approx(0.5, abs=0.05)
    assert ["East Street" in each.streets for each in result.advice.alternatives] == [True]


@pytest.mark.parametrize("seed", range(8))
def test_a_part_of_the_map_gives_the_answer_of_the_whole(monkeypatch, seed):
    town, rng = load_sample("town"), random.Random(seed)
    near = rng.randrange(town.edge_count)
    ends = [town.nodes[town.tails.item(near)], town.nodes[town.heads.item(near)]]
    whole = solver.advise(town, *ends, odds="90%")
    cuts = []
    monkeypatch.setattr(stops, "_LEAST_EDGES_TO_CUT_OUT", 0)
    monkeypatch.setattr(parts, "_LEAST_DEGREES", 0.001)
    monkeypatch.setattr(parts, "_SMALL_PART", 1.01)
    monkeypatch.setattr(stops, "cut_out", lambda *given: cuts.append(1) or parts.cut_out(*given))
    part = solver.advise(town, *ends, odds="90%")
    assert cuts
    assert (part.route, part.margin, part.holds) == (whole.route, whole.margin, whole.holds)
    assert [each.level for each in part.rivals] == [each.level for each in whole.rivals]
    assert math.isclose(part.odds.chance, whole.odds.chance, abs_tol=0.05)
    assert (part.cap, part.instance) == (whole.cap, whole.instance)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"via": "m", "route": ["s", "t"]}, "Give only one"),
        ({"scenarios": "cost", "odds": "5%"}, "Give only one"),
        ({"via": "nowhere"}, "nowhere"),
    ],
)
def test_bad_arguments_are_named(load, options, message):
    with pytest.raises(solver.InputError, match=message):
        solver.advise(two_roads(load), "s", "t", **options)
