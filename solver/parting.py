"""Where a route and its rival differ."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import groupby

from solver.result import Route


@dataclass(frozen=True)
class Stretch:
    """A run of edges that only one of two routes uses, with the nodes along it."""

    nodes: tuple[Hashable, ...]
    edges: tuple[int, ...]


def own_stretches(route: Route, other: Route) -> list[Stretch]:
    """The parts of ``route`` that ``other`` does not share, in order."""
    shared = set(other.edges)
    stretches = []
    for is_shared, run in groupby(enumerate(route.edges), key=lambda step: step[1] in shared):
        if not is_shared:
            places, edges = zip(*run, strict=True)
            stretches.append(Stretch(route.nodes[places[0] : places[-1] + 2], edges))
    return stretches
