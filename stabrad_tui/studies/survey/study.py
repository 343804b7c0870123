"""A survey as rows of CSV. Its columns are a stored format."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from solver import Graph
from solver.core.control import Control
from solver.core.memo import Memo
from solver.core.numbers import Level
from solver.studies.pairs import Pair, Pairs, batches
from solver.studies.pairs.sets import name_of
from solver.studies.survey.answers import Answer, Separation, Status
from solver.studies.survey.surveyor import Surveyor
from solver.studies.survey.tally import Fragile, SurveyTally
from stabrad_tui.options.settings import Settings
from stabrad_tui.report.csv_values import decimal_cell, level_of, quoted, units_cell, units_of
from stabrad_tui.report.text import spreadsheet_safe
from stabrad_tui.studies.study import RowStudy, TaskOutput, given_flags, graph_digest

COLUMNS = (
    *("source", "target", "status", "cost", "radius", "margin", "margin_exact", "tie"),
    *("route_only", "rival_only"),
)
_LABELS = ("source_label", "target_label")
_NO_FIGURES = "," * (len(COLUMNS) - 3)
_ROWS_RESTORED_AT_ONCE = 5_000


class _Task(NamedTuple):
    batch: list[Pair]
    #: How many of its pairs have their rows already.
    done: int
    has_labels: bool
    lists: bool


class Survey(RowStudy):
    kind = noun = "survey"
    unit = "pair"

    def __init__(self, asked: Settings, graph: Graph, pairs: Pairs) -> None:
        self.asked = asked
        self.graph = graph
        self.pairs = pairs
        self.tally = SurveyTally()
        #: After ``keep_all``: every pair with a route so far, unless there will be too many.
        self.listed: list[Fragile] | None = None
        self.columns = (
            COLUMNS + _LABELS * bool(graph.nodes.aliases) + ("credit",) * bool(graph.credit)
        )
        self._surveyor = Surveyor(graph, asked.error_model().name, pairs)
        self.cap = self._surveyor.costs.cap
        work = partial(_survey_batch, self._surveyor)
        super().__init__(pairs.count, work, [graph], pairs.warnings)

    def inputs(self) -> list[str]:
        return [graph_digest(self.graph, self.asked.errors), *filter(None, [self.pairs.digest])]

    def settings(self) -> dict[str, str]:
        return {"--pairs": self.pairs.about} | given_flags(self.asked, "errors")

    def keep_all(self) -> None:
        super().keep_all()
        if self.kept_rows is not None and self.listed is None:
            self.listed = []

    def adopt(self, header: bytes) -> None:
        """Files of the first release have no labels."""
        if header == f"{','.join(COLUMNS)}\n".encode() and not self.graph.credit:
            self.columns = COLUMNS
        super().adopt(header)

    def prepare(self, control: Control) -> None:
        self._surveyor.prepare(control)

    def tasks(self) -> Iterator[_Task]:
        """A batch that was cut short runs whole again, since its pairs decide how it is run."""
        to_skip = self.done
        for batch in batches(self.graph, self.pairs):
            if to_skip < len(batch):
                yield _Task(batch, to_skip, _LABELS[0] in self.columns, self.listed is not None)
            to_skip = max(to_skip - len(batch), 0)

    def absorb(self, summary: Any) -> None:
        self.tally.add(summary)
        if self.listed is not None:
            self.listed += summary.listed

    def restore(self, rows: Iterator[list[str]]) -> None:
        planned, scale = self.pairs.stream(), self.graph.costs[0].scale
        while True:
            pairs, answers = [], []
            names = Memo(partial(_name, self.graph))
            separations = Memo(self._separation)
            for row in islice(rows, _ROWS_RESTORED_AT_ONCE):
                source, target, status, cost, _, _, margin, _, route_only, rival_only, *_ = row
                pair = next(planned, None)
                if pair is None or len(row) != len(self.columns):
                    raise ValueError(row)
                if (names[pair[0]], names[pair[1]]) != (source, target):
                    raise ValueError(row)
                pairs.append(pair)
                if status != Status.OK:
                    answers.append(Answer(Status(status)))
                elif isinstance(pair[0], str) or isinstance(pair[1], str):
                    raise ValueError(row)
                else:
                    separation = separations[margin, route_only, rival_only]
                    answers.append(Answer(Status.OK, units_of(cost, scale), separation))
            if not pairs:
                return
            self.absorb(SurveyTally.of(pairs, answers, self.cap, lists=self.listed is not None))
            self.done += len(pairs)

    def _separation(self, cells: Sequence[str]) -> Separation:
        route_only, rival_only = (list(map(int, cell.split())) for cell in cells[1:])
        edges = route_only + rival_only
        if edges and not 0 <= min(edges) <= max(edges) < self.graph.edge_count:
            raise ValueError(cells)
        return Separation(level_of(cells[0]), route_only, rival_only)


def _survey_batch(surveyor: Surveyor, task: _Task, control: Control) -> TaskOutput:
    batch, done, has_labels, lists = task
    pairs, answers = batch[done:], surveyor.answer(batch, control)[done:]
    graph, cap = surveyor.graph, surveyor.costs.cap
    names: Memo[int | str, str] = Memo(lambda end: quoted(_name(graph, end)))
    figures = Memo(partial(_figures, cap, decimal_cell(cap)))
    cost = units_cell(graph.costs[0].scale)
    lines = [
        f"{names[source]},{names[target]},ok,{cost(units)},{figures[separation]}"
        if separation
        else f"{names[source]},{names[target]},{status}{_NO_FIGURES}"
        for (source, target), (status, units, separation) in zip(pairs, answers, strict=True)
    ]
    if has_labels:
        labels: Memo[int | str, str] = Memo(lambda end: quoted(_label(graph, end)))
        ends = zip(lines, pairs, strict=True)
        lines = [f"{line},{labels[source]},{labels[target]}" for line, (source, target) in ends]
    ending = f",{quoted(graph.credit)}\n" if graph.credit else "\n"
    tally = SurveyTally.of(pairs, answers, cap, lists=lists)
    return TaskOutput((ending.join(lines) + ending).encode(), len(lines), tally)


def _label(graph: Graph, end: int | str) -> str:
    return "" if isinstance(end, str) else spreadsheet_safe(graph.nodes.label(end))


def _name(graph: Graph, end: int | str) -> str:
    return spreadsheet_safe(name_of(graph, end))


def _figures(cap: Level, cap_cell: str, separation: Separation) -> str:
    margin = separation.margin
    decimal = decimal_cell(margin)
    radius = decimal if margin < cap else cap_cell
    route_only, rival_only = (
        " ".join(map(str, edges)) for edges in (separation.route_only, separation.rival_only)
    )
    return f"{radius},{decimal},{margin},{'false' if margin else 'true'},{route_only},{rival_only}"
