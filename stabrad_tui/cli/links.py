"""``stabrad links``, which asks what each link means to all the traffic."""

from typing import Annotated, Any

from solver import InputError
from solver.studies.demand import choose_demand
from solver.studies.links.naming import find_edge
from stabrad_tui.cli.launch import (
    Launch,
    PairsChoice,
    PairsSeed,
)
from stabrad_tui.cli.options import (
    OutputFile,
    format_option,
    option,
    takes_settings,
)
from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import INSTANCE, READING, Settings
from stabrad_tui.report.formats import RESULT_FORMATS, choose_format
from stabrad_tui.report.maps import check_mappable
from stabrad_tui.runtime import files, job
from stabrad_tui.runtime.files import is_stream
from stabrad_tui.runtime.terminal import say
from stabrad_tui.studies.destination import Destination
from stabrad_tui.studies.links import LinksStudy

EXAMPLES = """[bold]Examples[/]

stabrad links --sample map
stabrad links city_net.tntp --demand city_trips.tntp --jobs 4 --no-ui -o links.csv
stabrad links routers.csv --link r1,r7 --no-ui
stabrad links town.osm.pbf --pairs 5000 --no-ui -o closures.svg"""


def _of_demand(name: str, metavar: str, text: str, *choices: str) -> Any:
    flag = flag_of(f"demand_{name}")
    return option(flag, panel="Reading the demand", metavar=metavar, help=text, choices=choices)


@takes_settings(*INSTANCE, *READING)
def links(
    settings: Settings,
    launch: Launch,
    link: Annotated[
        str | None,
        option(
            "--link",
            panel="Question",
            metavar="EDGE",
            help="Show the steps of one link, by its number or as FROM,TO.",
        ),
    ] = None,
    demand: Annotated[
        str | None,
        option(
            "--demand",
            panel="Question",
            metavar="FILE",
            help="TNTP trips, Repetita demands, a list of source, target and amount, or a matrix.",
        ),
    ] = None,
    pairs: PairsChoice = "all",
    seed: PairsSeed = 0,
    demand_columns: Annotated[
        str | None, _of_demand("columns", "FROM,TO,AMOUNT", "A list's columns, by name or number.")
    ] = None,
    demand_format: Annotated[
        str | None, _of_demand("format", "edges|matrix", "A list, or a matrix.", "edges", "matrix")
    ] = None,
    demand_decimal: Annotated[str | None, _of_demand("decimal", ".|,", "The decimal mark.")] = None,
    demand_encoding: Annotated[str | None, _of_demand("encoding", "NAME", "Its encoding.")] = None,
    demand_sheet: Annotated[str | None, _of_demand("sheet", "NAME", "A workbook's sheet.")] = None,
    form: Annotated[str | None, format_option(RESULT_FORMATS)] = None,
    output: OutputFile = None,
) -> None:
    """Find what each link carries, what closing it costs, and how far its cost may move."""
    settings.check()
    if [settings.file, pairs, demand].count(files.STANDARD_STREAM) > 1:
        raise InputError("Standard input can hold only one of the files.", "demand")
    chosen = choose_format(form, output, RESULT_FORMATS)

    def make(settings: Settings) -> LinksStudy:
        graph = job.load_graph(settings)
        of_map = check_mappable(graph, chosen)
        edge = None if link is None else find_edge(graph, link)
        traffic = choose_demand(
            graph,
            pairs,
            demand,
            seed,
            demand_columns=demand_columns,
            demand_format=demand_format,
            demand_decimal=demand_decimal,
            demand_encoding=demand_encoding,
            demand_sheet=demand_sheet,
        )
        for warning in () if launch.quiet else of_map:
            say(f"Warning: {warning}", ascii_only=launch.ascii_only)
        return LinksStudy(settings, graph, traffic, edge)

    report = None if output in files.STANDARD_OUTPUTS else output
    sums = None if report is None or is_stream(report) else report
    destination = Destination(rows=None, form=chosen, report=report, sums=sums)
    launch.start(settings, destination, files.input_files(settings, demand or pairs), make)
