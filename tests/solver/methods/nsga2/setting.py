"""What the tests of NSGA-II share: short ways to run it, and to reach its operators."""

from fractions import Fraction
from itertools import pairwise

import solver
from solver.core.control import Control
from solver.core.events import GenerationFinished
from solver.core.route import nodes_along
from solver.problems.paths.genetic.search_space import SearchSpace
from solver.uncertainty.comparison import CostComparison
from solver.uncertainty.models import error_model


def evolve(graph, *pair, question=None, **params):
    """NSGA-II's own result, and its generations."""
    events = []
    result = solver.stability_radius(
        graph,
        *pair,
        method="nsga2",
        nsga2=solver.Nsga2Params(**{"seed": 1} | params),
        on_event=events.append,
        **question or {},
    )
    return result.methods[0], [event for event in events if isinstance(event, GenerationFinished)]


def space_of(graph, route=None, errors="absolute", slack=0):
    """The graph's default pair, around ``route`` or else the shortest one."""
    route = route or solver.stability_radius(graph).route.edges
    comparison = CostComparison(error_model(errors).costs(graph), route, Fraction(slack))
    return SearchSpace(graph, graph.default_pair, comparison, Control())


def edges_through(graph, *numbers):
    """The route through nodes that are numbered from 1, as in the paper."""
    ends = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    return tuple(ends.index((tail - 1, head - 1)) for tail, head in pairwise(numbers))


def numbers_along(graph, edges):
    return tuple(node + 1 for node in nodes_along(graph, 0, edges))
