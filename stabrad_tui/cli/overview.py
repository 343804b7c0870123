"""``stabrad --help``: the commands, and the options that most runs need."""

import sys
from collections.abc import Mapping

from rich.console import Console
from rich.table import Table
from rich.text import Text

from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import OPTIONS
from stabrad_tui.runtime.terminal import write

_MAIN_OPTIONS = (
    "source",
    "target",
    "cost",
    "errors",
    "odds",
    "rivals",
    "route",
    "why_not",
    "groups",
    "require",
)
_OUTPUT = {
    "--no-ui": "Print the result instead of opening the app.",
    "-o FILE": "Save it as text, .json, .csv, .geojson or .svg.",
}
_EXAMPLES = """  stabrad --sample map --errors relative --odds 20%
  stabrad roads.csv -s Turku -t Helsinki -c time --rivals 5
  stabrad city.osm.pbf -s "Main Street" -t @60.17,24.95 -o route.svg
  stabrad links network.gml -c hops"""
_MORE = """stabrad run --help lists all options of a run. Each command has a --help.
stabrad --install-completion sets up the shell."""


def show_overview(commands: Mapping[str, str]) -> None:
    console = Console(highlight=False, markup=False)
    options = {_usage(name): OPTIONS[name].help for name in _MAIN_OPTIONS}
    with console.capture() as page:
        console.print("How wrong may my costs be before another route wins?", style="bold")
        console.print("\nUsage: stabrad [COMMAND] [FILE] [OPTIONS]")
        for title, rows in (("Commands", commands), ("Main options of a run", options | _OUTPUT)):
            table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
            table.add_column(style="cyan", no_wrap=True)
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
