"""The parts into which a graph falls."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from solver.core.arrays import distinct, np
from solver.core.geometry import Indices
from solver.core.graph import Graph
from solver.core.rules import Rules

if TYPE_CHECKING:
    from numpy.typing import NDArray

Mask: TypeAlias = "NDArray[np.bool_]"

#: A round of NumPy that finds only a node or two is slower than Python.
_MOST_ROUNDS = 2000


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


def strong_components(node_count: int, tails: Indices, heads: Indices, two_way: Mask) -> Indices:
    """For each node, a node that stands for all those with a route both to it and from it."""
    # Two steps merge nodes that are known to belong together, which leaves little for Python.
    # First the ends of each two-way street, and of each pair of opposite arcs.
    joins = two_way.copy()
    joins[~two_way] = _have_opposite(tails[~two_way], heads[~two_way])
    roots = component_roots(node_count, tails[joins], heads[joins])
    starts, ends = roots[tails[~joins]], roots[heads[~joins]]
    # Then all that the busiest node reaches and is reached from, which is most of a road network.
    hub = np.bincount(starts, minlength=1).argmax(0, keepdims=True)
    if len(starts):
        around = _reached(node_count, hub, starts, ends, _MOST_ROUNDS)
        around &= _reached(node_count, hub, ends, starts, _MOST_ROUNDS)
        for nodes in (roots, starts, ends):
            nodes[around[nodes]] = hub
    leader = np.arange(node_count, dtype=np.int32)
    found = _kosaraju(starts[starts != ends].tolist(), ends[starts != ends].tolist())
    leader[list(found)] = list(found.values())
    return leader[roots]


def _have_opposite(tails: Indices, heads: Indices) -> Mask:
    arcs = np.sort(tails.astype(np.int64) << 32 | heads)
    turned = heads.astype(np.int64) << 32 | tails
    return np.asarray(arcs[arcs[:-1].searchsorted(turned)] == turned)


def _kosaraju(tails: list[int], heads: list[int]) -> dict[int, int]:
    """The node that a depth-first search finishes last reaches back to just its own component.

    NetworkX has this too, but importing it takes half as long as reading a city.
    """
    leaving, entering = defaultdict(list), defaultdict(list)
    for tail, head in zip(tails, heads, strict=True):
        leaving[tail].append(head)
        entering[head].append(tail)
    finished, seen, stack = [], set(), [(node, False) for node in leaving]
    while stack:
        node, is_done = stack.pop()
        if is_done:
            finished.append(node)
        elif node not in seen:
            seen.add(node)
            stack += [(node, True), *((head, False) for head in leaving[node] if head not in seen)]
    leader: dict[int, int] = {}
    for root in reversed(finished):
        waiting = [root]
        while waiting:
            if (node := waiting.pop()) not in leader:
                leader[node] = root
                waiting += entering[node]
    return leader


def main_part(graph: Graph) -> Mask:
    """The largest set of nodes with a route from each to every other, if no turn were forbidden."""

    def build() -> Mask:
        passable = np.ones(graph.node_count, dtype=bool)
        passable[list(graph.ends_only)] = False
        if graph.rules:
            passable[graph.rules.barriers] = False
        usable = passable[graph.tails] & passable[graph.heads]
        ends = graph.tails[usable], graph.heads[usable]
        parts = strong_components(graph.node_count, *ends, graph.two_way[usable])
        return np.asarray(parts == np.bincount(parts, passable).argmax())

    return graph.derived("main part", build)


def with_all_behind(rules: Rules, tails: Indices, heads: Indices, two_way: Mask) -> Rules:
    """The same rules, but what lies behind a street for access only is for access only too.

    Each piece of the map has a core: its largest set of open streets that all lead to each other.
    A street lies behind if there is a way to it from the core, or back, but no open one.
    """
    if not rules.access_only.any():
        return rules
    # No route passes a barrier, so there each edge ends at a node of its own.
    ends = np.stack([tails, heads])
    at_barrier = np.isin(ends, rules.barriers)
    ends[at_barrier] = ends.max() + 1 + np.arange(np.count_nonzero(at_barrier))
    size = int(ends.max()) + 1
    is_open = ~rules.access_only
    part = strong_components(size, ends[0, is_open], ends[1, is_open], two_way[is_open])
    ends = part[ends]
    between = np.flatnonzero(ends[0] != ends[1])
    piece = component_roots(size, *ends[:, between])
    weight = np.bincount(ends[:, is_open].ravel(), minlength=size)
    parts = np.flatnonzero(weight)
    parts = parts[np.argsort(-weight[parts], kind="stable")]
    cores = parts[np.unique(piece[parts], return_index=True)[1]]
    both = between[two_way[between]]
    arcs = np.concatenate([ends[:, between], ends[::-1, both]], axis=1)
    open_arcs = arcs[:, is_open[np.concatenate([between, both])]]
    behind = rules.access_only.copy()
    for start, end in ((0, 1), (1, 0)):
        anyhow, openly = (
            _reached(size, cores, some[start], some[end]) for some in (arcs, open_arcs)
        )
        behind |= (anyhow & ~openly)[ends[start]]
    return replace(rules, access_only=behind)


def _reached(
    node_count: int, roots: Indices, tails: Indices, heads: Indices, most_arcs: float = math.inf
) -> Mask:
    """The nodes with a way from a root, of at most so many arcs. Each round goes one further."""
    order = np.argsort(tails, kind="stable")
    tails, heads = tails[order], heads[order]
    reached, newest = np.zeros(node_count, dtype=bool), roots.astype(tails.dtype)
    while len(newest) and most_arcs >= 0:
        reached[newest] = True
        firsts, lasts = tails.searchsorted(newest), tails.searchsorted(newest, "right")
        counts = lasts - firsts
        ahead = heads[np.repeat(lasts - np.cumsum(counts), counts) + np.arange(counts.sum())]
        newest, most_arcs = distinct(ahead[~reached[ahead]]), most_arcs - 1
    return reached
