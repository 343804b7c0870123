"""GMNS: zones stand for nodes, and no route passes through a centroid."""

import pytest

from solver import InputError, load, stability_radius
from solver.studies.demand import choose_demand
from tests.solver.formats.reading import says

LINKS = (
    "link_id,from_node_id,to_node_id,directed,length\n1,1,2,0,9\n2,1,3,0,1\n3,3,2,0,1\n4,2,4,0,1\n"
)
NODES = "node_id,zone_id,node_type\n1,1,\n2,,\n3,1.0,centroid\n4,2,Centroid\n"


@pytest.fixture
def town(tmp_path):
    def town(nodes=NODES, **options):
        (tmp_path / "link.csv").write_text(LINKS)
        (tmp_path / "node.csv").write_text(nodes)
        return load(tmp_path / "link.csv", **options)

    return town


@pytest.fixture
def trips(tmp_path):
    def trips(graph, text):
        (tmp_path / "demand.csv").write_text(text)
        demand = choose_demand(graph, demand=tmp_path / "demand.csv")
        return demand, {
            (graph.nodes[source], graph.nodes[target]): amount
            for source, targets, amounts in demand.stream()
            for target, amount in zip(targets.tolist(), amounts.tolist(), strict=True)
        }

    return trips


def test_no_route_passes_through_a_centroid(town):
    assert stability_radius(town(), "1", "2").route.nodes == ("1", "2")
    assert (town().zones, town().warnings) == ((2, 3), ())
    released = town(rules="basic")
    assert (released.ends_only, released.zones) == (frozenset(), ())


def test_a_zone_s_only_node_stays_open_unless_it_is_marked(town):
    graph = town("node_id,zone_id\n1,\n2,\n3,1\n4,2\n")
    assert not graph.ends_only
    assert says(graph.warnings, "marks none as a centroid")


def test_demand_names_zones(town, trips, tmp_path):
    text = "volume,D_ZONE_ID,dist_km,o_zone_id\n5,2,1.5,1\n,1,1.5,2\n7,9,1,1\n"
    demand, amounts = trips(town(), text)
    assert amounts == {("3", "4"): 5}
    assert says(demand.warnings, "no zone", "'9'")
    assert str(tmp_path / "node.csv") in demand.files
    demand, amounts = trips(town(rules="basic"), text)
    assert amounts == {("1", "2"): 5}
    assert says(demand.warnings, "read as nodes")


def test_demand_that_does_not_say_so_names_nodes(town, trips):
    demand, amounts = trips(town(), "from,to,trips\n1,2,5\n")
    assert amounts == {("1", "2"): 5}
    assert says(demand.warnings, "o_zone_id")


def test_a_zone_of_several_nodes_needs_a_centroid(town, trips):
    with pytest.raises(InputError, match="the zone '1' has 2 nodes"):
        trips(town(NODES.replace(",centroid", ",")), "o_zone_id,d_zone_id,volume\n1,2,5\n")


@pytest.mark.parametrize(
    "text", [",B,A\na,1,0\nb,0,2\n", "a,b,zone\n0,1,a\n2,0,b\n", "b,,a\n1,a,0\n0,b,2\n"]
)
def test_a_matrix_s_headers_may_be_in_any_order_and_case(read, trips, text):
    assert trips(read("from,to,cost\na,b,1\n"), text)[1] == {("a", "b"): 1, ("b", "a"): 2}
