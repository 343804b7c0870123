"""The one entry point, and the checks on what it is asked."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Any

from solver.analysis import analyse
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError
from solver.core.events import Event
from solver.core.graph import Graph
from solver.core.numbers import LevelLike, parse_level
from solver.core.route import Route
from solver.formats.in_memory import Weight, as_graph
from solver.methods.choice import check_methods
from solver.methods.params import Nsga2Params
from solver.problems.kinds import problem_kind
from solver.problems.paths.endpoints import Ends, find_ends, other_ends, too_far_to_move
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, refuse_beside
from solver.questions.groups import GroupsQuestion
from solver.questions.odds import OddsQuestion, ScenariosQuestion
from solver.questions.rivals import RivalsQuestion
from solver.questions.tolerances import TolerancesQuestion
from solver.questions.why_not import WhyNotQuestion
from solver.questions.worst_case import WorstCaseQuestion
from solver.result import Result
from solver.uncertainty.models import error_model

if TYPE_CHECKING:
    import networkx as nx

_DEFAULT_PARAMS = Nsga2Params()
#: A fresh seed is short enough to type again.
_FRESH_SEEDS = 1_000_000


def stability_radius(
    graph: Graph | nx.Graph[Any],
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    weight: Weight = None,
    errors: str | None = None,
    groups: str | None = None,
    route: Route | Sequence[Hashable] | None = None,
    tour: bool = False,
    slack: LevelLike | None = None,
    at: LevelLike | None = None,
    tolerances: bool = False,
    rivals: int | None = None,
    why_not: bool = False,
    odds: LevelLike | None = None,
    draws: int = 2000,
    distribution: str = "uniform",
    scenarios: str | Sequence[str] | None = None,
    seed: int | None = None,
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
        Node names or labels. On a map, also a street, a crossing as ``"A & B"``, an address, a
        named place or ``"LAT,LON"``. A given route, a sample or a matrix supplies those left out.
    weight
        For a NetworkX graph, the cost of an edge, as in ``from_networkx``.
    errors
        ``"absolute"`` (the default), ``"relative"``, or the column that holds each edge's
        uncertainty.
    groups
        A column of text. Edges with the same text there share one relative error.
    route
        Your own route to analyse: its nodes, or a ``Route`` from an earlier result.
    tour
        Ask about the optimal tour through all nodes. A TSPLIB file implies it.
    slack
        Let the route cost this share more than the best, as in ``"5%"``.
    at
        Also find ``Result.worst_case`` at this level.
    tolerances
        Also find ``Result.tolerances``: how far each cost alone may move.
    rivals
        Also find ``Result.holds``, and up to this many ``Result.rivals``.
    why_not
        Analyse the shortest route, and say in ``Result.why_not`` why ``route`` is not that one.
    odds, draws, distribution
        Also estimate ``Result.odds`` from ``draws`` sets of costs, with random errors of this
        level. They are ``"uniform"``, ``"normal"`` or ``"lognormal"``.
    scenarios
        Instead count ``Result.odds`` over observed costs: columns, or patterns such as ``"day_*"``.
    seed
        Repeats the draws, and NSGA-II unless ``nsga2`` has its own. By default a fresh one.
    method
        ``"exact"``, ``"parametric"``, ``"exhaustive"`` or ``"nsga2"``, or several of them.
    nsga2
        The parameters of NSGA-II. By default the paper's.
    time_limit, stop
        End after so many seconds, or once ``stop()`` is true, with the bounds found so far.
    on_event
        Called with each ``Event`` of the run, in the calling thread.

    Returns
    -------
    Result
        The ``route``, its ``margin``, the ``rival`` that takes over past that, and the answer to
        each further question. Figures are exact fractions, unless they are marked as estimates.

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

    Notes
    -----
    At error level ρ, an edge of cost c and uncertainty u may cost anything from max(0, c - ρ·u) to
    c + ρ·u. The margin is the largest ρ at which no other route can be strictly cheaper. The radius
    of [1]_ is the smaller of that and the cap, the least c/u. A float counts as the decimal that
    it prints as, so 0.1 + 0.2 ties with 0.3.

    A NetworkX graph is converted at every call. To ask many questions, convert it once with
    ``from_networkx``.

    References
    ----------
    .. [1] O. Karelkina, Y. Nikulin and M. M. Mäkelä, "An adaptation of NSGA-II to the stability
       radius calculation for shortest path problem", TUCS Technical Report 1017, 2011.

    Examples
    --------
    >>> import networkx as nx
    >>> import solver
    >>> roads = nx.DiGraph()
    >>> roads.add_weighted_edges_from([("a", "b", 2), ("b", "c", 2), ("a", "c", 5)])
    >>> result = solver.stability_radius(roads, "a", "c")
    >>> result.route.nodes, result.rival.nodes, result.margin
    (('a', 'b', 'c'), ('a', 'c'), Fraction(1, 3))
    >>> print(solver.stability_radius(roads, "a", "c", errors="relative"))
    route   a → b → c, at cost 4
    margin  11.11% (1/9)
    rival   a → c, at cost 5
    """
    control = Control(on_event, stop, time_limit)
    graph = as_graph(graph, weight, scenarios)
    params = _params(nsga2, seed)
    follow_ups: list[FollowUp] = []
    if groups is not None:
        follow_ups.append(GroupsQuestion())
    if why_not:
        follow_ups.append(WhyNotQuestion(route))
    if rivals is not None:
        follow_ups.append(RivalsQuestion(rivals))
    if odds is not None:
        params = _seeded(params)
        follow_ups.append(
            OddsQuestion(odds, draws, distribution, params.seed if seed is None else seed)
        )
    if scenarios is not None:
        follow_ups.append(ScenariosQuestion(scenarios))
    if at is not None:
        follow_ups.append(WorstCaseQuestion(at))
    if tolerances:
        follow_ups.append(TolerancesQuestion())
    kind = problem_kind(graph, tour=tour, has_end=source is not None or target is not None)
    ends = find_ends(graph, source, target, route) if kind.has_ends else None
    request = Request(
        kind.prepare(graph, control),
        errors=error_model(errors, groups),
        route=None if why_not else route,
        slack=parse_level(0 if slack is None else slack, "slack"),
        follow_ups=tuple(question.option for question in follow_ups),
        methods=check_methods(method),
        nsga2=params,
    )
    kind.check(request.options())
    if odds is not None:
        refuse_beside(request, "odds", scenarios="the one draws costs, and the other observes them")
    for question in follow_ups:
        question.check(request)
    if ends is None:
        return analyse(request, control, kind, follow_ups)

    def between(ends: Ends) -> Result:
        asked = replace(request, pair=ends.pair, notes=ends.notes, warnings=ends.warnings)
        return analyse(asked, control, kind, follow_ups)

    try:
        return between(ends)
    except NoRouteError as fault:
        for others in other_ends(graph, ends):
            with suppress(NoRouteError):
                return between(others)
        raise NoRouteError(" ".join([str(fault), *too_far_to_move(graph, ends)])) from None


def _params(nsga2: Nsga2Params | None, seed: int | None) -> Nsga2Params:
    params = _DEFAULT_PARAMS if nsga2 is None else nsga2
    if not isinstance(params, Nsga2Params):
        raise InputError(f"`nsga2` takes Nsga2Params, not a {type(params).__name__}.", "nsga2")
    return params if seed is None or params.seed is not None else replace(params, seed=seed)


def _seeded(params: Nsga2Params) -> Nsga2Params:
    """One fresh seed for NSGA-II and the odds, so that the one reported repeats both."""
    return replace(params, seed=Random().randrange(_FRESH_SEEDS)) if params.seed is None else params
