"""What one method found."""

from dataclasses import dataclass
from fractions import Fraction

from solver.core.numbers import Level
from solver.core.route import Route
from solver.methods.params import Nsga2Params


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
