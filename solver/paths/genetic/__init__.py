"""NSGA-II's operators for paths."""

from random import Random

from solver.control import Control
from solver.graph import Graph
from solver.methods.nsga2.operators import Operators
from solver.methods.nsga2.params import Nsga2Params
from solver.paths.genetic.paper import PaperOperators
from solver.paths.genetic.terrain import Terrain
from solver.yardstick import CostYardstick


def path_operators(
    graph: Graph,
    pair: tuple[int, int],
    yardstick: CostYardstick,
    params: Nsga2Params,
    rng: Random,
    control: Control,
) -> Operators:
    """The yardstick only guides the operators, so its route need not be the shortest."""
    terrain = Terrain(graph, pair, yardstick, control)
    if params.variant == "paper":
        return PaperOperators(terrain, params, rng)
    from solver.paths.genetic.guided import GuidedOperators

    return GuidedOperators(terrain, params, rng)
