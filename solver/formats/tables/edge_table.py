"""Where the rows of an edge list start, and what its columns are called."""

from __future__ import annotations

from collections.abc import Sequence

from solver.formats.network import Table
from solver.formats.notation import is_whole, looks_numeric
from solver.formats.source.content import quoted
from solver.formats.tables.body import Body
from solver.formats.tables.header_row import counts_up, is_pandas_header, usual_width
from solver.formats.tables.rows import Row, Rows

_ARROWS = frozenset({"->", "-->", "=>", "→", "-", "--", "<->", "↔"})


def edge_table(rows: Rows, data: Sequence[Row], header: Row | None) -> Table:
    """``data`` holds the first rows, without the comments."""
    return (_headed(rows, data, header) if header else _headless(rows, data)).table()


def _headed(rows: Rows, data: Sequence[Row], header: Row) -> Body:
    below = [row for row in data if row.line > header.line]
    if not below:
        raise rows.source.error(
            "there are no edges under the header. Check that the file is complete."
        )
    names = [" ".join(name.split()) for name in header.cells]
    if _has_row_names(rows, below, len(names)):
        names.insert(0, "")
    elif rows.delimiter == ",":
        _warn_of_spilt_digits(rows, below, names)
    following = rows.starting(header.line)
    next(following)
    return Body(rows, next(following)[0], names)


def _has_row_names(rows: Rows, below: Sequence[Row], width: int) -> bool:
    """Whether each row starts with its number, over which R writes no name."""
    if not all(len(row.cells) == width + 1 and row.cells[-1] for row in below):
        return False
    starts = [row.cells[0] for row in below]
    if rows.starts_with_quote(below[0].line):
        return all(map(is_whole, starts)) and len(set(starts)) == len(starts)
    # Between commas, the surplus is more likely the decimals of a cost.
    if rows.delimiter == "," or not counts_up(starts):
        return False
    rows.source.warn("the header is one name short, so the first column was read as row numbers.")
    return True


def _warn_of_spilt_digits(rows: Rows, below: Sequence[Row], names: Sequence[str]) -> None:
    named = max(index + 1 for index, name in enumerate(names) if name)
    for row in below if named < len(names) else ():
        if len(pair := row.cells[named - 1 : named + 1]) == 2 and all(map(is_whole, pair)):
            rows.source.warn(
                f"{quoted(pair[1])} is in a column with no name, and was left out. If "
                f"{quoted(','.join(pair))} is one number, put quotes round it.",
                rows.place(row.line),
            )
            return


def _headless(rows: Rows, data: Sequence[Row]) -> Body:
    width = max(usual_width(data), 2)
    below = _without_titles(rows, data, width)
    if is_pandas_header(below[0]) and not rows.source.options.columns:
        rows.source.warn(
            f"{quoted(','.join(below[0].cells))} was read as an edge. If it is the header that "
            "pandas writes, give `columns='0,1'`. If it is an edge, `columns='1,2'` confirms that.",
            rows.place(below[0].line),
        )
    used = [index for index in range(width) if _is_used(below, index)]
    names = [str(index + 1) if index in used else "" for index in range(width)]
    if len(used) == 3 and not rows.source.options.columns:
        names[used[0]], names[used[1]], names[used[2]] = "from", "to", "cost"
    return Body(rows, below[0].line, names)


def _is_used(below: Sequence[Row], column: int) -> bool:
    texts = {cell for row in below for cell in row.cells[column : column + 1] if cell}
    return not texts <= _ARROWS


def _without_titles(rows: Rows, data: Sequence[Row], width: int) -> Sequence[Row]:
    start = next((at for at, row in enumerate(data) if not _is_title(row, width)), None)
    top = quoted(rows.delimiter.join(filter(None, data[0].cells)))
    if start is None:
        raise rows.source.error(
            f"{top} is not an edge, and no known format fits. Write FROM,TO,COST on each line, "
            "or name the format with `input_format`.",
            rows.place(data[0].line),
            "input_format",
        )
    if not start and len(data) > 1 and _gives_counts(rows, data[0], width):
        start = 1
    if start:
        rows.source.warn(f"{top} was left out as a title.", rows.place(data[0].line))
    return data[start:]


def _is_title(row: Row, width: int) -> bool:
    is_sentence = len(row.cells) > width and not any(map(looks_numeric, row.cells[: width + 1]))
    return sum(map(bool, row.cells)) < 2 or (is_sentence and width > 2)


def _gives_counts(rows: Rows, top: Row, width: int) -> bool:
    """Whether this is ``NODES EDGES``, or ``NODES NODES EDGES`` as over a sparse matrix."""
    cells = top.cells
    fits = len(cells) == 2 < width or (len(cells) == 3 and cells[0] == cells[1])
    if not fits or not all(map(is_whole, cells)):
        return False
    return int(cells[-1]) == sum(any(row.cells) for row in rows.stripped(top.line + 1))
