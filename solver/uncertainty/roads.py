"""Which edges make up one road, and so share one error in the draws of ``advise``.

A mapper may cut a street into one edge or fifty. Errors drawn edge by edge would cancel out along
the fifty, and make the route look surer than it is.
"""

from __future__ import annotations

from solver.core.arrays import distinct, np
from solver.core.components import Mask, component_roots
from solver.core.geometry import Indices
from solver.core.graph import Graph


def roads_of(graph: Graph, pair: tuple[int, int]) -> Indices:
    """For each edge, the first edge of its road.

    A road is a connected run of edges with the same name. Edges with no name are joined only
    through nodes with no side street, and not through the two ends of the trip.
    """
    names, is_named = np.zeros(graph.edge_count, dtype=np.int64), np.zeros(graph.edge_count, bool)
    if graph.streets:
        names = graph.streets.codes.astype(np.int64)
        is_named = np.array(list(map(bool, graph.streets.texts)))[names]
    joins_unnamed = _has_two_neighbours(graph)
    joins_unnamed[list(pair)] = False
    nodes, edges = np.concatenate([graph.tails, graph.heads]), np.tile(np.arange(len(names)), 2)
    joining = np.flatnonzero(is_named[edges] | joins_unnamed[nodes])
    keys = names[edges[joining]] << 32 | nodes[joining]
    order = np.argsort(keys)
    edges, meets_next = edges[joining[order]], np.diff(keys[order]) == 0
    return component_roots(graph.edge_count, edges[:-1][meets_next], edges[1:][meets_next])


def _has_two_neighbours(graph: Graph) -> Mask:
    """And one street to each: two edges that run side by side are a choice of roads."""
    tails, heads = graph.tails.astype(np.int64), graph.heads.astype(np.int64)
    along, back = tails << 32 | heads, heads << 32 | tails
    moves = np.sort(np.concatenate([along, back[graph.two_way]]))
    doubled = moves[1:][np.diff(moves) == 0]
    pairs = distinct(np.concatenate([along, back]))
    neighbours = np.bincount(pairs >> 32, minlength=graph.node_count)
    neighbours[doubled >> 32] = neighbours[doubled & (2**32 - 1)] = 0
    return np.asarray(neighbours == 2)
