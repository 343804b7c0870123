"""Where a run's result goes, and the exit code that it earns."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from solver import Event, Graph
from solver.certificate.issue import check_certifiable
from stabrad_tui.options.settings import Settings
from stabrad_tui.report.formats import result_text
from stabrad_tui.report.maps import check_mappable
from stabrad_tui.report.sentences import gate_failure
from stabrad_tui.runtime import files
from stabrad_tui.runtime.exit_codes import ExitCode
from stabrad_tui.runtime.job import Outcome, kind_of
from stabrad_tui.runtime.terminal import say, write


@dataclass(frozen=True)
class Delivery:
    format: str
    output: str | None
    events: str | None
    certificate: str | None
    ascii_only: bool
    quiet: bool

    def check(self, settings: Settings) -> None:
        outputs = {"-o": self.output, "--events": self.events, "--certificate": self.certificate}
        files.check_outputs(outputs, files.input_files(settings))

    def check_graph(self, settings: Settings, graph: Graph) -> None:
        """Refuse, before any search, outputs that this graph cannot give."""
        if self.certificate is not None:
            check_certifiable(kind_of(settings, graph), settings.method, settings.groups)
        check_mappable(graph, self.format)

    @contextmanager
    def event_log(self) -> Iterator[Callable[[Event], None] | None]:
        """The callback that writes ``--events``, if that was asked for."""
        if self.events is None:
            yield None
            return
        from stabrad_tui.report.as_json import event_line

        with files.following(self.events) as stream:
            yield lambda event: write(stream, event_line(event))

    def deliver(self, outcome: Outcome, *, interrupted: bool = False) -> ExitCode:
        """An interrupted run only prints, so that half an answer never replaces a whole one."""
        result = outcome.result
        unanswered = result.radius is None
        file = None if interrupted or unanswered else self.output
        on_screen = files.is_screen(file)
        warnings = (*result.warnings, *check_mappable(outcome.graph, self.format))
        for warning in () if self.quiet else warnings:
            say(f"Warning: {warning}", ascii_only=self.ascii_only)
        text = result_text(
            outcome.graph,
            result,
            self.format,
            ascii_only=self.ascii_only,
            for_terminal=on_screen,
            required=outcome.settings.require,
        )
        files.save(file, text)
        if interrupted:
            return ExitCode.INTERRUPTED
        if unanswered:
            say("stabrad: The run was stopped before it had a margin. Raise `time_limit`.")
            return ExitCode.OUT_OF_TIME
        if self.certificate is not None:
            from stabrad_tui.runtime.certificates import certificate_text

            files.save(self.certificate, certificate_text(outcome))
        if failure := gate_failure(result, outcome.settings.require):
            say(f"stabrad: {failure}", ascii_only=self.ascii_only)
            return ExitCode.CHECK_FAILED
        return ExitCode.DONE
