"""The definitions, worked out by listing every route. It shares no code with the solver."""

import math
from dataclasses import dataclass
from fractions import Fraction
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from solver.core.column import Column
from solver.core.graph import Graph, Reading
from solver.core.nodes import Nodes


class Edge(NamedTuple):
    tail: int
    head: int
    cost: Fraction
    two_way: bool = False
    sigma: Fraction = Fraction(1)
    toll: Fraction = Fraction(0)


@dataclass(frozen=True)
class Network:
    """Nodes are 0 to ``size - 1``. Routes run from the first to the last."""

    size: int
    edges: tuple[Edge, ...]
    zones: frozenset[int] = frozenset()

    def graph(self, costs=("cost",)):
        def column(name):
            return Column.of_fractions(name, [Fraction(getattr(e, name)) for e in self.edges])

        return Graph(
            "network",
            Nodes(range(self.size)),
            np.array([edge.tail for edge in self.edges], dtype=np.int32),
            np.array([edge.head for edge in self.edges], dtype=np.int32),
            np.array([edge.two_way for edge in self.edges], dtype=bool),
            tuple(map(column, costs)),
            Reading("test"),
            ends_only=self.zones,
            default_pair=(0, self.size - 1),
            attributes=SimpleNamespace(numbers=lambda names, _: list(map(column, names))),
        )

    def routes(self, visited=(0,), taken=()):
        """Every simple route, as a tuple of edge numbers."""
        node = visited[-1]
        if node == self.size - 1:
            return [taken]
        if node in self.zones and taken:
            return []
        found = []
        for number, edge in enumerate(self.edges):
            ends = {edge.head: edge.tail} if edge.two_way else {}
            following = (ends | {edge.tail: edge.head}).get(node)
            if following is not None and following not in visited:
                found += self.routes((*visited, following), (*taken, number))
        return found

    def nodes_of(self, route, source=0):
        nodes = [source]
        for edge in map(self.edges.__getitem__, route):
            nodes.append(edge.head if edge.tail == nodes[-1] else edge.tail)
        return tuple(nodes)

    def costs(self, name="cost"):
        return [getattr(edge, name) for edge in self.edges]

    def uncertainties(self, errors, name="cost"):
        if errors == "absolute":
            return [Fraction(1)] * len(self.edges)
        return self.costs(name if errors == "relative" else errors)


def total(values, route):
    return sum((values[edge] for edge in route), Fraction(0))


def cap(costs, uncertainties):
    return min((c / u for c, u in zip(costs, uncertainties, strict=True) if u), default=math.inf)


def objectives(costs, uncertainties, route, rival):
    return total(costs, rival) - total(costs, route), total(uncertainties, {*route} ^ {*rival})


def lead(costs, uncertainties, route, rival, level, slack=0):
    """The least that ``(1 + slack)·rival - route`` can be, choosing each cost on its own."""
    least = Fraction(0)
    for edge in {*route, *rival}:
        factor = (1 + slack) * (edge in rival) - (edge in route)
        spread = level * uncertainties[edge]
        least += min(factor * max(0, costs[edge] - spread), factor * (costs[edge] + spread))
    return least


def break_even(costs, uncertainties, route, rival, slack=0):
    """The last level at which ``lead`` is not negative, by walking its corners."""
    corners = sorted(
        {Fraction(0), *(costs[e] / uncertainties[e] for e in rival if uncertainties[e])}
    )
    for start, end in zip(corners, [*corners[1:], None], strict=True):
        probe = start + 1 if end is None else end
        high, low = (lead(costs, uncertainties, route, rival, at, slack) for at in (start, probe))
        if low < 0 or (end is None and low < high):
            return start + (probe - start) * high / (high - low)
    return math.inf


def margin(costs, uncertainties, route, routes, slack=0):
    levels = (break_even(costs, uncertainties, route, r, slack) for r in routes if r != route)
    return min(levels, default=math.inf)
