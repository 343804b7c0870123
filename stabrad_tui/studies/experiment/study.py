"""An experiment as rows of CSV, one for each run of NSGA-II. Its columns are a stored format."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

from solver.core.control import Control
from solver.studies.experiment.design import Design, Given, Recipe, Trial
from solver.studies.experiment.measure import Measurement, check_given, measure
from stabrad_tui.options.settings import Settings
from stabrad_tui.report.csv_values import Row, figure, level_of, quoted
from stabrad_tui.report.text import spreadsheet_safe
from stabrad_tui.studies.experiment.plan import Plan, shares_text
from stabrad_tui.studies.study import RowStudy, TaskOutput, graph_digest

_FIGURES = ("least_cost", "cap", "radius", "estimate", "error", "normalized_error")
_TIMES = ("exact_seconds", "parametric_seconds", "nsga2_seconds")
COLUMNS = (
    *("instance", "file", "nodes", "edges", "density", "cost_range", "instance_seed"),
    *("variant", "generations", "population", "crossover", "mutation", "repeat", "seed"),
    *(name + suffix for name in _FIGURES for suffix in ("", "_exact")),
    *("hit", "cap_decides", *_TIMES),
)


class Experiment(RowStudy):
    kind = noun = "experiment"
    unit = "run"

    def __init__(self, plan: Plan) -> None:
        self.design = design = plan.design()
        check_given(design, Control())
        self.measurements: list[Measurement] = []
        self.plan = plan
        self.columns = _columns(design)
        self._graphs = [case.graph for case in design.instances if isinstance(case, Given)]
        super().__init__(design.count, partial(_run_trial, design), self._graphs)

    def inputs(self) -> list[str]:
        return [graph_digest(graph, self.design.errors) for graph in self._graphs]

    def settings(self) -> dict[str, str]:
        return self.plan.flags()

    def tasks(self) -> Iterator[Trial]:
        return islice(self.design.trials(), self.done, None)

    def absorb(self, summary: Any) -> None:
        self.measurements.append(summary)

    def restore(self, rows: Iterator[list[str]]) -> None:
        planned = self.design.trials()
        for row in rows:
            if (trial := next(planned, None)) is None:
                raise ValueError(row)
            measurement = _read(trial, dict(zip(self.columns, row, strict=True)))
            if _cells(self.design, measurement) != row:
                raise ValueError(row)
            self.measurements.append(measurement)
            self.done += 1

    def single_run(self, run: Measurement) -> Settings:
        """The settings with which ``stabrad run`` repeats one row."""
        instance, params = run.trial.instance, self.design.settings[run.trial.setting]
        case = self.design.instances[instance]
        if isinstance(case, Given):
            settings = self.plan.own_files()[instance]
        else:
            settings = replace(
                self.plan.settings,
                random=case.nodes,
                density=case.density,
                cost_range="{}:{}".format(*case.cost_range),
                instance_seed=run.instance_seed or 0,
            )
        return replace(
            settings,
            variant=params.variant,
            generations=params.generations,
            crossover=shares_text(params.crossover),
            mutation=shares_text(params.mutation),
            seed=run.seed,
        )


def _columns(design: Design) -> tuple[str, ...]:
    return COLUMNS + ("credit",) * bool(design.credits)


def _run_trial(design: Design, trial: Trial, control: Control) -> TaskOutput:
    measurement = measure(design, trial, control)
    line = ",".join(map(quoted, _cells(design, measurement)))
    return TaskOutput(f"{line}\n".encode(), 1, measurement)


def _cells(design: Design, run: Measurement) -> list[str]:
    case, params = design.instances[run.trial.instance], design.settings[run.trial.setting]
    row: Row = {
        "instance": run.trial.instance + 1,
        "nodes": run.nodes,
        "edges": run.edges,
        "variant": params.variant,
        "generations": params.generations,
        "population": run.population,
        "crossover": shares_text(params.crossover),
        "mutation": shares_text(params.mutation),
        "repeat": run.trial.repeat + 1,
        "seed": run.seed,
        "hit": str(run.hit).lower(),
        "cap_decides": str(run.cap_decides).lower(),
    }
    if isinstance(case, Recipe):
        row["density"], row["instance_seed"] = case.density, run.instance_seed
        row["cost_range"] = "{}:{}".format(*case.cost_range)
    else:
        row["file"] = spreadsheet_safe(case.graph.name)
        row["credit"] = case.graph.credit
    for name in _FIGURES:
        row |= figure(name, getattr(run, name))
    row |= {name: f"{getattr(run, name):.6f}" for name in _TIMES}
    return [str(row.get(name, "")) for name in _columns(design)]


def _read(trial: Trial, row: Mapping[str, str]) -> Measurement:
    exact, parametric, nsga2 = seconds = [float(row[name]) for name in _TIMES]
    if not all(map(math.isfinite, seconds)):
        raise ValueError(row)
    return Measurement(
        trial,
        int(row["nodes"]),
        int(row["edges"]),
        int(row["instance_seed"]) if row["instance_seed"] else None,
        int(row["seed"]),
        int(row["population"]),
        Fraction(level_of(row["least_cost_exact"])),
        level_of(row["cap_exact"]),
        level_of(row["radius_exact"]),
        level_of(row["estimate_exact"]),
        exact,
        parametric,
        nsga2,
    )
