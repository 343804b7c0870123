"""What a run found. Every figure is a ``Fraction``, ``math.inf``, or None where it is unknown."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from solver.numbers import Level, LevelLike, parse_level
from solver.tolerances import Tolerances

if TYPE_CHECKING:
    from solver.methods.nsga2.params import Nsga2Params


@dataclass(frozen=True)
class Route:
    """A route, a rival or a tour. A tour ends at the node where it starts."""

    nodes: tuple[Hashable, ...]
    #: Numbered from 0 in input order. They tell parallel edges apart.
    edges: tuple[int, ...]
    #: One total for each criterion.
    costs: tuple[Fraction, ...]

    @property
    def cost(self) -> Fraction:
        """The total in the first, and usually only, criterion."""
        return self.costs[0]


class Point(NamedTuple):
    """A rival's extra cost, and the uncertainty of the edges where it differs from the route."""

    f1: Fraction
    f2: Fraction


@dataclass(frozen=True)
class FrontPoint:
    """A rival that no other beats in both objectives."""

    f1: Fraction
    f2: Fraction
    rival: Route


@dataclass(frozen=True)
class Piece:
    """From ``start`` to ``end``, v(ρ) is ``intercept + slope·ρ``, which ``route`` attains."""

    start: Fraction
    end: Level
    intercept: Fraction
    slope: Fraction
    route: Route


@dataclass(frozen=True)
class MethodResult:
    """One method's answer. Unless ``exact`` is true, its radius and margin are upper bounds."""

    name: str
    radius: Level | None
    margin: Level | None
    rival: Route | None
    exact: bool
    stopped: bool = False
    seconds: float = 0.0
    #: ``exact`` and ``parametric``: how many searches it made.
    searches: int | None = None
    #: ``parametric``: v(ρ) from 0 to the cap.
    pieces: tuple[Piece, ...] = ()
    #: ``exhaustive``: how many routes it listed, the route itself included.
    routes: int | None = None
    #: ``exhaustive`` and ``nsga2``: the least f1/f2, which is the paper's formula (6).
    best_ratio: Level | None = None
    #: ``exhaustive`` and ``nsga2``: by rising f2.
    front: tuple[FrontPoint, ...] = ()
    #: ``nsga2``: its parameters, with the seed and the population that it used.
    params: Nsga2Params | None = None
    #: ``nsga2``: how many generations it finished.
    generations: int | None = None
    #: ``nsga2`` beside an exact method: its radius less the true one, and that over the cap.
    error: Level | None = None
    normalized_error: Level | None = None
    #: ``nsga2`` beside an exact method: its margin less the true one.
    margin_error: Level | None = None


@dataclass(frozen=True)
class WorstCase:
    """At error ``level`` the route may cost ``loss`` more than ``rival``, and never more."""

    level: Fraction
    loss: Fraction
    rival: Route | None


@dataclass(frozen=True)
class TradeOff:
    """A Pareto-optimal route under several criteria. Unless ``exact``, its margin is a bound."""

    route: Route
    margin: Level | None
    rival: Route | None
    exact: bool


@dataclass(frozen=True)
class Instance:
    """The graph that was asked about, and how it was read."""

    name: str
    nodes: int
    edges: int
    #: ``directed``, ``undirected`` or ``mixed``.
    direction: str
    format: str


@dataclass(frozen=True)
class Question:
    """What was asked."""

    #: ``path``, ``tour``, or ``criteria`` for a path with several costs.
    kind: str
    source: Hashable | None
    target: Hashable | None
    costs: tuple[str, ...]
    errors: str
    slack: Fraction


@dataclass(frozen=True)
class Result:
    """The answer, taken from the best method that ran.

    Where ``exact`` is false, ``radius`` and ``margin`` are only upper bounds.
    """

    instance: Instance
    question: Question
    route: Route
    radius: Level | None
    cap: Level
    margin: Level | None
    #: The rival that takes over just past the margin.
    rival: Route | None
    exact: bool
    methods: tuple[MethodResult, ...]
    #: Whether the route is proved optimal. Only a tour, or a stopped run, may lack the proof.
    proved: bool = True
    #: Without that proof: a cost that no solution goes below, if one is known.
    cost_bound: Fraction | None = None
    #: Whether the run was cut short.
    stopped: bool = False
    worst_case: WorstCase | None = None
    #: One for each edge, in edge order.
    tolerances: Tolerances | None = None
    #: With several criteria and no given route. ``route`` is then the most stable of them.
    pareto: tuple[TradeOff, ...] = ()
    #: False where a limit cut that list short.
    pareto_complete: bool = True
    warnings: tuple[str, ...] = ()

    def meets(self, level: LevelLike) -> bool:
        """Whether the margin is proved to reach ``level``. An estimate never proves that."""
        wanted = parse_level(level, "require")
        known = self.radius if self.margin is None else self.margin
        return self.exact and known is not None and known >= wanted
