"""Where a run's result goes, and the exit code that it earns."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from solver import Event, Graph
from solver.certificate.issue import check_certifiable
from stabrad_tui.options.settings import Settings
from stabrad_tui.report.formats import result_text
from stabrad_tui.report.json_values import json_text
from stabrad_tui.report.maps import check_mappable
from stabrad_tui.report.sentences import gate_failure
from stabrad_tui.runtime import files
from stabrad_tui.runtime.exit_codes import ExitCode
from stabrad_tui.runtime.files import is_stream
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
    #: Every file that a run has read, or is about to.
    inputs: set[str] = field(default_factory=set)

    @property
    def kept_files(self) -> list[str]:
        """The outputs that can be written more than once, which a pipe or a terminal cannot."""
        return [name for name in (self.output, self.certificate) if name and not is_stream(name)]

    def check(self, inputs: Iterable[str] = ()) -> None:
        """Note these inputs, and refuse an output that would replace any input so far."""
        self.inputs.update(inputs)
        outputs = {"-o": self.output, "--events": self.events, "--certificate": self.certificate}
        files.check_outputs(outputs, list(self.inputs))

    def check_graph(self, settings: Settings, graph: Graph) -> None:
        """Refuse, before any search, outputs that this graph cannot give."""
        self.check(graph.reading.files)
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

    def keep(self, outcome: Outcome) -> None:
        """Write a whole answer to ``kept_files`` now, while the app stays open."""
        self.check_graph(outcome.settings, outcome.graph)
        if self.output in self.kept_files:
            files.save(self.output, self._text(outcome, for_terminal=False))
        if self.certificate in self.kept_files:
            self._certify(outcome)

    def deliver(self, outcome: Outcome, *, interrupted: bool = False) -> ExitCode:
        """An interrupted run only prints, so that half an answer never replaces a whole one."""
        result = outcome.result
        unanswered = result.radius is None
        file = None if interrupted or unanswered else self.output
        warnings = (*result.warnings, *check_mappable(outcome.graph, self.format))
        for warning in () if self.quiet else warnings:
            say(f"Warning: {warning}", ascii_only=self.ascii_only)
        files.save(file, self._text(outcome, for_terminal=files.is_screen(file)))
        if interrupted:
            return ExitCode.INTERRUPTED
        if unanswered:
            say("stabrad: The run was stopped before it had a margin. Raise `time_limit`.")
            return ExitCode.OUT_OF_TIME
        if self.certificate is not None and not (proof := self._certify(outcome))["complete"]:
            say(
                f"Warning: The certificate proves only a margin of at least {proof['margin']}, "
                "since a rival can take one of the route's edges in another way."
            )
        if failure := gate_failure(result, outcome.required):
            say(f"stabrad: {failure}", ascii_only=self.ascii_only)
            return ExitCode.CHECK_FAILED
        return ExitCode.DONE

    def _text(self, outcome: Outcome, *, for_terminal: bool) -> str:
        return result_text(
            outcome.graph,
            outcome.result,
            self.format,
            ascii_only=self.ascii_only,
            for_terminal=for_terminal,
            required=outcome.required,
        )

    def _certify(self, outcome: Outcome) -> dict[str, Any]:
        from stabrad_tui.runtime.certificates import certificate_of

        files.save(self.certificate, json_text(certificate := certificate_of(outcome)))
        return certificate
