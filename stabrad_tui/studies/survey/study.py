"""A survey as rows of CSV. Its columns are a stored format."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

from solver import Graph
from solver.core.control import Control
from solver.core.memo import Memo
from solver.core.numbers import Level
from solver.studies.pairs import Pair, Pairs, batches
from solver.studies.survey.surveyor import Answer, Status, Surveyor, Verdict
from solver.studies.survey.tally import Tally
from stabrad_tui.options.settings import READING, Settings
from stabrad_tui.report.text import spreadsheet_safe
from stabrad_tui.studies.cells import decimal_cell, level_of, quoted, units_cell, units_of
from stabrad_tui.studies.study import Part, Study, given_flags, graph_digest

COLUMNS = (
    *("source", "target", "status", "cost", "radius", "margin", "margin_exact", "tie"),
    *("route_only", "rival_only"),
)
_NO_FIGURES = "," * (len(COLUMNS) - 3)
_ROWS_RESTORED_AT_ONCE = 5_000


class Survey(Study):
    kind = "survey"
    unit = "pair"
    columns = COLUMNS

    def __init__(self, asked: Settings, graph: Graph, pairs: Pairs) -> None:
        self.asked = asked
        self.graph = graph
        self.pairs = pairs
        self.tally = Tally()
        self._surveyor = Surveyor.suited_to(graph, asked.errors, pairs)
        self.cap = self._surveyor.costs.cap
        work = partial(_survey_batch, self._surveyor)
        super().__init__(pairs.count, work, (*graph.warnings, *pairs.warnings))

    def inputs(self) -> list[str]:
        return [graph_digest(self.graph, self.asked.errors), *filter(None, [self.pairs.digest])]

    def settings(self) -> dict[str, str]:
        return {"--pairs": self.pairs.about} | given_flags(self.asked, (*READING, "errors"))

    def prepare(self, control: Control) -> None:
        self._surveyor.prepare(control)

    def tasks(self) -> Iterator[tuple[list[Pair], int]]:
        """A batch that was cut short runs whole again, since its pairs decide how it is run."""
        to_skip = self.done
        for batch in batches(self.graph, self.pairs):
            if to_skip < len(batch):
                yield batch, to_skip
            to_skip = max(to_skip - len(batch), 0)

    def absorb(self, summary: Any) -> None:
        self.tally.add(summary)

    def restore(self, rows: Iterator[list[str]]) -> None:
        planned, scale = self.pairs.stream(), self.graph.costs[0].scale
        while True:
            pairs, answers = [], []
            names = Memo(partial(_name, self.graph))
            verdicts = Memo(self._verdict)
            for row in islice(rows, _ROWS_RESTORED_AT_ONCE):
                source, target, status, cost, _, _, margin, _, route_only, rival_only = row
                pair = next(planned, None)
                if pair is None or (names[pair[0]], names[pair[1]]) != (source, target):
                    raise ValueError(row)
                pairs.append(pair)
                if status != Status.OK:
                    answers.append(Answer(Status(status)))
                elif isinstance(pair[0], str) or isinstance(pair[1], str):
                    raise ValueError(row)
                else:
                    verdict = verdicts[margin, route_only, rival_only]
                    answers.append(Answer(Status.OK, units_of(cost, scale), verdict))
            if not pairs:
                return
            self.tally.add(Tally.of(pairs, answers, self.cap))
            self.done += len(pairs)

    def _verdict(self, cells: Sequence[str]) -> Verdict:
        route_only, rival_only = (list(map(int, cell.split())) for cell in cells[1:])
        edges = route_only + rival_only
        if edges and not 0 <= min(edges) <= max(edges) < self.graph.edge_count:
            raise ValueError(cells)
        return Verdict(level_of(cells[0]), route_only, rival_only)


def _survey_batch(surveyor: Surveyor, task: tuple[list[Pair], int], control: Control) -> Part:
    batch, done = task
    pairs, answers = batch[done:], surveyor.answer(batch, control)[done:]
    graph, cap = surveyor.graph, surveyor.costs.cap
    names: Memo[int | str, str] = Memo(lambda end: quoted(_name(graph, end)))
    figures = Memo(partial(_figures, cap, decimal_cell(cap)))
    cost = units_cell(graph.costs[0].scale)
    lines = [
        f"{names[source]},{names[target]},ok,{cost(units)},{figures[verdict]}\n"
        if verdict
        else f"{names[source]},{names[target]},{status}{_NO_FIGURES}\n"
        for (source, target), (status, units, verdict) in zip(pairs, answers, strict=True)
    ]
    return Part("".join(lines).encode(), len(lines), Tally.of(pairs, answers, cap))


def _name(graph: Graph, end: int | str) -> str:
    return spreadsheet_safe(end if isinstance(end, str) else graph.nodes[end])


def _figures(cap: Level, cap_cell: str, verdict: Verdict) -> str:
    margin = verdict.margin
    decimal = decimal_cell(margin)
    radius = decimal if margin < cap else cap_cell
    route_only, rival_only = (
        " ".join(map(str, edges)) for edges in (verdict.route_only, verdict.rival_only)
    )
    return f"{radius},{decimal},{margin},{'false' if margin else 'true'},{route_only},{rival_only}"
