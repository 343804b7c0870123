"""Where a route and its rival differ."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import groupby

from solver.core.route import Route


@dataclass(frozen=True)
class Stretch:
    """A run of edges that only one of two routes uses, with the nodes along it."""

    nodes: tuple[Hashable, ...]
    edges: tuple[int, ...]
    #: As in a ``Route``.
    labels: tuple[str, ...] = ()
    streets: tuple[str, ...] = ()


def stretch_of(route: Route, start: int, end: int) -> Stretch:
    """The part between the route's nodes at these two places."""
    nodes, edges = slice(start, end + 1), slice(start, end)
    return Stretch(
        route.nodes[nodes], route.edges[edges], route.labels[nodes], route.streets[edges]
    )


def own_stretches(route: Route, other: Route) -> list[Stretch]:
    """The parts of ``route`` that ``other`` does not share, in order."""
    uses, stretches, shared = Counter(other.edges), [], []
    for edge in route.edges:
        uses[edge] -= 1
        shared.append(uses[edge] >= 0)
    for is_shared, run in groupby(range(len(shared)), key=shared.__getitem__):
        if not is_shared:
            places = list(run)
            stretches.append(stretch_of(route, places[0], places[-1] + 1))
    return stretches
