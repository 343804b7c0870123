"""What plots need beyond a result: the worst case at further levels, and where a rival lies."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.route import Point, Route
from solver.methods.problem import point_of
from solver.problems.kinds import KINDS
from solver.problems.paths.endpoints import find_pair
from solver.problems.request import Request
from solver.questions.worst_case import WorstCase, worst_case
from solver.result import Result, model_of


def worst_cases(
    graph: Graph, result: Result, levels: Iterable[Fraction], control: Control
) -> Iterator[WorstCase]:
    """One for each level, for a path or a tour with one criterion. Falling levels are fastest."""
    question = result.question
    kind = KINDS[question.kind]
    pair = find_pair(graph, question.source, question.target) if kind.has_ends else None
    graph = graph_asked(graph, result)
    request = Request(graph, pair, model_of(result), result.route, methods=())
    problem = kind.pose(request, control)
    for level in levels:
        control.check()
        yield worst_case(problem, level)


def own_cost(graph: Graph, result: Result, level: Fraction) -> Fraction:
    """The route's own line. v(ρ) lies below it by the worst-case loss."""
    uncertainty = model_of(result).costs(graph_asked(graph, result)).uncertainty
    return result.route.cost + level * uncertainty.total(result.route.edges)


def graph_asked(graph: Graph, result: Result) -> Graph:
    """The graph whose edges the result numbers."""
    return KINDS[result.question.kind].prepare(graph)


def as_searched(graph: Graph, result: Result) -> tuple[Graph, Result]:
    """For a map: the graph that has the result's ends as nodes, and the result in its numbers."""
    return result.searched or (graph, result)


def rival_point(graph: Graph, result: Result, rival: Route) -> Point:
    """The f1 and f2 of a rival of the result's route, for one criterion."""
    graph = graph_asked(graph, result)
    comparison = model_of(result).comparison(graph, result.route.edges, result.question.slack)
    return point_of(comparison, *comparison.objectives(rival.edges))
