"""What the commands of the studies share: their flags, and the way from those to a run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, NoReturn

import typer

from solver import InputError
from solver.studies.runner import check_runner
from stabrad_tui import app
from stabrad_tui.cli.options import Ascii, NoUi, Quiet, option
from stabrad_tui.options.settings import Settings
from stabrad_tui.runtime.files import STANDARD_INPUT, is_stream
from stabrad_tui.runtime.terminal import is_interactive
from stabrad_tui.studies.destination import Destination
from stabrad_tui.studies.running import reading, run_study
from stabrad_tui.studies.study import Study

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


@dataclass(frozen=True)
class Launch:
    """The flags that every study takes."""

    jobs: Jobs = 1
    scheduler: Scheduler = None
    resume: Resume = False
    no_ui: NoUi = False
    ascii_only: Ascii = False
    quiet: Quiet = False

    def start(
        self,
        settings: Settings,
        destination: Destination,
        inputs: Sequence[str],
        make: Callable[[Settings], Study],
    ) -> NoReturn:
        """``make`` reads the files into a study. ``inputs`` are those that the command names."""
        check_runner(self.jobs, self.scheduler)
        destination = replace(
            destination, resume=self.resume, ascii_only=self.ascii_only, quiet=self.quiet
        )
        destination.check(inputs)
        is_piped = STANDARD_INPUT in inputs or (destination.rows and is_stream(destination.rows))
        has_screen = is_interactive() and not (self.no_ui or is_piped)
        study = self._read(destination.as_begun(settings), destination, make, has_screen)
        study.files += inputs
        # Only now are the files known that belong to a network without being named.
        destination.check(study.files)
        watch = partial(app.watch, ascii_only=self.ascii_only) if has_screen else None
        code = run_study(study, destination, jobs=self.jobs, scheduler=self.scheduler, watch=watch)
        raise typer.Exit(code)

    def _read(
        self,
        settings: Settings,
        destination: Destination,
        make: Callable[[Settings], Study],
        has_screen: bool,
    ) -> Study:
        """On a screen, a refusal that has a remedy offers it."""
        while True:
            try:
                with reading(destination, settings.file or "the input"):
                    return make(settings)
            except InputError as refusal:
                mended = has_screen and app.mend(settings, refusal, ascii_only=self.ascii_only)
                if not mended:
                    raise
                settings = mended
