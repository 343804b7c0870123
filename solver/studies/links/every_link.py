"""The figures of all edges."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.switch import Switch
from solver.core.memo import Memo
from solver.studies.demand.amounts import Outflow
from solver.studies.kernels.integers import PYTHON, packed, packed_indices, unpacked
from solver.studies.kernels.network import topology_of, units_of
from solver.studies.links import closures
from solver.studies.links.figures import Link
from solver.studies.links.work import LinkWork, Sums, whole_numbers

_COLUMNS = len(closures.EdgeTotals._fields)


@dataclass
class EdgeSums(Sums):
    #: A row for each edge, of Python integers, with the columns of ``EdgeTotals``.
    totals: NDArray[np.object_]

    def add(self, other: Self) -> None:
        super().add(other)
        self.totals[:, :-1] += other.totals[:, :-1]
        ours, theirs = self.totals[:, -1], other.totals[:, -1]
        np.copyto(ours, theirs, where=(theirs != 0) & ((ours == 0) | (theirs < ours)))

    def as_table(self) -> list[list[int]]:
        return list(self.totals.tolist())

    def add_table(self, table: Sequence[Sequence[int]], graph: Graph) -> None:
        totals = np.array(list(map(whole_numbers, table)), dtype=object)
        if totals.shape != self.totals.shape:
            raise ValueError(totals.shape)
        self.add(type(self)(totals))


class EveryLink(LinkWork[EdgeSums]):
    switch = Switch(closures.__name__, compile_seconds=7)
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
            demand, needed, cut_off, extra_cost, rise = row
            tied = None if edge in on_zero_cycle else amount[demand - needed]
            links.append(
                Link(
                    *(edge, tail, head, length[cost]),
                    amount[needed if tied is None else demand],
                    tied,
                    amount[cut_off],
                    product[extra_cost],
                    length[0] if tied else length[rise] if rise else math.inf,
                )
            )
        return links

    def _search(
        self, batch: Sequence[Outflow], bits: int, halt: bytearray, control: Control
    ) -> EdgeSums:
        graph, add_source = self.graph, closures.add_source
        if bits != PYTHON:
            from solver.studies.kernels.compiled import run
            from solver.studies.links import compiled

            add_source = partial(run, control, bits, compiled.add_source)
        network = topology_of(graph, bits, halt), units_of(graph, graph.costs[0], bits)
        zeros = np.zeros(graph.edge_count, dtype=np.int64)
        totals = closures.EdgeTotals(*(packed(zeros, bits) for _ in range(_COLUMNS)))
        lost_pairs = lost_demand = 0
        for source, targets, amounts in batch:
            control.check()
            wanted = packed_indices(targets, bits), packed(amounts, bits)
            pairs, demand = add_source(*network, source, *wanted, totals)
            lost_pairs, lost_demand = lost_pairs + pairs, lost_demand + demand
        table = np.column_stack(list(map(unpacked, totals)))
        return EdgeSums(table, lost_pairs=lost_pairs, lost_demand=lost_demand)


def _on_zero_cycles(graph: Graph) -> frozenset[int]:
    """The edges on a cycle of zero costs. A two-way edge is such a cycle, there and back."""
    edges = np.flatnonzero(graph.costs[0].units == 0)
    ends = np.column_stack([graph.tails[edges], graph.heads[edges]])
    arcs = set(map(tuple, np.concatenate([ends, ends[graph.two_way[edges], ::-1]]).tolist()))
    # So it is with the connectors of zones, which spares importing NetworkX.
    if all((head, tail) in arcs for tail, head in arcs):
        return frozenset(edges.tolist())
    import networkx as nx

    free: nx.DiGraph[int] = nx.DiGraph()
    free.add_edges_from(arcs)
    parts = enumerate(nx.strongly_connected_components(free))
    part_of = {node: index for index, part in parts for node in part}
    listed = zip(edges.tolist(), ends.tolist(), strict=True)
    return frozenset(edge for edge, (tail, head) in listed if part_of[tail] == part_of[head])
