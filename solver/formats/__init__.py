"""Networks from files, as people really save them.

A reader finds a ``Network`` in a ``Source``: a table of text, and how its rows link nodes. One
function, ``assemble``, then turns every network into a graph.
"""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial

from solver.core.graph import Graph
from solver.formats.coordinates.systems import to_degrees
from solver.formats.in_memory import as_graph
from solver.formats.source.options import DEFAULT_SNAP, FORMATS, CostChoiceError, Options

__all__ = ["FORMATS", "CostChoiceError", "as_graph", "bypassing_cache", "load", "to_degrees"]

_IS_BYPASSED = ContextVar("bypassed", default=False)


@contextmanager
def bypassing_cache() -> Iterator[None]:
    """Files that are loaded in this block are read themselves, and not kept."""
    token = _IS_BYPASSED.set(True)
    try:
        yield
    finally:
        _IS_BYPASSED.reset(token)


def load(
    path: str | os.PathLike[str],
    *,
    cost: str | Sequence[str] | None = None,
    columns: str | Sequence[str] | None = None,
    directed: bool | None = None,
    input_format: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    no_edge: str | Sequence[str] | None = None,
    parallel: str = "keep",
    round: int | None = None,
    coordinates: str | os.PathLike[str] | None = None,
    profile: str | None = None,
    layer: str | None = None,
    scenarios: str | Sequence[str] | None = None,
    rules: str = "full",
    snap: float = DEFAULT_SNAP,
    one_way: str | None = None,
) -> Graph:
    """Read a network from a file, keeping every digit of its costs.

    The content decides the format: an edge list or a cost matrix (as text, a workbook or Parquet),
    DIMACS, TNTP, Repetita, GraphML, GML, node-link JSON, Matrix Market, TSPLIB, OpenStreetMap,
    or a layer of lines such as GeoJSON, a GeoPackage or a Shapefile.

    Parameters
    ----------
    path : str or path-like
        The file, which may be compressed or a pipe. ``"-"`` is standard input.
    cost : str or sequence of str, optional
        The column or edge attribute that holds the cost, or one for each criterion. ``"hops"``
        counts edges, and ``"geometry"`` measures them on the map. For DIMACS, a name may be
        another file with the same arcs. By default it is the format's usual column, or else the
        only one that could be a cost.
    columns : str or pair of str, optional
        The two columns that hold an edge's ends, as ``"FROM,TO"`` or a pair. By default their
        names decide.
    directed : bool, optional
        Whether edges are one-way. By default the file decides; if it does not say, they are.
    input_format : str, optional
        One of ``solver.formats.FORMATS``, where the content misleads.
    encoding : str, optional
        The text encoding, such as ``"cp1252"``. By default it is detected.
    decimal : {".", ","}, optional
        The decimal mark. By default each column's values decide.
    sheet : str or int, optional
        The name or number of a workbook's sheet.
    no_edge : str or sequence of str, optional
        Costs that mean "no edge", such as ``"999"``. ``""`` stands for an empty cell, and also
        lets rows pass that name only one node.
    parallel : {"keep", "cheapest"}, default "keep"
        Whether to keep all edges between the same two nodes, or only the cheapest.
    round : int, optional
        Round the costs to this many decimals, halves up.
    coordinates : str or path-like, optional
        A table of the nodes' positions. By default they come from the file itself, or from a
        table of the usual name beside it, such as ``roads_nodes.csv``.
    profile : {"car", "bike", "foot"}, optional
        Who travels, on OpenStreetMap data. By default a car.
    layer : str, optional
        The layer to read, where a file has several.
    scenarios : str or sequence of str, optional
        Columns of observed costs, by name or by a pattern such as ``"day_*"``. If the file has no
        cost of its own beside them, the cost is their exact mean.
    rules : {"full", "basic"}, default "full"
        On a map, ``"basic"`` obeys only one-way streets and access tags on ways, and joins lines
        only where they share a point.
    snap : float, default 0.01
        In a layer of lines with no node ids, join each loose end to a line within so many metres.
    one_way : str, optional
        A column with its codes for one-way as drawn and against that, as ``"COLUMN=WITH,AGAINST"``.
        Any other value is two-way.

    Returns
    -------
    Graph
        Its nodes are named by text, and its edges are numbered from 0 in input order. Its
        ``warnings`` tell what was left out or assumed.

    Raises
    ------
    InputError
        If the file is unreadable or malformed, has two readings, or has a negative cost. The
        message names the line, the value, and the option that settles it.

    See Also
    --------
    from_networkx, from_table : The same for a graph or a table in memory.

    Notes
    -----
    Nothing is printed, so look at ``warnings`` when a file is new to you. An edge whose cost is
    infinite is left out. Coordinates change no answer unless the cost is ``"geometry"``.

    A file that takes over a second to read is kept in the user's cache folder, for as long as it
    stays the same. The environment variable ``STABRAD_CACHE`` names another folder, or is ``off``.

    Examples
    --------
    >>> import pathlib, tempfile, solver
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "roads.csv")
    ...     _ = file.write_text("From;To;km\\nTurku;Salo;52,5\\nSalo;Lohja;61\\nTurku;Lohja;121\\n")
    ...     roads = solver.load(file, directed=False)
    >>> roads
    <Graph 'roads.csv': 3 nodes, 3 edges>
    >>> solver.stability_radius(roads, "Lohja", "Turku").margin
    Fraction(5, 2)
    """
    # Here, so that importing the package does not load NumPy.
    from solver.formats.assemble import assemble
    from solver.formats.assemble.effects import with_effects
    from solver.formats.cache import through_cache
    from solver.formats.detect import read_network
    from solver.formats.source.content import Origin

    options = Options.checked(
        cost=cost,
        columns=columns,
        directed=directed,
        input_format=input_format,
        encoding=encoding,
        decimal=decimal,
        sheet=sheet,
        no_edge=no_edge,
        parallel=parallel,
        round=round,
        coordinates=coordinates,
        profile=profile,
        layer=layer,
        scenarios=scenarios,
        rules=rules,
        snap=snap,
        one_way=one_way,
    )
    origin = Origin(path)

    def read(options: Options) -> Graph:
        return assemble(lambda: read_network(origin.open(options)))

    fresh = partial(read, options)
    graph = fresh() if _IS_BYPASSED.get() else through_cache(origin, options, fresh)
    return with_effects(graph, options, read)
