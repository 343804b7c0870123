"""Networks that a Python program holds already. Importing this loads no NumPy."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from solver.core.errors import InputError, listing
from solver.core.graph import Graph
from solver.formats.source.options import DEFAULT_SNAP, Options

if TYPE_CHECKING:
    import networkx as nx

_Criterion: TypeAlias = str | Callable[[Any, Any, Any], object]
#: An edge attribute or a function of an edge, or one of them for each criterion.
Weight: TypeAlias = _Criterion | Sequence[_Criterion] | None


def from_networkx(
    graph: nx.Graph[Any], weight: Weight = None, *, scenarios: str | Sequence[str] | None = None
) -> Graph:
    """Convert a NetworkX graph once, to ask about it many times.

    Parameters
    ----------
    graph
        A ``Graph``, ``DiGraph``, ``MultiGraph`` or ``MultiDiGraph``, or a view of one.
    weight
        The edge attribute that holds the cost, by default ``"weight"``. ``"hops"`` counts edges.
        A function is called with an edge's two nodes and its dict of attributes, and returns the
        cost, or None to hide the edge. A list gives one for each criterion.
    scenarios
        Attributes that hold observed costs, by name or as ``"day_*"``. Their mean is the cost if
        the edges have no weight.

    Returns
    -------
    Graph
        It has the same node objects. Its edges are numbered from 0 in the order of
        ``graph.edges``, counting only those that are kept.

    Raises
    ------
    InputError
        If an edge has no weight, or one that is negative or no number. The message names the edge.

    Notes
    -----
    A float counts as its shortest decimal form, so ``0.1`` is exactly a tenth. A ``timedelta``
    counts in seconds. An infinite weight means that there is no edge. Unlike in NetworkX, a missing
    weight is not taken for 1, and a function weighs each parallel edge on its own.

    Positions come from the nodes' ``x`` and ``y``, ``lon`` and ``lat``, or ``pos``, and a graph
    from OSMnx brings its street names. Other attributes are read when a question first needs them,
    so convert the graph again after you change it.

    Examples
    --------
    >>> import networkx as nx
    >>> import solver
    >>> roads = nx.DiGraph()
    >>> roads.add_weighted_edges_from([("a", "b", 2), ("b", "c", 2), ("a", "c", 5)], weight="km")
    >>> graph = solver.from_networkx(roads, weight="km")
    >>> solver.stability_radius(graph, "a", "c").margin
    Fraction(1, 3)
    >>> with_stops = solver.from_networkx(roads, weight=lambda u, v, edge: edge["km"] + 2)
    >>> solver.stability_radius(with_stops, "a", "c").route.nodes
    ('a', 'c')
    """
    from solver.formats.readers.networkx.graph import convert

    return convert(graph, weight, Options.checked(scenarios=scenarios).scenarios)


def from_table(
    frame: object,
    *,
    cost: str | Sequence[str] | None = None,
    columns: str | Sequence[str] | None = None,
    directed: bool | None = None,
    input_format: str | None = None,
    decimal: str | None = None,
    no_edge: str | float | Sequence[str | float] | None = None,
    parallel: str = "keep",
    round: int | None = None,
    coordinates: str | os.PathLike[str] | None = None,
    scenarios: str | Sequence[str] | None = None,
    snap: float = DEFAULT_SNAP,
    one_way: str | None = None,
) -> Graph:
    """Read a network from a table with an edge in each row, or from a cost matrix.

    Parameters
    ----------
    frame
        A pandas or Polars ``DataFrame``, an Arrow table, or a dict of columns. The named levels of
        a pandas index count as columns.
    cost
        The column that holds the cost, or one for each criterion. ``"hops"`` counts edges.
    columns
        The two columns that hold an edge's ends, unless names such as ``from`` and ``to`` tell.
    input_format
        ``"edges"`` or ``"matrix"``. By default a table is a cost matrix only if it looks like one,
        as when its rows and columns have the same labels.
    directed, decimal, no_edge, parallel, round, coordinates, scenarios, snap, one_way
        As for ``load``. ``no_edge=""`` leaves out the rows whose cost is null or NaN.

    Returns
    -------
    Graph
        Its nodes are integers if both columns of ends hold integers, and else text. Its edges are
        numbered from 0 in the order of the rows, counting only those that are kept.

    Raises
    ------
    InputError
        If the ends or the cost are not clear, or a cell is malformed. The message names the row,
        counted from 0, and the option that settles it.

    Notes
    -----
    A typed column keeps its values: a float counts as its shortest decimal form, and a duration in
    seconds. Only text is read as it would be in a file.

    Examples
    --------
    >>> import pandas as pd
    >>> import solver
    >>> frame = pd.DataFrame({"from": [1, 2, 1], "to": [2, 3, 3], "minutes": [52.5, 61, 120]})
    >>> result = solver.stability_radius(solver.from_table(frame), 1, 3)
    >>> result.route.nodes, result.margin
    ((1, 2, 3), Fraction(13, 6))
    """
    from solver.formats.readers.data_frames import convert

    options = Options.checked(
        cost=cost,
        columns=columns,
        directed=directed,
        input_format=input_format,
        decimal=decimal,
        no_edge=no_edge,
        parallel=parallel,
        round=round,
        coordinates=coordinates,
        scenarios=scenarios,
        snap=snap,
        one_way=one_way,
    )
    return convert(frame, options)


def as_graph(
    graph: Graph | nx.Graph[Any], weight: Weight, scenarios: str | Sequence[str] | None = None
) -> Graph:
    if not isinstance(graph, Graph):
        return from_networkx(graph, weight, scenarios=scenarios)
    names = [column.name for column in graph.costs]
    if (
        weight is not None
        and (list(weight) if isinstance(weight, list | tuple) else [weight]) != names
    ):
        raise InputError(
            f"{graph.name} has the cost {listing(names)}. To use {weight!r}, read the network "
            "again with that cost, and leave out `weight` here.",
            "weight",
        )
    return graph
