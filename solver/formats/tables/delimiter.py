"""What splits the cells of a text table."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator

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


def _fit(lines: list[str], delimiter: str) -> tuple[bool, ...]:
    # Line by line, since under a wrong delimiter a quote may never close.
    rows = [[cell.strip() for cell in next(split_lines([line], delimiter))] for line in lines]
    # The later rows are past any title.
    later = rows[len(rows) // 2 :]
    if not later:
        return ()

    def most(count: int) -> bool:
        return 2 * count >= len(later)

    if delimiter in (SPACES, ALIGNED) and most(sum(map(_has_other_delimiter, later))):
        return ()
    widths = Counter(map(len, later))
    width = widths.most_common(1)[0][0]
    return (
        any(len(row) == width and known_ends(row) for row in rows[: len(rows) // 2 + 1]),
        most(sum(len(row) > 2 and any(map(looks_numeric, row)) for row in later)),
        most(sum(len(row) > 1 for row in later)),
        len(widths) == 1,
        all(len(row) == width for row in rows),
    )


def _has_other_delimiter(row: list[str]) -> bool:
    return any(cell.endswith((",", ";", "|")) for cell in row[:-1])
