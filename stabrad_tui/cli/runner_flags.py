"""The runner's flags, which both studies take."""

from functools import partial
from typing import Annotated

from stabrad_tui.cli.options import option
from stabrad_tui.studies.running import Watch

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


def live_screen(*, headless: bool, ascii_only: bool) -> Watch | None:
    if headless:
        return None
    from stabrad_tui.app.studies import watch

    return partial(watch, ascii_only=ascii_only)
