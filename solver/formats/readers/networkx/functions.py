"""Weights that a function gives, called as NetworkX's shortest paths call it."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from solver.core.errors import InputError
from solver.formats.readers.networkx.edges import EdgeData

_MISFITS = (AttributeError, LookupError, TypeError)


def weights(graph: Any, edges: EdgeData, function: Callable[..., object]) -> list[object]:
    """None hides an edge, and so becomes infinity."""
    is_multigraph, is_directed = graph.is_multigraph(), graph.is_directed()

    def weigh(tail: Hashable, head: Hashable, record: Mapping[Any, Any]) -> object:
        try:
            return function(tail, head, record)
        except _MISFITS:
            # NetworkX passes all parallel edges by their keys. Here each is an edge of its own.
            if is_multigraph:
                with suppress(*_MISFITS):
                    return function(tail, head, {0: record})
            raise

    found = []
    for edge, record in enumerate(edges.records):
        tail, head = edges.ends(edge)
        try:
            weight = weigh(tail, head, record)
            back = weight if is_directed else weigh(head, tail, record)
        except Exception as fault:
            raise InputError(
                f"{edges.called(edge)} made the `weight` function fail with {fault!r}. It is "
                "called with the edge's two nodes and its dict of attributes.",
                "weight",
            ) from fault
        if back is not weight and np.any(back != weight) and str(back) != str(weight):
            raise InputError(
                f"{edges.called(edge)} has the weight {weight!r}, but {back!r} the other way. An "
                "undirected edge has one cost, so pass graph.to_directed().",
                "weight",
            )
        found.append(math.inf if weight is None else weight)
    return found
