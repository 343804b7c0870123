"""What the methods need of a problem. They know nothing else of paths or tours."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Generic, Protocol, TypeAlias, TypeVar

from solver.errors import StoppedError
from solver.numbers import Level, ratio
from solver.result import Point, Route, TradeOff
from solver.tolerances import Tolerances

if TYPE_CHECKING:
    from random import Random

    from solver.graph import Graph
    from solver.methods.nsga2.operators import Operators
    from solver.methods.nsga2.params import Nsga2Params

#: The edges of a route or tour, in order. Each route or tour has exactly one such form.
Solution: TypeAlias = tuple[int, ...]


class BeatenError(Exception):
    """A rival wins with no error at all, so the route was not optimal."""

    def __init__(self, rival: Solution) -> None:
        super().__init__(rival)
        self.rival = rival


class SearchStoppedError(StoppedError):
    """A search was stopped, but had found a solution that it could not yet prove cheapest."""

    def __init__(self, found: Solution) -> None:
        super().__init__(found)
        self.found = found


class Yardstick(Protocol):
    """Measures rivals against the route."""

    route: Solution
    cap: Level
    #: ``objectives`` gives f1 and f2 multiplied by these, which makes them integers.
    f1_scale: int
    f2_scale: int

    def objectives(self, rival: Solution) -> tuple[int, int]:
        """The scaled f1 and f2. The rival's ``catch_up`` is never below their ratio."""

    def catch_up(self, rival: Solution) -> Level:
        """The level past which the rival can win. Raises ``BeatenError`` if it wins as it is."""

    def ceiling(self) -> Fraction:
        """A level above every finite ``catch_up``."""


def point_of(yardstick: Yardstick, f1: int, f2: int) -> Point:
    """The true values of scaled objectives."""
    return Point(Fraction(f1, yardstick.f1_scale), Fraction(f2, yardstick.f2_scale))


def ratio_of(yardstick: Yardstick, f1: int, f2: int) -> Level:
    """The true f1/f2 of scaled objectives."""
    return ratio(f1 * yardstick.f2_scale, f2 * yardstick.f1_scale)


AnyYardstick = TypeVar("AnyYardstick", bound=Yardstick, covariant=True)


class Problem(ABC, Generic[AnyYardstick]):
    """One route in one graph, with the means to find its rivals. It serves one thread.

    Each kind of problem has a module with ``pose(request, control)``, which finds or checks the
    route and returns one of these. Any of its work may raise ``StoppedError``.
    """

    #: Whether the route is known to be optimal, and if not, a lower bound on the optimal cost.
    proved: bool = True
    cost_bound: Fraction | None = None
    pareto: tuple[TradeOff, ...] = ()
    pareto_complete: bool = True
    warnings: tuple[str, ...] = ()
    #: The methods that cannot run here for want of an optional package.
    unavailable: tuple[str, ...] = ()

    def __init__(self, graph: Graph, yardstick: AnyYardstick) -> None:
        self.graph = graph
        self.yardstick = yardstick

    @abstractmethod
    def cheapest(self, level: Fraction) -> Solution:
        """The cheapest solution in the worst case at ``level``; the route, unless one beats it."""

    def first_rival(self) -> Solution | None:
        """A good rival that takes no search. It beats a given route that is known to lose."""
        return None

    @abstractmethod
    def solutions(self) -> Iterator[Solution]:
        """Every solution once, the route too."""

    @abstractmethod
    def operators(self, params: Nsga2Params, rng: Random) -> Operators:
        """The means for NSGA-II to make and vary solutions."""

    @abstractmethod
    def nodes_of(self, solution: Solution) -> Sequence[int]:
        """The nodes that a solution visits, in order."""

    def tolerances(self) -> Tolerances:
        """Only asked of the kinds of problem that offer them."""
        raise NotImplementedError

    def with_route(self, route: Solution) -> Problem[AnyYardstick]:
        """The same problem about a cheaper route. Only asked where ``proved`` is false."""
        raise NotImplementedError

    def describe(self, solution: Solution) -> Route:
        return describe(self.graph, self.nodes_of(solution), solution)


def describe(graph: Graph, nodes: Sequence[int], solution: Solution) -> Route:
    """A solution as callers see it."""
    costs = tuple(column.total(solution) for column in graph.costs)
    return Route(graph.nodes.names_of(nodes), solution, costs)
