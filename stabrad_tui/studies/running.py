"""A study from its start to its exit code, with a progress bar or a live screen."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

from solver import InputError, StoppedError
from solver.core.control import Control
from solver.core.jit.switch import Switch
from solver.formats.source.progress import reading_under
from solver.studies.runner import TaskRunner, open_runner
from stabrad_tui.report.text import progress_bar
from stabrad_tui.runtime.exit_codes import ExitCode
from stabrad_tui.runtime.progress import Progress
from stabrad_tui.runtime.terminal import catching_interrupt, say
from stabrad_tui.studies.destination import Destination, ReaderLeftError, discard
from stabrad_tui.studies.study import Drive, Study

Watch = Callable[[Study, Drive], None]
_BAR_WIDTH = 16


def run_study(
    study: Study,
    destination: Destination,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    watch: Watch | None = None,
) -> ExitCode:
    """``watch`` shows a live screen. Without it there is a progress bar."""
    for warning in study.warnings:
        destination.warn(warning)
    if watch is not None:
        study.keep_all()
    if scheduler is None:
        with waiting(destination, "Preparing") as progress:
            study.prepare(Control(progress.on_event))
        for warning in Switch.warnings:
            destination.warn(warning)
    try:
        with ExitStack() as stack:
            # The runner comes first, so that a cluster that is not there leaves the files alone.
            runner = stack.enter_context(open_runner(study.work, min(jobs, study.total), scheduler))
            with waiting(destination, f"Opening {destination.rows}"):
                write = stack.enter_context(destination.open(study))
            drive = partial(drive_study, study, runner, write)
            if watch is None:
                _with_bar(study, drive, destination)
            else:
                study.saved_in = destination.kept_in or ""
                watch(study, partial(_then_keep, drive, study, destination))
    except ReaderLeftError:
        return ExitCode.DONE
    except InputError as fault:
        if not study.pace.started or not destination.kept_in:
            raise
        raise InputError(f"{fault} {destination.what_is_left(study)}", fault.option) from None
    destination.deliver(study)
    if study.is_complete:
        return ExitCode.DONE
    stopped = f"The {study.noun} was stopped. {destination.what_is_left(study)}"
    say(f"stabrad: {stopped}", ascii_only=destination.ascii_only)
    return ExitCode.INTERRUPTED


def waiting(destination: Destination, status: str) -> Progress:
    """Shows the status if the wait turns out to be long."""
    progress = Progress(quiet=destination.quiet, ascii_only=destination.ascii_only)
    progress.status = status
    return progress


@contextmanager
def reading(destination: Destination, what: str) -> Iterator[None]:
    progress = waiting(destination, f"Reading {what}")
    with progress, reading_under(Control(progress.on_event)):
        yield


def drive_here(study: Study) -> Drive:
    """Runs the study in this process, with no file. Its screen can save it."""
    study.keep_all()

    def drive(control: Control, on_part: Callable[[], object]) -> None:
        with suppress(StoppedError), open_runner(study.work) as runner:
            study.prepare(control)
            drive_study(study, runner, discard, control, on_part)

    return drive


def drive_study(
    study: Study,
    runner: TaskRunner,
    write: Callable[[bytes], object],
    control: Control,
    on_part: Callable[[], object],
) -> None:
    study.pace.start()
    with suppress(StoppedError):
        for part in runner.results(study.tasks(), control):
            write(part.lines)
            study.take(part)
            study.look_ahead(control)
            on_part()


def _then_keep(
    drive: Drive,
    study: Study,
    destination: Destination,
    control: Control,
    on_part: Callable[[], object],
) -> None:
    drive(control, on_part)
    destination.keep(study)


def _with_bar(study: Study, drive: Drive, destination: Destination) -> None:
    forecast = ""

    def status() -> str:
        done, left = progress_bar(study.done, study.total, _BAR_WIDTH)
        return f"{done}{left} {study.progress_text()}"

    def show() -> None:
        nonlocal forecast
        progress.status = status()
        if not forecast and (forecast := study.forecast):
            progress.tell(forecast)

    with waiting(destination, status()) as progress, catching_interrupt() as pressed:
        drive(Control(progress.on_event, pressed.is_set), show)
