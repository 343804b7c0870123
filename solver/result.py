"""What a run found. Every figure is a ``Fraction``, ``math.inf``, or None where it is unknown."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction

from solver.core.events import Event
from solver.core.numbers import Level, LevelLike, parse_level
from solver.core.route import Point, Route, TradeOff
from solver.methods.result import FrontPoint, MethodResult, Piece
from solver.questions.groups import GroupShift, SharedErrors
from solver.questions.rivals import Detour
from solver.questions.tolerances import Tolerance, Tolerances
from solver.questions.why_not import WhyNot
from solver.questions.worst_case import WorstCase
from solver.uncertainty.models import ErrorModel, error_model

#: ``solver`` exports these: a result, and every type inside it.
__all__ = [
    "Detour",
    "FrontPoint",
    "GroupShift",
    "Instance",
    "MethodFinished",
    "MethodResult",
    "Piece",
    "Point",
    "Question",
    "Result",
    "Route",
    "SharedErrors",
    "Tolerance",
    "Tolerances",
    "TradeOff",
    "WhyNot",
    "WorstCase",
]


@dataclass(frozen=True)
class Instance:
    """The graph that was asked about, and how it was read."""

    name: str
    nodes: int
    edges: int
    #: ``directed``, ``undirected`` or ``mixed``.
    direction: str
    format: str
    #: The notice that outputs made from this data must carry, as OpenStreetMap's do.
    credit: str = ""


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
    #: The column by which edges share their errors, if they do.
    groups: str | None = None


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
    #: What was chosen for the caller, such as the node that stands for a place.
    notes: tuple[str, ...] = ()
    #: For each edge of the route, in order, the least level of a detour round it.
    holds: tuple[Level, ...] | None = None
    #: The detours that set those, least level first.
    rivals: tuple[Detour, ...] | None = None
    why_not: WhyNot | None = None
    shared_errors: SharedErrors | None = None

    def meets(self, level: LevelLike) -> bool:
        """Whether the margin is proved to reach ``level``. An estimate never proves that."""
        wanted = parse_level(level, "require")
        known = self.radius if self.margin is None else self.margin
        return self.exact and known is not None and known >= wanted


@dataclass(frozen=True)
class MethodFinished(Event):
    """``result`` is the answer so far. The last of its methods has just ended."""

    method: str
    result: Result


def model_of(result: Result) -> ErrorModel:
    return error_model(result.question.errors, result.question.groups)
