"""A graph in the form that ``detours`` reads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.arcs import arcs_by_node
from solver.core.column import Column
from solver.core.graph import Graph
from solver.studies.survey.detours import SurveyArcs, SurveyGraph
from solver.uncertainty.costs import UncertainCosts


def fits_int64(graph: Graph, costs: UncertainCosts) -> bool:
    """Whether no sum in ``detours`` can overflow.

    A level's two parts are at most 4 times a route's cost and twice its uncertainty, and no sum
    has more than a few products of such a part with a route's total.
    """
    cost, uncertainty = (_most_on_a_route(graph, each) for each in (costs.cost, costs.uncertainty))
    return 16 * (cost + 1) * (uncertainty + 1) < 2**63


def network_of(graph: Graph, costs: UncertainCosts, *, compiled: bool) -> SurveyGraph:
    """Made once for each graph: of int64 arrays for compiled code, or else of lists."""

    def form(values: NDArray[Any]) -> Any:
        return np.array(values, dtype=np.int64) if compiled else values.tolist()

    def build() -> SurveyGraph:
        closed = np.zeros(graph.node_count, dtype=np.int64)
        closed[list(graph.ends_only)] = 1
        return SurveyGraph(
            SurveyArcs(*map(form, arcs_by_node(graph, backward=False))),
            SurveyArcs(*map(form, arcs_by_node(graph, backward=True))),
            form(graph.tails ^ graph.heads),
            form(costs.cost.units),
            form(costs.uncertainty.units),
            form(closed),
            _most_on_a_route(graph, costs.cost) + 1,
        )

    return graph.derived(("survey network", costs, compiled), build)


def _most_on_a_route(graph: Graph, column: Column) -> int:
    return min(column.total_units, column.most_units * graph.node_count)
