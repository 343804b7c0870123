"""Which route to study: the caller's own, or else the most stable Pareto-optimal one."""

from collections.abc import Sequence
from fractions import Fraction

from solver.core.control import Control
from solver.core.errors import StoppedError, listing
from solver.core.events import StageStarted
from solver.core.route import Solution, TradeOff
from solver.methods import newton
from solver.problems.pareto.labels import TooManyLabelsError
from solver.problems.pareto.problem import CriteriaProblem, Setting
from solver.problems.paths.endpoints import no_route, path_choices
from solver.problems.request import Request

#: How many routes to either side in the list are tried as a route's first rival.
_NEIGHBOURS = 3


def pose(request: Request, control: Control) -> CriteriaProblem:
    graph = request.graph
    setting = Setting(request, control)
    choices = None if request.route is None else path_choices(graph, request.route)
    extremes = setting.search.shortest_in_each()
    if not extremes:
        raise no_route(graph, setting.pair)
    problem = _most_stable(setting) if choices is None else _given(setting, choices, extremes)
    if not request.errors.in_percent:
        problem.warnings += (
            f"The criteria {listing(column.name for column in graph.costs)} share one error "
            "level, whatever their units. If their units differ, use `errors='relative'`.",
        )
    return problem


def _given(
    setting: Setting, choices: list[list[int]], extremes: Sequence[Solution]
) -> CriteriaProblem:
    """Parallel edges can give node names several meanings. The first undominated one is taken."""
    meanings = list(setting.search.pareto_routes(choices))
    for route in meanings:
        problem = CriteriaProblem(setting, route, extremes)
        try:
            dominator = setting.search.dominator(problem.comparison, Fraction(0))
        except StoppedError:
            problem.proved, dominator = False, None
        if dominator is None:
            break
        problem.rivals = [dominator]
    if len(meanings) > 1:
        taken = [edge for edge, edges in zip(route, choices, strict=True) if len(edges) > 1]
        problem.warnings += (
            f"Parallel edges give `route` {len(meanings)} trade-offs. This is the one over edge "
            f"{listing(taken)}; leave out `route` to see all.",
        )
    return problem


def _most_stable(setting: Setting) -> CriteriaProblem:
    routes, cut_short = _list_routes(setting)
    control = setting.control
    problems, options = [], []
    for place, route in enumerate(routes):
        if not control.should_stop():
            control.emit(StageStarted(f"Margin of Pareto route {place + 1:,} of {len(routes):,}"))
        nearby = routes[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS + 1]
        problem = CriteriaProblem(setting, route, nearby)
        found = newton.run(problem, control.muted())
        problem.rivals = [] if found.rival is None else [found.rival.edges]
        problems.append(problem)
        options.append(TradeOff(problem.describe(route), found.margin, found.rival, found.exact))
    # A margin that is only a bound may be far too high, so it never outranks an exact one.
    best = max(range(len(routes)), key=lambda at: (options[at].exact, options[at].margin or 0))
    chosen = problems[best]
    chosen.pareto, chosen.pareto_complete = tuple(options), not cut_short
    chosen.warnings = ()
    if cut_short:
        chosen.warnings += (
            f"{cut_short} There may be more Pareto-optimal routes than the {len(routes):,} listed.",
        )
    if bounds := sum(not option.exact for option in options):
        chosen.warnings += (
            f"A limit left {bounds:,} of the {len(routes):,} margins as upper bounds, "
            "so another route may be more stable.",
        )
    return chosen


def _list_routes(setting: Setting) -> tuple[list[Solution], str]:
    """The routes, and what cut the list short, if anything did."""
    setting.control.emit(StageStarted("Listing the Pareto-optimal routes"))
    routes: list[Solution] = []
    try:
        routes.extend(setting.search.pareto_routes())
    except StoppedError as cause:
        if not routes:
            raise
        return routes, str(cause) if isinstance(
            cause, TooManyLabelsError
        ) else "The run was stopped."
    return routes, ""
