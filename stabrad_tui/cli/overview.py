"""``stabrad --help``: the three jobs, and the options that most runs need."""

import sys
from collections.abc import Mapping

from rich.console import Console
from rich.table import Table
from rich.text import Text

from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import OPTIONS
from stabrad_tui.runtime.terminal import write

#: The commands for each job.
_JOBS = {
    "One trip": ("route",),
    "The paper's radius": ("run", "experiment", "generate", "verify"),
    "The whole network": ("links", "survey", "info"),
}
_MAIN_OPTIONS = ("source", "target", "cost", "errors", "odds", "route", "require")
_OUTPUT = {
    "--no-ui": "Print the result instead of opening the app.",
    "-o FILE": "Save it as text, .json, .csv, .geojson or .svg.",
}
_EXAMPLES = """  stabrad route --sample town
  stabrad route city.osm.pbf -s "Main Street 4" -t 60.17,24.95 -o route.svg
  stabrad roads.csv -s Turku -t Helsinki -c time --rivals 5
  stabrad links network.gml -c hops"""
_MORE = """stabrad run --help lists all options of a run. Each command has a --help.
stabrad --install-completion sets up the shell."""


def show_overview(commands: Mapping[str, str]) -> None:
    console = Console(highlight=False, markup=False)
    options = {_usage(name): OPTIONS[name].help for name in _MAIN_OPTIONS}
    with console.capture() as page:
        console.print("How wrong may my costs be before another route wins?", style="bold")
        console.print("\nUsage: stabrad [COMMAND] [FILE] [OPTIONS]")
        jobs = {job: {name: commands[name] for name in names} for job, names in _JOBS.items()}
        for title, rows in (*jobs.items(), ("Main options of route and run", options | _OUTPUT)):
            table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
            table.add_column(style="cyan", no_wrap=True, min_width=10)
            for cells in rows.items():
                table.add_row(*map(Text, cells))
            console.print(f"\n{title}", table, style="none")
        console.print(f"\nExamples\n{_EXAMPLES}\n\n{_MORE}")
    write(sys.stdout, page.get())


def _usage(name: str) -> str:
    option = OPTIONS[name]
    return " ".join(
        filter(None, [option.short and f"{option.short},", flag_of(name), option.metavar])
    )
