"""NSGA-II's operators for paths."""

from random import Random

from solver.core.control import Control
from solver.core.graph import Graph
from solver.methods.operators import Operators
from solver.methods.params import Nsga2Params
from solver.problems.paths.genetic.paper import PaperOperators
from solver.problems.paths.genetic.search_space import SearchSpace
from solver.uncertainty.comparison import CostComparison


def path_operators(
    graph: Graph,
    pair: tuple[int, int],
    comparison: CostComparison,
    params: Nsga2Params,
    rng: Random,
    control: Control,
) -> Operators:
    """The comparison only guides the operators, so its route need not be the shortest."""
    space = SearchSpace(graph, pair, comparison, control)
    if params.variant == "paper":
        return PaperOperators(space, params, rng)
    from solver.problems.paths.genetic.guided import GuidedOperators

    return GuidedOperators(space, params, rng)
