"""An experiment's Figure 7 and its summary, for people and for programs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, fields
from fractions import Fraction
from functools import partial
from typing import cast

from solver.studies.experiment.design import Design, Given, Group, Recipe
from solver.studies.experiment.measure import Measurement
from solver.studies.experiment.scores import PAPER_HITS, PAPER_INSTANCES, Score, is_papers, scores
from solver.uncertainty.models import ABSOLUTE, error_model
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.json_values import Json, number
from stabrad_tui.report.numbers import (
    UNKNOWN,
    counted,
    fraction_text,
    rounded_text,
    seconds_text,
    share_text,
)
from stabrad_tui.report.rows import ReportTable
from stabrad_tui.report.text import literal
from stabrad_tui.studies.experiment.plan import shares_text
from stabrad_tui.studies.experiment.study import Experiment
from stabrad_tui.studies.study import Block

REPORT_VERSION = 1

#: Past this many instances, the figure shows only as many as the paper's.
_MOST_IN_FIGURE = 20
_NARROW_FIGURE = 5


def blocks(experiment: Experiment, *, wide: bool) -> list[Block]:
    design, runs = experiment.design, experiment.measurements
    report: list[Block] = [introduction(design)]
    if not experiment.is_complete:
        report.append(f"Unfinished: {experiment.done:,} of {experiment.total:,} runs.")
    if runs:
        scored = scores(design, runs)
        report += _figure(design, runs, PAPER_INSTANCES if wide else _NARROW_FIGURE)
        report += [score_rows(design, scored), time_rows(design, scored)]
    return report + list(map(literal, design.credits))


def introduction(design: Design) -> str:
    cases, seed = design.instances, design.seed
    errors = "" if error_model(design.errors) is ABSOLUTE else f", errors {design.errors!r}"
    is_given = isinstance(cases[0], Given)
    instances = counted(len(cases), "file" if is_given else "random digraph")
    opening = literal(f"NSGA-II against the exact radius on {instances}, seed {seed}{errors}.")
    if is_given:
        return opening
    recipe = "the same recipe" if all(map(is_papers, cases)) else "a changed recipe"
    return (
        f"{opening} The paper's instances were never published: these are new ones from {recipe}."
    )


def paper_sentence() -> str:
    rates = (f"{hits} of {PAPER_INSTANCES} at {n} generations" for n, hits in PAPER_HITS.items())
    return f"The paper's own hit rates: {' and '.join(rates)}."


def instance_name(design: Design, instance: int) -> str:
    """A file's name, or what tells a random instance's kind from the others."""
    case, group = design.instances[instance], _group_name(design, design.group_of(instance))
    if isinstance(case, Given):
        return group
    return f"{group} {_interval(case)}" if design.has_several_groups else _interval(case)


def setting_names(design: Design) -> list[str]:
    """The generations, after whatever else tells the settings apart."""
    facets = [
        [params.variant for params in design.settings],
        [f"mix {shares_text(params.crossover)}" for params in design.settings],
        [f"mutation {shares_text(params.mutation)}" for params in design.settings],
    ]
    varied = [names for names in facets if len(set(names)) > 1]
    generations = [str(params.generations) for params in design.settings]
    return [", ".join(parts) for parts in zip(*varied, generations, strict=True)]


def _score_names(design: Design, scored: Sequence[Score]) -> tuple[str, list[str]]:
    """A heading, and for each score its setting, after its instances if those differ."""
    settings = setting_names(design)
    names = [settings[score.setting] for score in scored]
    if design.has_several_groups:
        names = [f"{_group_name(design, s.group)}, {n}" for s, n in zip(scored, names, strict=True)]
    return "Generations" if all(map(str.isdigit, names)) else "Setting, generations", names


def score_rows(design: Design, scored: Sequence[Score]) -> ReportTable:
    heading, names = _score_names(design, scored)
    columns: dict[str, Callable[[Score], str]] = {
        "Hits": lambda s: f"{s.hits:,} of {s.runs:,}" if s.runs else UNKNOWN,
        "Rate (95%)": _rate_text,
        "Paper": lambda s: f"{s.paper_hits} of {PAPER_INSTANCES}" if s.paper_hits else UNKNOWN,
        "Mean error": lambda s: UNKNOWN if s.mean_error is None else rounded_text(s.mean_error, 3),
        "Cap decides": lambda s: f"{s.cap_decides:,} of {s.instances:,}",
    }
    if not any(score.paper_hits for score in scored):
        del columns["Paper"]
    cells = [
        (name, *(cell(score) for cell in columns.values()))
        for name, score in zip(names, scored, strict=True)
    ]
    note = (
        "A hit is a run whose estimate equals the exact radius. Instances where the cap decides "
        f"are counted apart, since any estimate is right there. {paper_sentence()}"
    )
    return ReportTable("Hit rates of NSGA-II", (heading, *columns), cells, note)


def _rate_text(score: Score) -> str:
    if score.interval is None:
        return UNKNOWN
    low, high = score.interval
    return f"{share_text(score.hits / score.runs)} ({100 * low:.0f}–{100 * high:.0f})"


def time_rows(design: Design, scored: Sequence[Score]) -> ReportTable:
    heading, names = _score_names(design, scored)
    cells = [
        (name, *map(seconds_text, (s.nsga2_seconds, s.parametric_seconds, s.exact_seconds)))
        for name, s in zip(names, scored, strict=True)
    ]
    return ReportTable("Mean time of a run", (heading, "nsga2", "parametric (CW)", "exact"), cells)


def _first_runs(design: Design, runs: Iterable[Measurement]) -> list[list[Measurement]]:
    """For each instance that has got so far, the first repeat of each setting."""
    by_instance: dict[int, list[Measurement]] = {}
    for run in runs:
        if not run.trial.repeat:
            by_instance.setdefault(run.trial.instance, []).append(run)
    return [each for each in by_instance.values() if len(each) == len(design.settings)]


def _figure_lines(design: Design) -> dict[str, Callable[[Sequence[Measurement]], str]]:
    """The rows of Figure 7 and then the times: each label, and its cell for an instance."""
    names = setting_names(design)
    longest = max(params.generations for params in design.settings)
    # Like the paper, give the errors only of the longest runs.
    judged = [n for n, params in enumerate(design.settings) if params.generations == longest]
    cases = design.instances
    lines: dict[str, Callable[[Sequence[Measurement]], str]] = {}
    if isinstance(cases[0], Given) or design.has_several_groups:
        lines["Graph"] = lambda runs: _group_name(design, design.group_of(runs[0].trial.instance))
    if isinstance(cases[0], Recipe):
        lines["Cost interval"] = lambda runs: _interval(cases[runs[0].trial.instance])
    lines["Least cost"] = partial(_fraction, "least_cost", 0)
    if error_model(design.errors) is not ABSOLUTE:
        lines["Cap"] = partial(_fraction, "cap", 0)
    lines |= {f"NSGA-II, {name}": partial(_fraction, "estimate", n) for n, name in enumerate(names)}
    lines["Exact radius (CW)"] = partial(_fraction, "radius", 0)
    for n in judged:
        suffix = f", {names[n]}" if len(judged) > 1 else ""
        lines[f"Absolute error{suffix}"] = partial(_fraction, "error", n)
        lines[f"Normalized error{suffix}"] = partial(_fraction, "normalized_error", n)
    for n, name in enumerate(names):
        lines[f"Time, NSGA-II, {name}"] = partial(_time, "nsga2_seconds", n)
    lines["Time, CW"] = partial(_time, "parametric_seconds", 0)
    lines["Time, exact"] = partial(_time, "exact_seconds", 0)
    return lines


def _figure(design: Design, runs: Iterable[Measurement], across: int) -> list[Block]:
    instances, lines = _first_runs(design, runs), _figure_lines(design)
    notes = ["NSGA-II's figures are estimates from above; CW is Chakravarti-Wagelmans."]
    if len(instances) > _MOST_IN_FIGURE:
        instances = instances[:PAPER_INSTANCES]
        notes.append(f"These are the first {PAPER_INSTANCES} instances; CSV and JSON hold all.")
    if design.repeats > 1:
        notes.append(f"Each shows the first of its {design.repeats:,} repeats.")
    parts = [instances[start : start + across] for start in range(0, len(instances), across)]
    return [
        ReportTable(
            "Radii by instance, as in the paper's Figure 7" if part is parts[0] else "",
            ("Instance", *(str(each[0].trial.instance + 1) for each in part)),
            [(label, *map(cell, part)) for label, cell in lines.items()],
            " ".join(notes) if part is parts[-1] else "",
        )
        for part in parts
    ]


def _fraction(name: str, setting: int, runs: Sequence[Measurement]) -> str:
    return fraction_text(getattr(runs[setting], name))


def _time(name: str, setting: int, runs: Sequence[Measurement]) -> str:
    return seconds_text(getattr(runs[setting], name))


def _interval(case: Recipe | Given) -> str:
    return "[{},{}]".format(*case.cost_range) if isinstance(case, Recipe) else UNKNOWN


def _group_name(design: Design, group: Group) -> str:
    if isinstance(group, int):
        return literal(cast(Given, design.instances[group]).graph.name)
    first, last = (cast(Recipe, design.instances[n]).density for n in (0, -1))
    return f"{group[0]} nodes" if first == last else f"{group[0]} nodes at {group[1]}"


def as_json(experiment: Experiment) -> Json:
    """Fields may be added, but never renamed or removed."""
    design = experiment.design
    return {
        "version": REPORT_VERSION,
        "about": introduction(design),
        "seed": design.seed,
        "errors": design.errors,
        "complete": experiment.is_complete,
        "planned": experiment.total,
        "paper": [
            {"generations": generations, "hits": hits, "instances": PAPER_INSTANCES}
            for generations, hits in PAPER_HITS.items()
        ],
        "summary": [_score_json(design, s) for s in scores(design, experiment.measurements)],
        "runs": [_run_json(design, run) for run in experiment.measurements],
        **({"credit": " ".join(design.credits)} if design.credits else {}),
        "warnings": list(map(as_flags, experiment.warnings)),
    }


def _instance_json(design: Design, instance: int) -> Json:
    case = design.instances[instance]
    if isinstance(case, Given):
        return {"file": case.graph.name}
    return {"density": case.density, "cost_range": list(case.cost_range)}


def _setting_json(design: Design, setting: int) -> Json:
    return {key: value for key, value in asdict(design.settings[setting]).items() if key != "seed"}


def _plain(record: Measurement | Score, *more: str) -> Json:
    """The named fields as they are, but exact numbers as the contract writes them."""
    names = [*(item.name for item in fields(record)), *more]
    values = {name: getattr(record, name) for name in names}
    return {
        name: number(value) if isinstance(value, Fraction) or value == float("inf") else value
        for name, value in values.items()
        if name not in ("trial", "group", "setting")
    }


def _run_json(design: Design, run: Measurement) -> Json:
    instance, setting, repeat = run.trial
    return (
        {"instance": instance + 1, "repeat": repeat + 1}
        | _instance_json(design, instance)
        | _setting_json(design, setting)
        | _plain(run, "error", "normalized_error", "hit", "cap_decides")
    )


def _score_json(design: Design, score: Score) -> Json:
    if isinstance(score.group, int):
        group = _instance_json(design, score.group)
    else:
        group = dict(zip(("nodes", "density"), score.group, strict=True))
    return group | _setting_json(design, score.setting) | _plain(score, "hit_rate")
