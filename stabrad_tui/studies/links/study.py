"""Every link, or the steps of one, summed up source by source."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from solver import Graph
from solver.core.control import Control
from solver.studies.demand import Demand
from solver.studies.links.every_link import EdgeSums, EveryLink
from solver.studies.links.figures import DemandSummary, Link, LinkSteps, Step
from solver.studies.links.one_link import OneLink, StepSums
from solver.studies.links.work import LinkWork, Sums, source_batches, whole_numbers
from stabrad_tui.options.settings import READING, Settings
from stabrad_tui.report.json_values import Json
from stabrad_tui.studies.study import Part, SumStudy, given_flags, graph_digest


class LinksStudy(SumStudy):
    """With an ``edge`` it finds that link's steps, and otherwise the figures of all."""

    kind = "links"
    noun = "study of links"
    unit = "source"

    def __init__(
        self, asked: Settings, graph: Graph, demand: Demand, edge: int | None = None
    ) -> None:
        self.asked = asked
        self.graph = graph
        self.demand = demand
        self.edge = edge
        self._links = EveryLink(graph, demand) if edge is None else OneLink(graph, demand, edge)
        self._sums: Sums = self._links.no_sums()
        self._steps: dict[int, LinkSteps] = {}
        work = partial(_sum_batch, self._links)
        super().__init__(demand.sources, work, (*graph.warnings, *demand.warnings))

    def of_link(self, edge: int) -> "LinksStudy":
        """A new study of one link, with the same demand."""
        return LinksStudy(self.asked, self.graph, self.demand, edge)

    def links(self, edges: Iterable[int] | None = None) -> list[Link]:
        """Over the sources that are done."""
        assert isinstance(self._links, EveryLink)
        assert isinstance(self._sums, EdgeSums)
        return self._links.links(self._sums, edges)

    def steps(self) -> LinkSteps:
        """Over the sources that are done."""
        assert isinstance(self._links, OneLink)
        assert isinstance(self._sums, StepSums)
        if self.done not in self._steps:
            self._steps = {self.done: self._links.steps(self._sums, detours=self.is_complete)}
        return self._steps[self.done]

    def with_detours(self, step: Step) -> Step:
        """Steps far from today's cost come without them."""
        assert isinstance(self._links, OneLink)
        has_them = step.largest[0].detour is not None
        return step if has_them else self._links.with_detours([step])[0]

    def summary(self) -> DemandSummary:
        """It means something only once the study is complete."""
        return self._sums.summary(self.demand)

    def inputs(self) -> list[str]:
        return [graph_digest(self.graph, "absolute"), *filter(None, [self.demand.digest])]

    def settings(self) -> dict[str, str]:
        link = {} if self.edge is None else {"--link": str(self.edge)}
        return {"--pairs": self.demand.about} | link | given_flags(self.asked, READING)

    def prepare(self, control: Control) -> None:
        self._links.prepare(control)

    def tasks(self) -> Iterator[Any]:
        return source_batches(self.graph, self.demand, self.done)

    def absorb(self, summary: Any) -> None:
        self._sums.add(summary)

    def state(self) -> Json:
        sums = self._sums
        return {"unreachable": [sums.lost_pairs, sums.lost_demand], "sums": sums.as_table()}

    def restore(self, state: Json) -> None:
        self._sums.add_table(state["sums"], self.graph)
        self._sums.lost_pairs, self._sums.lost_demand = whole_numbers(state["unreachable"])


def _sum_batch(links: LinkWork[Any], batch: list[Any], control: Control) -> Part:
    return Part(b"", len(batch), links(batch, control))
