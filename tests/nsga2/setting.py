"""What the tests of NSGA-II share: short ways to run it, and to reach its operators."""

from fractions import Fraction
from itertools import pairwise

import solver
from solver.control import Control
from solver.events import GenerationFinished
from solver.paths.adjacency import nodes_along
from solver.paths.genetic.terrain import Terrain
from solver.uncertainty import uncertain_costs
from solver.yardstick import CostYardstick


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


def terrain_of(graph, route=None, errors="absolute", slack=0):
    """The graph's default pair, around ``route`` or else the shortest one."""
    route = route or solver.stability_radius(graph).route.edges
    yardstick = CostYardstick(uncertain_costs(graph, errors), route, Fraction(slack))
    return Terrain(graph, graph.default_pair, yardstick, Control())


def edges_through(graph, *numbers):
    """The route through nodes that are numbered from 1, as in the paper."""
    ends = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    return tuple(ends.index((tail - 1, head - 1)) for tail, head in pairwise(numbers))


def numbers_along(graph, edges):
    return tuple(node + 1 for node in nodes_along(graph, 0, edges))
