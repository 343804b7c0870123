"""What holds for every format: sources, encodings, options, limits and other columns."""

import bz2
import gzip
import io
import json
import lzma
import os
import pickle
import subprocess
import sys

import pytest

from solver import InputError, load
from solver.formats.source import compression
from solver.formats.source import content as source
from solver.formats.tables import rows
from tests.solver.formats.reading import edges, edges_of, says, values_of
from tests.solver.formats.writers import WRITERS

ARCS = [(1, 2, 1.5), (1, 4, 20), (2, 3, 0.001), (3, 1, 7), (4, 3, 1234)]
CLEAN = "source,target,cost,sigma\na,b,1,0.5\nb,c,2,0\n"
ROADS = edges("a b 1, b c 2")


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("name", WRITERS)
def test_the_content_decides_the_format(read, name, pack):
    graph = read(pack(WRITERS[name](ARCS)), "network.txt", directed=True)
    assert edges_of(graph) == edges("1 2 1.5, 1 4 20, 2 3 0.001, 3 1 7, 4 3 1234")
    assert graph.warnings == ()


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "xlsx"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_every_format_takes_every_unicode_and_line_end(read, name, end, encoding):
    clean = WRITERS[name](ARCS)
    saved = clean.decode().replace("\n", end).encode(encoding)
    assert edges_of(read(saved)) == edges_of(read(clean))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Åbo Hämeenlinna"),
        ("cp1252", "Pantitlán Peñón"),
        ("cp1252", "Besançon Zürich Málaga Tromsø"),
        ("cp1254", "AĞRI İZMİR ÇORUM MUŞ"),
        ("cp1250", "Łódź Gdańsk Poznań"),
        ("cp1250", "Plzeň Třebíč Děčín"),
        ("cp1251", "Москва Новгород Казань Самара Владимир"),
        ("cp932", "とうきょう駅 大阪 名古屋 さいたま 横浜"),
    ],
)
def test_code_pages_are_detected_with_a_warning(read, encoding, names):
    text = "from,to,km\n" + "".join(f"{name},end,1\n" for name in names.split())
    graph = read(text.encode(encoding))
    assert list(graph.nodes) == [*names.split(), "end"]
    assert graph.reading.encoding == encoding
    assert says(graph.warnings, "`encoding`")
    assert read(text.encode(encoding), encoding=encoding, directed=True).warnings == ()


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(refusal):
    error = refusal("from,to,km\nÅbo,Väärä,1\n".encode() + b"Zo\xeb,b,2\n")
    assert says(error, "line 3", "0xeb", "`encoding`")


def test_standard_input_can_give_another_column_later(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(CLEAN.encode()))))
    graph = load("-")
    assert (graph.name, edges_of(graph)) == ("standard input", ROADS)
    assert values_of(graph.column("sigma")) == [0.5, 0]


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="needs /dev/fd")  # noqa: PTH112
def test_a_pipe():
    reader, writer = os.pipe()
    os.write(writer, CLEAN.encode())
    os.close(writer)
    graph = load(f"/dev/fd/{reader}")
    os.close(reader)
    assert values_of(graph.column("sigma")) == [0.5, 0]


def test_a_big_file_that_changes_is_not_read_again(read, monkeypatch):
    monkeypatch.setattr(source, "_MOST_KEPT_BYTES", 0)
    graph = read(CLEAN)
    assert values_of(graph.attributes.numbers(["sigma"], "errors")[0]) == [0.5, 0]
    read(CLEAN + "c,d,3,0\n")
    with pytest.raises(InputError, match="has changed"):
        graph.attributes.numbers(["sigma"], "errors")[0]


@pytest.mark.parametrize("name", ["missing.csv", ".", "a\0b"])
def test_unreadable_paths(tmp_path, name):
    with pytest.raises(InputError) as caught:
        load(f"{tmp_path}/{name}")
    assert caught.value.option == "path"


@pytest.mark.parametrize(
    ("option", "value"),
    [
        *[("input_format", "pdf"), ("encoding", "klingon"), ("encoding", "hex"), ("decimal", ";")],
        *[("parallel", "all"), ("round", -1), ("round", 1.5), ("columns", "a"), ("sheet", "One")],
        *[("columns", "source,source"), ("directed", "no"), ("cost", "")],
    ],
)
def test_bad_options_name_themselves(refusal, option, value):
    assert refusal(CLEAN, **{option: value}).option == option


def test_the_options_read_the_same_graph_again(read):
    assert read(CLEAN).reading.options == {}
    graph = read(CLEAN, cost="sigma", columns="target,source", directed=False, round=0, no_edge="0")
    again = read(CLEAN, **json.loads(json.dumps(graph.reading.options)))
    assert edges_of(again) == edges_of(graph) == edges("b a 1")
    assert again.direction == "undirected"


REPEATED = "u,v,time,toll\na,b,5,1\na,b,3,9\nb,a,4,4\na,b,3,9\na,b,6,1\n"


def test_copies_of_an_edge_get_a_warning(read):
    assert says(read(REPEATED, cost="time").warnings, "parallel='cheapest'")
    assert read(REPEATED.replace("3,9", "2,9", 1), cost="time").warnings == ()


def test_the_cheapest_of_parallel_edges(read):
    def cheapest(**options):
        return edges_of(read(REPEATED, parallel="cheapest", **options))

    assert cheapest(cost="time") == edges("a b 3, b a 4")
    assert cheapest(cost="time", directed=False) == edges("a b 3")
    assert cheapest(cost=["time", "toll"]) == edges("a b 5 1, a b 3 9, b a 4 4")


def test_another_column_follows_the_kept_edges(read):
    text = "u,v,cost,sigma,gap\na,b,9,x,1\na,b,1,0.5,1\nb,c,inf,,1\nb,c,2,3,-1\n"
    graph = read(text, parallel="cheapest")
    assert values_of(graph.column("sigma")) == [0.5, 3]
    for graph, name, part in [  # noqa: B020
        (graph, "gap", "line 5"),
        (graph, "sigmas", "Did you mean 'sigma'"),
        (read(text), "sigma", "line 2"),
    ]:
        with pytest.raises(InputError, match=part) as caught:
            graph.column(name)
        assert caught.value.option == "errors"


@pytest.mark.parametrize("name", WRITERS)
def test_graphs_pickle(read, name):
    graph = read(WRITERS[name](ARCS))
    assert edges_of(pickle.loads(pickle.dumps(graph))) == edges_of(graph)


def test_a_long_line_is_refused(refusal):
    assert says(refusal(CLEAN + "x" * (rows.MAX_LINE_BYTES + 1)), "line 4", "16 MB")


@pytest.mark.parametrize("name", WRITERS)
def test_too_many_edges_are_refused(refusal, monkeypatch, name):
    monkeypatch.setattr(source, "MAX_EDGES", 4)
    assert says(refusal(WRITERS[name](ARCS)), "limit")


def test_the_unpacked_size_is_limited(read, refusal, monkeypatch):
    monkeypatch.setattr(compression, "_TRUSTED_BYTES", 10)
    monkeypatch.setattr(compression, "_CHUNK_BYTES", 16)
    monkeypatch.setattr(compression, "MAX_BYTES", 1000)
    assert edges_of(read(gzip.compress(CLEAN.encode()))) == ROADS
    assert says(refusal(gzip.compress(b"a,b,1\n" * 200)), "limit", "unpacked")


def test_a_packed_file_cut_short(refusal):
    assert says(refusal(gzip.compress(CLEAN.encode())[:-5]), "cut short")


def test_small_files_import_nothing_heavy(tmp_path):
    for name in ("csv", "matrix"):
        (tmp_path / name).write_bytes(WRITERS[name](ARCS))
    script = (
        "import sys, solver; [solver.load(path) for path in sys.argv[1:]];"
        "print({'pyarrow', 'numba', 'networkx', 'charset_normalizer'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, tmp_path / "csv", tmp_path / "matrix"]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "set()\n"
