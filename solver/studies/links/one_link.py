"""One edge's steps. A pair's is its least cost with the edge closed, less that with it free."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any, NamedTuple, Self, cast

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.switch import Switch
from solver.core.route import Route, describe
from solver.problems.paths.adjacency import nodes_along
from solver.studies.demand.amounts import Demand, Outflow
from solver.studies.kernels import trees
from solver.studies.kernels.integers import PYTHON, packed
from solver.studies.kernels.network import topology_of
from solver.studies.kernels.trees import NONE, RouteTree
from solver.studies.links.figures import Flow, LinkSteps, Step
from solver.studies.links.work import LinkWork, Sums, whole_numbers

_LARGEST_KEPT = 3
_STEPS_WITH_DETOURS = 100


class _Moving(NamedTuple):
    demand: int
    pairs: int
    #: Each with its amount negated, and then its source and target.
    largest: list[tuple[int, int, int]]


@dataclass
class StepSums(Sums):
    #: By the cost of the step, which is ``NONE`` for infinity.
    steps: dict[int, _Moving] = field(default_factory=dict)

    def count(self, cost: int, moving: _Moving) -> None:
        if known := self.steps.get(cost):
            largest = sorted(known.largest + moving.largest)[:_LARGEST_KEPT]
            moving = _Moving(known.demand + moving.demand, known.pairs + moving.pairs, largest)
        self.steps[cost] = moving

    def add(self, other: Self) -> None:
        super().add(other)
        for cost, moving in other.steps.items():
            self.count(cost, moving)

    def as_table(self) -> list[list[int]]:
        return [
            [cost, demand, pairs, *chain.from_iterable((-less, *ends) for less, *ends in largest)]
            for cost, (demand, pairs, largest) in self.steps.items()
        ]

    def add_table(self, table: Sequence[Sequence[int]], graph: Graph) -> None:
        for row in table:
            cost, demand, pairs, *rest = whole_numbers(row, NONE)
            largest = list(
                zip((-units for units in rest[::3]), rest[1::3], rest[2::3], strict=True)
            )
            if not all(0 <= end < graph.node_count for end in rest[1::3] + rest[2::3]):
                raise ValueError(row)
            self.count(cost, _Moving(demand, pairs, largest))


class OneLink(LinkWork[StepSums]):
    switch = Switch(trees.__name__, compile_seconds=3)
    seconds_an_edge = 1e-6

    def __init__(self, graph: Graph, demand: Demand, edge: int) -> None:
        super().__init__(graph, demand)
        self.edge = edge

    def no_sums(self) -> StepSums:
        return StepSums()

    def steps(self, sums: StepSums, *, detours: bool = True) -> LinkSteps:
        graph, edge, cost = self.graph, self.edge, self.graph.costs[0]

        def step(units: int) -> Step:
            demand, pairs, largest = sums.steps[units]
            flows = tuple(
                Flow(graph.nodes[source], graph.nodes[target], Fraction(-less, self.scale))
                for less, source, target in largest
            )
            level = math.inf if units == NONE else Fraction(units, cost.scale)
            return Step(level, Fraction(demand, self.scale), pairs, flows)

        ordered = sorted(sums.steps, key=lambda units: (units == NONE, units))
        tail, head = graph.nodes.names_of((graph.tails.item(edge), graph.heads.item(edge)))
        steps = list(map(step, ordered))
        link = LinkSteps(edge, tail, head, cost[edge], tuple(steps))
        near = link.nearest(_STEPS_WITH_DETOURS if detours else 0)
        steps[near.start : near.stop] = self.with_detours(steps[near.start : near.stop])
        return replace(link, steps=tuple(steps))

    def with_detours(self, steps: Sequence[Step]) -> list[Step]:
        """It takes two searches for each source among their largest pairs."""
        graph, index_of = self.graph, self.graph.nodes.index_of
        by_source: dict[Any, list[Flow]] = {}
        for flow in (flow for step in steps for flow in step.largest):
            by_source.setdefault(index_of(flow.source), []).append(flow)
        found = {}
        for source, flows in by_source.items():
            closed, free = self._trees(source, self._bits(), bytearray(1), Control())
            for flow in flows:
                target = cast(int, index_of(flow.target))
                found[flow] = flow._replace(detour=_detour(graph, source, target, closed, free))
        return [
            step._replace(largest=tuple(found[flow] for flow in step.largest)) for step in steps
        ]

    def _search(
        self, batch: Sequence[Outflow], bits: int, halt: bytearray, control: Control
    ) -> StepSums:
        sums = StepSums()
        for source, targets, amounts in batch:
            closed, free = (tree.distance for tree in self._trees(source, bits, halt, control))
            control.check()
            for target, amount in zip(targets.tolist(), amounts.tolist(), strict=True):
                if free[target] == NONE:
                    sums.lost_pairs += 1
                    sums.lost_demand += amount
                elif closed[target] != free[target]:
                    cost = NONE if closed[target] == NONE else closed[target] - free[target]
                    sums.count(cost, _Moving(amount, 1, [(-amount, source, target)]))
        return sums

    def _trees(self, source: int, bits: int, halt: bytearray, control: Control) -> list[RouteTree]:
        """With the edge closed, and with it free."""
        graph, grow = self.graph, trees.grow
        if bits != PYTHON:
            from solver.studies.kernels import compiled

            grow = partial(compiled.run, control, bits, compiled.grow)

        def weights(own: int) -> Sequence[int]:
            units = graph.costs[0].units.copy()
            units[self.edge] = own
            return packed(units, bits)  # type: ignore[no-any-return]

        # The graph keeps those of one edge only, since a user may look at many in turn.
        kept: dict[object, list[Sequence[int]]] = graph.derived("link weights", dict)
        if (both := kept.get((self.edge, bits))) is None:
            kept.clear()
            both = kept[self.edge, bits] = [weights(NONE), weights(0)]
        return [grow(topology_of(graph, bits, halt), weight, source) for weight in both]


def _detour(
    graph: Graph, source: int, target: int, closed: RouteTree, free: RouteTree
) -> Route | None:
    if closed.distance[target] == NONE:
        return None
    around, through = (_edges_to(graph, tree, target) for tree in (closed, free))
    shared = set(through)
    own = [place for place, edge in enumerate(around) if edge not in shared]
    start, stop = own[0], own[-1] + 1
    nodes = nodes_along(graph, source, around)
    return describe(graph, nodes[start : stop + 1], tuple(around[start:stop]))


def _edges_to(graph: Graph, tree: RouteTree, node: int) -> list[int]:
    edges = []
    while (edge := tree.via[node]) != NONE:
        edges.append(edge)
        node ^= graph.tails.item(edge) ^ graph.heads.item(edge)
    return edges[::-1]
