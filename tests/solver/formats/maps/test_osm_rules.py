"""The rules of the road, as they are read. The searches that obey them have their own tests."""

from fractions import Fraction
from itertools import pairwise

import pytest

from solver.instances.samples import load_sample
from tests.solver.formats.maps.drawing import node, osm, relation, tags_of, way
from tests.solver.formats.reading import edges, edges_of, says

ROAD = "highway=residential|maxspeed=36"
#:     3   7
#:     |   |
#: 1 - 2 - 5 - 6 - 9
#:     |       |
#:     4       8
POINTS = {1: (0, 0), 2: (0, 1), 3: (1, 1), 4: (-1, 1), 5: (0, 2), 6: (0, 3), 7: (1, 2), 8: (-1, 3)}
POINTS[9] = (0, 4)
WAYS = {12: [1, 2], 23: [2, 3], 42: [4, 2], 26: [2, 5, 6], 57: [5, 7], 68: [6, 8], 69: [6, 9]}


def tagged(name, tags):
    return node(name, *POINTS[name]).replace("/>", f">{tags_of(tags)}</node>")


def crossroads(*more, **tags):
    """A keyword such as ``w12`` adds tags to that way."""
    roads = [
        way(name, nodes, "|".join(filter(None, [ROAD, tags.get(f"w{name}")])))
        for name, nodes in WAYS.items()
    ]
    return osm(*(node(name, *at) for name, at in POINTS.items()), *roads, *more)


def bans_of(graph):
    """Each as the nodes that it passes, such as "123"."""
    if graph.rules is None:
        return []
    bans = []
    for start, stop in pairwise(graph.rules.first):
        moves = graph.rules.moves[start:stop]
        assert all(graph.two_way[move // 2] or move % 2 == 0 for move in moves)
        steps = [(graph.tails[m // 2], graph.heads[m // 2])[:: 1 - 2 * (m % 2)] for m in moves]
        assert all(one[1] == other[0] for one, other in pairwise(steps))
        bans.append("".join(graph.nodes.names_of([steps[0][0], *(end for _, end in steps)])))
    return sorted(bans)


@pytest.mark.parametrize(
    ("members", "kind", "bans"),
    [
        ("w12 n2 w23", "no_left_turn", "123"),
        ("w26 n2 w42", "no_left_turn", "524"),
        ("w12 n2 w26", "only_straight_on", "121 123 124"),
        ("w23 n3 w23", "no_u_turn", "232"),
        ("w12+w42 n2 w23", "no_entry", "123 423"),
        ("w12+w99 n2 w23", "no_entry", "123"),
        ("w12 n2 w23+w42", "no_exit", "123 124"),
        ("w12 w26 w68", "no_right_turn", "12568"),
        ("w68 w26 w42", "no_u_turn", "86524"),
        ("w12 w26 w69", "only_straight_on", "121 123 124 1252 12565 12568 1257"),
    ],
)
@pytest.mark.parametrize("directed", [None, True])
def test_a_restriction_becomes_bans(read, members, kind, bans, directed):
    graph = read(crossroads(relation(members, f"restriction={kind}", 77)), directed=directed)
    assert bans_of(graph) == bans.split()
    assert set(graph.rules.kinds.texts) == {kind}
    assert graph.rules.relations.tolist() == [77] * len(bans.split())
    assert not graph.warnings


def test_via_ways_may_be_listed_in_any_order(read):
    more = (
        node(10, -2, 3),
        way(80, [8, 10], ROAD),
        relation("w12 w68+w26 w80", "restriction=no_u_turn"),
    )
    assert bans_of(read(crossroads(*more))) == ["1256810"]


@pytest.mark.parametrize(
    ("tags", "bound"),
    [
        ("restriction=no_left_turn", "car bike"),
        ("restriction=no_left_turn|except=psv; bicycle", "car"),
        ("restriction=no_left_turn|except=motorcar", "bike"),
        ("restriction:motorcar=no_left_turn", "car"),
        ("restriction:motor_vehicle=no_left_turn", "car"),
        ("restriction:bicycle=no_left_turn", "bike"),
        ("restriction:foot=no_left_turn", "foot"),
        ("restriction=no_left_turn|restriction:bicycle=give_way", "car"),
        ("type=restriction:motorcar|restriction=no_left_turn", "car"),
        ("type=restriction:hgv|restriction=no_left_turn", ""),
        ("restriction:hgv=no_left_turn", ""),
        ("restriction:conditional=no_left_turn @ (weight&gt;7.5)", ""),
        ("restriction=no_right_turn_on_red", ""),
        ("type=route|restriction=no_left_turn", ""),
    ],
)
def test_who_is_bound(read, tags, bound):
    for profile in ("car", "bike", "foot"):
        graph = read(crossroads(relation("w12 n2 w23", tags)), profile=profile, cost="length")
        assert bans_of(graph) == (["123"] if profile in bound else [])
        assert not graph.warnings


def test_those_that_are_unusable_or_have_hours_are_counted_once(read):
    given = [
        ("w99 n2 w23", "restriction=no_left_turn"),
        ("w12 n2", "restriction=no_left_turn"),
        ("w12 n6 w68", "restriction=no_left_turn"),
        ("w12+w42 n2 w23", "restriction=no_left_turn"),
        ("w26 n5 w57", "restriction=no_left_turn"),
        ("w12 n2 w23", "restriction=sideways"),
        ("w12 n2 w42", "restriction=only_right_turn"),
        ("w12 n2 w23", "restriction:conditional=no_left_turn @ (07:00-09:00)"),
        ("w23 n2 w12", "restriction=no_right_turn|hour_on=7|hour_off=18"),
    ]
    relations = [relation(*each, name) for name, each in enumerate(given, 1)]
    graph = read(crossroads(*relations, w42="oneway=yes"))
    assert bans_of(graph) == ["321"]
    assert len(graph.warnings) == 1
    assert says(
        graph.warnings, "of 9 turn", "7 cannot be used and 2 hold only at", "obey 1, at all hours."
    )


@pytest.mark.parametrize("closed", ["oneway=-1", "access=no"])
def test_a_ban_of_what_is_closed_anyway_is_no_rule_and_no_fault(read, closed):
    graph = read(crossroads(relation("w12 n2 w23", "restriction=no_left_turn"), w23=closed))
    assert (graph.rules, graph.warnings) == (None, ())


def test_a_one_way_street_need_not_end_at_the_junction(read):
    text = crossroads(relation("w26 n5 w57", "restriction=no_left_turn"), w26="oneway=yes")
    assert bans_of(read(text)) == ["257"]


def test_only_the_newest_version_of_a_rule_counts(read):
    def turn(to, name, version):
        return relation(f"w12 n2 {to}", "restriction=no_left_turn", name, version)

    deleted = turn("w26", 2, 2).replace(">", ' visible="false">', 1)
    opened = node(5, *POINTS[5]).replace('version="1"', 'version="2"')
    more = turn("w23", 1, 2), turn("w42", 1, 1), turn("w26", 2, 1), deleted
    graph = read(crossroads(*more, opened, tagged(5, "barrier=block")))
    assert (bans_of(graph), graph.rules.barriers.tolist()) == (["123"], [])


def test_bans_follow_the_edges_that_are_left(read):
    slow = way(1, [1, 2], "highway=residential|maxspeed=5")
    text = crossroads(
        relation("w1 n2 w23", "restriction=no_left_turn", 1),
        relation("w68 n6 w69", "restriction=no_right_turn", 2),
        w69="access=destination",
    ).replace("<way ", f"{slow}<way ", 1)
    graph = read(text, parallel="cheapest", directed=True)
    rules = graph.rules
    assert (bans_of(graph), rules.relations.tolist()) == (["869"], [2])
    assert rules.kinds[0] == "no_right_turn"
    assert rules.access_only.tolist() == [False] * 14 + [True] * 2
    assert rules.opposite.tolist() == [edge ^ 1 for edge in range(16)]
    assert read(text.replace("destination", "yes"), no_edge="11.12").rules is None


def test_a_way_is_cut_at_a_closed_barrier_but_not_at_an_open_one(read):
    nodes = [node(1, 0), tagged(2, "barrier=gate"), tagged(5, "barrier=bollard"), node(6, 0, 3)]
    text = osm(*nodes, way(1, [1, 2, 5, 6], ROAD))
    graph = read(text)
    assert edges_of(graph) == edges("1 5 22.24, 5 6 11.12")
    assert graph.nodes.names_of(graph.rules.barriers) == ("5",)
    for open_to_it in (read(text, profile="bike"), read(text, rules="basic")):
        assert (open_to_it.edge_count, open_to_it.rules) == (1, None)


def test_access_only_comes_from_ways_and_from_nodes(read):
    def limited(text):
        graph = read(text)
        marked = zip(edges_of(graph), graph.rules.access_only, strict=True)
        return [tail + head for (tail, head, _), is_limited in marked if is_limited]

    assert limited(crossroads(w23="vehicle=destination", w12="access=destination;yes")) == ["23"]
    # The way in is open, but leads to no open way back.
    assert limited(crossroads(w23="motorcar:backward=destination")) == ["23", "32"]
    gate = tagged(5, "barrier=gate|access=destination")
    assert limited(crossroads(gate)) == ["25", "56", "57", "68", "69"]
    assert limited(crossroads(gate, w57="access=no")) == ["26", "68", "69"]


def test_the_two_arcs_of_a_street_know_each_other(read):
    text = crossroads(w12="oneway=yes|access=destination", w23="maxspeed:backward=20")
    assert read(text).rules.opposite.tolist() == [-1, 2, 1, *[-1] * 6]


def test_without_directions_there_are_barriers_but_no_turn_restrictions(read):
    turn = relation("w12 n2 w23", "restriction=no_left_turn")
    graph = read(crossroads(turn, tagged(5, "barrier=block")), directed=False)
    assert (bans_of(graph), len(graph.rules.barriers)) == ([], 1)


def test_a_ferry_s_duration_is_shared_exactly(read):
    ferry = way(1, [1, 2, 5, 9], "route=ferry|duration=0:01:40")
    nodes = [node(name, 0, east) for name, east in ((1, 0), (2, 1), (5, 2), (9, 3), (3, 9))]
    graph = read(osm(*nodes, ferry, way(2, [2, 3], ROAD), way(3, [5, 3], ROAD)))
    assert edges_of(graph)[:3] == edges("1 2 33.33, 2 5 33.34, 5 9 33.33")
    assert (graph.text_column("highway", "groups")[0], graph.warnings) == ("ferry", ())


def test_a_ferry_without_a_duration_or_its_far_end_has_an_assumed_speed(read):
    for ferry in (way(1, [1, 2], "route=ferry"), way(1, [1, 2, 9], "route=ferry|duration=90")):
        graph = read(osm(node(1, 0), node(2, 1), ferry))
        assert graph.costs[0][0] == Fraction("40.03")
        assert says(graph.warnings, "100% of the length")


def test_the_basic_rules_know_only_one_way_streets_and_closed_ways(read):
    text = crossroads(
        relation("w12 n2 w23", "restriction=no_left_turn"),
        way(1, [1, 3], "route=ferry"),
        way(2, [4, 8], "highway=service|service=emergency_access"),
        way(3, [7, 9], "highway=trunk|maxspeed=FR:urban"),
        w23="motorcar:backward=destination",
    )
    basic, full = read(text, rules="basic"), read(text)
    assert (basic.rules, basic.direction) == (None, "undirected")
    assert edges_of(basic)[8:] == edges("4 8 40.03, 7 9 9.95")
    assert edges_of(full)[9:] == edges("1 3 56.61, 7 9 17.9")


def test_the_sample_town_shows_every_rule_and_credits_nobody():
    town = load_sample("town")
    rules = town.rules
    assert set(rules.kinds.texts) == {"no_left_turn", "no_right_turn", "only_straight_on"}
    assert (len(rules.barriers), town.direction) == (1, "mixed")
    assert set(town.streets.texts_of(rules.access_only.nonzero()[0])) == {"School Lane"}
    assert (town.warnings, town.credit) == ((), "")
