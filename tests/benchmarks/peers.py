"""A directed graph as SciPy sees it."""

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
    kept = kept[np.argsort(graph.tails[kept], kind="stable")]
    first = np.searchsorted(graph.tails[kept], np.arange(graph.node_count + 1)).astype(np.int32)
    shape = (graph.node_count, graph.node_count)
    return csr_array((weights[kept].astype(float), graph.heads[kept], first), shape=shape)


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
