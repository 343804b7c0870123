"""What the study of every link and that of one link have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any, ClassVar, Generic, Self, TypeVar

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.jit.switch import Switch
from solver.studies.demand.amounts import Demand, Outflow
from solver.studies.kernels.integers import PYTHON, width_for
from solver.studies.kernels.network import most_on_a_route, stoppable
from solver.studies.links.figures import DemandSummary, Share

#: A short study is cut this finely, so that it still shows progress and spreads over its workers.
_LEAST_BATCHES = 32
#: A batch's sources times the graph's edges: about a second of searching.
_MOST_SEARCHED = 1_000_000


@dataclass(kw_only=True)
class Sums(ABC):
    """Over some of the sources, in units. They come out the same however those are batched."""

    sources: int = 0
    lost_pairs: int = 0
    lost_demand: int = 0

    def add(self, other: Self) -> None:
        self.sources += other.sources
        self.lost_pairs += other.lost_pairs
        self.lost_demand += other.lost_demand

    @abstractmethod
    def as_table(self) -> list[list[int]]:
        """What is summed besides these counts, to be stored."""

    @abstractmethod
    def add_table(self, table: Sequence[Sequence[int]], graph: Graph) -> None:
        """Undoes ``as_table``. Raises ``ValueError`` for one that cannot be of this graph."""

    def summary(self, demand: Demand) -> DemandSummary:
        def share(pairs: int, units: int) -> Share:
            return Share(pairs, Fraction(units, demand.scale))

        routed = share(demand.pairs - self.lost_pairs, demand.units - self.lost_demand)
        lost = share(self.lost_pairs, self.lost_demand)
        return DemandSummary(routed, lost, share(*demand.unknown), share(*demand.same))


S = TypeVar("S", bound=Sums)


class LinkWork(ABC, Generic[S]):
    """Sums up batches of sources, in any thread. A copy for another process holds the graph."""

    switch: ClassVar[Switch]
    #: What one source takes in Python.
    seconds_an_edge: ClassVar[float]

    def __init__(self, graph: Graph, demand: Demand) -> None:
        if len(graph.costs) > 1:
            raise InputError("A study of links has one criterion. Give `cost` once.", "cost")
        if not graph.edge_count:
            raise InputError(f"{graph.name} has no edges, and so no link to study.", "graph")
        self.graph = graph
        #: Of the amounts.
        self.scale = demand.scale
        route = most_on_a_route(graph, graph.costs[0])
        self._width = width_for(4 * (route + 1) * (demand.units + 1))
        self._seconds = demand.sources * graph.edge_count * self.seconds_an_edge

    def __call__(self, batch: Sequence[Outflow], control: Control) -> S:
        sums = stoppable(partial(self._sum, batch), control)
        sums.sources = len(batch)
        return sums

    def prepare(self, control: Control) -> None:
        """Load the compiled search now, so that forked workers find it done."""
        if self._bits() != PYTHON:
            self._search([Outflow.empty()], self._width, bytearray(b"\1"), control)

    @abstractmethod
    def no_sums(self) -> S: ...

    @abstractmethod
    def _search(self, batch: Sequence[Outflow], bits: int, halt: bytearray, control: Control) -> S:
        """In integers of that width."""

    def _bits(self) -> int:
        return self._width if self.switch.pays(self._seconds) else PYTHON

    def _sum(self, batch: Sequence[Outflow], halt: bytearray, control: Control) -> S:
        if (bits := self._bits()) != PYTHON:
            return self._search(batch, bits, halt, control)
        with self.switch.in_python():
            return self._search(batch, bits, halt, control)


def source_batches(graph: Graph, demand: Demand, done: int = 0) -> Iterator[list[Outflow]]:
    """The sources in order, after the first ``done``."""
    size = max(1, min(demand.sources // _LEAST_BATCHES, _MOST_SEARCHED // graph.edge_count))
    outflows = islice(demand.stream(), done, None)
    while batch := list(islice(outflows, size)):
        yield batch


def whole_numbers(row: Any, least: int = 0) -> list[int]:
    """A stored row, checked."""
    if not isinstance(row, list) or not all(type(cell) is int and cell >= least for cell in row):
        raise ValueError(row)
    return row
