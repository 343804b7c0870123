"""One node in two spellings: merged where that is sure, and otherwise named in a warning."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from solver.core.text import folded
from solver.formats.cells import Indices, first
from solver.formats.notation import is_whole, parse, whole_float
from solver.formats.source.content import Source, quoted

#: Of more names than this, only those that are numbers are compared.
_MOST_COMPARED = 20_000
#: Spaces, marks inside a word, and what gets stuck to the end of a name.
_SLIPS = re.compile(r"\s|(?<=[^\W\d])[-_.'\u2019](?=[^\W\d]| )|\.0*$|[:;,]$")
_PADDED = re.compile(r"\+?0*(\d+)|([1-9]\d{0,2}(?:,\d{3})+)", re.ASCII)
_EXPONENT = re.compile(r"\d(?:\.\d{1,18})?[eE]\+(?:0\d|1[0-7])", re.ASCII)
_SHORTENED = re.compile(r"\d[.,]\d{1,9}E\+\d\d")
#: A line that holds a number in another form than its plain digits.
_ODD_NUMBER = re.compile(r"\n([+0]\d++|\d++[.,e][\d.,eE+]*+)(?=\n)", re.ASCII)


def without_decimals(source: Source, names: list[str], columns: Indices) -> list[str]:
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
