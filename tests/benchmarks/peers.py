"""A graph as SciPy sees it."""

import math
import random

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra


def usable_edges(graph):
    """The edges of routes between nodes that are not zones."""
    zone = np.zeros(graph.node_count, dtype=bool)
    zone[list(graph.ends_only)] = True
    return np.flatnonzero(~zone[graph.tails] & ~zone[graph.heads] & (graph.tails != graph.heads))


def scipy_matrix(graph, weights=None):
    """Built by hand: SciPy's constructors would add up parallel edges."""
    weights = graph.costs[0].units if weights is None else weights
    kept = usable_edges(graph)
    back = kept[graph.two_way[kept]]
    tails = np.concatenate([graph.tails[kept], graph.heads[back]])
    heads = np.concatenate([graph.heads[kept], graph.tails[back]])
    order = np.argsort(tails, kind="stable")
    first = np.searchsorted(tails[order], np.arange(graph.node_count + 1)).astype(np.int32)
    arcs = weights[np.concatenate([kept, back])[order]].astype(float), heads[order], first
    return csr_array(arcs, shape=(graph.node_count, graph.node_count))


def seeded_pairs(graph, count):
    """Pairs with a route. Zones are left out, since the peers cannot keep routes out of them."""
    rng, matrix = random.Random(1), scipy_matrix(graph)
    nodes = [node for node in range(graph.node_count) if node not in graph.ends_only]
    pairs = []
    while len(pairs) < count:
        source, target = rng.sample(nodes, 2)
        if math.isfinite(dijkstra(matrix, indices=source)[target]):
            pairs.append((source, target))
    return pairs
