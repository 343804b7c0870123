"""The rows under a header, as a table."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from solver.core.geometry import Indices
from solver.formats.cells import Cells, TextCells
from solver.formats.network import SAMPLE_ROWS, Table
from solver.formats.notation import looks_numeric
from solver.formats.source.content import quoted
from solver.formats.tables.rows import ALIGNED, SPACES, Rows, split_lines, without_stray_quote

_HASH_IS_NAME = "a row that starts with # was read as an edge. In a comment, put a space after #."


@dataclass(frozen=True)
class Body:
    rows: Rows
    first_line: int
    header: Sequence[str]
    #: What starts a comment. Only # can also start a name.
    comment: str = "#"
    #: The line of each row, once that is known.
    _lines: list[Indices] = field(default_factory=list, init=False, compare=False)

    def table(self) -> Table:
        head = [cells for _, cells in islice(self._filled(), SAMPLE_ROWS)]
        if not head:
            raise self.rows.source.error("there are no edges. Check that the file is complete.")
        samples = [[cells[index].strip() for cells in head] for index in range(len(self.header))]
        source, delimiter = self.rows.source, self.rows.delimiter
        return Table(source, self.header, samples, self._read, self._place, delimiter)

    def _read(self, wanted: Sequence[int]) -> list[Cells]:
        if not wanted:
            return []
        if fast := self._split_fast(wanted):
            return fast
        columns: list[list[str]] = [[] for _ in wanted]
        appends = [(column.append, index) for column, index in zip(columns, wanted, strict=True)]
        lines = []
        for line, cells in self._filled():
            lines.append(line)
            for append, index in appends:
                append(cells[index])
        self._lines[:] = [np.array(lines)]
        return [TextCells.of(column) for column in columns]

    def _split_fast(self, wanted: Sequence[int]) -> list[Cells] | None:
        rows = self.rows
        if not (split := rows.split_fast(self.first_line, self.header, wanted, self.comment)):
            return None
        doubted = (
            (line, next(split_lines([without_stray_quote(text)], rows.delimiter, rows.quoting)))
            for line, text in split.doubts
        )
        deque(self._judged(doubted), maxlen=0)
        if split.lines is not None:
            self._lines[:] = [split.lines]
        return split.columns

    def _place(self, row: int) -> str:
        if row >= SAMPLE_ROWS and not self._lines:
            # With no column wanted, it finds only the lines.
            self._split_fast([])
        if self._lines:
            return self.rows.place(int(self._lines[0][row]))
        return self.rows.place(next(islice(self._filled(), row, None))[0])

    def _filled(self) -> Iterator[tuple[int, list[str]]]:
        return self._judged(self.rows.starting(self.first_line))

    def _judged(self, rows: Iterable[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
        """The rows that hold an edge, none narrower than the header."""
        width = len(self.header)
        warned: set[str] = set()

        def warn_once(text: str, line: int) -> None:
            if text not in warned:
                warned.add(text)
                self.rows.source.warn(text, self.rows.place(line))

        for line, cells in rows:
            start = cells[0].strip()
            if not start and not "".join(cells).strip():
                continue
            if start.startswith(self.comment):
                if self.comment != "#":
                    continue
                if is_comment(cells) or len(cells) != width:
                    if len(cells) >= width > 2 and any(map(looks_numeric, cells[width - 1 :])):
                        warn_once("rows that start with # were left out as comments.", line)
                    continue
                warn_once(_HASH_IS_NAME, line)
            if len(cells) < width:
                if any(self.header[len(cells) :]):
                    warn_once("a row is too short. Its last cells count as empty.", line)
                cells = self._padded(line, cells)
            elif len(cells) > width:
                self._check_surplus(line, cells)
            yield line, cells

    def _padded(self, line: int, cells: list[str]) -> list[str]:
        # Between spaces, there is no telling which cell is missing.
        if self.rows.delimiter in (SPACES, ALIGNED):
            raise self._misfit(line, cells, "Fill in what is missing, or delete the line.")
        return cells + [""] * (len(self.header) - len(cells))

    def _check_surplus(self, line: int, cells: list[str]) -> None:
        named = max((index + 1 for index, name in enumerate(self.header) if name), default=0)
        surplus = "".join(cells[named:]).strip()
        if surplus not in ("", ";") and not surplus.startswith("#"):
            advice = "Put quotes round a value that holds the delimiter."
            raise self._misfit(line, cells, advice if self.rows.quoting else "Correct the line.")

    def _misfit(self, line: int, cells: list[str], advice: str) -> Exception:
        text = quoted(self.rows.delimiter.join(cells))
        found = "1 cell" if len(cells) == 1 else f"{len(cells)} cells"
        return self.rows.source.error(
            f"{text} has {found}, but the table has {len(self.header)}. {advice}",
            self.rows.place(line),
        )


def is_comment(cells: Sequence[str]) -> bool:
    """Whether a row is a comment, and does not just start with a name like #7."""
    start = cells[0].strip()
    return start == "#" or start.startswith(("# ", "##"))
