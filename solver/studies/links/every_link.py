"""The figures of all edges."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Self

import numpy as np

from solver.core.components import strong_components
from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.runner import Integers, Kernel, Runner
from solver.core.memo import Memo
from solver.core.numbers import Level
from solver.search.arcs import FORWARD, Arcs
from solver.search.closures import EdgeTotals, add_source
from solver.search.trees import NONE
from solver.studies.demand.amounts import Outflow
from solver.studies.links.figures import Link
from solver.studies.links.work import LinkWork, Sums, whole_numbers

_COLUMNS = len(EdgeTotals._fields)
_RISE, _USES = map(EdgeTotals._fields.index, ("rise", "uses"))


@dataclass
class EdgeSums(Sums):
    #: A row for each edge, with the columns of ``EdgeTotals``. A batch's may be of int64.
    totals: Integers

    def add(self, other: Self) -> None:
        super().add(other)
        # A few pairs touch few edges, and Python's integers are slow to add.
        rows = np.flatnonzero((other.totals != 0).any(axis=1))
        ours, theirs = self.totals[rows], other.totals[rows].astype(object)
        ours[:, :_RISE] += theirs[:, :_RISE]
        rise, their_rise = ours[:, _RISE], theirs[:, _RISE]
        np.copyto(rise, their_rise, where=(their_rise != 0) & ((rise == 0) | (their_rise < rise)))
        ours[:, _USES] = np.maximum(ours[:, _USES], theirs[:, _USES])
        self.totals[rows] = ours

    def as_table(self) -> list[list[int]]:
        """A row has its last column only where some route takes the edge twice."""
        return [row if row[_USES] else row[:_USES] for row in self.totals.tolist()]

    def add_table(self, table: Sequence[Sequence[int]], graph: Graph) -> None:
        rows = [whole_numbers(row, NONE * (len(row) == _COLUMNS)) for row in table]
        totals = np.array([row + [0] * (len(row) == _USES) for row in rows], dtype=object)
        if totals.shape != self.totals.shape:
            raise ValueError(totals.shape)
        self.add(type(self)(totals))

    def bounded(self) -> tuple[int, ...]:
        """As ``LinksResult.bounded``."""
        return tuple(np.flatnonzero(self.totals[:, _USES]).tolist())


class EveryLink(LinkWork[EdgeSums]):
    kernel = Kernel(add_source, compile_seconds=7, widest=512)
    seconds_an_edge = 8e-6

    def no_sums(self) -> EdgeSums:
        return EdgeSums(np.zeros((self.graph.edge_count, _COLUMNS), dtype=object))

    def links(self, sums: EdgeSums, edges: Iterable[int] | None = None) -> list[Link]:
        """All of them in input order, or else these."""
        graph, scale = self.graph, self.graph.costs[0].scale
        chosen = np.arange(graph.edge_count) if edges is None else np.fromiter(edges, np.intp)
        on_zero_cycle = graph.derived("zero cycles", partial(_on_zero_cycles, graph))
        # Fractions are slow to make, and most values recur.
        amount, length, product = (
            Memo(partial(Fraction, denominator=below))
            for below in (self.scale, scale, self.scale * scale)
        )
        ends = (graph.nodes.names_of(side[chosen].tolist()) for side in (graph.tails, graph.heads))
        costs, totals = graph.costs[0].units[chosen].tolist(), sums.totals[chosen].tolist()
        links = []
        for edge, tail, head, cost, row in zip(chosen.tolist(), *ends, costs, totals, strict=True):
            demand, needed, cut_off, extra_cost, added, uses = row
            tied = None if edge in on_zero_cycle else amount[demand - needed]
            rise: Level = length[0] if tied or added == NONE else length[added] or math.inf
            links.append(
                Link(
                    *(edge, tail, head, length[cost]),
                    amount[needed if tied is None else demand],
                    tied,
                    amount[cut_off],
                    product[extra_cost],
                    rise / uses if uses else rise,
                )
            )
        return links

    def _search(self, batch: Sequence[Outflow], control: Control) -> EdgeSums:
        def work(arcs: Arcs, run: Runner) -> EdgeSums:
            leaving = arcs.with_exits(self.graph.edge_count).side(run, FORWARD)
            cost = run.column(arcs, self.graph.costs[0])
            zeros = np.zeros((_COLUMNS, self.graph.edge_count), dtype=np.int64)
            totals, lost_pairs, lost_demand = EdgeTotals(*map(run.numbers, zeros)), 0, 0
            for source, targets, amounts in batch:
                control.check()
                wanted = run.indices(arcs.ends_at(targets)), run.numbers(amounts)
                pairs, demand = run(leaving, cost, source, *wanted, totals)
                lost_pairs, lost_demand = lost_pairs + pairs, lost_demand + demand
            rows = np.column_stack(list(map(run.array, totals)))
            return EdgeSums(rows, lost_pairs=lost_pairs, lost_demand=lost_demand)

        return self._run(work, control)


def _on_zero_cycles(graph: Graph) -> frozenset[int]:
    """The edges on a cycle of zero costs. A two-way edge is such a cycle, there and back."""
    edges = np.flatnonzero(graph.costs[0].units == 0)
    tails, heads = graph.tails[edges], graph.heads[edges]
    parts = strong_components(graph.node_count, tails, heads, graph.two_way[edges])
    return frozenset(edges[parts[tails] == parts[heads]].tolist())
