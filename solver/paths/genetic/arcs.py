"""A graph's arcs in flat arrays, unpacked only at the nodes that the operators come to."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from solver.graph import Graph

Key = TypeVar("Key")
Value = TypeVar("Value")


class Lazy(dict[Key, Value]):
    """A table that works out each entry when it is first read."""

    def __init__(self, work_out: Callable[[Key], Value]) -> None:
        self._work_out = work_out

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self._work_out(key)
        return value


class Arcs(NamedTuple):
    """Node ``v`` has the arcs from ``first[v]`` up to ``first[v + 1]``."""

    first: memoryview
    neighbours: memoryview
    edges: memoryview

    def links(self, node: int) -> dict[int, tuple[int, ...]]:
        """The edges to each neighbour of the node."""
        span = slice(self.first[node], self.first[node + 1])
        links: dict[int, tuple[int, ...]] = {}
        for neighbour, edge in zip(self.neighbours[span], self.edges[span], strict=True):
            links[neighbour] = (*links[neighbour], edge) if neighbour in links else (edge,)
        return links


def arcs_of(graph: Graph, *, backward: bool) -> Arcs:
    """The arcs that leave each node, or with ``backward`` enter it, without loops."""

    def build() -> Arcs:
        tails, heads = (graph.heads, graph.tails) if backward else (graph.tails, graph.heads)
        along = np.flatnonzero(tails != heads).astype(np.int32)
        against = along[graph.two_way[along]]
        starts = np.concatenate([tails[along], heads[against]])
        order = np.argsort(starts, kind="stable")
        first = np.concatenate([[0], np.bincount(starts, minlength=graph.node_count).cumsum()])
        neighbours = np.concatenate([heads[along], tails[against]])[order]
        return Arcs(first.data, neighbours.data, np.concatenate([along, against])[order].data)

    return graph.derived(("flat arcs", backward), build)
