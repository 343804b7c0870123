"""A graph in the form that the searches read, and the way to stop them."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from solver.core.arcs import arcs_by_node
from solver.core.column import Column
from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.interruptible import run_interruptible
from solver.studies.kernels.integers import PYTHON, packed, packed_indices
from solver.studies.kernels.trees import ArcTable, Topology

T = TypeVar("T")


def topology_of(graph: Graph, bits: int, halt: bytearray) -> Topology:
    def build() -> Topology:
        closed = np.zeros(graph.node_count, dtype=np.int64)
        closed[list(graph.ends_only)] = 1
        leaving, entering = (
            ArcTable(*(packed_indices(part, bits) for part in arcs_by_node(graph, backward=side)))
            for side in (False, True)
        )
        ends = packed_indices(graph.tails ^ graph.heads, bits)
        return Topology(leaving, entering, ends, packed_indices(closed, bits), halt)

    return graph.derived(("topology", bits == PYTHON), build)._replace(halt=halt)


def units_of(graph: Graph, column: Column, bits: int) -> Sequence[int]:
    units: Sequence[int] = graph.derived(
        ("packed", column, bits), lambda: packed(column.units, bits)
    )
    return units


def most_on_a_route(graph: Graph, column: Column) -> int:
    return min(column.total_units, column.most_units * graph.node_count)


def stoppable(work: Callable[[bytearray, Control], T], control: Control) -> T:
    """Run work that gives up once its flag is set, or its own control says so."""
    halt = bytearray(1)
    inner = Control(control.emit, lambda: bool(halt[0]))

    def interrupt() -> None:
        halt[0] = 1

    outcome = run_interruptible(lambda: work(halt, inner), interrupt, control)
    inner.check()
    return outcome
