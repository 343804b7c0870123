"""What the names of columns mean, and which two columns hold an edge's ends."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from solver.core.errors import listing, near_matches
from solver.core.text import folded
from solver.formats.network import Table
from solver.formats.notation import is_whole, looks_numeric
from solver.formats.source.content import quoted

#: Names for the two ends of an edge. A pair comes before those that it overrules.
_ENDS = [
    pair.split("/")
    for pair in """
    source/target from/to u/v tail/head init/term src/dst src/dest src/tgt src/trg src/target
    source/destination source/dest source/sink origin/destination origin/dest orig/dest start/end
    origen/destino origem/destino origine/destination origine/destinazione desde/hasta von/nach
    start/ziel quelle/ziel van/naar fra/til fran/till mista/mihin f/t a/b 1/2 i/j o/d
    """.split()  # noqa: SIM905
]
#: These say too little on their own, but do in node_a or vertex1.
_WEAK_ENDS = frozenset("ftab12od")
#: Two of these pairs in one table are two readings.
_PLAIN_ENDS = 4
_NEXT_WORDS = ("next", "siguiente")
_NODE_WORDS = re.compile(r"node|vertex|station|stop|city|zone|taz|name|id$|^id")

_ROW_NAMES = frozenset({"id", "gid", "fid", "edge", "edgeid", "link", "linkid", "no", "index"})


@lru_cache(maxsize=2**12)
def words(name: str) -> str:
    """A name in lower case, without its accents and punctuation.

    >>> words(" FromNode_ID "), words("Distance (km)")
    ('from node id', 'distance km')
    """
    pairs = pairwise(name + " ")
    spaced = "".join(
        f"{one} " if one.islower() and other.isupper() else one for one, other in pairs
    )
    return " ".join(re.findall(r"[^\W_]+", folded(spaced).casefold()))


def key(name: str) -> str:
    return words(name).replace(" ", "")


def known_ends(header: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names say most surely that they are an edge's ends."""
    keys = [key(name[:100]) for name in header]
    stems = [_NODE_WORDS.sub("", name) for name in keys]
    plain = [pair for pair in _ENDS[:_PLAIN_ENDS] if set(pair) <= set(keys)]
    if len(plain) > 1:
        return [(keys.index(tail), keys.index(head)) for tail, head in plain]
    for names in (keys, stems):
        for tail, head in _ENDS:
            if tail not in names or head not in names:
                continue
            tails, heads = (
                [
                    index
                    for index, name in enumerate(names)
                    if name == end and (end not in _WEAK_ENDS or keys[index] != end)
                ]
                for end in (tail, head)
            )
            if tails and heads:
                return [(one, other) for one in tails[:2] for other in heads[:2]]
    positions = {name: index for index, name in enumerate(keys) if name}
    return [
        (index, positions[word + name])
        for name, index in positions.items()
        for word in _NEXT_WORDS
        if word + name in positions
    ]


def find_column(table: Table, name: str, option: str) -> int | None:
    """The column with this name, however it is spelt, or with this number from 1."""
    for same in (str.strip, key):
        found = [index for index, other in enumerate(table.header) if same(other) == same(name)]
        if len(found) > 1 and same(name):
            numbers = " or ".join(str(index + 1) for index in found)
            raise table.source.error(
                f"{len(found)} columns are called {quoted(name)}. Give its number: {numbers}.",
                option=option,
            )
        if found and same(name):
            return found[0]
    numbered = {str(index + 1): index for index in range(len(table.header))}
    return numbered.get(name.strip()) if table.delimiter else None


def no_such_column(table: Table, name: str, option: str, known: Iterable[str]) -> Exception:
    near = near_matches(name, filter(None, table.header))
    hint = f"Did you mean {listing(near)}? " if near else ""
    return table.source.error(
        f"there is no column {quoted(name)}. {hint}`{option}` takes {listing(known, 30)}.",
        option=option,
    )


def is_numeric(sample: Sequence[str]) -> bool:
    filled = [text for text in sample if text]
    if (joined := "".join(filled)).isascii() and joined.isdigit():
        return True
    return 2 * sum(map(looks_numeric, filled)) >= len(filled) > 0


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
