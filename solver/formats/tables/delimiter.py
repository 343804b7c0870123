"""What splits the cells of a text table, and what is only drawn round them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from solver.formats.notation import looks_numeric
from solver.formats.source.content import Source
from solver.formats.tables.headers import known_ends
from solver.formats.tables.rows import ALIGNED, SPACES, split_lines

#: Of two that fit equally well, the earlier is less likely to be part of a value.
_DELIMITERS = ("\t", ";", "|", ",", SPACES, ALIGNED)
_SAMPLE_LINES = 60
_SAMPLE_CELLS = 10
_SAMPLE_CHARACTERS = 2**18
_QUOTED = re.compile(r"""(?m)(?:^|(?<=[,;|\t ]))"(?:[^"]++|"")*+"(?=[,;|\t ]|$)""")
_WKT = re.compile(r"(?i)(SRID=\d+;)?\w*LINESTRING ?Z?M? ?\([-+\d\s.,()e]*\)")

_HEAD_BYTES = 2**12
_TAIL_BYTES = 2**6
_RULE = re.compile(rb"(?<![^\r\n])((?=[+|: ]*+(?:---|===))[-=+|: ]++|```\w*)(?![^\r\n])")
#: Such as "(18 rows)", in any language.
_FOOTER = re.compile(rb"[\r\n]\(\d+ [^\s\d(),;|]+\)\s*\Z")


def without_quoted_breaks(text: str) -> str:
    """With a space for each line break inside a quoted cell."""
    return _QUOTED.sub(lambda cell: cell[0].replace("\n", " "), text) if '"' in text else text


def find_delimiter(source: Source, is_node: Callable[[str], bool] | None = None) -> tuple[str, int]:
    """The delimiter, and the line on which the table may start."""
    if stated := re.fullmatch(r'"?sep=([^"\n])"?[,;\t ]*\n?', next(source.lines(), ""), re.I):
        return stated[1], 2
    text = without_quoted_breaks("".join(_sample(source)))
    # The commas and spaces in a line's WKT split nothing.
    text, shapes = _WKT.subn("0", text)
    lines = re.findall(r".*\n|.+", text)
    always = "\t" if shapes else SPACES
    possible = [mark for mark in _DELIMITERS if mark in text or mark == always]

    def known_names(mark: str) -> int:
        if is_node is None:
            return 0
        rows = (next(split_lines([line], mark))[:_SAMPLE_CELLS] for line in lines)
        return sum(min(2, sum(map(is_node, cells))) for cells in rows)

    return max(possible, key=lambda mark: (known_names(mark), _fit(lines, mark))), 1


def _sample(source: Source) -> Iterator[str]:
    count = size = quotes = 0
    for line in source.lines():
        if line.strip(",;| \t\n") and not line.startswith(("# ", "% ")):
            yield line
            count, size, quotes = count + 1, size + len(line), quotes + line.count('"')
            is_enough = count >= _SAMPLE_LINES and quotes % 2 == 0
            if is_enough or (count > 3 and size > _SAMPLE_CHARACTERS):
                return


class _Fit(NamedTuple):
    """How well a delimiter splits some lines. Each sign outweighs all that follow it."""

    is_possible: bool = False
    finds_header: bool = False
    finds_costs: bool = False
    splits_most_rows: bool = False
    later_rows_are_even: bool = False
    all_rows_are_even: bool = False


def _fit(lines: list[str], delimiter: str) -> _Fit:
    # Line by line, since under a wrong delimiter a quote may never close.
    rows = [[cell.strip() for cell in next(split_lines([line], delimiter))] for line in lines]
    # The later rows are past any title.
    later = rows[len(rows) // 2 :]
    if not later:
        return _Fit()

    def most(count: int) -> bool:
        return 2 * count >= len(later)

    if delimiter in (SPACES, ALIGNED) and most(sum(map(_has_other_delimiter, later))):
        return _Fit()
    widths = Counter(map(len, later))
    width = widths.most_common(1)[0][0]
    return _Fit(
        is_possible=True,
        finds_header=any(
            len(row) == width and known_ends(row) for row in rows[: len(rows) // 2 + 1]
        ),
        finds_costs=most(sum(len(row) > 2 and any(map(looks_numeric, row)) for row in later)),
        splits_most_rows=most(sum(len(row) > 1 for row in later)),
        later_rows_are_even=len(widths) == 1,
        all_rows_are_even=all(len(row) == width for row in rows),
    )


def _has_other_delimiter(row: list[str]) -> bool:
    return any(cell.endswith((",", ";", "|")) for cell in row[:-1])


def without_drawing(data: bytes) -> bytes:
    """With rules, code fences and the count of rows left blank, so lines keep their numbers."""
    if footer := _FOOTER.search(data, max(len(data) - _TAIL_BYTES, 0)):
        data = data[: footer.start() + 1]
    return _RULE.sub(b" ", data) if _RULE.search(data, 0, _HEAD_BYTES) else data
