"""What a run found. Every figure is a ``Fraction``, ``math.inf``, or None where it is unknown."""

from collections.abc import Hashable
from dataclasses import dataclass, field, fields
from fractions import Fraction

from solver.core.events import Event
from solver.core.graph import Graph
from solver.core.numbers import Level, LevelLike, parse_level
from solver.core.route import Point, Route, TradeOff
from solver.core.text import decimal_text
from solver.methods.result import FrontPoint, MethodResult, Piece
from solver.problems.kinds import KINDS
from solver.questions.advice import Advice, Alternative, WeakSpot
from solver.questions.groups import GroupShift, SharedErrors
from solver.questions.odds import Better, EdgeOdds, Odds, RouteOdds
from solver.questions.rivals import Detour
from solver.questions.tolerances import Tolerance, Tolerances
from solver.questions.why_not import WhyNot
from solver.questions.worst_case import WorstCase
from solver.uncertainty.models import ErrorModel, error_model

#: ``solver`` exports these: a result, and every type inside it.
__all__ = [
    "Advice",
    "Alternative",
    "AnswerUpdated",
    "Better",
    "Detour",
    "EdgeOdds",
    "FrontPoint",
    "GroupShift",
    "Instance",
    "MethodFinished",
    "MethodResult",
    "Odds",
    "Piece",
    "Point",
    "Question",
    "Result",
    "Route",
    "RouteOdds",
    "SharedErrors",
    "Tolerance",
    "Tolerances",
    "TradeOff",
    "WeakSpot",
    "WhyNot",
    "WorstCase",
]


_NODES_SHOWN = 8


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
    #: What each cost counts, such as ``s`` or ``km``, or "" where the network does not say.
    units: tuple[str, ...] = ()
    #: The places by way of which ``advise`` was asked why not.
    via: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False)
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
    odds: Odds | None = None
    #: The places in ``holds`` with no way round at all. Any other infinite hold has one that
    #: cannot win.
    unavoidable: tuple[int, ...] = ()
    #: The places in ``holds`` that are only lower bounds. That can happen under rules of the road,
    #: where the way round takes one of the route's edges in another way.
    bounded_holds: tuple[int, ...] = ()
    #: From ``advise``.
    advice: Advice | None = None
    #: Internal: the graph that ``advise`` searched, and this result in its numbers, for maps.
    searched: tuple[Graph, "Result"] | None = field(default=None, compare=False, repr=False)

    def __repr__(self) -> str:
        """The main figures, and the names of the fields that hold further answers."""
        margin = _level_text(self, self.margin)
        lines = {
            KINDS[self.question.kind].noun: _route_text(self.route),
            "margin": margin if self.exact or self.margin is None else f"at most {margin}",
            "radius": _level_text(self, self.radius) * (self.radius != self.margin),
            "rival": _route_text(self.rival) if self.rival else "",
            "also": ", ".join(
                item.name
                for item in fields(self)
                if item.repr
                and item.default in (None, ())
                and getattr(self, item.name) not in (None, ())
            ),
        }
        return "\n".join(f"{name:<8}{text}" for name, text in lines.items() if text)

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


@dataclass(frozen=True)
class AnswerUpdated(Event):
    """``result`` is the answer so far, while a further question or a proof is still to come."""

    result: Result


def model_of(result: Result) -> ErrorModel:
    return error_model(result.question.errors, result.question.groups)


def _level_text(result: Result, level: Level | None) -> str:
    if not isinstance(level, Fraction):
        return "unknown" if level is None else "infinite"
    percent = model_of(result).in_percent
    text = decimal_text(100 * level if percent else level, 4) + "%" * percent
    return text if level.denominator == 1 else f"{text} ({level})"


def _route_text(route: Route) -> str:
    names = list(map(str, route.labels or route.nodes))
    if len(names) > _NODES_SHOWN:
        names[3:-3] = [f"… {len(names) - 6} more …"]
    costs = ", ".join(decimal_text(cost, 12) for cost in route.costs)
    return f"{' → '.join(names)}, at cost {costs}"
