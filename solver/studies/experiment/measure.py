"""One run of section 5's experiment: NSGA-II beside the two exact methods."""

from dataclasses import dataclass, replace
from fractions import Fraction

from solver.api import stability_radius
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError
from solver.core.numbers import Level
from solver.instances.generate import random_digraph
from solver.methods.params import Nsga2Params
from solver.result import Result
from solver.search.between import SWITCH
from solver.studies.experiment.design import Design, Given, Trial

_MOST_DRAWS = 200


@dataclass(frozen=True)
class Measurement:
    trial: Trial
    nodes: int
    edges: int
    #: The seed that drew a random instance, and that of NSGA-II.
    instance_seed: int | None
    seed: int
    population: int
    least_cost: Fraction
    cap: Level
    radius: Level
    #: NSGA-II's radius, which is never below the true one.
    estimate: Level
    exact_seconds: float
    parametric_seconds: float
    nsga2_seconds: float

    @property
    def hit(self) -> bool:
        return self.estimate == self.radius

    @property
    def cap_decides(self) -> bool:
        """Whether any estimate would be right."""
        return self.radius == self.cap

    @property
    def error(self) -> Level:
        return Fraction(0) if self.hit else self.estimate - self.radius

    @property
    def normalized_error(self) -> Level:
        """The error as a share of the cap."""
        return Fraction(0) if self.hit else self.error / self.cap


def measure(design: Design, trial: Trial, control: Control) -> Measurement:
    """Each method runs alone, and its time includes finding the route."""
    compiled = SWITCH.on
    case, instance_seed = _instance(design, trial.instance, control)
    # All settings share a seed, so that they differ by their setting alone.
    seed = design.seed_for(trial.instance, "nsga2", trial.repeat)
    params = replace(design.settings[trial.setting], seed=seed)
    exact, parametric, nsga2 = (
        _solve(design, case, control, method, params) for method in ("exact", "parametric", "nsga2")
    )
    if SWITCH.on != compiled:
        # One of these times may hold the wait for compiled code, which comes only once.
        return measure(design, trial, control)
    if parametric.radius != exact.radius:
        raise AssertionError(f"the exact methods disagree on {case.graph.name}")
    used, cost = nsga2.methods[0].params, case.graph.costs[0]
    assert exact.radius is not None
    assert nsga2.radius is not None
    assert used is not None
    assert used.population is not None
    return Measurement(
        trial,
        case.graph.node_count,
        case.graph.edge_count,
        instance_seed,
        seed,
        used.population,
        Fraction(cost.least_units, cost.scale),
        exact.cap,
        exact.radius,
        nsga2.radius,
        *(round(result.methods[0].seconds, 6) for result in (exact, parametric, nsga2)),
    )


def check_given(design: Design, control: Control) -> None:
    """Raise now what a user's own instances would raise in mid-study."""
    for case in design.instances:
        if isinstance(case, Given):
            if len(case.graph.costs) > 1:
                raise InputError("An experiment has one criterion. Give `cost` once.", "cost")
            _solve(design, case, control)


def _instance(design: Design, index: int, control: Control) -> tuple[Given, int | None]:
    """Solved once, so that no timed method pays for preparing the graph or loading code."""
    case = design.instances[index]
    if isinstance(case, Given):
        _solve(design, case, control)
        return case, None
    for attempt in range(_MOST_DRAWS):
        seed = design.seed_for(index, "instance", attempt)
        drawn = Given(random_digraph(case.nodes, case.density, case.cost_range, seed))
        try:
            _solve(design, drawn, control)
        except NoRouteError:
            continue
        return drawn, seed
    raise NoRouteError(
        f"None of {_MOST_DRAWS} digraphs with {case.nodes} nodes at density {case.density} has a "
        "route from its first node to its last. Raise `density`."
    )


def _solve(
    design: Design,
    case: Given,
    control: Control,
    method: str = "exact",
    params: Nsga2Params | None = None,
) -> Result:
    result = stability_radius(
        case.graph,
        case.source,
        case.target,
        errors=design.errors,
        method=method,
        nsga2=params,
        stop=control.should_stop,
    )
    control.check()
    return result
