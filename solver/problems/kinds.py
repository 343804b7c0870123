"""The kinds of problem, and what each of them takes. Every refusal of an option comes from here."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.interruptible import run_abandonable
from solver.methods.problem import Problem
from solver.problems.request import Request
from solver.uncertainty.models import Grouped

#: The options that every kind takes.
_ALWAYS = ("errors", "route", "require")


@dataclass(frozen=True, eq=False)
class Kind:
    #: As in ``Result.question.kind``.
    name: str
    #: What the kind is called, one of its solutions, the best one, and one that is not the best.
    title: str
    noun: str
    best: str
    beaten: str
    #: What a rival does when it wins.
    winning: str
    #: Finds or checks the route. It imports its package, which only its own runs need.
    pose: Callable[[Request, Control], Problem[Any]]
    #: Makes the graph that it works on, where that is not the caller's own.
    convert: Callable[[Graph], Graph] | None = None
    has_ends: bool = True
    #: Whether one cost is the best, so that a loss can be measured from it.
    has_one_cost: bool = True
    #: The options that it takes, or None for all.
    takes: tuple[str, ...] | None = None
    #: Why it takes no others, and for some of them a reason of their own.
    reason: str = ""
    reasons: Mapping[str, str] = field(default_factory=dict)

    def prepare(self, graph: Graph, control: Control | None = None) -> Graph:
        """The graph whose edges its results number."""
        if self.convert is None:
            return graph
        convert = partial(self.convert, graph)
        return convert() if control is None else run_abandonable(convert, control)

    def refusal(self, option: str) -> str | None:
        """The reason to refuse an option, such as ``at`` or ``method='parametric'``."""
        if self.takes is None or option in (*_ALWAYS, *self.takes):
            return None
        return self.reasons.get(option, None if "=" in option else self.reason)

    def check(self, options: Iterable[str]) -> None:
        for option in options:
            if reason := self.refusal(option):
                raise InputError(
                    f"`{option}` does not apply to {self.title}: {reason}. Leave it out.",
                    option.partition("=")[0],
                )


def _pose_path(request: Request, control: Control) -> Problem[Any]:
    from solver.problems.paths.problem import PathProblem

    if isinstance(request.errors, Grouped):
        from solver.problems.paths.groups import GroupedProblem

        return GroupedProblem(request, request.errors, control)
    return PathProblem(request, control)


def _pose_tour(request: Request, control: Control) -> Problem[Any]:
    from solver.problems.tours.posing import pose

    return pose(request, control)


def _fold(graph: Graph) -> Graph:
    from solver.problems.tours.symmetry import folded

    return folded(graph)


def _pose_criteria(request: Request, control: Control) -> Problem[Any]:
    from solver.problems.pareto.choice import pose

    return pose(request, control)


_NO_POTENTIALS = "node potentials prove only a path with one cost"
_NO_BEST = "it compares the route with the best cost, and here no one cost is best"

PATH = Kind("path", "one cost", "route", "shortest route", "not shortest", "take over", _pose_path)
TOUR = Kind(
    "tour",
    "tours",
    "tour",
    "best tour",
    "not optimal",
    "take over",
    _pose_tour,
    convert=_fold,
    has_ends=False,
    takes=("slack", "at"),
    reason="it takes many searches, and each would be a proof that a tour is optimal",
    reasons={"certificate": _NO_POTENTIALS},
)
CRITERIA = Kind(
    "criteria",
    "several criteria",
    "route",
    "Pareto-optimal route",
    "dominated",
    "dominate it",
    _pose_criteria,
    has_one_cost=False,
    takes=(),
    reason=_NO_BEST,
    reasons={
        "certificate": _NO_POTENTIALS,
        "groups": "each criterion would need groups of its own",
        "method='parametric'": _NO_BEST,
    },
)
KINDS = {kind.name: kind for kind in (PATH, TOUR, CRITERIA)}


def problem_kind(graph: Graph, *, tour: bool, has_end: bool) -> Kind:
    """A TSPLIB file means a tour, unless a source or a target asks for a path in it."""
    if tour and has_end:
        raise InputError(
            "A tour visits every node, so it has no `source` or `target`. Leave them out.", "tour"
        )
    if not tour and (has_end or graph.reading.format != "tsplib"):
        return PATH if len(graph.costs) == 1 else CRITERIA
    if len(graph.costs) > 1:
        raise InputError("A tour has one criterion. Give one `cost`, or leave out `tour`.", "cost")
    return TOUR
