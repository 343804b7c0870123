"""What plots need beyond a result: the worst case at further levels, and where a rival lies."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from solver.analysis import pose, worst_case
from solver.control import Control
from solver.graph import Graph
from solver.paths.endpoints import find_pair
from solver.problem import point_of
from solver.request import Request
from solver.result import Point, Result, Route, WorstCase
from solver.tours.symmetry import folded
from solver.uncertainty import uncertain_costs
from solver.yardstick import CostYardstick


def worst_cases(
    graph: Graph, result: Result, levels: Iterable[Fraction], control: Control
) -> Iterator[WorstCase]:
    """One for each level, for a path or a tour with one criterion. Falling levels are fastest."""
    question = result.question
    pair = None if question.kind == "tour" else find_pair(graph, question.source, question.target)
    graph = graph_asked(graph, result)
    request = Request(graph, question.kind, pair, question.errors, result.route, methods=())
    problem = pose(request, control)
    for level in levels:
        control.check()
        yield worst_case(problem, level)


def own_cost(graph: Graph, result: Result, level: Fraction) -> Fraction:
    """The route's own line. v(ρ) lies below it by the worst-case loss."""
    uncertainty = uncertain_costs(graph_asked(graph, result), result.question.errors).uncertainty
    return result.route.cost + level * uncertainty.total(result.route.edges)


def graph_asked(graph: Graph, result: Result) -> Graph:
    """The graph whose edges the result numbers."""
    return folded(graph) if result.question.kind == "tour" else graph


def rival_point(graph: Graph, result: Result, rival: Route) -> Point:
    """The f1 and f2 of a rival of the result's route, for one criterion."""
    costs = uncertain_costs(graph_asked(graph, result), result.question.errors)
    yardstick = CostYardstick(costs, result.route.edges, result.question.slack)
    return point_of(yardstick, *yardstick.objectives(rival.edges))
