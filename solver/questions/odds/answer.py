"""The odds of a route. These figures are floats, though every comparison behind them is exact."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from solver.core.route import Route

#: The normal distribution's 97.5th percentile.
_Z = 1.959963984540054


@dataclass(frozen=True)
class RouteOdds:
    """How one route fared. Its loss in a set of costs is its cost less the best."""

    route: Route
    #: How many sets of costs were tried.
    draws: int
    #: In how many it was a shortest route, or with a slack within that of one. A tie counts.
    wins: int
    chance: float
    #: The 95% interval of the chance. None for scenarios, which are counted and not sampled.
    interval: tuple[float, float] | None
    mean_loss: float
    #: The least loss that at least 95% of the sets stay within.
    p95_loss: float
    max_loss: float


class EdgeOdds(NamedTuple):
    """How often an edge lay on the best route."""

    edge: int
    source: Hashable
    target: Hashable
    chance: float
    #: What people call its two ends, where the network has labels, and its street.
    labels: tuple[str, ...] = ()
    street: str = ""


class Better(NamedTuple):
    """The route with the least of a ``figure``, where that is below the route's own."""

    figure: Literal["mean_loss", "p95_loss"]
    #: Its place in ``Odds.routes``.
    place: int
    #: False where the luck of the draws could explain the difference.
    clear: bool


@dataclass(frozen=True)
class Odds(RouteOdds):
    """The route's own figures, and those of the routes and edges that win."""

    #: The most frequent winners, most wins first, and then any other that ``better`` names.
    routes: tuple[RouteOdds, ...]
    #: Those that were ever on the best route, in edge order. A tie goes to the route under study.
    edges: tuple[EdgeOdds, ...]
    better: tuple[Better, ...]
    #: How many sets of costs were asked for. After a stop, ``draws`` is less.
    planned: int
    #: How the costs were drawn. All None for scenarios.
    level: Fraction | None = None
    distribution: str | None = None
    seed: int | None = None
    #: The columns that held the scenarios.
    scenarios: tuple[str, ...] = ()
    #: What the route itself costs at most, in 95% of the sets.
    p95_cost: float = 0.0

    @property
    def estimate(self) -> bool:
        """Whether the figures come from random draws."""
        return self.interval is not None


def wilson_interval(rate: float, count: int) -> tuple[float, float]:
    """The 95% score interval of a rate seen in ``count`` independent trials.

    >>> [round(end, 3) for end in wilson_interval(0.7, 10)]
    [0.397, 0.892]
    """
    pull = _Z**2 / count
    middle = (rate + pull / 2) / (1 + pull)
    reach = math.sqrt(pull * rate * (1 - rate) + pull**2 / 4) / (1 + pull)
    return (middle - reach if rate > 0 else 0.0), (middle + reach if rate < 1 else 1.0)
