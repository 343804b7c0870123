"""One edge's steps: for each pair, the cost of the edge at which the pair leaves it.

If a pair's best route costs 12 with the edge closed, and 7 with the edge free, then the pair uses
the edge for as long as that costs less than 5.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple, Self, cast

import numpy as np

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.runner import Integers, Kernel, Runner
from solver.core.route import Route, describe, nodes_along
from solver.search.arcs import FORWARD, Arcs
from solver.search.trees import NONE, Tree, path_to, search_from, whole_tree
from solver.search.turns import legal_arcs
from solver.studies.demand.amounts import Demand, Outflow
from solver.studies.links.figures import Flow, LinkSteps, Step
from solver.studies.links.work import LinkWork, Sums, whole_numbers

_LARGEST_KEPT = 3
_STEPS_WITH_DETOURS = 100
#: In place of a cost, it marks the stored row of the sums that belong to no step.
_REST = -2


class _Moving(NamedTuple):
    demand: int
    pairs: int
    #: Each with its amount negated, and then its source and target.
    largest: list[tuple[int, int, int]]


@dataclass
class StepSums(Sums):
    #: By the cost of the step, which is ``NONE`` for infinity.
    steps: dict[int, _Moving] = field(default_factory=dict)
    #: The pairs that take the edge twice when it is free, so that their steps are only bounds, and
    #: the part of the closure's cost that those steps leave out.
    repeating: int = 0
    hidden_cost: int = 0
    tied_while_free: int = 0

    def count(self, cost: int, moving: _Moving) -> None:
        if known := self.steps.get(cost):
            largest = sorted(known.largest + moving.largest)[:_LARGEST_KEPT]
            moving = _Moving(known.demand + moving.demand, known.pairs + moving.pairs, largest)
        self.steps[cost] = moving

    def add(self, other: Self) -> None:
        super().add(other)
        self.repeating += other.repeating
        self.hidden_cost += other.hidden_cost
        self.tied_while_free += other.tied_while_free
        for cost, moving in other.steps.items():
            self.count(cost, moving)

    def as_table(self) -> list[list[int]]:
        rest = self.repeating, self.hidden_cost, self.tied_while_free
        return [[_REST, *rest]] * any(rest) + [
            [cost, demand, pairs, *chain.from_iterable((-less, *ends) for less, *ends in largest)]
            for cost, (demand, pairs, largest) in self.steps.items()
        ]

    def add_table(self, table: Sequence[Sequence[int]], graph: Graph) -> None:
        for row in table:
            cost, demand, pairs, *rest = whole_numbers(row, _REST)
            if cost == _REST:
                (tied,) = rest
                self.add(type(self)(repeating=demand, hidden_cost=pairs, tied_while_free=tied))
                continue
            largest = list(
                zip((-units for units in rest[::3]), rest[1::3], rest[2::3], strict=True)
            )
            if not all(0 <= end < graph.node_count for end in rest[1::3] + rest[2::3]):
                raise ValueError(row)
            self.count(cost, _Moving(demand, pairs, largest))


class OneLink(LinkWork[StepSums]):
    kernel = Kernel(whole_tree, compile_seconds=3, widest=512)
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
        link = LinkSteps(
            *(edge, tail, head, cost[edge], tuple(steps)),
            exact=not sums.repeating,
            hidden_cost=Fraction(sums.hidden_cost, self.scale * cost.scale),
            tied_while_free=Fraction(sums.tied_while_free, self.scale),
        )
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
            closed, free = self._trees(source, (NONE, 0), Control())
            for flow in flows:
                target = cast(int, index_of(flow.target))
                found[flow] = flow._replace(detour=_detour(graph, source, target, closed, free))
        return [
            step._replace(largest=tuple(found[flow] for flow in step.largest)) for step in steps
        ]

    def _search(self, batch: Sequence[Outflow], control: Control) -> StepSums:
        sums, today = StepSums(), self.graph.costs[0].units.item(self.edge)
        for source, targets, amounts in batch:
            closed, free = self._trees(source, (NONE, 0), control)
            ends = legal_arcs(self.graph).ends_at(targets)
            as_it_is = self._trees(source, (today,), control)[0] if self._repeats(free) else None
            over_it = None if today else self._over_free_edge(closed, control)
            columns = targets, ends, amounts, closed.distance[ends], free.distance[ends]
            rows = zip(*(column.tolist() for column in columns), strict=True)
            for target, end, amount, around, through in rows:
                cost = NONE if around == NONE else around - through
                if through == NONE:
                    sums.lost_pairs += 1
                    sums.lost_demand += amount
                    continue
                if as_it_is and cost > 0 and (uses := path_to(free, end).count(self.edge)) > 1:
                    cost //= uses
                    sums.repeating += 1
                    added = around - as_it_is.distance.item(end)
                    sums.hidden_cost += amount * (added - max(cost - today, 0))
                if cost:
                    sums.count(cost, _Moving(amount, 1, [(-amount, source, target)]))
                elif over_it is not None and over_it[end] == around:
                    sums.tied_while_free += amount
        return sums

    def _over_free_edge(self, closed: Tree, control: Control) -> Integers | None:
        """Each vertex's distance by a route that takes the edge once, at no cost."""
        arcs, cost = legal_arcs(self.graph), self.graph.costs[0]
        roots: dict[int, int] = {}
        own = np.flatnonzero(arcs.edges == self.edge)
        for tail, head in zip(arcs.tails[own].tolist(), arcs.heads[own].tolist(), strict=True):
            if (distance := closed.distance.item(tail)) != NONE:
                roots[head] = min(distance, roots.get(head, distance))
        if not roots:
            return None
        weights, limit = cost.units[arcs.edges], 2 * self.graph.most_on_a_route(cost) + 1
        weights[own] = NONE
        distances: Integers = search_from(arcs, weights, roots, limit, control, ahead=10).distance
        return distances

    def _repeats(self, tree: Tree) -> bool:
        """Whether some route of the tree takes the edge twice."""
        heads = np.flatnonzero(np.array(tree.via) == self.edge) if self.graph.rules else ()
        return any(path_to(tree, int(head)).count(self.edge) > 1 for head in heads)

    def _trees(self, source: int, costs: Sequence[int], control: Control) -> list[Tree]:
        """One for each of these costs of the edge. ``NONE`` closes it. Distances are arrays."""

        def work(arcs: Arcs, run: Runner) -> list[Tree]:
            # The graph keeps the weights of one edge only, since a user may look at many in turn.
            kept: dict[object, Any] = run.kept(arcs, "link weights", dict)
            weights = kept.get(self.edge) or {}
            for cost in set(costs) - weights.keys():
                units = self.graph.costs[0].units.copy()
                units[self.edge] = cost
                weights[cost] = run.numbers(units)
            kept.clear()
            kept[self.edge] = weights
            trees = (run(arcs.side(run, FORWARD), weights[cost], source) for cost in costs)
            return [tree._replace(distance=run.array(tree.distance)) for tree in trees]

        return self._run(work, control)


def _detour(graph: Graph, source: int, target: int, closed: Tree, free: Tree) -> Route | None:
    end = legal_arcs(graph).trip((source, target)).target
    if closed.distance[end] == NONE:
        return None
    around, through = path_to(closed, end), set(path_to(free, end))
    own = [place for place, edge in enumerate(around) if edge not in through]
    start, stop = (own[0], own[-1] + 1) if own else (0, len(around))
    nodes = nodes_along(graph, source, around)
    return describe(graph, nodes[start : stop + 1], tuple(around[start:stop]))
