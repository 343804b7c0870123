"""What the methods need of a problem. They know nothing else of paths or tours."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random
from typing import Generic, Protocol, TypeVar

from solver.core.errors import StoppedError
from solver.core.graph import Graph
from solver.core.numbers import Level, ratio
from solver.core.route import Point, Route, Solution, TradeOff, describe
from solver.methods.operators import Operators
from solver.methods.params import Nsga2Params


class SearchStoppedError(StoppedError):
    """A search was stopped, but had found a solution that it could not yet prove cheapest."""

    def __init__(self, found: Solution) -> None:
        super().__init__(found)
        self.found = found


class Comparison(Protocol):
    """Measures rivals against the route."""

    route: Solution
    cap: Level
    #: ``objectives`` gives f1 and f2 multiplied by these, which makes them integers.
    f1_scale: int
    f2_scale: int

    def objectives(self, rival: Solution) -> tuple[int, int]:
        """The scaled f1 and f2. The rival's ``break_even`` is never below their ratio."""

    def break_even(self, rival: Solution) -> Level:
        """The level past which the rival can win. Raises ``BeatenError`` if it wins as it is."""

    def ceiling(self) -> Fraction:
        """A level above every finite ``break_even``."""


def point_of(comparison: Comparison, f1: int, f2: int) -> Point:
    """The true values of scaled objectives."""
    return Point(Fraction(f1, comparison.f1_scale), Fraction(f2, comparison.f2_scale))


def ratio_of(comparison: Comparison, f1: int, f2: int) -> Level:
    """The true f1/f2 of scaled objectives."""
    return ratio(f1 * comparison.f2_scale, f2 * comparison.f1_scale)


AnyComparison = TypeVar("AnyComparison", bound=Comparison, covariant=True)


class Problem(ABC, Generic[AnyComparison]):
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

    def __init__(self, graph: Graph, comparison: AnyComparison) -> None:
        self.graph = graph
        self.comparison = comparison

    @abstractmethod
    def cheapest(self, level: Fraction) -> Solution:
        """The cheapest solution in the worst case at ``level``; the route, unless one beats it."""

    def winner(self, level: Fraction) -> Solution:
        """Any solution that beats the route at ``level``, where one may be easier to find."""
        return self.cheapest(level)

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

    def with_route(self, route: Solution) -> "Problem[AnyComparison]":
        """The same problem about a cheaper route. Only asked where ``proved`` is false."""
        raise NotImplementedError

    def describe(self, solution: Solution) -> Route:
        return describe(self.graph, self.nodes_of(solution), solution)
