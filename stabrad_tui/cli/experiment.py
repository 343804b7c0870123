"""``stabrad experiment``, which repeats and varies section 5 of the paper."""

from typing import Annotated, Any

import typer

from solver.core.errors import check_seed
from solver.methods.params import VARIANTS
from solver.studies.experiment import scores
from solver.studies.runner import check_runner
from stabrad_tui.cli.options import (
    Ascii,
    NoUi,
    OutputFile,
    Quiet,
    option,
    output_option,
    takes_settings,
)
from stabrad_tui.cli.runner_flags import Jobs, Resume, Scheduler, live_screen
from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import READING, Settings
from stabrad_tui.report.formats import choose_format
from stabrad_tui.runtime import files
from stabrad_tui.runtime.terminal import is_interactive, needs_ascii
from stabrad_tui.studies.destination import Destination, is_stream
from stabrad_tui.studies.experiment import Experiment
from stabrad_tui.studies.experiment.plan import PAPER, Plan
from stabrad_tui.studies.running import reading, run_study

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
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    resume: Resume = False,
    no_ui: NoUi = False,
    form: Annotated[
        str | None,
        output_option(
            "--format",
            metavar="NAME",
            help=f"{', '.join(_FORMATS)}. By default as the extension of -o says, or else a table.",
            choices=_FORMATS,
        ),
    ] = None,
    output: OutputFile = None,
    ascii_only: Ascii = False,
    quiet: Quiet = False,
) -> None:
    """Compare NSGA-II with the exact radius, by default as section 5 of the paper does."""
    check_runner(jobs, scheduler)
    check_seed(seed)
    rows, form, report = _outputs(choose_format(form, output, _FORMATS), output)
    destination = Destination(
        rows=rows,
        form=form,
        report=report,
        resume=resume,
        ascii_only=ascii_only or needs_ascii(),
        quiet=quiet,
    )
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
    destination.check(name for each in plan.own_files() for name in files.input_files(each))
    with reading(destination, "the instances"):
        study = Experiment(plan)
    is_piped = files.STANDARD_STREAM in (paths or ()) or (rows and is_stream(rows))
    headless = no_ui or bool(is_piped) or not is_interactive()
    raise typer.Exit(
        run_study(
            study,
            destination,
            jobs=jobs,
            scheduler=scheduler,
            watch=live_screen(headless=headless, ascii_only=destination.ascii_only),
        )
    )


def _outputs(form: str, output: str | None) -> tuple[str | None, str | None, str | None]:
    """Where the rows go, the report's format if it has a place, and the report's file."""
    if output in (None, *files.STANDARD_OUTPUTS):
        return (files.STANDARD_STREAM, None, None) if form == "csv" else (None, form, None)
    if form == "csv":
        return output, "table", None
    return None if is_stream(str(output)) else f"{output}.csv", form, output
