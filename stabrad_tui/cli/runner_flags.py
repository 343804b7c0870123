"""The flags that several studies take."""

import os
from functools import partial
from typing import Annotated

from stabrad_tui.cli.options import option
from stabrad_tui.runtime.files import STANDARD_STREAM
from stabrad_tui.studies.running import Watch

PairsChoice = Annotated[
    str,
    option(
        "--pairs",
        panel="Question",
        metavar="WHICH",
        help="all, a TNTP file's zones, a number to draw at random, or a file that lists them.",
        choices=("all", "zones"),
    ),
]
PairsSeed = Annotated[
    int, option("--seed", panel="Question", metavar="N", help="The seed that draws the pairs.")
]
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


def listed_file(name: str) -> str:
    """The file that a list of pairs or of demand is read from."""
    return "/dev/stdin" if name == STANDARD_STREAM else os.path.expanduser(name)  # noqa: PTH111


def live_screen(*, headless: bool, ascii_only: bool) -> Watch | None:
    if headless:
        return None
    from stabrad_tui.app import watch

    return partial(watch, ascii_only=ascii_only)
