"""The ways in which a graph's edges can be taken, as arrays. Loops are of no use, and left out."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

from solver.core.arrays import np
from solver.core.graph import Graph

if TYPE_CHECKING:
    from numpy.typing import NDArray

Columns: TypeAlias = "tuple[NDArray[Any], NDArray[Any], NDArray[Any]]"


def all_arcs(graph: Graph) -> Columns:
    """Each arc's tail, head and edge: every edge as written, then the two-way ones turned round."""
    along = np.flatnonzero(graph.tails != graph.heads).astype(np.int32)
    against = along[graph.two_way[along]]
    return (
        np.concatenate([graph.tails[along], graph.heads[against]]),
        np.concatenate([graph.heads[along], graph.tails[against]]),
        np.concatenate([along, against]),
    )


def arcs_by_node(graph: Graph, *, backward: bool, in_edge_order: bool = False) -> Columns:
    """``first``, and each arc's neighbour and edge.

    The arcs that leave node ``v``, or with ``backward`` enter it, are ``first[v]`` up to
    ``first[v + 1]``. They keep the order of ``all_arcs``, unless ``in_edge_order``.
    """
    tails, heads, edges = all_arcs(graph)
    starts, ends = (heads, tails) if backward else (tails, heads)
    if in_edge_order and graph.direction != "directed":
        order = np.argsort(starts.astype(np.int64) << 32 | edges, kind="stable")
    else:
        order = np.argsort(starts, kind="stable")
    first = np.concatenate([[0], np.bincount(starts, minlength=graph.node_count).cumsum()])
    return first, ends[order], edges[order]
