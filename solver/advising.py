"""``advise``: a run with the defaults that suit a real network, and a verdict."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from typing import TYPE_CHECKING, Any

from solver.analysis import analyse
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError
from solver.core.events import Event, RouteFound, StageStarted
from solver.core.graph import Graph
from solver.core.numbers import LevelLike
from solver.core.route import NotOptimalError, Route
from solver.formats.in_memory import Weight, as_graph
from solver.problems.kinds import PATH, problem_kind
from solver.problems.paths.endpoints import find_ends, no_route
from solver.problems.request import Request
from solver.questions.advice import AdviceQuestion
from solver.questions.follow_up import FollowUp, Posed
from solver.questions.groups import GroupsQuestion
from solver.questions.odds import EdgeOdds, OddsQuestion, ScenariosQuestion
from solver.questions.rivals import RivalsQuestion
from solver.questions.why_not import WhyNotQuestion
from solver.questions.worst_case import WorstCaseQuestion
from solver.result import AnswerUpdated, MethodFinished, Result, model_of
from solver.search.between import RouteSearch
from solver.uncertainty.models import RELATIVE, error_model

if TYPE_CHECKING:
    import networkx as nx

    from solver.problems.paths.stops import Stops

DEFAULT_LEVEL, DEFAULT_RIVALS, DEFAULT_SEED = "20%", 5, 1
_ABSOLUTE_LEVEL = (
    "With absolute errors, the default level is only 0.2 in the cost's own unit. Give `odds` as "
    "the amount by which each road may be off."
)


def advise(
    graph: Graph | nx.Graph[Any],
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    weight: Weight = None,
    via: Hashable | Sequence[Hashable] | None = None,
    route: Route | Sequence[Hashable] | None = None,
    errors: str | None = None,
    groups: str | None = None,
    odds: LevelLike | None = None,
    draws: int | None = None,
    distribution: str = "uniform",
    scenarios: str | Sequence[str] | None = None,
    rivals: int = DEFAULT_RIVALS,
    at: LevelLike | None = None,
    seed: int = DEFAULT_SEED,
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
    on_event: Callable[[Event], object] | None = None,
) -> Result:
    """Find the best route, and say whether to keep it if the costs are somewhat wrong.

    Arguments that are not listed here are as in ``stability_radius``.

    Parameters
    ----------
    source, target
        Nodes or places. A position, an address or a named place is taken to the nearest point of
        the nearest road, which may lie part-way along an edge.
    via
        A place, or a list of places. ``Result.why_not`` is then for the best route by way of them.
    route
        Your own route. If it is not a shortest one, ``Result.why_not`` says why.
    errors, odds
        The errors, by default relative ones, and their level, by default 20%.
    draws
        By default 2,000, and fewer where a great many roads may be used.

    Returns
    -------
    Result
        With ``advice``, ``odds``, ``rivals`` and ``holds``. An end that lies part-way along an edge
        is a node named by its position, and the route's cost has only the part that it uses.

    Raises
    ------
    InputError, NoRouteError, StoppedError
        As ``stability_radius`` does. A tour or several costs are refused.

    Notes
    -----
    The margin and the rivals let each edge err alone, which is the worst case. In the draws each
    road has one error, so no figure depends on how finely its street was cut into edges.

    Examples
    --------
    >>> import networkx as nx
    >>> import solver
    >>> roads = nx.Graph()
    >>> roads.add_weighted_edges_from([("a", "b", 50), ("b", "c", 50), ("a", "c", 105)])
    >>> advice = solver.advise(roads, "a", "c").advice
    >>> advice.verdict, advice.alternatives[0].extra_cost
    ('check', Fraction(5, 1))
    >>> solver.advise(roads, "a", "c", odds="2%").advice.verdict
    'safe'
    """
    control = Control(on_event and _without_routes(on_event), stop, time_limit)
    graph = as_graph(graph, weight, scenarios)
    has_end = source is not None or target is not None
    if (kind := problem_kind(graph, tour=False, has_end=has_end)) is not PATH:
        raise InputError(
            f"Advice is for one route with one cost, and not for {kind.title}. Ask about those "
            "with stabrad run, or in Python with stability_radius."
        )
    vias = [] if via is None else list(via) if isinstance(via, list | tuple) else [via]
    if vias and route is not None:
        raise InputError("`via` and `route` both give a route of your own. Give only one.", "via")
    questions: list[FollowUp] = [RivalsQuestion(rivals) if groups is None else GroupsQuestion()]
    if scenarios is not None:
        questions.append(ScenariosQuestion(scenarios))
        if odds is not None:
            raise InputError(
                "`odds` draws costs, and `scenarios` observes them. Give only one.", "odds"
            )
    else:
        level = DEFAULT_LEVEL if odds is None else odds
        questions.append(OddsQuestion(level, draws, distribution, seed, by_road=True))
    questions += [] if at is None else [WorstCaseQuestion(at)]
    model = error_model(RELATIVE.name if errors is None else errors, groups)
    doubts = [_ABSOLUTE_LEVEL] * (errors == "absolute" and odds is None and scenarios is None)

    def ask(stops: Stops, why_not: WhyNotQuestion | None) -> Result:
        # Twice, so that a cut-out which is too small is mostly found out before the draws.
        inside = _StaysInside()
        follow_ups = [questions[0], inside, *questions[1:], *filter(None, [why_not]), inside]
        request = Request(
            stops.graph,
            stops.pair,
            model,
            None if why_not else route,
            follow_ups=tuple(question.option for question in follow_ups),
            notes=stops.notes,
            warnings=(*stops.warnings, *doubts),
            via=tuple(map(str, vias)),
        )
        for question in follow_ups:
            question.check(request)
        return analyse(request, control, PATH, [*follow_ups, AdviceQuestion()])

    if route is None:
        searched, result = _between_places(graph, source, target, vias, ask, control)
    else:
        from solver.problems.paths.stops import Stops

        searched, stops = graph, Stops(graph, tuple(find_ends(graph, source, target, route)))
        try:
            result = ask(stops, None)
        except NotOptimalError:
            result = ask(stops, WhyNotQuestion(route))
    result = _in_own_terms(graph, searched, result)
    if on_event:
        on_event(MethodFinished(result.methods[0].name, result))
    return result


def _between_places(
    graph: Graph,
    source: Hashable | None,
    target: Hashable | None,
    vias: Sequence[Hashable],
    ask: Callable[[Stops, WhyNotQuestion | None], Result],
    control: Control,
) -> tuple[Graph, Result]:
    """The result, and the graph that was searched for it."""
    from solver.problems.paths.stops import find_stops, on_parts, on_roads, route_by_way_of

    def attempt(nearest: Stops, *, in_main: bool) -> tuple[Graph, Result]:
        stops, why_not = on_roads(nearest, in_main=in_main), None
        if vias:
            if not RouteSearch(
                stops.graph, RELATIVE.costs(stops.graph), stops.pair, control
            ).shortest():
                raise no_route(stops.graph, stops.pair)
            why_not = WhyNotQuestion(None, edges=route_by_way_of(stops, control))
        return stops.graph, ask(stops, why_not)

    for nearest in on_parts(find_stops(graph, source, target, vias)):
        with suppress(_LeftPartError):
            try:
                return attempt(nearest, in_main=False)
            except NoRouteError:
                return attempt(nearest, in_main=True)
        control.emit(StageStarted("Searching a larger part of the map"))
    raise AssertionError("the whole network has no outside")


class _LeftPartError(Exception):
    """An answer leads out of the cut-out that was searched, and so may not be the true one."""


class _StaysInside(FollowUp):
    option = "advice"

    def answer(self, posed: Posed) -> dict[str, Any]:
        from solver.problems.paths.parts import OUTSIDE

        graph = posed.request.graph
        if graph.own_edges is not None and (outside := graph.nodes.index_of(OUTSIDE)) is not None:
            taken = [*posed.problem.comparison.route]
            taken += (edge for bypass in posed.bypasses for edge in bypass.edges)

            def note(edge: int) -> int:
                taken.append(edge)
                return edge

            _renumbered([*posed.methods, *posed.answers.values()], note)
            if (graph.tails[taken] == outside).any() or (graph.heads[taken] == outside).any():
                raise _LeftPartError
        return {}


def _in_own_terms(graph: Graph, searched: Graph, result: Result) -> Result:
    """With the network's own size and cap, and its own numbers for the edges."""
    if searched.own_edges is None:
        return result
    cap = model_of(result).costs(graph).cap
    method = result.methods[0]
    radius = None if method.margin is None else min(cap, method.margin)
    result = replace(
        result,
        instance=replace(result.instance, nodes=graph.node_count, edges=graph.edge_count),
        radius=radius,
        cap=cap,
        methods=(replace(method, radius=radius),),
    )
    own: Result = _renumbered(result, searched.own_edges.item)
    return replace(own, searched=(searched, result))


def _renumbered(value: Any, number: Callable[[int], int]) -> Any:
    """Any part of a result, with another number for each edge in it."""
    if isinstance(value, Route):
        return replace(value, edges=tuple(map(number, value.edges)))
    if isinstance(value, EdgeOdds):
        return value._replace(edge=number(value.edge))
    if type(value) in (tuple, list):
        return tuple(_renumbered(item, number) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        changed = {
            item.name: _renumbered(getattr(value, item.name), number) for item in fields(value)
        }
        return replace(value, **changed)
    return value


def _without_routes(on_event: Callable[[Event], object]) -> Callable[[Event], object]:
    """Routes found on the way may be of a part of the map that proves too small."""
    return lambda event: (
        isinstance(event, RouteFound | AnswerUpdated | MethodFinished) or on_event(event)
    )
