"""Nodes from the two columns that name an edge's ends."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from solver.core.nodes import Nodes, Numbered
from solver.formats.cells import Indices, Mask, TextCells, first, ranked
from solver.formats.network import Field, Links
from solver.formats.notation import is_whole, whole_float
from solver.formats.source.content import Source, quoted

_MOST_COMPARED = 10_000
_INVISIBLE = "\ufeff\u200b"
#: Spaces, accents, and what gets stuck to the end of a name.
_SLIPS = re.compile(r"[\s\u0300-\u036f]|\.0*$|[:;,]$")
_SHORTENED = re.compile(r"\d[.,]\d{1,9}E\+\d\d")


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
            spellings = _without_decimals(tails.source, spellings, rows.reshape(2, -1))
        _check(spellings, rows, tails, heads, numbered)
        names, indices = _merged(spellings, numbered, are_distinct=spellings == texts)
        codes = (rows if indices is None else indices[rows]).astype(np.int32, copy=False)
        if not isinstance(names, Numbered):
            _warn_of_lookalikes(tails.source, names[:_MOST_COMPARED])
            _warn_of_lost_digits(tails.source, names[:_MOST_COMPARED])
    directions = np.full(count, two_way) if isinstance(two_way, bool) else two_way
    return Links(Nodes(names), codes[:count], codes[count:], directions)


def _without_decimals(source: Source, names: list[str], columns: Indices) -> list[str]:
    """The names as whole numbers, if all are that and one column writes all of them as floats."""
    if not any(whole_float(names[code]) for code in columns[:, :1].ravel()):
        return names
    wholes = list(map(whole_float, names))
    is_float = np.array(list(map(bool, wholes)))
    numbers = [whole or name for whole, name in zip(wholes, names, strict=True)]
    if not (is_float[columns].all(axis=1).any() and all(map(is_whole, numbers))):
        return names
    example = first(is_float)
    source.warn(f"nodes like {quoted(names[example])} were read as {quoted(numbers[example])}.")
    return numbers


def _check(names: list[str], rows: Indices, tails: Field, heads: Field, numbered: bool) -> None:
    is_good = is_whole if numbered else bool
    if all(map(is_good, names)):
        return
    bad = ~np.array(list(map(is_good, names)))[rows].reshape(2, -1)
    row = first(bad[0] | bad[1])
    field = tails if bad[0, row] else heads
    fault = "is not a node's number" if field.cells.text(row) else "is empty"
    raise field.error(row, f"{fault}. Each edge needs both its ends: correct or delete the row.")


def _merged(
    spellings: list[str], numbered: bool, are_distinct: bool
) -> tuple[Sequence[str], Indices | None]:
    """The names, and the node of each spelling unless that is its own position."""
    if numbered or all(is_whole(name) and str(int(name)) == name for name in spellings):
        different, indices = ranked(np.array(list(map(int, spellings)), dtype=np.int64))
        return Numbered(different), indices
    return (spellings, None) if are_distinct else TextCells.of(spellings).distinct()


def _warn_of_lookalikes(source: Source, names: Sequence[str]) -> None:
    seen: dict[str, str] = {}
    for name in names:
        bare = _SLIPS.sub("", unicodedata.normalize("NFKD", name))
        # Single letters are often told apart by case on purpose.
        other = seen.setdefault(bare.casefold() if len(bare) > 1 else bare, name)
        if other != name:
            source.warn(
                f"{quoted(other)} and {quoted(name)} were read as two nodes. If they are one, "
                "spell them alike."
            )
            return


def _warn_of_lost_digits(source: Source, names: Sequence[str]) -> None:
    if name := next(filter(_SHORTENED.fullmatch, names), None):
        source.warn(
            f"the node {quoted(name)} looks like a long id that a spreadsheet has shortened, "
            "which may have merged nodes. Export the ids again as text."
        )
