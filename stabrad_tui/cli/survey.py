"""``stabrad survey``, which finds the margins of many pairs."""

from pathlib import Path
from typing import Annotated

import typer

from solver import InputError
from solver.studies.pairs import choose_pairs
from solver.studies.runner import check_runner
from stabrad_tui.cli.options import Ascii, NoUi, Quiet, output_option, takes_settings
from stabrad_tui.cli.runner_flags import (
    Jobs,
    PairsChoice,
    PairsSeed,
    Resume,
    Scheduler,
    listed_file,
    live_screen,
)
from stabrad_tui.options.settings import INSTANCE, READING, Settings
from stabrad_tui.report.formats import FORMATS, choose_format
from stabrad_tui.runtime import files, job
from stabrad_tui.runtime.terminal import is_interactive, needs_ascii
from stabrad_tui.studies.destination import Destination, is_stream
from stabrad_tui.studies.running import reading, run_study
from stabrad_tui.studies.survey import Survey

EXAMPLES = """[bold]Examples[/]

stabrad survey --sample map
stabrad survey city_net.tntp --pairs zones --jobs 4 --no-ui -o pairs.csv
stabrad survey roads.gr --pairs 1000 --errors relative --format json --no-ui
stabrad survey roads.csv --pairs deliveries.csv -o pairs.csv --resume"""


@takes_settings(*INSTANCE, *READING, "errors")
def survey(
    settings: Settings,
    pairs: PairsChoice = "all",
    seed: PairsSeed = 0,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    resume: Resume = False,
    no_ui: NoUi = False,
    form: Annotated[
        str | None,
        output_option(
            "--format",
            metavar="|".join(FORMATS),
            help="What to print: the summary as a table or as JSON, or the rows as CSV.",
            choices=FORMATS,
        ),
    ] = None,
    output: Annotated[
        str | None,
        output_option("-o", "--output", metavar="FILE", help="Write a CSV row for each pair here."),
    ] = None,
    ascii_only: Ascii = False,
    quiet: Quiet = False,
) -> None:
    """Find the exact radius and margin of many pairs, and sum up which routes are fragile."""
    settings.check()
    check_runner(jobs, scheduler)
    if pairs == settings.file == files.STANDARD_STREAM:
        raise InputError("Standard input can hold the network or the pairs, not both.", "pairs")
    rows, form = _outputs(choose_format(form, None), output)
    destination = Destination(
        rows=rows, form=form, resume=resume, ascii_only=ascii_only or needs_ascii(), quiet=quiet
    )
    destination.check([*files.input_files(settings), listed_file(pairs)])
    with reading(destination, settings.file or "the instance"):
        graph = job.load_graph(settings)
        study = Survey(settings, graph, choose_pairs(graph, pairs, seed))
    is_piped = files.STANDARD_STREAM in (settings.file, pairs) or (rows and is_stream(rows))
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


def _outputs(form: str, output: str | None) -> tuple[str | None, str | None]:
    """Where the rows go, and the summary's format if standard output is free for it."""
    if output is None:
        return (files.STANDARD_STREAM, None) if form == "csv" else (None, form)
    if output in files.STANDARD_OUTPUTS:
        return (None, form) if form == "json" else (files.STANDARD_STREAM, None)
    if Path(output).suffix.lower() == ".json":
        raise InputError(
            f"-o writes a survey's rows as CSV, which {output!r} is no name for. For the summary "
            f"as JSON, use --format json > {output}.",
            "output",
        )
    return output, "table" if form == "csv" else form
