"""The one entry point, and the checks on what it is asked."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any

from solver.analysis import analyse
from solver.core.control import Control
from solver.core.events import Event
from solver.core.graph import Graph
from solver.core.numbers import LevelLike, parse_level
from solver.core.route import Route
from solver.formats import as_graph
from solver.methods.choice import check_methods
from solver.methods.params import Nsga2Params
from solver.problems.kinds import problem_kind
from solver.problems.paths.endpoints import find_ends
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp
from solver.questions.groups import GroupsQuestion
from solver.questions.rivals import RivalsQuestion
from solver.questions.tolerances import TolerancesQuestion
from solver.questions.why_not import WhyNotQuestion
from solver.questions.worst_case import WorstCaseQuestion
from solver.result import Result
from solver.uncertainty.models import error_model

if TYPE_CHECKING:
    import networkx as nx

_DEFAULT_PARAMS = Nsga2Params()


def stability_radius(
    graph: Graph | nx.Graph[Any],
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    weight: str | Sequence[str] | None = None,
    errors: str | None = None,
    groups: str | None = None,
    route: Route | Sequence[Hashable] | None = None,
    tour: bool = False,
    slack: LevelLike | None = None,
    at: LevelLike | None = None,
    tolerances: bool = False,
    rivals: int | None = None,
    why_not: bool = False,
    method: str | Sequence[str] = "exact",
    nsga2: Nsga2Params | None = None,
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
    on_event: Callable[[Event], object] | None = None,
) -> Result:
    """Find the shortest route, and how wrong the costs may be before another route wins.

    Parameters
    ----------
    graph
        From ``load``, or any NetworkX graph. Costs must not be negative.
    source, target
        Node names. A given route, a sample or a matrix supplies those left out.
    weight
        For a NetworkX graph, the edge attribute that holds the cost (``"weight"``), or several.
    errors
        ``"absolute"``, ``"relative"``, or the column that holds each edge's uncertainty.
    route
        Your own route to analyse: its nodes, or a ``Route`` from an earlier result.
    tour
        Ask about the optimal tour through all nodes. A TSPLIB file implies it.
    slack
        Let the route cost this share more than the best, as in ``"5%"``.
    at
        Also find ``Result.worst_case`` at this level.
    tolerances
        Also find ``Result.tolerances``.
    method
        ``"exact"``, ``"parametric"``, ``"exhaustive"`` or ``"nsga2"``, or several of them.
    time_limit, stop
        End after so many seconds, or once ``stop()`` is true, with the bounds found so far.
    on_event
        Called with each ``Event`` of the run.

    Raises
    ------
    InputError
        The graph or an argument cannot be used.
    NoRouteError
        The target cannot be reached, or there is no tour.
    NotOptimalError
        The given route is not optimal.
    StoppedError
        The run ended before it had found a route.

    Examples
    --------
    >>> import networkx as nx
    >>> roads = nx.DiGraph()
    >>> roads.add_weighted_edges_from([("a", "b", 2), ("b", "c", 2), ("a", "c", 5)])
    >>> result = stability_radius(roads, "a", "c")
    >>> result.route.nodes, result.rival.nodes, result.margin
    (('a', 'b', 'c'), ('a', 'c'), Fraction(1, 3))
    """
    control = Control(on_event, stop, time_limit)
    graph = as_graph(graph, weight)
    follow_ups: list[FollowUp] = []
    if groups is not None:
        follow_ups.append(GroupsQuestion())
    if why_not:
        follow_ups.append(WhyNotQuestion(route))
    if rivals is not None:
        follow_ups.append(RivalsQuestion(rivals))
    if at is not None:
        follow_ups.append(WorstCaseQuestion(at))
    if tolerances:
        follow_ups.append(TolerancesQuestion())
    kind = problem_kind(graph, tour=tour, has_end=source is not None or target is not None)
    ends = find_ends(graph, source, target, route) if kind.has_ends else None
    request = Request(
        kind.prepare(graph),
        pair=ends and ends.pair,
        errors=error_model(errors, groups),
        route=None if why_not else route,
        slack=parse_level(0 if slack is None else slack, "slack"),
        follow_ups=tuple(question.option for question in follow_ups),
        methods=check_methods(method),
        nsga2=nsga2 or _DEFAULT_PARAMS,
        notes=ends.notes if ends else (),
        warnings=ends.warnings if ends else (),
    )
    kind.check(request.options())
    for question in follow_ups:
        question.check(request)
    return analyse(request, control, kind, follow_ups)
