"""What a run tells its ``on_event`` callback, in the thread that runs it."""

from dataclasses import dataclass
from fractions import Fraction

from solver.core.numbers import Level
from solver.core.route import Point, Route


@dataclass(frozen=True)
class Event:
    """Later versions may add kinds of event and fields; ignore those that you do not know."""


@dataclass(frozen=True)
class StageStarted(Event):
    """Slow work that is no step of a method has begun, such as compiling the search."""

    text: str


@dataclass(frozen=True)
class StageProgressed(Event):
    """Counted work, such as drawing costs, has done ``done`` of its ``total`` steps."""

    text: str
    done: int
    total: int


@dataclass(frozen=True)
class RouteFound(Event):
    """The route under study is known. If a cheaper tour turns up, the run starts over here."""

    route: Route
    cap: Level


@dataclass(frozen=True)
class MethodStarted(Event):
    method: str


@dataclass(frozen=True)
class SearchFinished(Event):
    """``method`` searched the worst case at ``level``. So far the margin is at most ``margin``."""

    method: str
    level: Level
    #: Whether some rival beats the route at that level.
    beaten: bool
    margin: Level


@dataclass(frozen=True)
class RoutesListed(Event):
    """``exhaustive`` has come this far."""

    count: int
    margin: Level


@dataclass(frozen=True)
class GenerationFinished(Event):
    """NSGA-II's state. Generation 0 is the first population."""

    generation: int
    generations: int
    #: The least f1/f2 seen so far, and where it lies.
    best_ratio: Level
    best: Point | None
    #: An upper bound.
    margin: Level
    #: The distinct points of the first front, by rising f2, and of the whole population.
    front: tuple[Point, ...]
    population: tuple[Point, ...]
    #: The distinct edges of the population over all its edges: 1 where no two rivals share one.
    diversity: Fraction
    mutation_rate: float
    #: The operator that lowered the best ratio in this generation, if one did.
    improved_by: str | None
