"""Routes as the solver holds them, and as callers see them."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from operator import xor
from typing import NamedTuple, TypeAlias

from solver.core.arrays import np
from solver.core.graph import Graph
from solver.core.numbers import Level

#: The edges of a route or tour, in order. Each route or tour has exactly one such form.
Solution: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Route:
    """A route, a rival or a tour. A tour ends at the node where it starts."""

    nodes: tuple[Hashable, ...]
    #: Numbered from 0 in input order. They tell parallel edges apart.
    edges: tuple[int, ...]
    #: One total for each criterion.
    costs: tuple[Fraction, ...]
    #: What people call each node, where the network has labels beside its ids.
    labels: tuple[str, ...] = field(default=(), compare=False, repr=False)
    #: The street of each edge, where the network names them. An edge with no name has "".
    streets: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @property
    def cost(self) -> Fraction:
        """The total in the first, and usually only, criterion."""
        return self.costs[0]


class Point(NamedTuple):
    """A rival's extra cost, and the uncertainty of the edges where it differs from the route."""

    f1: Fraction
    f2: Fraction


@dataclass(frozen=True)
class TradeOff:
    """A Pareto-optimal route under several criteria. Unless ``exact``, its margin is a bound."""

    route: Route
    margin: Level | None
    rival: Route | None
    exact: bool


def nodes_along(graph: Graph, source: int, edges: Iterable[int]) -> list[int]:
    """The nodes met when the edges are walked from ``source``."""
    walked = np.fromiter(edges, np.intp)
    heads = graph.heads[walked]
    if graph.direction == "directed":
        return [source, *heads.tolist()]
    # Either end of an edge, XORed with both, gives the other.
    return list(accumulate((graph.tails[walked] ^ heads).tolist(), xor, initial=source))


def describe(graph: Graph, nodes: Sequence[int], solution: Solution) -> Route:
    """A solution as callers see it."""
    return Route(
        graph.nodes.names_of(nodes),
        solution,
        tuple(column.total(solution) for column in graph.costs),
        graph.nodes.labels_of(nodes) if graph.nodes.aliases else (),
        graph.streets.texts_of(solution) if graph.streets else (),
    )


class NotOptimalError(Exception):
    """The given route loses before any cost is wrong: ``better`` beats it by ``gap``.

    ``gap`` has one entry for each criterion.
    """

    def __init__(self, message: str, better: Route, gap: tuple[Fraction, ...]) -> None:
        super().__init__(message, better, gap)
        self.better = better
        self.gap = gap

    def __str__(self) -> str:
        return str(self.args[0])
