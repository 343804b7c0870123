import pytest

from solver import InputError
from solver.formats.routes import read_route
from tests.solver.formats.reading import edges, edges_of, says, values_of


def points(kind, *rows, more=""):
    lines = "".join(f"{number} {row}\n" for number, row in enumerate(rows, 1))
    head = f"NAME : x\nTYPE: TSP\nDIMENSION : {len(rows)}\nEDGE_WEIGHT_TYPE : {kind}\n"
    return f"{head}NODE_COORD_SECTION\n{lines}{more}"


def explicit(layout, numbers, kind="TSP (by someone)", size=4):
    return (
        f"TYPE: {kind}\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        f"EDGE_WEIGHT_FORMAT: {layout} \nEDGE_WEIGHT_SECTION\n{numbers}\n"
    )


@pytest.mark.parametrize(
    ("kind", "one", "other", "distance"),
    [
        ("EUC_2D", "0 0", "1.5 2", 3),
        ("EUC_2D", "0 0", "1e0 -1", 1),
        ("EUC_3D", "0 0 0", "1 2 2", 3),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("ATT", "0 0", "10 0", 4),
        ("ATT", "0 0", "10 30", 10),
        ("MAN_2D", "0 0", "1.3 -1.3", 3),
        ("MAN_3D", "0 0 0", "1 2 3", 6),
        ("MAX_2D", "0 0", "1 -2.5", 3),
        ("MAX_3D", "0 0 0", "1 2 4", 4),
        # Twice 50 minutes of arc. Rounding the degrees would give 38.
        ("GEO", "-0.50 0", "0.50 0", 186),
    ],
)
def test_distances(read, kind, one, other, distance):
    assert values_of(read(points(kind, one, other)).costs[0]) == [distance]


def test_a_symmetric_instance_has_one_edge_a_pair(read):
    text = points("EUC_2D", "0 0", "3 0", "3 4", more="EOF\n")
    graph = read(text)
    assert edges_of(graph) == edges("1 2 3, 1 3 5, 2 3 4")
    assert (graph.reading.format, graph.direction) == ("tsplib", "undirected")
    assert graph.coordinates.tolist() == [[0, 0], [3, 0], [3, 4]]
    assert edges_of(read(text, directed=True)) == edges("1 2 3, 1 3 5, 2 1 3, 2 3 4, 3 1 5, 3 2 4")


def test_geo_is_drawn_with_longitude_across(read):
    assert read(points("GEO", "60.30 22.15", "0 0")).coordinates[0] == pytest.approx([22.25, 60.5])


@pytest.mark.parametrize(
    ("layouts", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2\n3 1 0 4 5 2 4\n0 6 3 5 6 0"),
        ("UPPER_ROW LOWER_COL", "1 2 3 4\n5 6"),
        ("LOWER_ROW UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_layouts(read, layouts, numbers):
    display = "\nDISPLAY_DATA_SECTION\n1 0 0\n2 0 9\n3 9 9\n4 9 0"
    for layout in layouts.split():
        graph = read(explicit(layout, numbers + display))
        assert edges_of(graph) == edges("1 2 1, 1 3 2, 1 4 3, 2 3 4, 2 4 5, 3 4 6")
        assert graph.coordinates[1].tolist() == [0, 9]


def test_atsp_is_directed_and_ignores_its_diagonal(read):
    graph = read(explicit("FULL_MATRIX", "9999 0 2 -1", "ATSP", 2))
    assert (edges_of(graph), graph.warnings) == (edges("1 2 0, 2 1 2"), ())


def test_missing_points_get_a_warning(read):
    assert says(read(points("EUC_2D", "0 0", "1 1", "2 2")[:-6]).warnings, "cut short")


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (explicit("UPPER_ROW", "1 2 3"), "cut short"),
        (explicit("UPPER_ROW", "1 2 3 4 5 6 7"), "has 6 numbers"),
        (explicit("UPPER_ROW", "1 2 3\n4 x 6"), "line 7, from 2 to 4"),
        (explicit("UPPER_ROW", "1", size=20000), "limit"),
        (explicit("FULL_MATRIX", "0 1 2 0", size=2), "directed=True"),
        (explicit("SPIRAL", "1"), "UPPER_ROW"),
        (explicit("FULL_MATRIX", "0", "SOP"), "'SOP'"),
        (points("XRAY1", "0 0 0", "1 1 1"), "EUC_2D"),
        (points("EUC_2D", "0 0", "1 nan"), "line 7"),
        (points("EUC_2D", "0 0", "1"), "line 7"),
        (points("EUC_2D", "0 0", "1 1e400"), "too far"),
        (points("EUC_2D", "0 0", "1 1", more="2 5 5\n"), "twice"),
        (points("EUC_2D", "0 0", "1 1", more="FIXED_EDGES_SECTION\n1 2\n-1\n"), "FIXED_EDGES"),
        ("TYPE: TOUR\nTOUR_SECTION\n1 2 3 -1\n", "`route`"),
    ],
)
def test_faults(refusal, text, part):
    assert says(refusal(text), part)


@pytest.mark.parametrize(
    "content",
    [
        "TYPE : TOUR\nDIMENSION : 3\nTOUR_SECTION\n1 3\n2\n-1\nEOF\n",
        "1,3, 2",
        "\ufeff1\r\n3\r\n2\r\n",
    ],
)
def test_a_route_from_a_file(tmp_path, content):
    (path := tmp_path / "route").write_bytes(content.encode())
    assert read_route(str(path)) == ["1", "3", "2"]


def test_a_long_route_is_not_taken_for_a_path():
    names = [f"node/{number}" for number in range(2000)]
    assert read_route(",".join(names)) == names


@pytest.mark.parametrize(
    "content", [None, "", "TOUR_SECTION\n1 2 -1 2 1 -1\n", "DIMENSION: 3\nTOUR_SECTION\n1 2\n"]
)
def test_bad_routes(tmp_path, content):
    if content is not None:
        (tmp_path / "route").write_text(content)
    with pytest.raises(InputError) as caught:
        read_route(str(tmp_path / "route"))
    assert caught.value.option == "route"
