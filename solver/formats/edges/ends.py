"""Nodes from the two columns that name an edge's ends.

One node in two spellings is merged where that is sure, and otherwise named in a warning.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from solver.core.components import Mask
from solver.core.geometry import Indices
from solver.core.nodes import Nodes, Numbered
from solver.core.text import folded
from solver.formats.cells import TextCells, first, ranked
from solver.formats.network import Field, Links
from solver.formats.notation import is_whole, parse, whole_float
from solver.formats.source.content import Source, quoted

_INVISIBLE = "\ufeff\u200b"

#: Of more names than this, only those that are numbers are compared.
_MOST_COMPARED = 20_000
#: Spaces, marks inside a word, and what gets stuck to the end of a name.
_SLIPS = re.compile(r"\s|(?<=[^\W\d])[-_.'\u2019](?=[^\W\d]| )|\.0*$|[:;,]$")
_PADDED = re.compile(r"\+?0*(\d+)|([1-9]\d{0,2}(?:,\d{3})+)", re.ASCII)
_EXPONENT = re.compile(r"\d(?:\.\d{1,18})?[eE]\+(?:0\d|1[0-7])", re.ASCII)
_SHORTENED = re.compile(r"\d[.,]\d{1,9}E\+\d\d")
#: A line that holds a number in another form than its plain digits.
_ODD_NUMBER = re.compile(r"\n([+0]\d++|\d++[.,e][\d.,eE+]*+)(?=\n)", re.ASCII)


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


def without_exponents(source: Source, names: list[str]) -> list[str]:
    """R writes 100000 as 1e+05 in one column, and in full in the next."""
    if "+" not in "".join(names):
        return names
    known = set(names)
    twins = {name: whole for name in known if (whole := _from_exponent(name)) in known and whole}
    if not twins:
        return names
    name = min(twins)
    source.warn(
        f"{quoted(name)} and {quoted(twins[name])} were read as one node ({len(twins):,} in all)."
    )
    return [twins.get(name, name) for name in names]


def _from_exponent(name: str) -> str | None:
    if not _EXPONENT.fullmatch(name):
        return None
    digits, places = parse(name, ".")
    return None if places else str(digits)


def warn_of_lookalikes(source: Source, names: Sequence[str]) -> None:
    if pair := _alike(names[:_MOST_COMPARED]) or _equal_numbers(names):
        source.warn(
            f"{quoted(pair[0])} and {quoted(pair[1])} were read as two nodes. If they are one, "
            "spell them alike."
        )
    if name := next(filter(_SHORTENED.fullmatch, names[:_MOST_COMPARED]), None):
        source.warn(
            f"the node {quoted(name)} looks like a long id that a spreadsheet has shortened, "
            "which may have merged nodes. Export the ids again as text."
        )


def _alike(names: Sequence[str]) -> tuple[str, str] | None:
    seen: dict[str, str] = {}
    for name in names:
        bare = _SLIPS.sub("", folded(name))
        # Single letters are often told apart by case on purpose.
        other = seen.setdefault(bare.upper() if len(bare) == 1 and name.isupper() else bare, name)
        if other != name:
            return other, name
    return None


def _equal_numbers(names: Sequence[str]) -> tuple[str, str] | None:
    odd = _ODD_NUMBER.findall("\n".join(["", *names, ""]))
    known = set(names) if odd else set()
    seen: dict[str, str] = {}
    for name in odd:
        if number := _number(name):
            other = number if number in known else seen.setdefault(number, name)
            if other != name:
                return other, name
    return None


def _number(name: str) -> str | None:
    if padded := _PADDED.fullmatch(name):
        return padded[1] or padded[2].replace(",", "")
    return whole_float(name) or _from_exponent(name)
