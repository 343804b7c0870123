"""Mangled files end well, and the fast way through a table agrees with the plain one."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Graph, InputError
from solver.formats import FORMATS
from solver.formats.summary import summarize
from solver.formats.tables import arrow, body, bulk
from tests.solver.formats.reading import edges_of
from tests.solver.formats.test_edge_list import FORMS, PGROUTING
from tests.solver.formats.test_load import ARCS
from tests.solver.formats.test_programs import SILENT, WARNED
from tests.solver.formats.test_tsplib import points
from tests.solver.formats.writers import WRITERS

SOUND = [
    *(write(ARCS) for name, write in WRITERS.items() if name != "xlsx"),
    *(text.encode() for text in FORMS.values()),
    *(text.encode() for text in SILENT.values()),
    *(text.encode() for text, _ in WARNED.values()),
    PGROUTING.encode(),
    points("GEO", "1.5 2", "3 4", "5 6").encode(),
    b",a,b,c\na,0,1,2\nb,3,0,\nc,,4,0\n",
    b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n",
]
PIECES = [
    *(bytes([byte]) for byte in b'\n\r\t ,;"#~<>[]{}:.-e019a\x00\xff'),
    *(b"", b"inf", b"1e400", b"9" * 30, b"\xef\xbb\xbf", b"\xc2\xa0", b"null", b"EOF", b"\\ud800"),
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 2, 9, 999]), st.sampled_from(PIECES)),
    max_size=4,
)
OPTIONS = st.sampled_from(
    [
        *[{}] * 8,
        *({"input_format": name} for name in FORMATS),
        *({"directed": True}, {"directed": False}, {"cost": "hops"}, {"columns": "2,1"}),
        *({"no_edge": ["", "1"]}, {"parallel": "cheapest"}, {"round": 0}, {"decimal": ","}),
    ]
)


def mangled(content, edits):
    for share, length, piece in edits:
        start = int(share * len(content))
        content = content[:start] + piece + content[start + length :]
    return content


def outcome(read, content, **options):
    try:
        graph = read(content, **options)
    except InputError as error:
        return str(error)
    forms = [(cost.scale, cost.units.dtype) for cost in graph.costs]
    return edges_of(graph), list(graph.nodes), graph.two_way.tolist(), forms, graph.warnings


def assert_all_ways_agree(read, content, **options):
    """Row by row, in one scan, and with Arrow or in blocks."""
    expected = outcome(read, content, **options)
    with patch.multiple(bulk, SMALL_BYTES=0, _BLOCK_BYTES=40):
        assert outcome(read, content, **options) == expected
        with patch.object(bulk, "BIG_BYTES", 0), patch.object(arrow, "_BLOCK_BYTES", 96):
            assert outcome(read, content, **options) == expected


@settings(max_examples=1200)
@given(st.sampled_from([*SOUND, WRITERS["xlsx"](ARCS)]), EDITS, OPTIONS)
def test_mangled_files_end_in_a_graph_or_an_input_error(read, content, edits, options):
    try:
        graph = read(mangled(content, edits), **options)
    except InputError as error:
        assert str(error).isprintable()  # noqa: PT017
    else:
        assert isinstance(graph, Graph)
        assert all(cost.least >= 0 for cost in summarize(graph).costs)
        assert all(len(cost.units) == graph.edge_count > 0 for cost in graph.costs)


@settings(max_examples=400)
@given(st.sampled_from(SOUND), EDITS, OPTIONS)
def test_all_ways_agree_on_mangled_files(read, content, edits, options):
    content = mangled(content, edits)
    assert_all_ways_agree(read, content, **options)


NAMES = st.sampled_from(
    [
        ["1", "2", "30"],
        ["0", "7", "007"],
        ["1", " 1", "99999999999"],
        ["a", "é", "e\u0301", '"b c"'],
    ]
)
COSTS = st.lists(
    st.sampled_from(
        [
            *("0", "5", "762", "1.5", "1.50", ".5", "5.", "1.320", "0.125", "01.320", "1234.567"),
            *("9" * 18, "9" * 19, "0." + "3" * 17, "128.6530161229423", "1e3", "1.5e-30", " 2 "),
            *('"1,5"', '"1,320"', "1.234.567", "-1", "+1.320", "inf", "", ".", "00:01:00"),
        ]
    ),
    min_size=1,
    max_size=3,
)


@settings(max_examples=250)
@given(NAMES, COSTS, st.sampled_from(",;\t "), OPTIONS, st.randoms(use_true_random=True))
def test_all_ways_agree_on_regular_tables(read, names, costs, delimiter, options, random):
    table = [("u", "v", "cost")]
    table += [(*random.choices(names, k=2), random.choice(costs)) for _ in range(12)]
    content = "".join(delimiter.join(row) + "\n" for row in table)
    assert_all_ways_agree(read, content, **options)


ODD_LINES = [
    *("", "|||", "  ", "#", "# a|b|3", "#7|1|2|x", "#7|1", "## so", '# it is 3" wide', " # late"),
    *("1|2|3", "1|2", "1|2|3|x|", "1|2|3|x|# so", "1|2|3|x|;", "1|2|3|x|y", " 1 | 2 |\t3 |x "),
    *('"a|b"|2|"3"|x', '""|""|""|""', '"|"|||', '1|2|3|"x""y"', '1|2|3|"x\ny"', "|2|3|x"),
    *("\xa0# a|2|3|x", "é|2|-3|x", "1|2|inf|x", "1|2|3x|x", '"# a"|2|3|x'),
    *('"a""b"|2|3|x', '|||""""', '1|2|3|"""x|y"""'),
]


@settings(max_examples=250)
@given(
    st.lists(st.sampled_from(ODD_LINES + ["1|2|3.5|x", "2|30|4|y"] * 8), max_size=8),
    st.sampled_from([",", ";", "\t", " ", " \t ", ", "]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_all_ways_agree_on_uneven_tables(read, lines, delimiter, end):
    content = end.join(["u|v|cost|note", "1|2|5|x", "2|1|6|x", *lines]).replace("|", delimiter)
    # Faults among the first rows are found before any way is chosen.
    with patch.object(body, "SAMPLE_ROWS", 1):
        assert_all_ways_agree(read, content)


@pytest.mark.parametrize("big_bytes", [0, 2**22])
@pytest.mark.parametrize("remark", ["", "so\n\n"])
@pytest.mark.parametrize(("name", "mark"), [("csv", "# "), ("gr", "c "), ("mtx", "% ")])
def test_a_big_table_is_not_read_row_by_row(read, monkeypatch, name, mark, remark, big_bytes):
    arcs = [(node, node + 1, node / 8) for node in range(1, 4000)]
    content = WRITERS[name](arcs) + (b",,\r\n" * 3000 if name == "csv" else b"")
    if remark:
        content = content.replace(b".125\n", f".125\n{mark}{remark}".encode())
    monkeypatch.setattr(bulk, "BIG_BYTES", big_bytes)
    monkeypatch.delattr(body, "TextCells")
    assert edges_of(read(content)) == [(str(tail), str(head), cost) for tail, head, cost in arcs]
