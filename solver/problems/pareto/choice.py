"""Which route to study: the caller's own, or else the most stable Pareto-optimal one."""

import time
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from solver.core.control import Control
from solver.core.errors import StoppedError, listing
from solver.core.events import StageProgressed, StageStarted
from solver.core.route import Route, Solution, TradeOff, describe, nodes_along
from solver.methods import newton
from solver.problems.pareto.problem import CriteriaProblem, Setting
from solver.problems.paths.endpoints import no_route
from solver.problems.paths.given import GivenPath
from solver.problems.request import Request
from solver.search.labels import TooManyLabelsError

#: How many routes to either side in the list are tried as a route's first rival.
_NEIGHBOURS = 3
#: The list can grow exponentially. One of this size is still written out within a second.
MAX_ROUTES, MAX_EDGES_LISTED = 10_000, 1_000_000
#: How long, after a stop, routes still get an upper bound from their neighbours.
_GRACE_SECONDS = 0.1
_MEANINGS_COUNTED = 1000


def pose(request: Request, control: Control) -> CriteriaProblem:
    graph = request.graph
    setting = Setting(request, control)
    given = None if request.route is None else GivenPath(graph, request.route)
    extremes = setting.search.shortest_in_each()
    if not extremes:
        raise no_route(graph, setting.pair)
    problem = _most_stable(setting) if given is None else _given(setting, given, extremes)
    if not request.errors.in_percent:
        problem.warnings += (
            f"The criteria {listing(column.name for column in graph.costs)} share one error "
            "level, whatever their units. If their units differ, use `errors='relative'`.",
        )
    return problem


def _given(setting: Setting, given: GivenPath, extremes: Sequence[Solution]) -> CriteriaProblem:
    """Parallel edges can give node names several meanings. The first undominated one is taken."""
    choices, count = given.choices, 0
    meanings = iter([given.cheapest])
    if any(len(edges) > 1 for edges in choices):
        meanings = setting.search.pareto_routes(given.trip())
    for route in meanings:
        count += 1
        problem = CriteriaProblem(setting, route, extremes)
        try:
            dominator = setting.search.dominator(problem.comparison, Fraction(0))
        except StoppedError:
            problem.proved, dominator = False, None
        if dominator is None:
            break
        problem.rivals = [dominator]
    all_counted = False
    with suppress(StoppedError):
        for _ in islice(meanings, _MEANINGS_COUNTED):
            count += 1
        all_counted = next(meanings, None) is None
    if count > 1:
        taken = [edge for edge, edges in zip(route, choices, strict=True) if len(edges) > 1]
        problem.warnings += (
            f"Parallel edges give `route` {'' if all_counted else 'at least '}{count:,} "
            f"trade-offs. This is the one over edge {listing(taken)}; leave out `route` to "
            "see all.",
        )
    return problem


def _most_stable(setting: Setting) -> CriteriaProblem:
    routes, cut_short = _list_routes(setting)
    control = setting.control
    options = [TradeOff(route, None, None, exact=False) for route in routes]
    grace = _GRACE_SECONDS
    for place, route in enumerate(routes):
        started = time.monotonic()
        if not (stopped := control.should_stop()):
            control.emit(StageProgressed("Finding each Pareto route's margin", place, len(routes)))
        nearby = routes[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS + 1]
        problem = CriteriaProblem(setting, route.edges, [each.edges for each in nearby])
        found = newton.run(problem, control.muted())
        options[place] = TradeOff(route, found.margin, found.rival, found.exact)
        if stopped and (grace := grace - (time.monotonic() - started)) < 0:
            break
    # A margin that is only a bound may be far too high, so it never outranks an exact one.
    best = max(options, key=lambda option: (option.exact, option.margin or 0))
    chosen = CriteriaProblem(setting, best.route.edges, [best.rival.edges] if best.rival else [])
    chosen.pareto, chosen.pareto_complete = tuple(options), not cut_short
    if cut_short:
        chosen.warnings += (
            f"{cut_short} There may be more Pareto-optimal routes than the {len(routes):,} listed.",
        )
    if bounds := sum(not option.exact for option in options):
        unknown = " or unknown" if any(option.margin is None for option in options) else ""
        chosen.warnings += (
            f"A limit left {bounds:,} of the {len(routes):,} margins as upper bounds{unknown}, "
            "so another route may be more stable.",
        )
    return chosen


def _list_routes(setting: Setting) -> tuple[list[Route], str]:
    """The routes, and what cut the list short, if anything did."""
    setting.control.emit(StageStarted("Listing the Pareto-optimal routes"))
    graph, source = setting.graph, setting.pair[0]
    routes: list[Route] = []
    edges = 0
    try:
        for route in setting.search.pareto_routes():
            if len(routes) == MAX_ROUTES or edges > MAX_EDGES_LISTED:
                limits = f"{MAX_ROUTES:,} routes, or {MAX_EDGES_LISTED:,} edges in all"
                return routes, f"The list ends at its limit of {limits}."
            routes.append(describe(graph, nodes_along(graph, source, route), route))
            edges += len(route)
    except StoppedError as cause:
        if not routes:
            raise
        limited = isinstance(cause, TooManyLabelsError)
        return routes, str(cause) if limited else "The run was stopped."
    return routes, ""
