"""The runner's flags, which both studies take."""

from typing import Annotated

from stabrad_tui.cli.options import option

Jobs = Annotated[
    int, option("-j", "--jobs", panel="Runner", metavar="N", help="Use this many local cores.")
]
Scheduler = Annotated[
    str | None,
    option(
        "--scheduler", panel="Runner", metavar="ADDRESS", help="Send the work to a Dask cluster."
    ),
]
Resume = Annotated[
    bool, option("--resume", panel="Runner", help="Complete the study that -o was begun with.")
]
