"""``stabrad run``, the default command."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated

import typer

from solver import Event, Graph, StoppedError, __version__
from solver.core.control import Control
from solver.formats.source.progress import reading_under
from stabrad_tui.cli.options import (
    Ascii,
    NoUi,
    OutputFile,
    Quiet,
    format_option,
    output_option,
    takes_settings,
)
from stabrad_tui.options.settings import ADVICE_ONLY, INSTANCE, METHOD, QUESTION, READING, Settings
from stabrad_tui.report.formats import RESULT_FORMATS, choose_format
from stabrad_tui.runtime import files, job
from stabrad_tui.runtime.delivery import Delivery
from stabrad_tui.runtime.exit_codes import ExitCode
from stabrad_tui.runtime.progress import Progress
from stabrad_tui.runtime.terminal import catching_interrupt, is_interactive

EXAMPLES = """[bold]Examples[/]

stabrad
stabrad roads.csv -s Turku -t Helsinki -c time
stabrad --sample map --errors relative --tolerances --no-ui
stabrad --random 100 --variant guided --seed 1 --no-ui --format json

stabrad --help lists the other commands, and stabrad --install-completion sets up the shell."""


#: Seconds past the time limit, so that a short one still gives an answer on an ordinary file.
_READING_GRACE, _SOLVING_GRACE = 1.0, 0.5


class _InterruptedError(Exception):
    """Carries what an interrupted run had found, past the outputs that must stay as they were."""

    def __init__(self, outcome: job.Outcome) -> None:
        self.outcome = outcome


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"stabrad {__version__}")
        raise typer.Exit


@dataclass(frozen=True)
class RunOutputs:
    no_ui: NoUi = False
    form: Annotated[str | None, format_option(RESULT_FORMATS)] = None
    output: OutputFile = None
    events: Annotated[
        str | None,
        output_option("--events", metavar="FILE", help="Write the run's events as JSON Lines."),
    ] = None
    certificate: Annotated[
        str | None,
        output_option("--certificate", metavar="FILE", help="Write a proof for stabrad verify."),
    ] = None
    ascii_only: Ascii = False
    quiet: Quiet = False


@takes_settings(
    *INSTANCE, *READING, *(name for name in QUESTION if name not in ADVICE_ONLY), *METHOD
)
def run(
    settings: Settings,
    outputs: RunOutputs,
    version: Annotated[
        bool,
        typer.Option(
            "--version", metavar="", help="Show the version.", callback=_show_version, is_eager=True
        ),
    ] = False,
) -> None:
    """How wrong may my costs be before another route wins?

    Finds the shortest route, the margin by which every cost may be off while it stays shortest, and the rival that then takes over. With no file it uses the paper's example.
    """  # noqa: E501
    ask(settings, outputs)


def ask(settings: Settings, outputs: RunOutputs) -> None:
    """In the app or without it. It ends with the exit code that the answer earns."""
    settings.check()
    output, certificate = outputs.output, outputs.certificate
    form = choose_format(outputs.form, output, RESULT_FORMATS)
    delivery = Delivery(
        form, output, outputs.events, certificate, outputs.ascii_only, outputs.quiet
    )
    delivery.check(files.input_files(settings))
    headless = outputs.no_ui or settings.file == "-" or not is_interactive()
    try:
        with delivery.event_log() as log:
            outcome = (_run_headless if headless else _run_app)(settings, delivery, log)
    except _InterruptedError as interruption:
        raise typer.Exit(delivery.deliver(interruption.outcome, interrupted=True)) from None
    if outcome is not None:
        raise typer.Exit(delivery.deliver(outcome))
    if settings.require or output or certificate:
        # The app was left before it had the answer that a script is waiting for.
        raise typer.Exit(ExitCode.INTERRUPTED)


def _run_headless(
    settings: Settings, delivery: Delivery, log: Callable[[Event], None] | None
) -> job.Outcome:
    percent = settings.error_model().in_percent
    progress = Progress(quiet=delivery.quiet, ascii_only=delivery.ascii_only, percent=percent)

    def on_event(event: Event) -> None:
        progress.on_event(event)
        if log is not None:
            log(event)

    with progress:
        progress.status = f"Reading {settings.file or 'the instance'}"
        graph, settings = _load_in_time(settings, progress)
        delivery.check_graph(settings, graph)
        progress.status = "Finding the route"
        with catching_interrupt() as pressed:
            try:
                outcome = job.solve(settings, graph, on_event, pressed.is_set)
            except StoppedError:
                if pressed.is_set():
                    raise KeyboardInterrupt from None
                raise
    if pressed.is_set():
        raise _InterruptedError(outcome)
    return outcome


def _load_in_time(settings: Settings, progress: Progress) -> tuple[Graph, Settings]:
    """The graph, and the settings with the time that reading it has left."""
    limit, started = settings.time_limit, time.monotonic()
    try:
        with reading_under(Control(progress.on_event, None, limit and limit + _READING_GRACE)):
            graph = job.load_graph(settings)
    except StoppedError:
        raise StoppedError(
            "The file was not yet read when time ran out. Raise `time_limit`."
        ) from None
    if limit is not None:
        left = max(limit - (time.monotonic() - started), min(limit, _SOLVING_GRACE))
        settings = replace(settings, time_limit=left)
    return graph, settings


def _run_app(
    settings: Settings, delivery: Delivery, log: Callable[[Event], None] | None
) -> job.Outcome | None:
    from stabrad_tui.app import run_app

    outcome = run_app(settings, delivery, log)
    # The app may have opened other files, and the events are about to take their place.
    delivery.check()
    return outcome
