"""How far each edge's cost alone may move."""

import heapq
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple, overload

from solver.core.events import StageStarted
from solver.core.graph import Graph
from solver.core.numbers import Level
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, Posed, refuse_beside
from solver.uncertainty.models import ABSOLUTE


class Tolerance(NamedTuple):
    """The edge's cost alone may rise (on the route) or fall (off it) by ``limit``."""

    edge: int
    source: Hashable
    target: Hashable
    cost: Fraction
    on_route: bool
    limit: Level


class Tolerances(Sequence[Tolerance]):
    """One ``Tolerance`` for each edge, in edge order. Most are infinite, and are not stored."""

    def __init__(
        self, graph: Graph, route: Sequence[int], finite_units: Mapping[int, int | Fraction]
    ) -> None:
        self._graph = graph
        self._on_route = frozenset(route)
        self._finite_units = finite_units

    @property
    def finite_count(self) -> int:
        return len(self._finite_units)

    def most_fragile(self, count: int) -> list[Tolerance]:
        """The edges with the least finite limits, and among equals the route's own first."""
        units = self._finite_units
        edges = heapq.nsmallest(count, units, key=lambda e: (units[e], e not in self._on_route, e))
        return [self[edge] for edge in edges]

    def labels(self, edge: int) -> tuple[str, ...]:
        """What people call the edge's two ends."""
        graph = self._graph
        return graph.nodes.labels_of((graph.tails.item(edge), graph.heads.item(edge)))

    def street(self, edge: int) -> str:
        return self._graph.streets[edge] if self._graph.streets else ""

    def __len__(self) -> int:
        return self._graph.edge_count

    def __iter__(self) -> Iterator[Tolerance]:
        """Faster than row by row: names are looked up once, and equal numbers are shared."""
        graph, costs, units = self._graph, self._graph.costs[0], self._finite_units
        names = list(graph.nodes)
        value = lru_cache(2**16)(partial(Fraction, denominator=costs.scale))
        columns = zip(graph.tails.tolist(), graph.heads.tolist(), costs.units.tolist(), strict=True)
        for edge, (tail, head, cost) in enumerate(columns):
            limit = value(units[edge]) if edge in units else math.inf
            yield Tolerance(
                edge, names[tail], names[head], value(cost), edge in self._on_route, limit
            )

    @overload
    def __getitem__(self, index: int) -> Tolerance: ...

    @overload
    def __getitem__(self, index: slice) -> list[Tolerance]: ...

    def __getitem__(self, index: int | slice) -> Tolerance | list[Tolerance]:
        if isinstance(index, slice):
            return [self[edge] for edge in range(len(self))[index]]
        graph, edge = self._graph, range(len(self))[index]
        costs, units = graph.costs[0], self._finite_units.get(edge)
        return Tolerance(
            edge,
            graph.nodes[graph.tails.item(edge)],
            graph.nodes[graph.heads.item(edge)],
            costs[edge],
            edge in self._on_route,
            math.inf if units is None else Fraction(units, costs.scale),
        )


class TolerancesQuestion(FollowUp):
    option = "tolerances"

    def check(self, request: Request) -> None:
        reason = "a tolerance is how far one cost may move while the route stays shortest"
        refuse_beside(request, self.option, slack=reason)

    def answer(self, posed: Posed) -> dict[str, Tolerances]:
        from solver.search.tolerances import edge_tolerances
        from solver.search.turns import legal_arcs

        graph, pair, route = posed.request.graph, posed.request.pair, posed.problem.comparison.route
        assert pair is not None
        posed.control.emit(StageStarted("Finding each edge's tolerance"))
        trip, costs = legal_arcs(graph).trip(pair), ABSOLUTE.costs(graph)
        limits = edge_tolerances(trip, costs, route, posed.control)
        return {"tolerances": Tolerances(graph, route, limits)}
