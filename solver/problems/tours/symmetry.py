"""A symmetric matrix as the undirected graph that it stands for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from solver.core.arrays import np
from solver.core.column import Column, TextColumn
from solver.core.errors import InputError
from solver.core.graph import Graph

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MATRIX_FORMATS = ("matrix", "tsplib", "mtx")


def folded(graph: Graph) -> Graph:
    """The graph in which tours are sought, and whose edges their results number.

    A symmetric matrix that was not read with ``directed=True`` keeps the cells above its diagonal,
    as two-way edges. Any other graph stays as it is.
    """
    if graph.reading.format not in _MATRIX_FORMATS or graph.reading.options.get("directed"):
        return graph
    return graph.derived("folded", lambda: _fold(graph)) or graph


def mirror_warning(graph: Graph) -> list[str]:
    """For a graph that was not folded, but perhaps should have been read as undirected."""
    if graph.node_count < 3 or graph.reading.options.get("directed"):
        return []
    if graph.derived("has no mirror", lambda: _mirror_edges(graph) is None):
        return []
    return [
        "Every edge has an opposite of the same cost, so a tour ties with its own reverse. "
        "Give `directed=False` and `parallel='cheapest'` to count the two as one edge."
    ]


def _mirror_edges(graph: Graph) -> NDArray[np.intp] | None:
    """Each one-way edge's opposite, if every edge has one of the same cost."""
    if graph.direction != "directed":
        return None
    tails, heads = graph.tails.astype(np.int64), graph.heads.astype(np.int64)
    there, back = tails * graph.node_count + heads, heads * graph.node_count + tails
    by_there, by_back = np.argsort(there, kind="stable"), np.argsort(back, kind="stable")
    if not np.array_equal(there[by_there], back[by_back]):
        return None
    mirror = np.empty_like(by_there)
    mirror[by_there] = by_back
    equal = all(np.array_equal(cost.units, cost.units[mirror]) for cost in graph.costs)
    return mirror if equal else None


def _fold(graph: Graph) -> Graph | None:
    mirror = _mirror_edges(graph)
    if mirror is None:
        return None
    kept = np.flatnonzero(graph.tails <= graph.heads)

    halves = _Halves(graph, mirror, kept)
    return replace(
        graph,
        tails=graph.tails[kept],
        heads=graph.heads[kept],
        two_way=np.ones(len(kept), dtype=bool),
        costs=tuple(map(halves.halved, graph.costs)),
        attributes=halves,
    )


@dataclass(frozen=True)
class _Halves:
    """The columns of the edges that a folded graph keeps."""

    whole: Graph
    mirror: NDArray[np.intp]
    kept: NDArray[np.intp]

    @property
    def names(self) -> Sequence[str]:
        return self.whole.attributes.names if self.whole.attributes else ()

    def numbers(self, names: Sequence[str], option: str) -> list[Column]:
        return [self.halved(self.whole.column(name)) for name in names]

    def texts(self, name: str, option: str) -> TextColumn:
        column = self.whole.text_column(name, option)
        return replace(column, codes=column.codes[self.kept])

    def halved(self, column: Column) -> Column:
        if not np.array_equal(column.units, column.units[self.mirror]):
            raise InputError(
                f"{self.whole.name} has symmetric costs, so an edge has one error, but "
                f"{column.name!r} differs between the two directions. Make it symmetric, or give "
                "`directed=True`.",
                "errors",
            )
        return replace(column, units=column.units[self.kept])
