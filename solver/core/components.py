"""The parts into which a graph falls."""

from __future__ import annotations

from typing import TYPE_CHECKING

from solver.core.arrays import np
from solver.core.geometry import Indices
from solver.core.graph import Graph

if TYPE_CHECKING:
    from numpy.typing import NDArray


def component_roots(node_count: int, tails: Indices, heads: Indices) -> Indices:
    """The lowest node of each node's component, whichever way the edges run."""
    roots = np.arange(node_count, dtype=np.int32)
    # Each round hooks roots to lower ones, and then lets every node jump to its root.
    while (apart := tails != heads).any():
        tails, heads = tails[apart], heads[apart]
        np.minimum.at(roots, np.maximum(tails, heads), np.minimum(tails, heads))
        while ((above := roots[roots]) != roots).any():
            roots = above
        tails, heads = roots[tails], roots[heads]
    return roots


def main_part(graph: Graph) -> NDArray[np.bool_]:
    """The largest set of nodes with a route from each to every other."""

    def build() -> NDArray[np.bool_]:
        import networkx as nx

        passable = np.ones(graph.node_count, dtype=bool)
        passable[list(graph.ends_only)] = False
        usable = passable[graph.tails] & passable[graph.heads]
        tails, heads = graph.tails[usable].astype(np.int64), graph.heads[usable].astype(np.int64)
        mutual = graph.two_way[usable] | np.isin(tails << 32 | heads, heads << 32 | tails)
        # Merging the ends of every two-way street leaves little for Python to do.
        roots = component_roots(graph.node_count, tails[mutual], heads[mutual])
        sizes = np.bincount(roots[passable], minlength=graph.node_count)
        merged: nx.DiGraph[int] = nx.DiGraph()
        merged.add_node(int(sizes.argmax()))
        merged.add_edges_from(
            zip(roots[tails[~mutual]].tolist(), roots[heads[~mutual]].tolist(), strict=True)
        )
        size_of = sizes.tolist().__getitem__
        parts = nx.strongly_connected_components(merged)
        return np.isin(roots, list(max(parts, key=lambda part: sum(map(size_of, part)))))

    return graph.derived("main part", build)
