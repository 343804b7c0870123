"""``stabrad survey``, which finds the margins of many pairs."""

from pathlib import Path
from typing import Annotated

from solver import InputError
from solver.studies.pairs import choose_pairs
from stabrad_tui.cli.launch import (
    Launch,
    PairsChoice,
    PairsSeed,
)
from stabrad_tui.cli.options import format_option, output_option, takes_settings
from stabrad_tui.options.settings import INSTANCE, READING, Settings
from stabrad_tui.report.formats import FORMATS, choose_format
from stabrad_tui.runtime import files, job
from stabrad_tui.studies.destination import Destination
from stabrad_tui.studies.survey import Survey

EXAMPLES = """[bold]Examples[/]

stabrad survey --sample map
stabrad survey city_net.tntp --pairs zones --jobs 4 --no-ui -o pairs.csv
stabrad survey roads.gr --pairs 1000 --errors relative --format json --no-ui
stabrad survey roads.csv --pairs deliveries.csv -o pairs.csv --resume"""


@takes_settings(*INSTANCE, *READING, "errors")
def survey(
    settings: Settings,
    launch: Launch,
    pairs: PairsChoice = "all",
    seed: PairsSeed = 0,
    form: Annotated[
        str | None, format_option(FORMATS, "What to print: the summary, or with csv the rows.")
    ] = None,
    output: Annotated[
        str | None,
        output_option("-o", "--output", metavar="FILE", help="Write a CSV row for each pair here."),
    ] = None,
) -> None:
    """Find the exact radius and margin of many pairs, and sum up which routes are fragile."""
    settings.check()
    if pairs == settings.file == files.STANDARD_STREAM:
        raise InputError("Standard input can hold the network or the pairs, not both.", "pairs")

    def make(settings: Settings) -> Survey:
        graph = job.load_graph(settings)
        return Survey(settings, graph, choose_pairs(graph, pairs, seed))

    rows, form = _outputs(choose_format(form, None), output)
    launch.start(
        settings, Destination(rows=rows, form=form), files.input_files(settings, pairs), make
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
