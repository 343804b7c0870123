import pytest

from tests.solver.formats.reading import edges, edges_of, says

NAMED = edges("a b 1.5, a c 2, b a 3, c b 4")
NUMBERED = edges("1 2 1.5, 1 3 2, 2 1 3, 3 2 4")


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1.5,2\nb,3,0,\nc,,4,0\n",
        "City;a;b;c\na;0;1,5;2\nb;3;0;-\nc;inf;4;0\n",
        "Distances in km,,,\n,,,\nFrom/To,a,b,c\na,x,1.5,2\nb,3,x,∞\nc,∞,4,x\n",
        ",,,,\n,,a,b,c\n,a,,1.5,2\n,b,3,,\n,c,,4,\n",
        "   a    b  c\na  0  1.5  2\nb  3    0  -\nc  -    4  0\n",
        ",a,b,c\nC,,4,0\nA,0,1.5,2\nB,3,0,\n",
        "a;b;c\n0;1.5;2\n3;0;-\n-;4;0\n",
        "a,0,1.5,2\nb,3,0,-\nc,-,4,0\n",
        "#,a,b,c\na,0,1.5,2\nb,3,0,\nc,,4,0\n",
    ],
)
def test_labels_on_either_side(read, text):
    graph = read(text)
    assert (edges_of(graph), graph.warnings) == (NAMED, ())
    assert (graph.reading.format, graph.default_pair) == ("matrix", (0, 2))


@pytest.mark.parametrize(
    "text",
    [
        "∞ 1.5 2\n3 ∞ ∞\n∞ 4 ∞\n",
        "# costs\n0,1.5,2,\n3,0,-,\n-,4,0,\n",
        ",1.5,2\n3,,\n,4,\n",
        ",1,2,3\n1,0,1.5,2\n2,3,0,\n3,,4,0\n",
        "1,2,3\n0,1.5,2\n3,0,\n,4,0\n",
    ],
)
def test_numbered_nodes(read, text):
    assert edges_of(read(text)) == NUMBERED


def test_labels_that_could_head_an_edge_list(read):
    assert edges_of(read(",u,v\nu,0,1\nv,2,0\n")) == edges("u v 1, v u 2")


def test_an_empty_row_or_column_is_a_node(read):
    assert edges_of(read(",1.5,2\n,,3\n,,\n", directed=True)) == edges("1 2 1.5, 1 3 2, 2 3 3")


def test_a_square_that_could_be_edges_is_refused(read, refusal):
    text = "1 2 5\n2 3 4\n1 3 7\n"
    assert says(error := refusal(text), "input_format='edges'", "input_format='matrix'")
    assert error.option == "input_format"
    assert edges_of(read(text, input_format="edges")) == edges("1 2 5, 2 3 4, 1 3 7")
    assert edges_of(read(text, input_format="matrix"))[:2] == edges("1 2 2, 1 3 5")
    assert read("source target cost\n" + text).reading.format == "edges"


def test_an_even_diagonal_marks_a_larger_matrix(read):
    assert read("0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n").edge_count == 12


def test_zeros_are_edges_with_a_warning(read):
    text = ",a,b,c\na,0,0,1\nb,2,0,0\nc,3,4,0\n"
    assert read(text).edge_count == 6
    assert says(read(text).warnings, "line 2", "no_edge='0'")
    graph = read(text, no_edge="0", cost="hops")
    assert (edges_of(graph), graph.warnings) == (edges("a c 1, b a 1, c a 1, c b 1"), ())


def test_undirected_gives_one_edge_a_pair(read):
    graph = read(",a,b,c\na,0,1,2\nb,1.0,0,-\nc,2,,0\n", directed=False)
    assert (edges_of(graph), graph.direction) == (edges("a b 1, a c 2"), "undirected")


@pytest.mark.parametrize("cell", ["7", "-"])
def test_undirected_refuses_asymmetry_with_the_cell(refusal, cell):
    error = refusal(f",a,b,c\na,0,1,2\nb,1,0,3\nc,2,{cell},0\n", directed=False)
    assert says(error, "line 3, from 'b' to 'c'", "'3'", f"'{cell}'", "line 4")


def test_a_triangle_serves_both_ways_if_asked(read):
    text = ",a,b,c\na,,,\nb,1,,\nc,2,3,\n"
    assert says(read(text).warnings, "directed=False")
    assert edges_of(read(text, directed=False)) == edges("b a 1, c a 2, c b 3")


def test_missing_rows_get_a_warning(read):
    assert says(read(",a,b,c\na,0,1,2\nb,3,0,4\n").warnings, "3 rows", "cut short")


FIVE = "0 1 2 3 4\n5 0 6 7 8\n9 1 0 2 3\n4 5 6 0 7\n8 9 1 2 0\n"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (",a,b,c\na,0,1,2\nb,3,0,x\nc,5,6,0\n", ("line 3, from 'b' to 'c'", "'x'")),
        (",a,b,c\na,0,1,2\nb,3,0,-4\nc,5,6,0\n", ("line 3", "negative")),
        (",a,b,c\na,0,1,2\nb,3,0,4\nd,5,6,0\n", ("line 4", "'d'")),
        (",a,b,c\na,0,1,2\nb,3,0,4\nb,5,6,0\n", ("line 4", "two rows")),
        (",a,b,c\na,0,1,2\nb,3,0,4,5\nc,5,6,0\n", ("line 3", "more cells")),
        ("a,b,a\n0,1,2\n3,0,4\n5,6,0\n", ("line 1", "'a'", "twice")),
        (FIVE.replace("9 1 0", "9 0"), ("line 3", "this one has 4")),
        (FIVE.replace("0", "-")[:-10], ("4 rows and 5 columns",)),
    ],
)
def test_faults_are_refused_with_their_cell(refusal, text, parts):
    assert says(refusal(text), *parts)


def test_a_stated_matrix_must_be_square(refusal):
    assert says(refusal("1 2 3\n4 5 6\n", input_format="matrix"), "square")


@pytest.mark.parametrize(
    "top", ['"","V1","V2","V3"\n', '"","X1","X2","X3"\n', '"V1","V2","V3"\n', '"1","2","3"\n']
)
def test_the_names_that_r_makes_up(read, top):
    assert edges_of(read(top + '"1",0,1.5,2\n"2",3,0,Inf\n"3",Inf,4,0\n')) == NUMBERED


def test_the_points_that_r_puts_in_names(read):
    assert list(read(",New.York,St..Paul\nNew York,0,1\nSt. Paul,2,0\n").nodes)[1] == "St. Paul"


def test_missing_values_need_the_option(read, refusal):
    text = ",a,b,c\na,NA,1.5,2\nb,3,NA,NA\nc,NA,4,NA\n"
    assert says(refusal(text), "line 3", "no_edge='NA'")
    assert edges_of(read(text, no_edge="NA")) == NAMED


@pytest.mark.parametrize("corner", ["source", ""])
def test_a_pivot_table_whose_sides_differ(read, refusal, corner):
    text = f"{corner},2,3,4\n1,5,6,\n2,,7,8\n3,,,9\n"
    assert says(refusal(text), "line 2", "'1'", "input_format='matrix'")
    assert set(edges_of(read(text, input_format="matrix"))) == set(
        edges("1 2 5, 1 3 6, 2 3 7, 2 4 8, 3 4 9")
    )


def test_the_totals_of_a_pivot_table(read):
    text = ",a,b,Grand Total\na,,1,1\nb,2,,2\nGrand Total,2,1,3\n"
    assert says(read(text).warnings, "line 4", "totals")


def test_a_blank_corner_over_symmetric_costs(read):
    text = ",5,12,20,26\n5,,7,15,21\n12,7,,8,14\n20,15,8,,6\n26,21,14,6,\n"
    graph = read(text)
    assert (graph.node_count, says(graph.warnings, "read as costs")) == (5, True)
    assert list(read(text.replace(",,7,", ",,9,")).nodes) == ["5", "12", "20", "26"]


@pytest.mark.parametrize(
    "text", ["1.0 2.0 1.5\n2.0 3.0 2.5\n1.0 3.0 7.5\n", ",0,1,2\n0,1,2,5\n1,2,3,4\n2,1,3,7\n"]
)
def test_three_edges_from_numpy_or_pandas_could_be_a_matrix(refusal, text):
    assert refusal(text).option == "input_format"


def test_spaces_do_not_show_which_cells_are_missing(read, refusal):
    assert says(refusal("  a b c\na 0 1 2\nb   0 3\nc     0\n"), "line 3", "lacks cells")
    lower = read("  a b c\na 0\nb 1 0\nc 2 3 0\n", directed=False)
    assert edges_of(lower) == edges("b a 1, c a 2, c b 3")


def test_nothing_is_allocated_for_labels_alone(refusal):
    labels = ",".join(f"n{number}" for number in range(9000))
    assert says(refusal(f",{labels}\nn0,0,1\nn1,1,0\n"), "9,000 nodes", "cut short")


@pytest.mark.parametrize("diagonal", ["0", "{}"])
@pytest.mark.parametrize("mark", ["NA", "x", "?", "closed"])
def test_a_mark_for_no_edge_is_no_label(read, refusal, mark, diagonal):
    text = "D,4,{},9\n4,D,1,{}\n{},1,D,2\n9,{},2,D\n".replace("D", diagonal).replace("{}", mark)
    graph = read(text, no_edge=mark, directed=False)
    assert edges_of(graph) == edges("1 2 4, 1 4 9, 2 3 1, 3 4 2")
    assert says(refusal(text), f"no_edge={mark!r}")


def test_na_may_still_be_a_label(read):
    text = ",NA,ZA,BW\nNA,0,1,NA\nZA,1,0,2\nBW,NA,2,0\n"
    assert edges_of(read(text, no_edge="NA", directed=False)) == edges("NA ZA 1, ZA BW 2")


@pytest.mark.parametrize(
    ("top", "starts", "names", "labels"),
    [
        ("No,Name,Ash,Elm,Oak", "01,Ash|02,Elm|03,Oak", "Ash Elm Oak", "Ash Elm Oak"),
        ("Name,Code,Ash,Elm,Oak", "Ash,17|Elm,5|Oak,9", "Ash Elm Oak", "Ash Elm Oak"),
        ("Miles,,Ash,Elm,Oak", "Ash,1 A St|Elm,2 B St|Oak,3 C St", "Ash Elm Oak", "Ash Elm Oak"),
        ("No,Name,1,2,3", "1,Ash|2,Elm|3,Oak", "1 2 3", "Ash Elm Oak"),
        (",,1,2,3\nNo,Name,Ash,Elm,Oak", "1,Ash|2,Elm|3,Oak", "1 2 3", "Ash Elm Oak"),
        ("Distances\nNo,Land,Name,A,E,O", "7,Fi,A|8,Fi,E|9,Se,O", "A E O", "A E O"),
    ],
)
def test_several_columns_of_labels(read, top, starts, names, labels):
    rows = zip(starts.split("|"), (",,30,80", ",30,,40", ",80,40,"), strict=True)
    graph = read("\n".join([top, *map("".join, rows)]), directed=False)
    a, b, c = names.split()
    assert (edges_of(graph), graph.warnings) == (edges(f"{a} {b} 30, {a} {c} 80, {b} {c} 40"), ())
    assert graph.nodes.labels_of(range(3)) == tuple(labels.split())
    assert graph.nodes.find(starts.split("|")[1].split(",")[0], "source", "") == 1


def test_a_node_with_no_row_is_no_column_of_labels(read):
    graph = read("km,a,b,c,d\nb,7,0,1,2\nc,8,1,0,3\nd,9,2,3,0\n")
    assert ("b", "a", 7) in edges_of(graph)
