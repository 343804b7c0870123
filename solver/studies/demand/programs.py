"""Demand as TNTP and Repetita write it."""

import re
from contextlib import suppress
from fractions import Fraction

from solver.core.column import Column
from solver.core.numbers import exact
from solver.core.text import decimal_text
from solver.formats.cells import TextCells
from solver.formats.network import Field
from solver.formats.source.content import Source, quoted
from solver.formats.tables.rows import SPACES, TextRows
from solver.studies.demand.tables import Listed, read_list

_HEAD_BYTES = 2**16
_TRIPS_SIGN = re.compile(rb"(?i)<TOTAL OD FLOW>|(^|[\r\n])[ \t]*Origin[ \t]+\d+\s+(Origin|\d+\s*:)")
_REPETITA_SIGN = re.compile(rb"(^|[\r\n])DEMANDS[ \t]+\d+[ \t]*[\r\n]")
_ORIGIN = re.compile(r"(?i)origin\s+(\d+)")
_TOTAL = re.compile(r"(?i)<TOTAL OD FLOW>\s*(\S+)")
_TRIP = re.compile(r"\s*(\d+)\s*:\s*([^\s:;]*)\s*(?:;|$)")
#: Published totals are rounded, or sums of floats.
_TOTAL_TOLERANCE = Fraction(1, 1000)


def is_trips(source: Source) -> bool:
    return _TRIPS_SIGN.search(_head(source)) is not None


def is_repetita(source: Source) -> bool:
    return _REPETITA_SIGN.search(_head(source)) is not None


def _head(source: Source) -> bytes:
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
