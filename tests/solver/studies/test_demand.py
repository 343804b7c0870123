from fractions import Fraction

import networkx as nx
import pytest

import solver
from solver.instances.generate import random_grid
from solver.instances.samples import load_sample
from solver.problems.paths.places import find_place
from solver.studies.demand import choose_demand

#: Its nodes are 1 to 4.
GRID = random_grid(2, 2)
WANTED = {("1", "2"): Fraction(5, 2), ("1", "4"): 7, ("3", "1"): 4}


@pytest.fixture
def read(tmp_path):
    def read(content, graph=GRID, **reading):
        file = tmp_path / "demand"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return choose_demand(graph, demand=file, **reading)

    return read


def amounts(demand, graph=GRID):
    return {
        (graph.nodes[source], graph.nodes[target]): Fraction(amount, demand.scale)
        for source, targets, units in demand.stream()
        for target, amount in zip(targets.tolist(), units.tolist(), strict=True)
    }


TRIPS = (
    "<TOTAL OD FLOW> 13.5\n<END OF METADATA>\n~ a note\n"
    "Origin 1\n2 : 2.5; 3:0;\n4 : 7\nOrigin\t3\n1 : 4;"
)


@pytest.mark.parametrize(
    "content",
    [
        TRIPS,
        TRIPS.replace("\n", "\r\n").encode("utf-16"),
        "DEMANDS 4\nlabel src dest bw\nd0 1 2 2.5\nd1 1 4 3\nd2 3 1 4\nd3 1 4 4\n",
        "1 2 2.5\n1 4 7\n3 1 4\n2 3 0\n",
        "id;Trips;To;From\n1;2,5;2;1\n2;7;4;1\n3;4;1;3\n",
        "Peak hour\norigin,destination,km,demand\n1,2,9,2.5\n1.0,4,9,7\n3,1,9,4\n",
        ",1,2,3,4\n1,0,2.5,0,7\n2,0,0,0,0\n3,4,0,0,0\n4,0,0,0,0\n",
        "from/to\t4\t1\t2\tTotal\n3\t\t4\t-\t4\n1\t7\t\t2.5\t9.5\nTotal\t7\t4\t2.5\t13.5\n",
        "0 2.5 0 7\n0 0 0 0\n4 0 0 0\n0 0 0 0\n",
    ],
)
def test_every_format_gives_the_same_amounts(read, content):
    demand = read(content)
    assert (amounts(demand), demand.warnings) == (WANTED, ())


def test_amounts_that_are_also_nodes_are_not_taken_for_labels(read):
    found = amounts(read(",2,3,4\n1,,1,1\n2,1,,1\n4,1,1,\n"))
    assert (len(found), found["1", "4"], found["4", "1"]) == (12, 4, 4)


def test_a_matrix_may_have_a_code_and_a_name(read):
    content = "code,name,1,2,3\n1,Aa,0,5,6\n2,Bb,7,0,8\n3,Cc,9,4,0\n"
    assert amounts(read(content))["3", "2"] == 4


def test_a_workbook_is_read(read, tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in [("from", "to", "trips"), (1, 2, 2.5), (1, 4, 7), (3, 1, 4)]:
        book.active.append(row)
    book.save(tmp_path / "demand.xlsx")
    assert amounts(read((tmp_path / "demand.xlsx").read_bytes())) == WANTED


def test_what_is_left_out_is_counted(read):
    demand = read("from,to,trips\n1,2,1\n2,2,3\n9,1,5\n1,x,2\n8,1,0\n")
    assert (demand.pairs, demand.same, demand.unknown) == (1, (1, 3), (2, 7))
    assert "'9', 'x'" in demand.warnings[0]


@pytest.mark.parametrize(
    "content", [TRIPS.rpartition("Origin")[0], "DEMANDS 2\nlabel src dest bw\nd0 1 2 2.5\n"]
)
def test_a_file_that_is_cut_short_is_noticed(read, content):
    assert "cut short" in read(content).warnings[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TRIPS.replace("4 : 7", "4 : -7"), "line 6.*negative"),
        (TRIPS.replace("4 : 7", "4 : ;"), "line 6.*empty"),
        (TRIPS.replace("3:0;", "3 0;"), "line 5"),
        (TRIPS.replace("Origin 1\n", ""), "line 4"),
        ("from,to,trips\n1,2,3\n1,3,many\n1,4,2\n", "line 3.*not a number"),
        ("from,to,trips\n1,2,3\n1,3,inf\n", "line 3"),
        ("from,to,trips\n1,2,3\n,3,1\n", "line 3.*empty"),
        (",1,2\n1,0,3\n2,-1,0\n", "line 3, from '2' to '1'.*negative"),
        (",1,2,3\n1,0,3,1\n2,1,0\n", "line 3"),
        ("from,to\n1,2\n", "no column holds an amount"),
        ("from,to,trips\n", "no demand"),
        ("", "no demand"),
        ("0 1 1 1 1\n1 0 1 1 1\n1 1 0 1 1\n1 1 1 0 1\n1 1 1 1 0\n", "nodes 1 to 5"),
    ],
)
def test_a_fault_is_refused_with_its_line(read, content, cause):
    with pytest.raises(solver.InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("content", "option", "value", "amount"),
    [
        ("from,to,am,pm\n1,2,3,4\n", "demand_columns", "1,2,3", 3),
        ("from;to;trips\n1;2;1,250\n", "demand_decimal", ",", Fraction(5, 4)),
        ("1,2,3\n3,4,5\n2,4,1\n", "demand_format", "edges", 3),
    ],
)
def test_a_remedy_names_the_demands_own_option_and_works(read, content, option, value, amount):
    with pytest.raises(solver.InputError) as refusal:
        read(content)
    assert f"`{option}={value!r}`" in str(refusal.value)
    assert amounts(read(content, **{option: value}))["1", "2"] == amount


def test_a_file_names_the_nodes_of_a_networkx_graph_by_their_text(tmp_path):
    (tmp_path / "trips.csv").write_text("from,to,trips\n0,1,6\n")
    result = solver.links(nx.Graph([(0, 1, {"weight": 2})]), demand=tmp_path / "trips.csv")
    assert result.links[0].cut_off == 6


def test_repetitas_ends_are_positions(shared):
    graph = solver.load(shared / "data" / "rf1755_real_hard.graph")
    demand = choose_demand(graph, demand=shared / "data" / "rf1755_real_hard.demands")
    first = next(demand.stream())
    assert (first.source, first.targets[0], first.amounts[0]) == (0, 1, 104_604)
    assert (demand.unknown, demand.same[0] > 0) == ((0, 0), True)


@pytest.mark.parametrize(
    "content",
    [
        "from,to,trips\ncentral station,Mill Road 12,3\nNowhere,Mill Road 12,1\n",
        "Nowhere;Mill Road 12;1\nCentral Station;12, Mill Road;3\n",
        ",Mill Road 12,Harbour Street\nCentral Station,3,0\nHarbour Street,0,0\nNowhere,1,0\n",
        {("Central Station", "Mill Road 12"): 3, ("Nowhere", "Mill Road 12"): 1},
    ],
)
def test_the_ends_may_be_places(read, content):
    town = load_sample("town")
    ends = [find_place(town, text, "place").node for text in ("Central Station", "Mill Road 12")]
    demand = (
        read(content, town) if isinstance(content, str) else choose_demand(town, demand=content)
    )
    assert amounts(demand, town) == {town.nodes.names_of(ends): 3}
    assert demand.unknown == (1, 1)
    assert demand.warnings[0] == "town has no node, street or place 'Nowhere'."


def test_a_stored_study_s_demand_gains_no_places(read):
    town = load_sample("town", rules="basic")
    one, other = town.nodes.names_of([0, 1])
    assert read(f"from,to,trips\n{one},{other},2\nCentral Station,{one},1\n", town).pairs == 1
