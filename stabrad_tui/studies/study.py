"""What the studies have in common."""

import hashlib
import math
import os
import tempfile
import threading
import time
import weakref
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import IO, Any, NamedTuple

from solver import Graph
from solver.certificate.fingerprint import fingerprint
from solver.core.control import Control
from solver.studies.runner import Work
from solver.uncertainty.models import ABSOLUTE, error_model
from stabrad_tui.options.declaration import flag_of
from stabrad_tui.options.settings import READING, Settings
from stabrad_tui.report.json_values import Json
from stabrad_tui.report.numbers import seconds_text
from stabrad_tui.report.rows import ReportTable

#: The most rows that a screen lists and saves.
MOST_KEPT = 1_000_000

#: A paragraph, or a table.
Block = str | ReportTable
#: Runs what is left of a study until its control says to stop, and calls back after each part.
Drive = Callable[[Control, Callable[[], object]], None]


class TaskOutput(NamedTuple):
    """What one task yields: rows of CSV, a line each, and what they add to the summary."""

    lines: bytes
    rows: int
    summary: Any


@dataclass
class RowRate:
    """How fast rows have come in this process, not counting the time while it was stopped."""

    rows: int = 0
    seconds: float = 0.0
    started: float = 0.0

    def start(self) -> None:
        self.started = time.monotonic() - self.seconds

    def count(self, rows: int) -> None:
        self.rows += rows
        self.seconds = time.monotonic() - self.started


class Study(ABC):
    """A fixed sequence of rows, of which the first ``done`` are finished."""

    #: The command's name, what people call it, and what one row stands for.
    kind: str
    noun: str
    unit: str

    def __init__(
        self, total: int, work: Work, graphs: Sequence[Graph], warnings: Sequence[str] = ()
    ) -> None:
        self.total = total
        #: Turns each of ``tasks`` into a ``TaskOutput``.
        self.work = work
        self.warnings = [*(each for graph in graphs for each in graph.warnings), *warnings]
        #: What was read for it, which no output may replace.
        self.files = [name for graph in graphs for name in graph.reading.files]
        #: The file that holds what it has found, once there is one.
        self.saved_in = ""
        #: How long it will take, where the user may not have meant to wait so long.
        self.forecast = ""
        self.done = 0
        self.pace = RowRate()
        #: A screen holds this to read the summary while the study runs.
        self.lock = threading.Lock()

    @abstractmethod
    def inputs(self) -> list[str]:
        """Digests of what was read. With ``settings``, they decide every row."""

    @abstractmethod
    def settings(self) -> dict[str, str]:
        """By flag, as a user would type them."""

    def keep_all(self) -> None:  # noqa: B027
        """Before any work: hold on to what a screen needs to list and save it whole."""

    def remember(self, lines: bytes) -> None:  # noqa: B027
        """Note finished rows, for ``keep_all``."""

    def prepare(self, control: Control) -> None:  # noqa: B027
        """Do what is best done once, before local workers start."""

    @abstractmethod
    def tasks(self) -> Iterator[Any]:
        """Those that are left."""

    @abstractmethod
    def absorb(self, summary: Any) -> None:
        """Add the next part's summary."""

    @property
    def is_complete(self) -> bool:
        return self.done == self.total

    def take(self, part: TaskOutput) -> None:
        with self.lock:
            self.remember(part.lines)
            self.absorb(part.summary)
            self.done += part.rows
            self.pace.count(part.rows)

    def seconds_left(self) -> float | None:
        pace = self.pace
        return (self.total - self.done) * pace.seconds / pace.rows if pace.rows else None

    def look_ahead(self, control: Control) -> None:  # noqa: B027
        """Between parts: set ``forecast``, if there is anything to say."""

    def progress_text(self, *, timed: bool = True) -> str:
        text = f"{100 * self.done // self.total}% · {self.done:,} of {self.total:,} {self.unit}s"
        left = self.seconds_left() if timed else None
        return f"{text} · {seconds_text(math.ceil(left))} left" if left else text


class RowStudy(Study):
    """A study whose rows are stored, as lines of CSV."""

    columns: Sequence[str]
    #: After ``keep_all``: the lines so far, unless there will be too many.
    kept_rows: IO[bytes] | None = None

    @abstractmethod
    def restore(self, rows: Iterator[list[str]]) -> None:
        """Count stored rows as done. Raises ``ValueError`` at one that cannot be its own."""

    def header(self) -> bytes:
        return f"{','.join(self.columns)}\n".encode()

    def adopt(self, header: bytes) -> None:
        """Go on in a stored file's columns. Raises ``ValueError`` if they cannot be its own."""
        if header != self.header():
            raise ValueError(header)

    def keep_all(self) -> None:
        if self.total <= MOST_KEPT and self.kept_rows is None:
            self.kept_rows = tempfile.TemporaryFile()  # noqa: SIM115
            weakref.finalize(self, self.kept_rows.close)

    def remember(self, lines: bytes) -> None:
        if self.kept_rows is not None:
            self.kept_rows.seek(0, os.SEEK_END)
            self.kept_rows.write(lines)


class SumStudy(Study):
    """A study of which only the sums are stored."""

    @abstractmethod
    def state(self) -> Json:
        """The sums so far."""

    @abstractmethod
    def restore(self, state: Json) -> None:
        """Take up stored sums. Damaged ones raise ValueError, LookupError or TypeError."""


def given_flags(settings: Settings, *names: str, has_file: bool = True) -> dict[str, str]:
    """The reading options and the named settings that were given, by flag.

    A file's rules are always named, since a record that names none means the basic ones.
    """
    flags = {}
    for name, value in settings.changed((*READING, *names)).items():
        if name == "directed":
            flags["--directed" if value else "--undirected"] = "given"
        elif (name, value) != ("errors", ABSOLUTE.name):
            flags[flag_of(name)] = ",".join(value) if isinstance(value, tuple) else str(value)
    if has_file and settings.random is None:
        flags.setdefault("--rules", "full")
    return flags


def graph_digest(graph: Graph, errors: str | None = None) -> str:
    """Stored studies hold this, so it must never change."""
    edges = fingerprint(graph, error_model(errors).costs(graph).uncertainty)
    nodes = "\n".join(map(str, graph.nodes))
    text = f"{edges}\n{list(graph.zones)}\n{nodes}"
    digest = hashlib.sha256(text.encode("utf-8", "backslashreplace"))
    if rules := graph.rules:
        for array in (rules.first, rules.moves, rules.barriers, rules.access_only):
            digest.update(array.astype("<i8").tobytes() + b"|")
    return f"sha256:{digest.hexdigest()}"
