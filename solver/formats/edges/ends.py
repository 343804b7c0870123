"""Nodes from the two columns that name an edge's ends."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

import numpy as np

from solver.core.nodes import Nodes, Numbered
from solver.formats.cells import Indices, Mask, TextCells, first, ranked
from solver.formats.edges.spellings import warn_of_lookalikes, without_decimals, without_exponents
from solver.formats.network import Field, Links
from solver.formats.notation import is_whole

_INVISIBLE = "\ufeff\u200b"


def node_name(text: str) -> str:
    """Without the spaces round it, and with its accents composed."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", text.strip().strip(_INVISIBLE).strip())


def link_ends(tails: Field, heads: Field, two_way: bool | Mask, numbered: bool = False) -> Links:
    """An edge for each row. Nodes are in order if all are numbers, or else as they first appear.

    In a ``numbered`` format every node is a number, and 007 is 7.
    """
    count = len(tails.cells)
    tails.source.limit_edges(count)
    both = tails.cells.followed_by(heads.cells)
    names: Sequence[str]
    if (numbers := both.integers()) is not None:
        different, codes = ranked(numbers)
        names = Numbered(different)
    else:
        texts, rows = both.distinct()
        spellings = list(map(str.strip if "".join(texts).isascii() else node_name, texts))
        if not numbered:
            spellings = without_decimals(tails.source, spellings, rows.reshape(2, -1))
            spellings = without_exponents(tails.source, spellings)
        _check(spellings, rows, tails, heads, numbered)
        names, indices = _merged(spellings, numbered, are_distinct=spellings == texts)
        codes = (rows if indices is None else indices[rows]).astype(np.int32, copy=False)
        if not isinstance(names, Numbered):
            warn_of_lookalikes(tails.source, names)
    directions = np.full(count, two_way) if isinstance(two_way, bool) else two_way
    return Links(Nodes(names), codes[:count], codes[count:], directions)


def _check(names: list[str], rows: Indices, tails: Field, heads: Field, numbered: bool) -> None:
    is_good = is_whole if numbered else bool
    if all(map(is_good, names)):
        return
    bad = ~np.array(list(map(is_good, names)))[rows].reshape(2, -1)
    row = first(bad[0] | bad[1])
    field = tails if bad[0, row] else heads
    fault = "is not a node's number" if field.cells.text(row) else "is empty"
    advice = "Each edge needs both its ends: correct or delete the row"
    if not numbered and (bad[0] != bad[1]).any():
        advice += ", or give `no_edge=''` if such rows only list a node"
    raise field.error(row, f"{fault}. {advice}.")


def _merged(
    spellings: list[str], numbered: bool, are_distinct: bool
) -> tuple[Sequence[str], Indices | None]:
    """The names, and the node of each spelling unless that is its own position."""
    if numbered or all(is_whole(name) and str(int(name)) == name for name in spellings):
        different, indices = ranked(np.array(list(map(int, spellings)), dtype=np.int64))
        return Numbered(different), indices
    return (spellings, None) if are_distinct else TextCells.of(spellings).distinct()


def without_node_rows(fields: Sequence[Field]) -> tuple[Sequence[Field], Indices | None]:
    """Where an empty cell means no edge, only the rows that have both ends, and their numbers."""
    tails, heads, *_ = fields
    if "" not in tails.source.options.no_edge:
        return fields, None
    blanks = [
        np.array([not node_name(text) for text in texts])[codes]
        for texts, codes in (tails.cells.distinct(), heads.cells.distinct())
    ]
    if not (lone := blanks[0] | blanks[1]).any():
        return fields, None
    if lone.all():
        raise tails.source.error("no row has both ends of an edge. Check `columns`.", "", "columns")
    tails.source.warn(
        f"this row was left out, as it lacks an end and so is no edge ({lone.sum():,} in all).",
        tails.place(first(lone)),
    )
    rows = np.flatnonzero(~lone)
    return [field.take(rows) for field in fields], rows
