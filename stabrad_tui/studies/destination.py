"""Where a study's rows and its report go."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from solver import InputError
from stabrad_tui.runtime import files
from stabrad_tui.runtime.terminal import say
from stabrad_tui.studies.documents import report_text
from stabrad_tui.studies.storage.record import record_name
from stabrad_tui.studies.storage.row_file import open_rows
from stabrad_tui.studies.storage.sum_file import open_sums
from stabrad_tui.studies.study import RowStudy, Study, SumStudy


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

    def check(self, inputs: Iterable[str]) -> None:
        if self.resume and not self.kept_in:
            raise InputError("--resume needs the file that was begun. Give it with -o.", "resume")
        inputs = list(inputs)
        record = record_name(self.rows) if self.rows and self.kept_in else self.kept_in
        for name in (self.report, self.rows, record):
            files.check_outputs({"-o": name}, inputs)

    def warn(self, warning: str) -> None:
        if not self.quiet:
            say(f"Warning: {warning}", ascii_only=self.ascii_only)

    @contextmanager
    def open(self, study: Study) -> Iterator[Callable[[bytes], object]]:
        """What takes each part's lines."""
        if isinstance(study, SumStudy) and self.sums is not None:
            with open_sums(self.sums, study, resume=self.resume) as save:
                yield save
        elif self.rows is None or not isinstance(study, RowStudy):
            yield len
        elif self.kept_in:
            with open_rows(self.rows, study, resume=self.resume, warn=self.warn) as rows:
                yield rows.append
        else:
            with _streaming(self.rows) as write:
                write(study.header())
                yield write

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


def is_stream(name: str) -> bool:
    """Standard output, a pipe or a device."""
    is_special = os.path.exists(name) and not os.path.isfile(name)  # noqa: PTH110, PTH113
    return name in files.STANDARD_OUTPUTS or is_special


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
