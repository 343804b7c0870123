"""What a graph holds, for a user to check against what they expect."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from typing import Any, cast

import numpy as np

from solver.core.column import Column
from solver.core.components import component_roots
from solver.core.geometry import Indices
from solver.core.graph import Graph
from solver.formats.assemble import assemble
from solver.formats.assemble.columns import EdgeColumns
from solver.formats.cache import through_cache
from solver.formats.detect import read_network
from solver.formats.edges.cost_columns import HOPS
from solver.formats.edges.parallel import count_repeats, pair_keys
from solver.formats.source.content import Origin
from solver.formats.source.options import CostChoiceError, Options

_NAMES_SHOWN = 5
_STREETS_SHOWN = 3

#: Why a count of edges may not be the one that the file's author gives.
_COUNTING = {
    ("matrix", "directed"): "Each cell is one arc. With `directed=False`, each pair is one edge.",
    ("pgrouting", "directed"): "A row is up to two arcs: one for cost and one for reverse_cost.",
}


@dataclass(frozen=True)
class CostSummary:
    name: str
    least: Fraction
    most: Fraction
    zeros: int


@dataclass(frozen=True)
class CoordinateSummary:
    in_degrees: bool
    #: How many nodes have a position.
    nodes: int
    bent_edges: int
    #: The corners of the extent, each as x and y.
    least: tuple[float, ...]
    most: tuple[float, ...]


@dataclass(frozen=True)
class Summary:
    name: str
    format: str
    encoding: str | None
    columns: tuple[str, ...]
    #: Those of them that could serve as a cost or an uncertainty.
    numeric_columns: tuple[str, ...]
    direction: str
    nodes: int
    edges: int
    costs: tuple[CostSummary, ...]
    #: Edges with the same ends and direction as an earlier one.
    parallel_edges: int
    loops: int
    #: The parts that no edge joins, whichever way it runs.
    components: int
    largest_component: int
    zones: int
    #: Names along a route in the largest component.
    examples: tuple[str, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    coordinates: CoordinateSummary | None
    streets: int
    street_examples: tuple[str, ...]
    credit: str
    #: As in ``Reading``.
    files: tuple[str, ...]


def summarize(graph: Graph) -> Summary:
    roots = component_roots(graph.node_count, graph.tails, graph.heads)
    streets = _streets(graph)
    coordinates = _summarize_coordinates(graph)  # Before the warnings, to which it may add.
    sizes = np.bincount(roots, minlength=1)
    return Summary(
        name=graph.name,
        format=graph.reading.format,
        encoding=graph.reading.encoding,
        columns=tuple(graph.attributes.names) if graph.attributes else graph.reading.columns,
        numeric_columns=graph.reading.columns,
        direction=graph.direction,
        nodes=graph.node_count,
        edges=graph.edge_count,
        costs=tuple(map(_summarize_cost, graph.costs)),
        parallel_edges=count_repeats(pair_keys(graph.tails, graph.heads, graph.two_way)),
        loops=int(np.count_nonzero(graph.tails == graph.heads)),
        components=int(np.count_nonzero(sizes)),
        largest_component=int(sizes.max()),
        zones=len(graph.zones),
        examples=_examples(graph, np.flatnonzero(roots == sizes.argmax())),
        notes=_notes(graph),
        warnings=graph.warnings,
        coordinates=coordinates,
        streets=len(streets),
        street_examples=tuple(streets[:_STREETS_SHOWN]),
        credit=graph.credit,
        files=graph.reading.files,
    )


def summarize_file(path: str, **reading: Any) -> Summary:
    """``reading`` is as for ``load``. Where no cost can be chosen, the rest is still told."""
    options, origin = Options.checked(**reading), Origin(path)
    read = cache(lambda: read_network(origin.open(options)))
    try:
        return _summarize_whole(through_cache(origin, options, lambda: assemble(read)))
    except CostChoiceError as doubt:
        if options.cost:
            raise
        # Without a cost, there is nothing for these options to act on.
        blanks = ("",) if "" in options.no_edge else ()
        read().table.source.options = replace(
            options, cost=(HOPS,), no_edge=blanks, parallel="keep"
        )
        summary = _summarize_whole(assemble(read))
        note = str(doubt).removeprefix(f"{summary.name}: ")
        notes = (note[0].upper() + note[1:], *summary.notes)
        return replace(summary, costs=(), notes=notes)


def _summarize_whole(graph: Graph) -> Summary:
    """With the columns that say where edges run, too."""
    header = cast(EdgeColumns, graph.attributes).header
    return replace(summarize(graph), columns=tuple(filter(None, header)))


def _summarize_coordinates(graph: Graph) -> CoordinateSummary | None:
    if graph.coordinates is None:
        return None
    known = graph.coordinates[~np.isnan(graph.coordinates).any(axis=1)]
    if not len(known):
        return None
    least, most = (tuple(corner.tolist()) for corner in (known.min(axis=0), known.max(axis=0)))
    bent = 0 if graph.bends is None else int(np.count_nonzero(np.diff(graph.bends.first)))
    return CoordinateSummary(graph.in_degrees, len(known), bent, least, most)


def _streets(graph: Graph) -> list[str]:
    """Those with the most edges come first."""
    if (streets := graph.streets) is None:
        return []
    counts = np.bincount(streets.codes)
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    return list(filter(None, (streets.texts[code] for code in order.tolist())))


def _summarize_cost(cost: Column) -> CostSummary:
    return CostSummary(
        cost.name,
        Fraction(cost.least_units, cost.scale),
        Fraction(cost.most_units, cost.scale),
        int(np.count_nonzero(cost.units == 0)),
    )


def _examples(graph: Graph, members: Indices) -> tuple[str, ...]:
    labels = {nodes[0]: label for label, nodes in graph.nodes.aliases.items() if len(nodes) == 1}
    walks = (_walk(graph, start) for start in members[:_NAMES_SHOWN].tolist())
    return tuple(
        labels.get(node, str(graph.nodes[node])) for node in max(walks, key=len, default=())
    )


def _walk(graph: Graph, start: int) -> list[int]:
    """A few nodes, from each of which there is a route to the later ones."""
    walk = [start]
    while len(walk) < _NAMES_SHOWN:
        ahead = graph.heads[graph.tails == walk[-1]].tolist()
        ahead += graph.tails[graph.two_way & (graph.heads == walk[-1])].tolist()
        free = (node for node in ahead if node not in walk and node not in graph.ends_only)
        if (following := next(free, None)) is None:
            break
        walk.append(following)
    return walk


def _notes(graph: Graph) -> tuple[str, ...]:
    notes = [_COUNTING.get((graph.reading.format, graph.direction))]
    if graph.ends_only:
        notes.append(f"No route passes through {len(graph.ends_only):,} of the zones.")
    return tuple(filter(None, notes))
