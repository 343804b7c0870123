"""The figures of links as callers see them."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, overload

from solver.core.numbers import Level
from solver.core.route import Route


class Link(NamedTuple):
    """One edge, and the traffic that it matters to."""

    #: Numbered from 0 in input order.
    edge: int
    source: Hashable
    target: Hashable
    cost: Fraction
    #: Of the pairs that have the edge on some shortest route.
    demand: Fraction
    #: The part of ``demand`` that has an equally short route without it. It is None on a cycle of
    #: zero costs, where ``demand`` counts only the pairs that need the edge.
    tied: Fraction | None
    #: The part of ``demand`` that has no route without it.
    cut_off: Fraction
    #: Demand times added cost when it is closed, over the pairs that still have a route.
    extra_cost: Fraction
    #: How far its cost may rise before any of ``demand`` moves. It may be ``math.inf``.
    rise: Level


class Flow(NamedTuple):
    """One pair's demand."""

    source: Hashable
    target: Hashable
    demand: Fraction
    #: Its way without the edge, from where it turns off to where it rejoins. None if it has no
    #: such way, or if the step is not among the 100 nearest to today's cost.
    detour: Route | None = None


class Step(NamedTuple):
    """The demand that needs an edge just below this cost of it, and has left it just above."""

    #: ``math.inf`` for the pairs that have no route without the edge.
    cost: Level
    demand: Fraction
    pairs: int
    #: A few of those pairs, largest first.
    largest: tuple[Flow, ...]


@dataclass(frozen=True)
class LinkSteps:
    """How one edge's traffic changes with its cost, from free to closed."""

    edge: int
    source: Hashable
    target: Hashable
    #: Today's.
    cost: Fraction
    #: Cheapest first.
    steps: tuple[Step, ...]
    #: Otherwise some steps are only lower bounds. That can happen under rules of the road, where a
    #: route takes the edge twice. ``cut_off`` and ``extra_cost`` are exact all the same.
    exact: bool = True
    #: The part of ``extra_cost`` that such steps leave out.
    hidden_cost: Fraction = Fraction(0)
    #: ``tied`` for an edge that costs 0 today, since there is no step at 0.
    tied_while_free: Fraction = Fraction(0)

    def demand_at(self, cost: Level) -> Fraction:
        """The demand that needs the edge if it costs this much."""
        return sum((step.demand for step in self.steps if step.cost > cost), Fraction(0))

    def nearest(self, count: int) -> range:
        """The places of so many steps round today's cost."""
        today = sum(step.cost < self.cost for step in self.steps)
        start = max(0, min(today - count // 2, len(self.steps) - count))
        return range(start, min(start + count, len(self.steps)))

    @property
    def tied(self) -> Fraction:
        """The demand whose step is at today's cost, so that any change moves it."""
        at_today = (step.demand for step in self.steps if step.cost == self.cost)
        return sum(at_today, self.tied_while_free)

    @property
    def cut_off(self) -> Fraction:
        return sum((step.demand for step in self.steps if step.cost == math.inf), Fraction(0))

    @property
    def extra_cost(self) -> Fraction:
        moved = (step for step in self.steps if self.cost < step.cost < math.inf)
        return sum(
            (step.demand * (Fraction(step.cost) - self.cost) for step in moved), self.hidden_cost
        )

    @property
    def safe_range(self) -> tuple[Fraction, Level] | None:
        """Nothing moves while the cost is strictly between these. None if some demand is tied."""
        if self.tied:
            return None
        below = [Fraction(step.cost) for step in self.steps if step.cost < self.cost]
        if below and not self.exact:
            # A step that is only a lower bound may lie anywhere up to today's cost.
            below = [self.cost]
        above = (step.cost for step in self.steps if step.cost > self.cost)
        return max(below, default=Fraction(0)), min(above, default=math.inf)


class Share(NamedTuple):
    """Some pairs, and their demand."""

    pairs: int = 0
    demand: Fraction = Fraction(0)


class DemandSummary(NamedTuple):
    """What became of the demand. Only ``routed`` counts in a link's figures."""

    routed: Share
    unreachable: Share
    #: With an end that is no node, and from a node to itself.
    unknown: Share
    same: Share


@dataclass(frozen=True, repr=False)
class LinksResult(Sequence[Link]):
    """What ``links`` found. It is also the sequence of its ``links``."""

    #: Each edge in input order, unless one ``link`` was asked for.
    links: tuple[Link, ...]
    link: LinkSteps | None
    demand: DemandSummary
    warnings: tuple[str, ...]
    #: The edges whose ``rise`` is only a lower bound, since a legal route takes them twice.
    bounded: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.links)

    def __iter__(self) -> Iterator[Link]:
        return iter(self.links)

    @overload
    def __getitem__(self, index: int) -> Link: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Link]: ...
    def __getitem__(self, index: int | slice) -> Link | Sequence[Link]:
        return self.links[index]

    def __repr__(self) -> str:
        link = self.link
        what = f"{len(link.steps)} steps of edge {link.edge}" if link else f"{len(self)} links"
        return f"<LinksResult: {what}, {self.demand.routed.pairs} pairs with a route>"
