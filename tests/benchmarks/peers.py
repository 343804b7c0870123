"""A directed graph as SciPy sees it."""

import numpy as np
from scipy.sparse import csr_array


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
