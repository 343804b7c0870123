"""Data frames and Parquet files."""

import datetime
import io
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pyarrow import parquet

from solver import InputError, certify, stability_radius, verify
from solver.formats.in_memory import from_table
from tests.solver.formats.reading import edges, edges_of, says, values_of

ENDS = {"from": ["a", "b"], "to": ["b", "c"]}


def as_parquet(table):
    parquet.write_table(table, content := io.BytesIO())
    return content.getvalue()


@pytest.fixture(params=["pandas", "polars", "arrow", "dict", "parquet"])
def graph_of(request, read):
    if request.param == "parquet":
        return lambda columns, /, **options: read(as_parquet(pa.table(columns)), **options)
    make = {"pandas": pd.DataFrame, "polars": pl.DataFrame, "arrow": pa.table, "dict": dict}
    return lambda columns, /, **options: from_table(make[request.param](columns), **options)


@pytest.mark.parametrize("decimal", [None, ","])
@pytest.mark.parametrize(
    ("costs", "expected"),
    [
        ([1.125, 2.0], "1.125 2"),
        ([0.1 + 0.2, 1e-9], "0.30000000000000004 1e-9"),
        ([1.5e22, 3.0], "1.5e22 3"),
        ([2**62 + 1, 0], "4611686018427387905 0"),
        ([Decimal("1.125"), Decimal("0.000")], "1.125 0"),
        ([datetime.timedelta(hours=30, milliseconds=125), datetime.timedelta(0)], "108000.125 0"),
        ([datetime.time(0, 3, 10), datetime.time(1)], "190 3600"),
        (["1,5", "1.320"], "1.5 1320"),
    ],
)
def test_typed_columns_keep_their_values(graph_of, costs, expected, decimal):
    graph = graph_of(ENDS | {"cost": costs}, decimal=decimal)
    assert values_of(graph.costs[0]) == list(map(Fraction, expected.split()))


@pytest.mark.parametrize("gap", [None, math.nan])
def test_a_gap_needs_the_option(graph_of, gap):
    columns = ENDS | {"cost": [1.5, gap]}
    with pytest.raises(InputError, match=r"row 1 \(from 0\).*no_edge=''"):
        graph_of(columns)
    assert edges_of(graph_of(columns, no_edge="")) == edges("a b 1.5")
    assert edges_of(graph_of(ENDS | {"cost": [1.5, math.inf]})) == edges("a b 1.5")


def test_options_and_other_columns(graph_of):
    columns = {"p": ["#a", "#a", "b"], "q": ["b", "b", "c"], "km": [5.0, 1.26, 999.0]}
    columns |= {"sigma": [1.0, 0.5, 0.0], "tags": [[1], [], [2, 3]], "kind": ["x", "y", None]}
    options = {"columns": "p,q", "cost": "km", "no_edge": 999, "parallel": "cheapest", "round": 1}
    graph = graph_of(columns, directed=False, **options)
    assert (edges_of(graph), graph.direction) == (edges("#a b 1.3"), "undirected")
    assert values_of(graph.column("sigma")) == [0.5]
    assert graph.text_column("kind", "groups")[0] == "y"


def test_a_column_of_truths_gives_directions(graph_of):
    graph = graph_of(ENDS | {"cost": [1, 2], "directed": [True, False]})
    assert graph.two_way.tolist() == [False, True]


def test_integer_nodes_stay_integers():
    graph = from_table(pd.DataFrame({"u": [1, 2, 1], "v": [2, -3, -3], "cost": [2, 2, 5]}))
    result = stability_radius(pickle.loads(pickle.dumps(graph)), "1", -3)
    assert result.route.nodes == (1, 2, -3)
    assert verify(graph, certify(graph, result)) == Fraction(1, 3)


def test_long_ids_among_floats_are_whole(graph_of):
    graph = graph_of({"u": [11860651860.0], "v": [11860651861], "cost": [1]})
    assert list(map(str, graph.nodes)) == ["11860651860", "11860651861"]


def test_the_index_objects_and_categories_of_pandas():
    frame = pd.DataFrame({"u": pd.Categorical(["a", "b"]), "v": ["b", (0, 1)]})
    frame["cost"] = pd.Series([1.125, "3,5"], dtype=object)
    frame["sigma"] = pd.array([0.1, 2], dtype="Float32")
    graph = from_table(frame.set_index(["u", "v"]))
    assert edges_of(graph) == [("a", "b", 1.125), ("b", "(0, 1)", 3.5)]
    assert values_of(graph.column("sigma")) == [Fraction(1, 10), 2]


def test_the_categories_of_polars():
    frame = pl.DataFrame(ENDS | {"cost": [1, 2]}).cast({"from": pl.Categorical})
    assert edges_of(from_table(frame)) == edges("a b 1, b c 2")


def test_a_later_change_to_the_frame_changes_nothing():
    frame = pd.DataFrame(ENDS | {"cost": [1, 2], "sigma": [3, 4]})
    graph = from_table(frame)
    frame.loc[0, "sigma"] = 9
    assert values_of(graph.column("sigma")) == [3, 4]


@pytest.mark.parametrize(
    "given",
    [None, "roads.csv", [(1, 2, 3)], {"u": 1}, {"u": [1], "v": []}, pd.DataFrame(), pd.Series([1])],
)
def test_what_is_no_table_of_edges(given):
    with pytest.raises(InputError, match="table"):
        from_table(given)


def test_parquet_from_pandas_and_cut_short(read, refusal):
    content = pd.DataFrame(ENDS | {"km": [1, 2]}, index=[7, 9]).to_parquet()
    assert edges_of(read(content)) == edges("a b 1, b c 2")
    assert says(refusal(content[:-20]), "Parquet", "cut short")


@pytest.mark.parametrize("labels", [["a", "b", "c"], [7, 8, 9], [0, 1, 2]])
def test_a_labelled_square_is_a_matrix(read, labels):
    frame = pd.DataFrame([[0, 1.125, None], [2, 0, 3], [math.inf, 4, 0]], labels, labels)
    a, b, c = labels
    expected = [(a, b, 1.125), (b, a, 2), (b, c, 3), (c, b, 4)]
    assert edges_of(from_table(frame, decimal=",")) == expected
    assert edges_of(from_table(frame.rename_axis("km").iloc[::-1])) == expected
    saved = read(frame.rename(index=str, columns=str).to_parquet())
    assert edges_of(saved) == [(str(tail), str(head), cost) for tail, head, cost in expected]


def test_a_table_that_could_be_either(graph_of):
    columns = {"p": [1, 2, 1], "q": [2, 3, 3], "r": [5, 6, 7]}
    with pytest.raises(InputError, match="input_format='edges'"):
        graph_of(columns)
    assert graph_of(columns, input_format="edges").edge_count == 3
    assert graph_of(columns, input_format="matrix").edge_count == 6
