"""How often and how closely NSGA-II finds the radius, beside the paper's own figures."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import fmean

from solver.core.text import nearest_float
from solver.methods.params import Nsga2Params
from solver.questions.odds.answer import wilson_interval
from solver.studies.experiment.design import Design, Group, Recipe
from solver.studies.experiment.measure import Measurement

#: Section 5, and by generations the instances of Figure 7 where NSGA-II found the radius.
PAPER_INSTANCES = 10
PAPER_NODES = 100
PAPER_DENSITY = 0.5
PAPER_COST_RANGES = ((1, 100), (5, 200))
PAPER_HITS = {10: 3, 20: 7}


@dataclass(frozen=True)
class Score:
    """One setting on one group of instances. Only the times cover those where the cap decides."""

    group: Group
    setting: int
    instances: int
    cap_decides: int
    runs: int
    hits: int
    #: Of the hit rate, at 95%. This and the errors are None where no run counts.
    interval: tuple[float, float] | None
    mean_error: float | None
    mean_normalized_error: float | None
    exact_seconds: float
    parametric_seconds: float
    nsga2_seconds: float
    #: Of ``PAPER_INSTANCES``, where the paper ran this setting on such instances.
    paper_hits: int | None

    @property
    def hit_rate(self) -> float | None:
        return self.hits / self.runs if self.runs else None


def scores(design: Design, measurements: Iterable[Measurement]) -> list[Score]:
    """Cost ranges are pooled, as in the paper."""
    grouped: dict[tuple[Group, int], list[Measurement]] = {}
    for each in measurements:
        group = design.group_of(each.trial.instance)
        grouped.setdefault((group, each.trial.setting), []).append(each)
    return [_score(design, *key, members) for key, members in grouped.items()]


def _score(design: Design, group: Group, setting: int, members: Sequence[Measurement]) -> Score:
    counted = [each for each in members if not each.cap_decides]
    instances, open_instances = (len({m.trial.instance for m in ms}) for ms in (members, counted))
    hits = sum(each.hit for each in counted)
    # Runs on one random instance tend to hit or miss together, so only instances are independent.
    independent = len(counted) if isinstance(group, int) else open_instances
    return Score(
        group,
        setting,
        instances,
        instances - open_instances,
        len(counted),
        hits,
        wilson_interval(hits / len(counted), independent) if counted else None,
        _mean([Fraction(each.error) for each in counted]),
        _mean([Fraction(each.normalized_error) for each in counted]),
        fmean(each.exact_seconds for each in members),
        fmean(each.parametric_seconds for each in members),
        fmean(each.nsga2_seconds for each in members),
        _paper_hits(design, members),
    )


def _mean(values: Sequence[Fraction]) -> float | None:
    """As a float, since the exact mean of many fractions can have thousands of digits."""
    return nearest_float(sum(values, Fraction(0)) / len(values)) if values else None


def _paper_hits(design: Design, members: Sequence[Measurement]) -> int | None:
    params = replace(design.settings[members[0].trial.setting], population=members[0].population)
    published = Nsga2Params(variant="paper", population=PAPER_NODES, generations=params.generations)
    cases = (design.instances[each.trial.instance] for each in members)
    is_alike = design.errors == "absolute" and params == published and all(map(is_papers, cases))
    return PAPER_HITS.get(params.generations) if is_alike else None


def is_papers(case: object) -> bool:
    """Whether an instance follows the paper's recipe."""
    return (
        isinstance(case, Recipe)
        and (case.nodes, case.density) == (PAPER_NODES, PAPER_DENSITY)
        and case.cost_range in PAPER_COST_RANGES
    )
