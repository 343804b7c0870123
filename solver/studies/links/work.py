"""What the study of every link and that of one link have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any, ClassVar, Generic, Self, TypeVar

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.jit.runner import Kernel, Runner
from solver.search.arcs import Arcs
from solver.search.turns import legal_arcs
from solver.studies.demand.amounts import Demand, Outflow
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
T = TypeVar("T")


class LinkWork(ABC, Generic[S]):
    """Sums up batches of sources, in any thread. A copy for another process holds the graph."""

    kernel: ClassVar[Kernel]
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
        # A kernel adds up only one batch, which may need narrower integers than all the demand.
        beyond_ones = demand.units - demand.pairs
        units = min(demand.pairs, _batch_size(graph, demand) * graph.node_count) + beyond_ones
        self._largest = (graph.most_on_a_route(graph.costs[0]) + 1) * (units + 1)
        self._seconds = demand.sources * graph.edge_count * self.seconds_an_edge

    def __call__(self, batch: Sequence[Outflow], control: Control) -> S:
        sums = self._search(batch, control)
        sums.sources = len(batch)
        return sums

    def prepare(self, control: Control) -> None:
        """Build the arcs and load the compiled search now, so that forked workers find it done."""
        self._search([Outflow.empty()], control)

    @abstractmethod
    def no_sums(self) -> S: ...

    @abstractmethod
    def _search(self, batch: Sequence[Outflow], control: Control) -> S: ...

    def _run(self, work: Callable[[Arcs, Runner], T], control: Control) -> T:
        arcs = legal_arcs(self.graph)
        return self.kernel.run(
            lambda run: work(arcs, run),
            control,
            largest=self._largest,
            steps=len(arcs) * arcs.vertices,
            seconds_ahead=self._seconds,
        )


def source_batches(graph: Graph, demand: Demand, done: int = 0) -> Iterator[list[Outflow]]:
    """The sources in order, after the first ``done``."""
    size, outflows = _batch_size(graph, demand), islice(demand.stream(), done, None)
    while batch := list(islice(outflows, size)):
        yield batch


def _batch_size(graph: Graph, demand: Demand) -> int:
    return max(1, min(demand.sources // _LEAST_BATCHES, _MOST_SEARCHED // graph.edge_count))


def whole_numbers(row: Any, least: int = 0) -> list[int]:
    """A stored row, checked."""
    if not isinstance(row, list) or not all(type(cell) is int and cell >= least for cell in row):
        raise ValueError(row)
    return row
