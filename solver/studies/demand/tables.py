"""The forms of a demand file: a list, an origin-destination matrix, TNTP's and Repetita's."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from solver.core.column import Column
from solver.core.errors import listing
from solver.core.numbers import exact
from solver.core.text import decimal_text
from solver.formats.cells import TextCells
from solver.formats.network import Field, Table
from solver.formats.notation import looks_numeric
from solver.formats.readers.matrix.grid import BLANKS, check_labels, is_cost, is_word
from solver.formats.readers.matrix.layout import find_grid
from solver.formats.readers.text_table import head_of
from solver.formats.source.content import Source, quoted
from solver.formats.tables.header_row import edge_table, is_remark, named_header, unnamed_header
from solver.formats.tables.headers import end_columns, find_column, is_numeric, key, no_such_column
from solver.formats.tables.rows import SPACES, Row, Rows, TextRows
from solver.studies.pairs.names import Finder

_AMOUNTS = frozenset(
    "demand amount trips flow volume traffic bw bandwidth count passengers vehicles".split()  # noqa: SIM905
)
_NOT_AMOUNTS = frozenset({"", "id", "index", "label", "no", "row"})
_TOTALS = frozenset({"total", "totals", "sum", "all", "grandtotal"})
_MOST_TITLE_ROWS = 10

_HEAD_BYTES = 2**16
_TRIPS_SIGN = re.compile(rb"(?i)<TOTAL OD FLOW>|(^|[\r\n])[ \t]*Origin[ \t]+\d+\s+(Origin|\d+\s*:)")
_REPETITA_SIGN = re.compile(rb"(^|[\r\n])DEMANDS[ \t]+\d+[ \t]*[\r\n]")
_ORIGIN = re.compile(r"(?i)origin\s+(\d+)")
_TOTAL = re.compile(r"(?i)<TOTAL OD FLOW>\s*(\S+)")
_TRIP = re.compile(r"\s*(\d+)\s*:\s*([^\s:;]*)\s*(?:;|$)")
#: Published totals are rounded, or sums of floats.
_TOTAL_TOLERANCE = Fraction(1, 1000)


class Listed(NamedTuple):
    """Three columns of text, with a row for each entry."""

    sources: Field
    targets: Field
    amounts: Field
    #: What may stand for an amount of 0.
    blanks: Collection[str] = ()
    #: The sum of the amounts, where the file states it.
    total: str | None = None


def read_table(
    rows: Rows, line: int, find: Finder, find_place: Finder, amount: str | None
) -> Listed:
    source, options = rows.source, rows.source.options
    head = _head(rows, line)
    has_header = named_header(head, options.columns) is not None
    if options.input_format == "edges" or options.columns:
        return read_list(rows, line, amount)
    if top := _labels_on_top(head, find):
        return _labelled_matrix(rows, top, find)
    if not has_header and (top := _labels_on_top(head, find_place)):
        return _labelled_matrix(rows, top, find)
    if column := _late_label_column(head, find):
        return _labelled_matrix(rows, head[0], find, column)
    if (grid := find_grid(rows, line, head, has_edge_header=has_header)) is None:
        return read_list(rows, line, amount)
    is_bare = list(grid.names) == [str(count + 1) for count in range(len(grid.names))]
    if is_bare and None in map(find, grid.names):
        raise source.error(
            f"the rows and columns of this matrix stand for the nodes 1 to {len(grid.names)}, but "
            "the network does not have all of those. Label them with its own nodes."
        )
    return _matrix(rows, grid.names, grid.names, grid.rows)


def read_list(rows: Rows, line: int, amount: str | None) -> Listed:
    head = _head(rows, line)
    data = [row for row in head if not is_remark(row)]
    header = named_header(head, rows.source.options.columns) or unnamed_header(data)
    table = edge_table(rows, data, header)
    ends = end_columns(table, has_header=header is not None)
    wanted = (*ends, _amount_column(table, ends, amount))
    fields = table.fields(wanted)
    sources, targets, amounts = (fields[index] for index in wanted)
    return Listed(sources, targets, amounts if header else replace(amounts, name="amount"), BLANKS)


def _head(rows: Rows, line: int) -> list[Row]:
    head = head_of(rows, line)
    if all(map(is_remark, head)):
        raise rows.source.error("there is no demand. Check that this is the right file.")
    return head


def _amount_column(table: Table, ends: tuple[int, int], name: str | None) -> int:
    header = table.header
    free = [index for index in range(len(header)) if index not in ends]
    if name is not None:
        if (index := find_column(table, name, "columns")) is None or index in ends:
            raise no_such_column(table, name, "columns", (header[index] for index in free))
        return index
    free = [index for index in free if key(header[index]) not in _NOT_AMOUNTS]
    named = [index for index in free if key(header[index]) in _AMOUNTS]
    found = named or [index for index in free if is_numeric(table.samples[index])] or free
    if len(found) == 1:
        return found[0]
    if not found:
        raise table.source.error(
            "no column holds an amount. Add one, or give the file as `pairs` to count each 1."
        )
    example = ",".join(str(index + 1) for index in (*ends, found[0]))
    raise table.source.error(
        f"{listing((header[index] for index in found), 30)} could each be the amount. Name the "
        f"columns as FROM,TO,AMOUNT, such as `columns={example!r}`.",
        option="columns",
    )


def _labels_on_top(head: Sequence[Row], find: Finder) -> Row | None:
    """The row that names a matrix's targets. Unlike a network's, it need not be square."""
    for row in head[:_MOST_TITLE_ROWS]:
        corner, *labels = row.cells
        if corner and (looks_numeric(corner) or find(corner) is not None):
            return None
        known = sum(find(label) is not None for label in labels)
        if known > 1 and 2 * known > sum(map(bool, labels)):
            below = [other.cells for other in head if other.line > row.line]
            return row if below and _heads_matrix(row.cells, below) else None
    return None


def _late_label_column(head: Sequence[Row], find: Finder) -> int:
    """The only column that no node heads, if it names each row's source. Otherwise 0."""
    top, *below = (row.cells for row in head)
    others = [index for index, label in enumerate(top) if find(label) is None]
    if len(others) != 1 or len(top) < 3 or looks_numeric(top[others[0]]):
        return 0
    sources = {find(cells[others[0]]) for cells in below if len(cells) == len(top)} - {None}
    return others[0] if len(sources) == len(below) > 1 else 0


def _heads_matrix(top: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row of nodes holds labels. Amounts may be the names of nodes too."""
    corner, *labels = top
    if all(len(cells) > 1 and is_word(cells[1]) for cells in below):
        # A second column of labels is for the reader of networks.
        return False
    if {cells[0] for cells in below} == set(labels) or not all(map(is_cost, labels)):
        return True
    if corner:
        # Three cells may be a list's first entry, with an unknown source.
        return len(labels) > 2
    diagonal = [cells[at : at + 1] for at, cells in enumerate(below, 1)]
    return len(below) != len(labels) or any(map(any, diagonal))


def _labelled_matrix(rows: Rows, top: Row, find: Finder, label_column: int = 0) -> Listed:
    def is_total(label: str) -> bool:
        return key(label) in _TOTALS and find(label) is None

    below = [row for row in rows.stripped(top.line + 1) if any(row.cells) and not is_remark(row)]
    for row in (top, *below):
        row.cells.insert(0, row.cells.pop(label_column) if label_column < len(row.cells) else "")
    # pandas puts the name of its index on a row of its own.
    below = [row for row in below if any(row.cells[1:]) or find(row.cells[0]) is not None]
    width = max(index + 1 for index, label in enumerate(top.cells) if label)
    for row in below:
        if len(row.cells) < width or any(row.cells[width:]):
            raise rows.source.error(
                f"the matrix has {width} columns, but this row has {len(row.cells)} cells. "
                "Give each target an amount, or 0.",
                rows.place(row.line),
            )
    columns = [index for index in range(1, width) if not is_total(top.cells[index])]
    below = [row for row in below if not is_total(row.cells[0])]
    sources, targets = [row.cells[0] for row in below], [top.cells[index] for index in columns]
    check_labels(rows, top.line, targets)
    check_labels(rows, top.line, sources)
    cells = [Row(row.line, [row.cells[index] for index in columns]) for row in below]
    return _matrix(rows, sources, targets, cells)


def _matrix(
    rows: Rows, sources: Sequence[str], targets: Sequence[str], cells: Sequence[Row]
) -> Listed:
    def place(cell: int) -> str:
        row, column = divmod(cell, len(targets))
        return f"{rows.place(cells[row].line)}, from {sources[row]!r} to {targets[column]!r}"

    def field(name: str, texts: TextCells) -> Field:
        return Field(name, texts, rows.source, place, rows.delimiter)

    by_row, by_column = np.divmod(np.arange(len(sources) * len(targets)), len(targets))
    return Listed(
        field("source", TextCells(list(sources), by_row)),
        field("target", TextCells(list(targets), by_column)),
        field("demand", TextCells.of(chain.from_iterable(row.cells for row in cells))),
        BLANKS,
    )


def is_trips(source: Source) -> bool:
    return _TRIPS_SIGN.search(_start(source)) is not None


def is_repetita(source: Source) -> bool:
    return _REPETITA_SIGN.search(_start(source)) is not None


def _start(source: Source) -> bytes:
    """The start of a text file, in UTF-8. A workbook is no text, and must not be decoded."""
    start = source.raw[:_HEAD_BYTES]
    return start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")


def read_trips(source: Source) -> Listed:
    """``Origin k``, and then ``target : amount;`` any number of times."""
    columns: tuple[list[str], list[str], list[str]] = [], [], []
    lines: list[int] = []
    origin = total = None
    for number, line in enumerate(source.lines(), 1):
        text = line.partition("~")[0].strip()
        if text.startswith("<"):
            total = stated[1] if (stated := _TOTAL.match(text)) else total
            continue
        if opening := _ORIGIN.match(text):
            origin, text = opening[1], text[opening.end() :]
        # What no trip matches is left between them.
        parts = _TRIP.split(text)
        if any(parts[::3]) or (text and origin is None):
            fault = f"{quoted(text)} is not under an Origin, or not written as TARGET : AMOUNT;"
            raise source.error(f"{fault} Correct the line.", number)
        count = len(parts) // 3
        for column, cells in zip(
            columns, ([origin or ""] * count, parts[1::3], parts[2::3]), strict=True
        ):
            column += cells
        lines += [number] * count
    if not lines:
        raise source.error("there are no trips. Check that this is the right file.")
    sources, targets, amounts = (
        Field(name, TextCells.of(cells), source, lambda row: f"line {lines[row]}")
        for name, cells in zip(("origin", "destination", "trips"), columns, strict=True)
    )
    return Listed(sources, targets, amounts, total=total)


def compare_total(source: Source, stated: str, amounts: Column) -> None:
    with suppress(ValueError):
        total, found = exact(stated), Fraction(amounts.total_units, amounts.scale)
        if abs(total - found) > _TOTAL_TOLERANCE * total:
            cause = "It may be cut short." if found < total else "All of them were read."
            source.warn(
                f"the header declares {stated} trips, but there are {decimal_text(found)}. {cause}"
            )


def read_repetita(source: Source) -> Listed:
    """``DEMANDS n``, and then a table of label, src, dest and bw."""
    rows = TextRows(source, SPACES)
    line, (_, count, *_) = next(row for row in rows.stripped() if row.cells[0] == "DEMANDS")
    listed = read_list(rows, line + 1, None)
    source.compare_count("demands", source.count(count, line), len(listed.amounts.cells))
    return listed
