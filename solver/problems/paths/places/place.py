"""A node that stands for a place."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from solver.core.arrays import np
from solver.core.geometry import Floats, Indices, distances
from solver.core.graph import Graph

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Place:
    #: ``source`` or ``target``.
    option: str
    node: int
    #: Which node was chosen. It is empty where the node was given by its own name.
    note: str = ""
    warnings: tuple[str, ...] = ()
    #: What was given, where that lies, and the nodes that fit it as well as ``node`` does.
    text: str = ""
    point: Floats | None = None
    alternatives: Indices | None = None


def distances_from(graph: Graph, point: Floats, nodes: Indices | slice) -> Floats:
    """Infinite for a node with no coordinates."""
    assert graph.coordinates is not None
    found = distances(graph.coordinates[nodes], point, graph.in_degrees)
    return np.where(np.isnan(found), np.inf, found)


def distance_text(graph: Graph, distance: float) -> str:
    if not graph.in_degrees:
        return f"{float(f'{distance:.3g}'):,.12g} units"
    return f"{distance:.0f} m" if distance < 999.5 else f"{distance / 1000:,.1f} km"


def linked_nodes(graph: Graph) -> NDArray[np.intp]:
    def build() -> NDArray[np.intp]:
        linked = np.zeros(graph.node_count, dtype=bool)
        linked[graph.tails] = linked[graph.heads] = True
        return np.flatnonzero(linked)

    return graph.derived("linked nodes", build)
