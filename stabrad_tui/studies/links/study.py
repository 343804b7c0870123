"""Every link, or the steps of one, summed up source by source."""

import time
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from solver import Graph
from solver.core.control import Control
from solver.studies.demand import Demand, choose_demand
from solver.studies.links.every_link import EdgeSums, EveryLink
from solver.studies.links.figures import DemandSummary, Link, LinkSteps, Step
from solver.studies.links.one_link import OneLink, StepSums
from solver.studies.links.work import LinkWork, Sums, source_batches, whole_numbers
from stabrad_tui.options.settings import Settings
from stabrad_tui.report.json_values import Json
from stabrad_tui.studies.study import SumStudy, TaskOutput, given_flags, graph_digest

#: The pace is judged after so long, and remarked on where so much is then left.
_SETTLED_SECONDS, _LONG_MINUTES = 3, 5
_PAIRS_DRAWN = 300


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
        self.unit_of_cost = graph.costs[0].unit
        self._links = EveryLink(graph, demand) if edge is None else OneLink(graph, demand, edge)
        self._sums: Sums = self._links.no_sums()
        self._steps: dict[int, LinkSteps] = {}
        work = partial(_sum_batch, self._links)
        super().__init__(demand.sources, work, [graph], demand.warnings)

    def of_link(self, edge: int) -> "LinksStudy":
        """A new study of one link, with the same demand."""
        return LinksStudy(self.asked, self.graph, self.demand, edge)

    def links(self, edges: Iterable[int] | None = None) -> list[Link]:
        """Over the sources that are done."""
        assert isinstance(self._links, EveryLink)
        assert isinstance(self._sums, EdgeSums)
        return self._links.links(self._sums, edges)

    def bounded(self) -> frozenset[int]:
        """The edges whose rise is only a lower bound."""
        assert isinstance(self._sums, EdgeSums)
        return frozenset(self._sums.bounded())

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
        return [graph_digest(self.graph), *filter(None, [self.demand.digest])]

    def settings(self) -> dict[str, str]:
        link = {} if self.edge is None else {"--link": str(self.edge)}
        return {"--pairs": self.demand.about} | link | given_flags(self.asked)

    def look_ahead(self, control: Control) -> None:
        """A drawn pair is less work than a source with all its targets, so a few are timed."""
        if (
            self.forecast
            or self.demand.about != "all pairs"
            or self.pace.seconds < _SETTLED_SECONDS
        ):
            return
        if (minutes := (self.seconds_left() or 0) / 60) < _LONG_MINUTES:
            return
        pairs = min(_PAIRS_DRAWN, self.graph.node_count)
        trial = LinksStudy(self.asked, self.graph, choose_demand(self.graph, pairs), self.edge)
        trial.prepare(control.muted())
        batch, started = next(trial.tasks()), time.perf_counter()
        trial.work(batch, control.muted())
        timed = sum(len(outflow.targets) for outflow in batch)
        in_a_minute = 60 * timed / (time.perf_counter() - started)
        sample = max(int(float(f"{in_a_minute:.1g}")), 1)
        whole = f"{minutes / 60:,.0f} h" if minutes > 90 else f"{minutes:.0f} min"
        self.forecast = (
            f"Estimate: all pairs will take about {whole} more. A sample of them, "
            f"`pairs={sample}`, would take about a minute on one core."
        )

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


def _sum_batch(links: LinkWork[Any], batch: list[Any], control: Control) -> TaskOutput:
    return TaskOutput(b"", len(batch), links(batch, control))
