"""``stabrad experiment``, which repeats and varies section 5 of the paper."""

from dataclasses import replace
from typing import Annotated, Any

import typer

from solver.core.errors import check_seed
from solver.methods.params import VARIANTS
from solver.studies.experiment import scores
from stabrad_tui.cli.launch import Launch
from stabrad_tui.cli.options import (
    OutputFile,
    format_option,
    option,
    takes_settings,
)
from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import READING, Settings
from stabrad_tui.report.formats import choose_format
from stabrad_tui.runtime import files
from stabrad_tui.runtime.files import is_stream
from stabrad_tui.studies.destination import Destination
from stabrad_tui.studies.experiment import Experiment
from stabrad_tui.studies.experiment.plan import PAPER, Plan

EXAMPLES = """[bold]Examples[/]

stabrad experiment
stabrad experiment --instances 100 --generations 5,10,20 --variant paper,guided --jobs 4
stabrad experiment --crossover 1,0,0 --crossover 0.5,0.3,0.2 --no-ui -o table.tex
stabrad experiment roads.csv -s Turku -t Oulu --repeats 30"""

_FORMATS = ("table", "json", "csv", "markdown", "latex")


def _several(name: str, panel: str, metavar: str, text: str) -> Any:
    choices = VARIANTS if name == "variant" else ()
    text = f"{text} By default {PAPER[name]}."
    return option(flag_of(name), panel=panel, metavar=metavar, help=text, choices=choices)


@takes_settings(*READING, "source", "target", "errors", "population")
def experiment(
    settings: Settings,
    launch: Launch,
    paths: Annotated[
        list[str] | None,
        typer.Argument(metavar="FILE...", help="Your own networks, instead of random ones."),
    ] = None,
    instances: Annotated[
        int | None,
        option(
            "--instances",
            panel="Instances",
            metavar="N",
            help="How many for each size and density, shared among the cost ranges. "
            f"By default {scores.PAPER_INSTANCES}.",
        ),
    ] = None,
    nodes: Annotated[list[str] | None, _several("nodes", "Instances", "N,...", "Sizes.")] = None,
    density: Annotated[
        list[str] | None, _several("density", "Instances", "SHARE,...", "Chances of an edge.")
    ] = None,
    cost_range: Annotated[
        list[str] | None, _several("cost_range", "Instances", "LOW:HIGH,...", "Ranges of costs.")
    ] = None,
    generations: Annotated[
        list[str] | None, _several("generations", "Method", "N,...", "Lengths of a run.")
    ] = None,
    variant: Annotated[
        list[str] | None, _several("variant", "Method", "NAME,...", f"Of {', '.join(VARIANTS)}.")
    ] = None,
    crossover: Annotated[
        list[str] | None,
        _several("crossover", "Method", "ONTE,OE,ON", "A mix of crossovers; repeat to compare."),
    ] = None,
    mutation: Annotated[
        list[str] | None,
        _several("mutation", "Method", "START,RISE", "Its probability; repeat to compare."),
    ] = None,
    repeats: Annotated[
        int,
        option("--repeats", panel="Method", metavar="N", help="Runs of a setting on an instance."),
    ] = 1,
    seed: Annotated[
        int, option("--seed", panel="Method", metavar="N", help="One seed repeats the whole study.")
    ] = 0,
    form: Annotated[str | None, format_option(_FORMATS)] = None,
    output: OutputFile = None,
) -> None:
    """Compare NSGA-II with the exact radius, by default as section 5 of the paper does."""
    check_seed(seed)
    plan = Plan(
        settings=settings,
        paths=paths or (),
        instances=instances,
        nodes=nodes,
        density=density,
        cost_range=cost_range,
        generations=generations,
        variant=variant,
        crossover=crossover,
        mutation=mutation,
        repeats=repeats,
        seed=seed,
    )
    launch.start(
        settings,
        _destination(choose_format(form, output, _FORMATS), output),
        [name for each in plan.own_files() for name in files.input_files(each)],
        lambda settings: Experiment(replace(plan, settings=settings)),
    )


def _destination(form: str, output: str | None) -> Destination:
    """A report that goes to a file has its rows beside it, so that the study can be resumed."""
    if output is None or output in files.STANDARD_OUTPUTS:
        if form == "csv":
            return Destination(rows=files.STANDARD_STREAM, form=None)
        return Destination(rows=None, form=form)
    if form == "csv":
        return Destination(rows=output, form="table")
    return Destination(
        rows=None if is_stream(output) else f"{output}.csv", form=form, report=output
    )
