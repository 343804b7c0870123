"""DIMACS, TNTP and Matrix Market."""

import pytest

from tests.solver.formats.reading import edges, edges_of, says, values_of

DIMACS = 'c the "big\np sp 3 4\na 1 2 5\nc between\na 1 2 0\na 2 2 1\na 2 03 7\n'


def test_dimacs_keeps_parallel_arcs_loops_and_zeros(read):
    graph = read(DIMACS)
    assert edges_of(graph) == edges("1 2 5, 1 2 0, 2 2 1, 2 3 7")
    assert (graph.reading.format, graph.warnings) == ("dimacs", ())


def test_dimacs_without_a_problem_line(read):
    assert edges_of(read("a 0 1 5\na 1 2 6")) == edges("0 1 5, 1 2 6")


def test_dimacs_edges_are_undirected(read):
    assert read("p edge 3 2\ne 1 2\ne 2 3\n", cost="hops").direction == "undirected"


def test_dimacs_counts_are_compared_but_not_trusted(read, refusal):
    graph = read("p sp 999999999999 90000000\na 1 999999999999 5\n")
    assert graph.node_count == 2
    assert says(graph.warnings, "90,000,000 arcs", "cut short")
    assert says(refusal("p sp 2 100000001\na 1 2 5\n"), "limit")


@pytest.mark.parametrize("line", ["a 1 2", "a 1 x 5", "a 1 2 -5", "b 1 2 5", "a 1 2 5 6"])
def test_dimacs_faults_name_their_line(refusal, line):
    assert says(refusal(f"{DIMACS}{line}\n"), "line 8")


def test_dimacs_criteria_come_from_other_files(read, refusal, tmp_path):
    (other := tmp_path / "time.gr").write_text("a 1 2 50\na 2 3 999\n")
    text = "a 1 2 5\na 2 3 6\n"
    both = edges("1 2 5 50, 2 3 6 999")
    assert edges_of(read(text, cost=["cost", str(other)])) == both
    assert edges_of(read(text, "dist.gr", cost=["dist.gr", "time.gr"])) == both
    assert edges_of(read(text, cost=["cost", "time.gr"], no_edge="999")) == both[:1]
    assert values_of(read(text).column("time.gr")) == [50, 999]
    assert says(refusal("a 1 2 5\na 2 4 6\n", cost="time.gr"), "time.gr, line 2", "same arcs")
    assert says(refusal("a 1 2 5\n", cost="time.gr"), "2 arcs")


TNTP = """<NUMBER OF ZONES> 2\t\t
<NUMBER OF NODES> 4
<FIRST THRU NODE> 3
<NUMBER OF LINKS> 3
<ORIGINAL HEADER>~\tTail\tHead\tTime\t;
<END OF METADATA>

~ Times are in minutes
~\tinit_node\tterm_node\tlength\tfree_flow_time\tb\t;
\t1\t3\t10\t1.5\t0.15\t;
\t3\t4\t20\t2\t0.15\t;
~ a remark
\t4\t2\t30\t3\t0.15\t;
"""


@pytest.mark.parametrize(
    "text",
    [
        TNTP,
        TNTP.replace("\t", " "),
        TNTP.replace("\t;", ";"),
        TNTP.replace("\t;", ""),
        TNTP.replace("\n", "\r\n"),
        TNTP.replace("init_node", "Init node ").replace("free_flow_time", "Free Flow Time (min)"),
    ],
)
def test_tntp_reads_times_and_zones(read, text):
    graph = read(text)
    assert (edges_of(graph), graph.warnings) == (edges("1 3 1.5, 3 4 2, 4 2 3"), ())
    assert graph.nodes.names_of(sorted(graph.ends_only)) == ("1", "2")
    assert graph.nodes.names_of(graph.zones) == ("1", "2")
    assert values_of(graph.column("length")) == [10, 20, 30]


def test_tntp_without_the_tag_passes_through_every_node(read):
    assert read(TNTP.replace("<FIRST THRU NODE> 3\n", "")).ends_only == frozenset()


def test_tntp_empty_cell_is_not_filled_from_the_next(read, refusal):
    text = TNTP.replace("\t2\t0.15", "\t\t0.15").replace("1.5", "inf")
    assert says(refusal(text), "line 11", "no_edge=''")
    assert edges_of(read(text, no_edge="")) == edges("4 2 3")


def test_tntp_cut_short(read, refusal):
    assert says(read(TNTP[: TNTP.index("~ a")]).warnings, "3 links", "cut short")
    assert says(refusal(TNTP[:-10]), "line 13")


def test_tntp_trips_are_no_network(refusal):
    assert says(refusal("<NUMBER OF ZONES> 2\nOrigin 1\n 2 : 5.0;\n"), "trips")


def market(kind, body):
    return f"%%MatrixMarket matrix {kind}\n% a remark\n{body}"


def test_symmetric_market_is_undirected(read):
    text = market("coordinate real symmetric", "3 3 3\n2 1 .0436\n3 2 1e1\n3 3 2\n")
    graph = read(text)
    assert (edges_of(graph), graph.direction) == (edges("2 1 .0436, 3 2 10, 3 3 2"), "undirected")
    assert edges_of(read(text, directed=True)) == edges(
        "2 1 .0436, 1 2 .0436, 3 2 10, 2 3 10, 3 3 2"
    )


def test_market_pattern_has_only_hops(read, refusal):
    text = market("coordinate pattern general", "3 3 5\n1 2\n")
    assert says(refusal(text), "cost='hops'")
    assert says(read(text, cost="hops").warnings, "cut short")


def test_dense_market_runs_down_the_columns(read):
    assert edges_of(read(market("array real general", "2 2\n0\n1\n2\n0\n"))) == edges(
        "1 2 2, 2 1 1"
    )
    text = market("array integer symmetric", "3 3\n0\n1\n2\n0\n3\n0\n")
    assert edges_of(read(text)) == edges("1 2 1, 1 3 2, 2 3 3")


@pytest.mark.parametrize(
    ("kind", "body", "part"),
    [
        ("coordinate complex general", "2 2 1\n1 2 3 4\n", "line 1"),
        ("coordinate real skew-symmetric", "2 2 1\n2 1 3\n", "line 1"),
        ("coordinate real general", "2 3 1\n1 2 3\n", "square"),
        ("coordinate real general", "2 2 1\n1 3 3\n", "line 4"),
        ("array real general", "9999 9999\n1\n", "cut short"),
    ],
)
def test_market_faults(refusal, kind, body, part):
    assert says(refusal(market(kind, body)), part)
