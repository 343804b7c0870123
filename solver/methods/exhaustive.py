"""The ``exhaustive`` method: formulas (6) and (7) over every rival of a small instance."""

import math

from solver.core.control import Control
from solver.core.errors import InputError, StoppedError
from solver.core.events import RoutesListed
from solver.core.route import Solution
from solver.methods.incumbent import Incumbent
from solver.methods.problem import Comparison, Problem, point_of, ratio_of
from solver.methods.result import FrontPoint, MethodResult

MAX_ROUTES = 200_000
#: Over all routes. A road network's are so long that it would never reach ``MAX_ROUTES``.
MAX_EDGES_LISTED = 5_000_000
_ROUTES_PER_EVENT = 5_000

#: For each f2, the least f1 and its rival.
_Cheapest = dict[int, tuple[int, Solution]]


def run(problem: Problem[Comparison], control: Control) -> MethodResult:
    comparison = problem.comparison
    best = Incumbent(problem)
    cheapest: _Cheapest = {}
    routes = edges = 0
    try:
        for solution in problem.solutions():
            control.check()
            routes += 1
            edges += len(solution)
            refuse_past_limits(problem.graph.name, routes, edges)
            if solution != comparison.route:
                f1, f2 = comparison.objectives(solution)
                if f1 < 0 or ratio_of(comparison, f1, f2) < best.margin:
                    best.offer(solution)
                if f2 not in cheapest or f1 < cheapest[f2][0]:
                    cheapest[f2] = (f1, solution)
            if routes % _ROUTES_PER_EVENT == 0:
                control.emit(RoutesListed(routes, best.margin))
    except StoppedError as cause:
        best.stop(cause)
    control.emit(RoutesListed(routes, best.margin))
    ratios = (ratio_of(comparison, f1, f2) for f2, (f1, _) in cheapest.items())
    return best.result(
        "exhaustive",
        exact=True,
        routes=routes,
        best_ratio=min(ratios, default=math.inf),
        front=_front(problem, cheapest),
    )


def refuse_past_limits(graph_name: str, routes: int, edges: int) -> None:
    if routes > MAX_ROUTES or edges > MAX_EDGES_LISTED:
        raise InputError(
            f"{graph_name} is too large for the exhaustive method, which lists at most "
            f"{MAX_ROUTES:,} routes with {MAX_EDGES_LISTED:,} edges in all. "
            "Use `method='exact'`, which gives the same radius and margin.",
            "method",
        )


def _front(problem: Problem[Comparison], cheapest: _Cheapest) -> tuple[FrontPoint, ...]:
    front = []
    least_f1 = None
    for f2 in sorted(cheapest, reverse=True):
        f1, rival = cheapest[f2]
        if least_f1 is None or f1 < least_f1:
            least_f1 = f1
            front.append(FrontPoint(*point_of(problem.comparison, f1, f2), problem.describe(rival)))
    return tuple(reversed(front))
