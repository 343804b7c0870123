"""An experiment for programs. Fields may be added, but never renamed or removed."""

from dataclasses import asdict, fields
from fractions import Fraction

from solver.studies.experiment.design import Design, Given
from solver.studies.experiment.measure import Measurement
from solver.studies.experiment.scores import PAPER_HITS, PAPER_INSTANCES, Score, scores
from stabrad_tui.options.spelling import as_flags
from stabrad_tui.report.json_values import Json, number
from stabrad_tui.studies.experiment.report import introduction
from stabrad_tui.studies.experiment.study import Experiment

REPORT_VERSION = 1


def as_json(experiment: Experiment) -> Json:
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
