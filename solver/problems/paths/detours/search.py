"""The searches for detours from one route, at any level of error."""

from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from solver.core.arcs import arcs_by_node
from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.switch import Switch
from solver.core.route import Solution
from solver.problems.paths.detours.kernel import CLOSED, OPEN, UNREACHED, lightest_detour
from solver.uncertainty.costs import UncertainCosts

_SWITCH = Switch("solver.problems.paths.detours.kernel", compile_seconds=3)
_ROOM = 2**62
_STEPS_PER_CHECK = 4096


class Bypass(NamedTuple):
    """A detour round the route's edges at the places from ``start`` up to ``end``."""

    start: int
    end: int
    edges: Solution

    def taken(self, route: Solution) -> Solution:
        return route[: self.start] + self.edges + route[self.end :]


class DetourSearch:
    """A level raises the route's costs and lowers all others. A negative one does the reverse."""

    def __init__(
        self,
        graph: Graph,
        costs: UncertainCosts,
        nodes: list[int],
        route: Solution,
        control: Control,
    ) -> None:
        self._graph, self.costs, self._control = graph, costs, control
        self.route, self._nodes = route, nodes
        self._own = list(
            zip(costs.cost.units_of(route), costs.uncertainty.units_of(route), strict=True)
        )
        self._forms: dict[bool, tuple[Any, Any, Any]] = {}

    def cheapest_round(self, place: int) -> Bypass | None:
        """The detour round one edge that adds least to the costs as written."""
        spans = 0, place, place + 1, len(self.route)
        return self._lightest(Fraction(0), spans, self.costs.cost.total_units + 1)

    def winner_round(self, places: range, level: Fraction) -> Bypass | None:
        """Of the detours round any of these edges, the one that wins by most, if one wins."""
        # The spans overlap, but a way that rejoins no later than it left cannot win.
        return self._lightest(level, (0, places[-1], places[0] + 1, len(self.route)))

    def winner_within(self, places: range, level: Fraction) -> Bypass | None:
        """The same, of those round no other edges than these."""
        return self._lightest(level, (places[0], places[-1], places[0] + 1, places[-1] + 1))

    def _lightest(
        self, level: Fraction, spans: tuple[int, int, int, int], limit: int | None = None
    ) -> Bypass | None:
        self._control.check()
        cost, uncertainty = self.costs.cost, self.costs.uncertainty
        p, q = (level / self.costs.unit).as_integer_ratio()
        before = list(accumulate((max(q * c + p * u, 0) for c, u in self._own), initial=0))
        factors = q, p, before[-1] if limit is None else limit
        widest = 2 * factors[2] + q * (cost.most_units + 1) + abs(p) * (uncertainty.most_units + 1)
        compiled = widest < _ROOM and _SWITCH.pays()
        arcs, route, space = self._form(compiled)
        if compiled:
            from solver.core.jit.compiler import call
            from solver.problems.paths.detours import compiled as kernels

            arguments = arcs, factors, route, np.array(before), spans, space, np.zeros(1, bool)
            found = call(self._control, kernels.lightest_detour, *arguments)
        else:
            with _SWITCH.in_python():
                halt = _Halt(self._control)
                found = lightest_detour(arcs, factors, route, before, spans, space, halt)
        return Bypass(found[0], found[1], tuple(found[2:])) if found else None

    def _form(self, compiled: bool) -> tuple[Any, Any, Any]:
        """The kernel's arcs, route and scratch space, as arrays or else as lists."""

        def usable(array: Any) -> Any:
            return array.astype(np.int64, copy=False) if compiled else array.tolist()

        if compiled not in self._forms:
            graph, size = self._graph, 2 * self._graph.node_count + 1
            key = ("detour arcs", self.costs, compiled)
            arcs = graph.derived(key, lambda: tuple(map(usable, _both_sides(graph, self.costs))))
            place = np.full(graph.node_count, OPEN)
            place[list(graph.ends_only)] = CLOSED
            place[self._nodes] = range(len(self._nodes))
            space = place, np.full(size, UNREACHED), *np.zeros((3, size), dtype=np.int64)
            route = np.column_stack([self._nodes, [*self.route, -1]])
            self._forms[compiled] = arcs, usable(route), tuple(map(usable, space))
        return self._forms[compiled]


class _Halt:
    """In Python the kernel's look at ``halt[0]`` can ask the control itself."""

    def __init__(self, control: Control) -> None:
        self._control, self._steps = control, 0

    def __getitem__(self, _: int) -> bool:
        self._steps += 1
        if self._steps % _STEPS_PER_CHECK == 0:
            self._control.check()
        return False


def _both_sides(graph: Graph, costs: UncertainCosts) -> tuple[Any, ...]:
    (leaving, *out), (entering, *into) = (
        arcs_by_node(graph, backward=side) for side in (False, True)
    )
    neighbours, edges = map(np.concatenate, zip(out, into, strict=True))
    first = np.concatenate([leaving[:-1], entering + leaving[-1]])
    return first, neighbours, edges, costs.cost.units[edges], costs.uncertainty.units[edges]
