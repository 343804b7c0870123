"""A choice of a graph's arcs."""

from typing import NamedTuple

import numpy as np

from solver.core.arcs import all_arcs
from solver.core.control import Control
from solver.core.graph import Graph
from solver.problems.paths.subgraph.arc_list import ArcList, Indices, Integers

#: Whoever asks for distances soon asks again.
_SEARCHES_AHEAD = 4


class Arcs(NamedTuple):
    #: How many nodes there are, with or without arcs.
    nodes: int
    tails: Indices
    heads: Indices
    edges: Indices

    @classmethod
    def usable(cls, graph: Graph, pair: tuple[int, int]) -> "Arcs":
        """No route passes through a zone, or through its own ends."""
        source, target = pair
        arcs = cls(graph.node_count, *all_arcs(graph))
        passable = np.ones(graph.node_count, dtype=bool)
        passable[[*graph.ends_only, *pair]] = False
        leaves = passable[arcs.tails] | (arcs.tails == source)
        return arcs.where(leaves & (passable[arcs.heads] | (arcs.heads == target)))

    def where(self, chosen: Indices) -> "Arcs":
        return Arcs(self.nodes, self.tails[chosen], self.heads[chosen], self.edges[chosen])

    def among(self, nodes: Indices, pair: tuple[int, int]) -> tuple["Arcs", tuple[int, int]]:
        """The arcs between these nodes by tail, and the pair, with nodes numbered in that order."""
        number = np.full(self.nodes, -1, dtype=np.int32)
        number[nodes] = np.arange(len(nodes))
        tails, heads = number[self.tails], number[self.heads]
        kept = np.flatnonzero((tails >= 0) & (heads >= 0))
        arcs = Arcs(len(nodes), tails, heads, self.edges)
        return arcs.where(kept[np.argsort(tails[kept], kind="stable")]), (
            number.item(pair[0]),
            number.item(pair[1]),
        )

    def distances(
        self, root: int, weights: Integers, limit: int, control: Control, *, backward: bool
    ) -> Integers:
        """From ``root``, or with ``backward`` to it, up to ``limit``. ``weights`` are by arc."""
        starts, ends = (self.heads, self.tails) if backward else (self.tails, self.heads)
        order = np.argsort(starts, kind="stable")
        no_potential = np.zeros(self.nodes, dtype=weights.dtype)
        arcs = ArcList(starts[order], ends[order], no_potential, control)
        return arcs.distances(root, weights[order], limit, _SEARCHES_AHEAD)
