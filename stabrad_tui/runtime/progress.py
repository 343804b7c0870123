"""Progress on standard error, for work that turns out to be long."""

import shutil
import sys
import threading
import time
from types import TracebackType

from solver import AnswerUpdated, Event, MethodFinished, Result
from solver.core import events
from stabrad_tui.report.numbers import bound_text, number_text
from stabrad_tui.report.sentences import answer
from stabrad_tui.report.text import literal, to_ascii
from stabrad_tui.runtime.terminal import is_dumb, say, write

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_REDRAWS = 0.15
_SECONDS_BETWEEN_LOG_LINES = 5.0
_CLEAR_LINE = "\r\x1b[K"


class Progress:
    """One line that is redrawn on a terminal, and a line now and then in a log."""

    def __init__(self, *, quiet: bool, ascii_only: bool, percent: bool = False) -> None:
        self._quiet = quiet
        self._ascii_only = ascii_only
        self._percent = percent
        self._redraws = sys.stderr is not None and sys.stderr.isatty() and not is_dumb()
        #: What is going on: text, or the latest event, which is put in words only when drawn.
        self.status: str | Event = ""
        self._answer: Result | None = None
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._draw_until_ended, daemon=True)

    def __enter__(self) -> "Progress":
        if not self._quiet:
            self._thread.start()
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self._ended.set()
        if not self._quiet:
            self._thread.join()

    def on_event(self, event: Event) -> None:
        if isinstance(event, MethodFinished | AnswerUpdated):
            self._answer = event.result
        elif not isinstance(event, events.RouteFound):
            self.status = event

    def tell(self, message: str) -> None:
        """Leave a line above the one that is redrawn."""
        if not self._quiet:
            self._draw("")
            say(message, ascii_only=self._ascii_only)

    def _draw_until_ended(self) -> None:
        started = time.monotonic()
        next_log_line = _QUIET_SECONDS
        waiting = said = None
        while not self._ended.wait(_SECONDS_BETWEEN_REDRAWS):
            elapsed = time.monotonic() - started
            # An answer that the run has outlasted for a moment is worth showing ahead of its end.
            if waiting and _gist(waiting) != said and (self._redraws or elapsed >= _QUIET_SECONDS):
                said = _gist(waiting)
                self.tell(answer(waiting))
            waiting = self._answer
            if elapsed < next_log_line:
                continue
            line = f"{literal(self._status_text())} [{elapsed:.0f} s]"
            if self._redraws:
                self._draw(line)
            else:
                next_log_line = elapsed + _SECONDS_BETWEEN_LOG_LINES
                say(line, ascii_only=self._ascii_only)
        if said or time.monotonic() - started >= _QUIET_SECONDS:
            self._draw("")

    def _draw(self, line: str) -> None:
        if self._redraws:
            shown = to_ascii(line) if self._ascii_only else line
            write(sys.stderr, _CLEAR_LINE + shown[: shutil.get_terminal_size().columns - 1])

    def _status_text(self) -> str:
        match self.status:
            case events.StageStarted(text=text):
                return text
            case events.StageProgressed(text=text, done=done, total=total):
                return f"{text}: {done:,} of {total:,}"
            case events.MethodStarted(method=method):
                return f"{method}: started"
            case events.SearchFinished(method=step, margin=margin):
                pass
            case events.RoutesListed(count=count, margin=margin):
                step = f"exhaustive: {count:,} routes"
            case events.GenerationFinished(generation=done, generations=total, margin=margin):
                step = f"nsga2: generation {done:,} of {total:,}"
            case text:
                return str(text)
        return f"{step}, margin {bound_text(number_text(margin, percent=self._percent))}"


def _gist(result: Result) -> tuple[object, ...]:
    return result.route.cost, result.proved, result.cost_bound, result.margin, result.exact
