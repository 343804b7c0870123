import tracemalloc
import unicodedata

import numpy as np
import pytest

from solver.core.nodes import Numbered
from tests.solver.formats.reading import edges, edges_of, says, values_of

ROADS = edges("a b 1.5, b c 20, a c 300")
BODY = "a,b,1.5\nb,c,20\na,c,300\n"
CLEAN = "source,target,cost\n" + BODY

FORMS = {
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "bare CR": CLEAN.replace("\n", "\r"),
    "doubled CR": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "Ctrl-Z": CLEAN + "\x1a",
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "runs of spaces": "  source  target cost\n  a   b   1.5 \n b\tc 20\na c      300\n",
    "spaces round values": CLEAN.replace(",", " , "),
    "quotes": '"source","target","cost"\n"a", "b","1.5"\n"b" ,"c",20\na,c,300\n',
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "sep line with an odd mark": "sep=~\n" + CLEAN.replace(",", "~"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas between spaces": "a b 1,5\nb c 20,0\na c 300,0\n",
    "quoted decimal commas": CLEAN.replace("1.5", '"1,5"'),
    "no header": BODY,
    "title": "Roads from here to there, 2026\n\n" + CLEAN,
    "padded title": "Roads,,\nYear,2026,\n,,\n" + CLEAN,
    "comments": '# The "big" map, 12" wide\n' + CLEAN.replace("b,c", "# closed soon\nb,c"),
    "comments without a header": "% asym weighted\n% 3 3 3\n" + BODY.replace(",", " "),
    "header in a comment": "# cost source target\n1.5 a b\n20 b c\n300 a c\n",
    "header behind a hash": "#" + CLEAN,
    "comment after a row": "a b 1.5 # slow in winter\nb c 20\na c 300\n",
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "empty columns": "".join(f",{line.replace(',', ',,')},\n" for line in CLEAN.split()),
    "empty columns without a header": "".join(f",{line},\n" for line in BODY.split()),
    "pandas index": ",source,target,cost\n0,a,b,1.5\n1,b,c,20\n2,a,c,300\n",
    "pandas index saved twice": ",Unnamed: 0,u,v,km\n0,0,a,b,1.5\n1,1,b,c,20\n2,2,a,c,300\n",
    "R row numbers": '"from" "to" "km"\n"1" "a" "b" 1.5\n"2" "b" "c" 20\n"3" "a" "c" 300\n',
    "other order": " Weight , TO , From \n1.5,b,a\n20,c,b\n300,c,a\n",
    "other columns": 'id,u,note,v,km,lanes\n7,a,"x,\ny",b,1.5,2\n8,b,,c,20,1\n9,a,z,c,300,2\n',
    "a year for a name": "from,to,2026\n" + BODY,
    "NetworkX": "a b {'weight': 1.5}\nb c {'weight': 20, 'name': 'x, y'}\n"
    "a c {'weight': np.float64(300.0)}\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_file(read, form):
    graph = read(FORMS[form])
    assert edges_of(graph) == ROADS
    assert (graph.direction, graph.warnings) == ("directed", ())


@pytest.mark.parametrize(
    "ends",
    [
        *("from,to", "U,V", "tail,head", "from_node_id,to_node_id", "from_node_,to_node_id"),
        *("Origen,Destino", "FromNodeId,ToNodeId", "node1,node2", "Start Station,End Station"),
    ],
)
def test_usual_names_for_the_ends(read, ends):
    head, tail = reversed(ends.split(","))
    graph = read(f"{head},{tail},km\nb,a,1.5\nc,b,20\nc,a,300\n")
    assert (edges_of(graph), graph.warnings) == (ROADS, ())


def test_unknown_names_are_taken_in_order_with_a_warning(read):
    graph = read("Roads\nhonnan,hova,táv\n" + BODY)
    assert edges_of(graph) == ROADS
    assert says(graph.warnings, "'honnan'", "`columns")


def test_unknown_names_among_others_need_the_option(read, refusal):
    text = "line,stop,next,wait\nL5,a,b,1.5\nL5,b,c,20\nL6,a,c,300\n"
    assert refusal(text).option == "columns"
    for columns in ("stop,next", ["Stop", "NEXT"], "2,3"):
        assert edges_of(read(text, columns=columns, cost="wait")) == ROADS
    assert says(refusal(text, columns="stop,nxt"), "'nxt'", "'next'")


def test_ids_beside_names_need_the_option(refusal):
    assert refusal("from_id,from_name,to_id,to_name,km\n1,a,2,b,5\n").option == "columns"


def test_names_stay_text(read):
    graph = read("source,target,cost\nNA,007,1\n007,7,2\n7,nan,3\n")
    assert list(graph.nodes) == ["NA", "007", "7", "nan"]


def test_numbered_nodes_are_found_only_as_written(read):
    nodes = read("source,target,cost\n10,7,1\n7,99999999999,2\n").nodes
    assert list(nodes) == ["7", "10", "99999999999"]
    assert [nodes.index_of(name) for name in ("10", "07", "8", "\u0667", 7)] == [1, *[None] * 4]
    assert nodes.find(10, "source", "roads") == 1
    assert (nodes.names_of([2, 0]), nodes.names_of([])) == (("99999999999", "7"), ())


def test_numbered_nodes_are_searched_without_a_copy():
    names = Numbered(np.arange(0, 2_000_000, 2, dtype=np.int32))
    tracemalloc.start()
    index = names.index_of("1000")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert index == 500
    assert peak < 10_000


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Perth,+AU Darwin,+AU 7\nDarwin,+AU Cairns,+AU 1\n", ("Perth,+AU", "Darwin,+AU", 7)),
        ("Paris, TX;Rome, GA;7\nRome, GA;Troy, NY;1,5\n", ("Paris, TX", "Rome, GA", 7)),
        ("Gate 1 A,Gate 2 B,7\nGate 2 B,Gate 3 C,1\n", ("Gate 1 A", "Gate 2 B", 7)),
        ("New York  Boston    7\nBoston    Portland  1\n", ("New York", "Boston", 7)),
        ('"New York" Boston 7\nBoston Troy 1\n', ("New York", "Boston", 7)),
        ("u,v,7\nv,w,1\n", ("u", "v", 7)),
        ("source,sink,7\nsource,a,1\n", ("source", "sink", 7)),
        ("from,to,km\n#7,b,7\nb,#7,1\n", ("#7", "b", 7)),
        ("from,to,km\n%7,b,7\nb,%7,1\n", ("%7", "b", 7)),
        ("a 1 7\na 2 1\n", ("a", "1", 7)),
    ],
)
def test_names_that_look_like_syntax(read, text, first):
    found = edges_of(read(text))
    assert (found[0], len(found)) == (first, 2)


def test_accents_compose(read):
    graph = read(f"from,to,km\nÅbo,b,1\nb,{unicodedata.normalize('NFD', 'Åbo')},2\n")
    assert list(graph.nodes) == ["Åbo", "b"]


@pytest.mark.parametrize(("one", "other"), [("Del Norte", "Del norte"), ("7", "7.0"), ("é1", "e1")])
def test_two_spellings_get_a_warning(read, one, other):
    assert says(read(f"from,to,km\n{one},b,1\nb,{other},2\n").warnings, one, other)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (CLEAN + "c,d,1,320\n", ("line 5", "4 cells")),
        ("a,b,km\n1,2,1,5\n2,3,2,5\n", ("line 2", "4 cells")),
        ("source,target,cost,\na,b,1,5,\n", ("line 2", "5 cells")),
        (CLEAN + "c,d\n", ("line 5", "empty", "no_edge=''")),
        (CLEAN + "Total,,321.5\n", ("line 5", "'target'", "empty")),
        ("a b 1\nb c\nc d 2\n", ("line 2", "2 cells")),
        ("a,b,n/a\nb,c,2\nc,d,3\n", ("line 1", "'n/a'")),
        ("a,b,high\nb,c,2\nc,d,3\n", ("line 1", "'high'")),
        ("x,y,\nb,c,2\nc,d,3\n", ("line 1", "empty")),
        ("x,y\nb,c,2\nc,d,3\n", ("line 1", "empty")),
        ('from,to,km,note\na,b,1,"wide\nb,c,2,\nc,d,3,"x\n', ("line 2", "quote")),
        ('from,to,km,note\na,b,1,"wide\nb,c,2,\n', ("line 2", "quote")),
        ('from,to,km,note\na,b,1,"two\nlines"\n\nb,c,-2,\n', ("line 5", "'-2'", "negative")),
        ("", ("empty",)),
        ("source,target,cost\n", ("no edges",)),
        ("# nothing yet\n", ("comments",)),
        ("hello\n", ("line 1", "`input_format`")),
    ],
)
def test_faults_are_refused_with_their_line(refusal, text, parts):
    assert says(refusal(text, "roads.csv"), "roads.csv", *parts)


def test_a_row_that_is_commented_out_gets_a_warning(read):
    graph = read(CLEAN + "# c,d,5\n")
    assert edges_of(graph) == ROADS
    assert says(graph.warnings, "line 5", "left out")
    assert says(read(CLEAN + "#c,d,5\n").warnings, "line 5", "read as an edge")


def test_two_columns_that_could_be_the_cost(read, refusal):
    text = "from,to,time,toll\na,b,1,2\nb,c,3,4\n"
    error = refusal(text)
    assert says(error, "'time'", "'toll'", "`cost`")
    assert error.option == "cost"
    assert edges_of(read(text, cost=["Toll", "hops", "time"])) == edges("a b 2 1 1, b c 4 1 3")
    assert says(refusal(text, cost="tim"), "Did you mean 'time'", "'hops'")
    assert says(refusal(text, cost=["time", "TIME"]), "twice")
    assert says(refusal(text, cost="from"), "where edges run")


def test_a_repeated_column_is_chosen_by_number(read, refusal):
    text = "from,to,cost,cost\na,b,1,2\n"
    assert refusal(text).option == "cost"
    assert says(refusal(text, cost="cost"), "3 or 4")
    assert edges_of(read(text, cost="4")) == edges("a b 2")


@pytest.mark.parametrize("text", ["from,to\na,b\nb,c\n", "a b\nb c\n", "a b {}\nb c {}\n"])
def test_no_cost_offers_hops(read, refusal, text):
    assert says(refusal(text), "cost='hops'")
    assert edges_of(read(text, cost="hops")) == edges("a b 1, b c 1")


def test_a_direction_column_decides_row_by_row(read, refusal):
    text = "link_id,from_node_id,to_node_id,directed,length,toll\n1,a,b,0,5,1\n2,b,c,TRUE,6,1\n"
    graph = read(text + "3,c,d, ,7,1\n")
    assert (graph.reading.format, graph.costs[0].name) == ("gmns", "length")
    assert graph.two_way.tolist() == [True, False, False]
    assert says(graph.warnings, "line 4", "one-way")
    assert says(refusal(text + "3,c,d,maybe,7,1\n"), "line 4", "'maybe'")
    assert read(text, directed=False).direction == "undirected"
    assert read(text, directed=True).direction == "directed"


def test_gephi_type_column(read):
    graph = read("Source,Target,Type,weight,book\ra,b,Undirected,3,1\r")
    assert (edges_of(graph), graph.direction) == (edges("a b 3"), "undirected")


def test_a_oneway_column_is_not_ignored_in_silence(read):
    assert says(read("from,to,km,oneway\na,b,1,no\n").warnings, "'oneway'")


PGROUTING = """id,source,target,cost,reverse_cost,sigma,reverse_sigma,length
1,a,b,1,2,0.1,0.2,10
2,b,c,-1,3,-1,0.3,20
3,c,d,4,-1,0.4,-1,30
4,d,e,5,5,0.5,0.5,40
"""


def test_pgrouting_rows_are_up_to_two_arcs(read):
    graph = read(PGROUTING)
    assert edges_of(graph) == edges("a b 1, b a 2, c b 3, c d 4, d e 5, e d 5")
    assert [10 * value for value in values_of(graph.column("sigma"))] == [1, 2, 3, 4, 5, 5]
    assert values_of(read(PGROUTING, cost="length").costs[0]) == [10, 10, 20, 30, 40, 40]
    assert read(PGROUTING, cost="hops").edge_count == 6


def test_undirected_pgrouting_rows_do_not_tie_with_themselves(read):
    assert values_of(read(PGROUTING, directed=False).costs[0]) == [1, 2, 3, 4, 5]
