"""Files as well-known programs save them."""

import io
import zipfile

import pytest

from tests.solver.formats.reading import edges, edges_of, says, values_of

ROADS = edges("1 2 1.5, 2 3 20, 1 3 300, 3 4 7, 2 4 8")


def rows(line, before="", after=""):
    cells = [(tail, head, f"{float(cost):g}") for tail, head, cost in ROADS]
    return before + "".join(line.format(*row, n=n) + "\n" for n, row in enumerate(cells, 1)) + after


RULE = "+--------+--------+------+\n"
SILENT = {
    "psql": rows(
        " {n} | {} | {} | {:>4}",
        " id | source | target | cost\n----+--------+--------+------\n",
        "(5 rows)\n\n",
    ),
    "psql -A in German": rows("{}|{}|{}", "source|target|cost\n", "(5 Zeilen)\n"),
    "MySQL": rows("| {} | {} | {} |", f"{RULE}| source | target | cost |\n{RULE}", RULE),
    "SQLite": rows("{}     {}   {}", "from  to  km\n----  --  ---\n"),
    "Markdown": rows("| {} | {} | {} |", "| from | to | km |\n|:-----|:---|--:|\n"),
    "a code fence": rows("{},{},{}", "```csv\nfrom,to,km\n", "```\n"),
    "R write.csv": rows('"{n}","{}","{}",{}', '"","from","to","weight"\n'),
    "R write.table of a subset": rows('"{n}0","{}","{}",{}', '"from","to","weight"\n'),
    "Gephi": rows("{},{},Directed,{n},,,{}", "Source,Target,Type,Id,Label,timeset,Weight\n"),
    "igraph": rows("{n},{},{},{}", "edge ID,source,target,weight\n"),
    "OSMnx": rows("{},{},0,{n},True,False,{}", "u,v,key,osmid,oneway,reversed,length\n"),
    "GTFS": rows("{n},{},{},{}", "stop_sequence,stop_id,next_stop_id,seconds\n"),
    "arrows": rows("{} -> {} {}"),
}
WARNED = {
    "pandas, index and no names": (rows("{n},{},{},{}", ",0,1,2\n"), "`columns"),
    "pandas, to_string": (rows("{n}  {}  {}  {}", "  from to km\n"), "row numbers"),
    "pandas, a column of floats": (rows("{},{}.0,{}", "from,to,km\n"), "'2.0' were read as '2'"),
    "numpy.savetxt": (rows("{}.000000000000000000e+00 {}.000000000000000000e+00 {}"), "as '1'"),
    "R, no names": (rows('"{n}" "{}" "{}" {}', '"V1" "V2" "V3"\n'), "'V1' to 'V2'"),
    "counts on top": (rows("{} {} {}", "4 5\n"), "'4 5' was left out"),
    "a matrix's size on top": (rows("{} {} {}", "4 4 5\n"), "'4 4 5' was left out"),
    "a sentence on top": (rows("{} {} {}", "Roads of the north\n"), "title"),
    "KONECT": (rows("{} {} {}", "% sym posweighted\n"), "directed=False"),
    "SNAP": (rows("{}\t{}\t{}", "# Undirected graph: roads.txt\n"), "directed=False"),
    "SNAP, cut short": (rows("{}\t{}\t{}", "# Nodes: 4 Edges: 9\n"), "cut short"),
    "a cost for the way back": (rows("{},{},{},1", "from,to,cost,rcost\n"), "'rcost' is not used"),
    "GMNS, dir_flag": (
        rows("{n},{},{},0,{}", "link_id,from_node_id,to_node_id,dir_flag,length\n"),
        "'dir_flag' is not used",
    ),
}


@pytest.mark.parametrize("program", SILENT)
def test_plain_forms(read, program):
    graph = read(SILENT[program])
    assert (edges_of(graph), graph.warnings) == (ROADS, ())


@pytest.mark.parametrize("program", WARNED)
def test_forms_that_need_a_word(read, program):
    text, warning = WARNED[program]
    graph = read(text)
    assert edges_of(graph) == ROADS
    assert says(graph.warnings, warning)


def test_lines_keep_their_numbers_in_a_drawn_table(refusal):
    assert says(refusal(SILENT["MySQL"].replace("300", "-3")), "line 6")


def test_the_header_that_pandas_makes_up(read):
    assert edges_of(read("0,1,2\na,b,5\nb,c,6\n")) == edges("a b 5, b c 6")
    text = rows("{},{},{}", "0,1,2\n")
    assert says(read(text).warnings, "line 1", "columns='0,1'")
    assert edges_of(read(text, columns="0,1")) == ROADS
    assert edges_of(read(text, columns="1,2")) == edges("0 1 2") + ROADS


@pytest.mark.parametrize(
    "text",
    [
        rows("{n}0\t{}\t{}\t{}"),
        rows("{n},{},{}", "id,a,b\n"),
        rows("{},{},{},survey,1", "From,To,km,Source,Target\n"),
    ],
)
def test_ends_that_could_be_other_columns_are_refused(refusal, text):
    assert refusal(text, cost="hops").option == "columns"


def test_the_only_columns_of_words_are_the_ends(read):
    graph = read("10\ta\tb\t1.5\n20\tb\tc\t2\n", cost="4")
    assert edges_of(graph) == edges("a b 1.5, b c 2")
    assert says(graph.warnings, "'2' to '3'")


def test_floats_stay_names_beside_other_names(read):
    assert list(read("from,to,km\n1.0,1.1,5\n2.0,1,6\n").nodes) == ["1.0", "2.0", "1.1", "1"]


def test_ids_that_excel_shortened(read):
    assert says(read("from,to,km\n1.23457E+11,7,5\n").warnings, "'1.23457E+11'", "shortened")


def test_decimals_that_spill_into_an_empty_column(read):
    assert says(read("from,to,km,\na,b,1,5\nb,c,2,\n").warnings, "line 2", "'1,5'")


def test_the_weights_that_gephi_makes_up(read):
    assert says(read(rows("{},{},1.0,{}", "Source,Target,Weight,km\n")).warnings, "'km'")


def test_a_timestamp_is_no_cost(refusal):
    assert says(refusal("source,target,timestamp\na,b,1082040961\n"), "cost='hops'")


def test_a_column_that_marks_two_way_rows(read):
    graph = read("from,to,km,Two-way\na,b,1,yes\nb,c,2,no\n")
    assert graph.two_way.tolist() == [True, False]


def test_pgrouting_with_only_a_cost_in_seconds(read):
    graph = read("id,source,target,cost_s,reverse_cost_s\n1,a,b,1,2\n2,b,c,3,-3\n")
    assert edges_of(graph) == edges("a b 1, b a 2, b c 3")


def test_gml_edges_with_their_own_direction(read):
    graph = read(
        "graph [ edge [ source 1 target 2 value 3 directed 1 ]\n"
        "edge [ source 2 target 3 value 4 ] ]"
    )
    assert (values_of(graph.costs[0]), graph.two_way.tolist()) == ([3, 4], [False, True])


@pytest.mark.parametrize(("arrow", "warns"), [("standard", False), ("none", True)])
def test_yed_edges_drawn_without_arrows(read, arrow, warns):
    drawing = f'<y:Arrows source="none" target="{arrow}"/><y:EdgeLabel>2.5</y:EdgeLabel>'
    edge = f'<edge id="e0" source="a" target="b"><data key="d9">{drawing}</data></edge>'
    graph = read(f'<graphml><graph edgedefault="directed">{edge}</graph></graphml>', cost="label")
    assert edges_of(graph) == edges("a b 2.5")
    assert says(graph.warnings, "directed=False") == warns


def test_a_zip_of_one_file(read):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("roads.csv", SILENT["Gephi"])
        archive.writestr("__MACOSX/._roads.csv", "")
    assert edges_of(read(content.getvalue())) == ROADS


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('*Vertices 2\n1 "a"\n2 "b"\n*Arcs 1\n1 2\n', "Pajek"),
        ("digraph {\n0 -> 1 [weight=2];\n}\n", "Graphviz"),
        (b"SQLite format 3\x00\x10\x00", "SQLite"),
    ],
)
def test_formats_that_are_not_read_are_named(refusal, content, name):
    assert says(refusal(content, cost="hops"), name, "Export")
