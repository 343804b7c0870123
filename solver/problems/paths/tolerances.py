"""Each edge's tolerance, from two search trees and one sweep along the route."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.arcs import all_arcs, arcs_by_node
from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.interruptible import run_interruptible
from solver.core.jit.switch import Switch
from solver.core.route import Solution
from solver.problems.paths.adjacency import nodes_along
from solver.problems.paths.sweep import CLOSED, OPEN, sweep

_SWITCH = Switch(sweep.__module__, compile_seconds=2)
#: About what the three sweeps take in Python.
_SECONDS_PER_EDGE = 2e-6


def edge_tolerances(
    graph: Graph, pair: tuple[int, int], route: Solution, control: Control
) -> dict[int, int]:
    """The finite ones, in the cost's units. ``route`` must be a shortest one."""
    source, target = pair
    sweeps = _Sweeps(graph, control)
    from_source = sweeps.distances(source, backward=False)
    to_target = sweeps.distances(target, backward=True)
    limits = _falls(graph, pair, from_source, to_target)
    rises = sweeps.ways_round(nodes_along(graph, source, route), route, to_target)
    for edge, rise in zip(route, rises, strict=True):
        limits.pop(edge, None)
        if rise >= 0:
            limits[edge] = rise
    return limits


def _falls(
    graph: Graph, pair: tuple[int, int], from_source: NDArray[Any], to_target: NDArray[Any]
) -> dict[int, int]:
    """How far the best way through each edge trails the route, where its cost can make that up.

    Such a way may cross itself, but then it trails by at least the edge's whole cost.
    """
    source, target = pair
    can_leave, can_enter = from_source >= 0, to_target >= 0
    can_leave[list(graph.ends_only - {source})] = False
    can_enter[list(graph.ends_only - {target})] = False
    tails, heads, edges = all_arcs(graph)
    spare = from_source[target] - from_source[tails] - to_target[heads]
    winning = can_leave[tails] & can_enter[heads] & (spare > 0)
    gaps = graph.costs[0].units[edges[winning]] - spare[winning]
    # At most one direction of an edge can have anything to spare.
    return dict(zip(edges[winning].tolist(), gaps.tolist(), strict=True))


class _Sweeps:
    """Runs ``sweep`` compiled where that pays and its sums fit an int64."""

    def __init__(self, graph: Graph, control: Control) -> None:
        self._graph = graph
        self._control = control
        self._far = 3 * graph.costs[0].total_units + 1
        self._compiled = self._far < 2**62 and _SWITCH.pays(graph.edge_count * _SECONDS_PER_EDGE)
        self._kind = np.int64 if self._compiled else object

    def distances(self, root: int, *, backward: bool) -> NDArray[Any]:
        """-1 where there is no way."""
        no_potential = np.zeros(self._graph.node_count, dtype=self._kind)
        _, label = self._sweep([root], [-1], no_potential, backward=backward)
        label[label == self._far] = -1
        label[root] = 0
        return label

    def ways_round(self, nodes: list[int], route: Solution, to_target: NDArray[Any]) -> list[int]:
        return self._sweep(nodes, route, to_target, backward=False)[0]

    def _sweep(
        self, nodes: list[int], avoided: Sequence[int], potential: NDArray[Any], *, backward: bool
    ) -> tuple[list[int], NDArray[Any]]:
        graph = self._graph
        key = ("sweep arcs", backward, self._compiled)
        arcs = graph.derived(key, lambda: self._sorted_arcs(backward))
        place = np.full(graph.node_count, OPEN)
        place[list(graph.ends_only)] = CLOSED
        place[nodes] = range(len(nodes))
        label = np.full(graph.node_count, self._far, dtype=self._kind)
        steps = np.array(list(zip(nodes, avoided, strict=False)))
        arguments = [self._usable(array) for array in (steps, place, potential, label)]
        ways_round = self._run(arcs, *arguments)
        return ways_round, np.asarray(arguments[-1], dtype=self._kind)

    def _sorted_arcs(self, backward: bool) -> tuple[Any, ...]:
        first, neighbours, edges = arcs_by_node(self._graph, backward=backward)
        columns = (first, neighbours, edges, self._graph.costs[0].units[edges])
        return tuple(self._usable(column) for column in columns)

    def _usable(self, array: NDArray[Any]) -> Any:
        return array.astype(np.int64, copy=False) if self._compiled else array.tolist()

    def _run(self, *arguments: Any) -> list[int]:
        function: Any = _SWITCH.in_python()(sweep)
        halt = np.zeros(1, dtype=bool)
        if self._compiled:
            from solver.core.jit.compiler import prepare
            from solver.problems.paths.compiled import sweep as compiled

            prepare(self._control, compiled.sweep, *arguments, halt)
            function = compiled.sweep
        ways_round: list[int] = run_interruptible(
            lambda: function(*arguments, halt), lambda: halt.fill(True), self._control
        )
        if halt[0]:
            self._control.check()
        return ways_round
