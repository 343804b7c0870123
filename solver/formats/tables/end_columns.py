"""Which two columns of an edge list hold an edge's ends."""

from __future__ import annotations

from solver.core.errors import listing
from solver.formats.network import Table
from solver.formats.notation import is_whole
from solver.formats.source.content import quoted
from solver.formats.tables.headers import find_column, is_numeric, key, known_ends, no_such_column

_ROW_NAMES = frozenset({"id", "gid", "fid", "edge", "edgeid", "link", "linkid", "no", "index"})


def end_columns(table: Table, has_header: bool) -> tuple[int, int]:
    source, header = table.source, table.header
    if source.options.columns:
        tail, head = (_given(table, name) for name in source.options.columns)
        if tail == head:
            raise source.error("`columns` names one column twice. Give two.", option="columns")
        return tail, head
    if len(known := known_ends(header)) == 1:
        return known[0]
    used = [index for index, name in enumerate(header) if name and any(table.samples[index])]
    if known or not (ends := _likely(table, used, has_header)):
        raise source.error(
            f"it is not clear which of the columns {listing(filter(None, header), 30)} hold an "
            "edge's ends. Name them with `columns`, as FROM,TO, or give `input_format='matrix'` "
            "for a cost matrix.",
            option="columns",
        )
    if has_header or len(used) > 2:
        named = ",".join(_spelt(table, index) for index in ends)
        source.warn(
            f"edges were read as running from the column {quoted(header[ends[0]])} to "
            f"{quoted(header[ends[1]])}. Give `columns={named!r}` to confirm that, "
            "or name two others."
        )
    return ends


def _spelt(table: Table, index: int) -> str:
    """What ``columns`` takes for this column: its name where that is safe, or else its number."""
    name = table.header[index]
    is_safe = name.isidentifier() and list(map(key, table.header)).count(key(name)) == 1
    return name if is_safe or str(index + 1) in table.header else str(index + 1)


def _given(table: Table, name: str) -> int:
    if (index := find_column(table, name, "columns")) is None:
        raise no_such_column(table, name, "columns", filter(None, table.header))
    return index


def _likely(table: Table, used: list[int], has_header: bool) -> tuple[int, int] | None:
    """The only two columns of words, or else the first two, if neither may number the rows."""
    worded = [index for index in used if not is_numeric(table.samples[index])]
    if len(worded) == 2 and set(table.samples[worded[0]]) & set(table.samples[worded[1]]):
        return worded[0], worded[1]
    if len(used) < 2 or not set(worded) <= set(used[:2]):
        return None
    starts = table.samples[used[0]]
    are_ids = all(map(is_whole, starts)) and len(set(starts)) == len(starts)
    if key(table.header[used[0]]) in _ROW_NAMES or (len(used) > 3 and (has_header or are_ids)):
        return None
    return used[0], used[1]
