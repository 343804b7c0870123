"""Where a study's rows and its report go: as the command says, or as its screen saves them."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from solver import InputError
from solver.core.errors import listing
from stabrad_tui.options.settings import Settings
from stabrad_tui.report.json_values import json_text
from stabrad_tui.runtime import files
from stabrad_tui.runtime.files import is_stream
from stabrad_tui.runtime.terminal import say
from stabrad_tui.studies.documents import report_text
from stabrad_tui.studies.links import LinksStudy
from stabrad_tui.studies.storage.record import (
    began_with_basic_rules,
    open_sums,
    record_name,
    record_of,
)
from stabrad_tui.studies.storage.row_file import open_rows
from stabrad_tui.studies.study import MOST_KEPT, RowStudy, Study, SumStudy

_FORMATS = {
    ".csv": "csv",
    ".json": "json",
    ".txt": "table",
    ".md": "markdown",
    ".tex": "latex",
    ".geojson": "geojson",
    ".svg": "svg",
}


class ReaderLeftError(Exception):
    """Nobody reads the rows any more, as when ``head`` has had enough."""


@dataclass(frozen=True, kw_only=True)
class Destination:
    #: The CSV file for the rows, ``-`` for standard output, or None where they are not kept.
    rows: str | None
    #: The report's format, or None for no report, and its file, or None for standard output.
    form: str | None
    report: str | None = None
    #: The file in whose record a study of sums keeps them.
    sums: str | None = None
    resume: bool = False
    ascii_only: bool = False
    quiet: bool = False

    @property
    def kept_in(self) -> str | None:
        """The file from which ``--resume`` can go on."""
        if self.sums is not None:
            return record_name(self.sums)
        return None if self.rows is None or is_stream(self.rows) else self.rows

    def check(self, inputs: Sequence[str]) -> None:
        if self.resume and not self.kept_in:
            raise InputError("--resume needs the file that was begun. Give it with -o.", "resume")
        record = record_name(self.rows) if self.rows and self.kept_in else self.kept_in
        for name in (self.report, self.rows, record):
            files.check_outputs({"-o": name}, inputs)

    def as_begun(self, settings: Settings) -> Settings:
        """The settings, with the rules of the study that is resumed unless they name their own."""
        name = self.sums or self.rows
        if not (self.resume and name) or settings.rules or settings.random is not None:
            return settings
        if not began_with_basic_rules(name):
            return settings
        self.warn(f"{name} was begun with `rules='basic'`, so it goes on with those rules.")
        return replace(settings, rules="basic")

    def warn(self, warning: str) -> None:
        if not self.quiet:
            say(f"Warning: {warning}", ascii_only=self.ascii_only)

    @contextmanager
    def open(self, study: Study) -> Iterator[Callable[[bytes], object]]:
        """What takes each part's lines."""
        if isinstance(study, SumStudy) and self.sums is not None:
            with open_sums(self.sums, study, resume=self.resume, warn=self.warn) as save:
                yield save
        elif self.rows is None or not isinstance(study, RowStudy):
            yield discard
        elif self.kept_in:
            with open_rows(self.rows, study, resume=self.resume, warn=self.warn) as rows:
                yield rows.append
        else:
            with _streaming(self.rows) as write:
                write(study.header())
                yield write

    def keep(self, study: Study) -> None:
        """Write a finished study's report now, since its screen may stay open for long."""
        if study.is_complete and self.form and self.report and not is_stream(self.report):
            text = report_text(study, self.form, ascii_only=self.ascii_only, for_terminal=False)
            files.save(self.report, text)
            study.saved_in = self.report

    def deliver(self, study: Study) -> None:
        """An unfinished study only prints, so that half a report never replaces a whole one."""
        if self.form is not None:
            file = self.report if study.is_complete else None
            on_screen = files.is_screen(file)
            form = self.form if file == self.report else "table"
            text = report_text(study, form, ascii_only=self.ascii_only, for_terminal=on_screen)
            files.save(file, text)
            if file and file == self.sums and form != "table":
                replace(self, form="table", report=None).deliver(study)

    def what_is_left(self, study: Study) -> str:
        done = f"{study.done:,} of {study.total:,} {study.unit}s"
        if self.kept_in:
            return f"{self.kept_in} keeps {done}. Add --resume to the same command to complete it."
        return f"It had finished {done}. With -o FILE, it can be resumed."


def discard(lines: bytes) -> None:
    """Takes the rows that go to no file."""


@contextmanager
def _streaming(name: str) -> Iterator[Callable[[bytes], None]]:
    is_standard = name in files.STANDARD_OUTPUTS

    def write(lines: bytes) -> None:
        try:
            stream.write(lines)
            stream.flush()
        except OSError as fault:
            # Python would try the same bytes again as it closes the stream.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
            if isinstance(fault, BrokenPipeError):
                raise ReaderLeftError from None
            place = "standard output" if is_standard else repr(name)
            raise InputError(f"Cannot write {place}: {fault.strerror}.", "output") from None

    if is_standard:
        stream = sys.stdout.buffer
        yield write
    else:
        with open(name, "wb") as stream:  # noqa: PTH123
            yield write


def extensions(study: Study) -> tuple[str, ...]:
    common = (".csv", ".json", ".txt")
    if isinstance(study, LinksStudy):
        return common if study.graph.coordinates is None else (*common, ".geojson", ".svg")
    return (*common, ".md", ".tex") if study.kind == "experiment" else common


def save_study(study: Study, name: str) -> None:
    """Write all of the file or none. Rows get their record, so that they can be resumed."""
    if (extension := Path(name).suffix.lower()) not in extensions(study):
        raise InputError(f"End the name with one of {listing(extensions(study))}.", "output")
    if not (isinstance(study, RowStudy) or study.is_complete):
        raise InputError("The sums are only partial. Let the study finish, and then save it.")
    files.check_outputs({"Saving": name}, ())
    with study.lock:
        if isinstance(study, RowStudy) and extension == ".csv":
            _save_rows(study, name)
        else:
            text = report_text(study, _FORMATS[extension], ascii_only=False, for_terminal=False)
            files.save(name, text)
    if study.is_complete:
        study.saved_in = name


def _save_rows(study: RowStudy, name: str) -> None:
    if study.kept_rows is None:
        raise InputError(
            f"No more than {MOST_KEPT:,} rows are kept for saving. Run stabrad {study.kind} with "
            "-o FILE to write them as they come.",
            "output",
        )
    with files.replacing(name) as stream:
        stream.write(study.header().decode())
        study.kept_rows.seek(0)
        stream.writelines(line.decode() for line in study.kept_rows)
    files.save(record_name(name), json_text(record_of(study)))
