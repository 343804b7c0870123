"""In which directions a layer lets each line be travelled."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.core.components import Mask
from solver.core.errors import listing
from solver.core.geometry import Indices
from solver.formats.cells import first
from solver.formats.edges.cost_columns import is_missing
from solver.formats.edges.directions import direction_column, overruled, read_directions
from solver.formats.network import Field, Links, Table
from solver.formats.notation import whole_float
from solver.formats.source.content import Source, quoted
from solver.formats.source.options import one_way_codes
from solver.formats.tables.headers import find_column, key, no_such_column

#: A bit for each direction that is open.
_NEITHER, _ALONG, _AGAINST, _BOTH = range(4)
_UNSAID = -1
#: Modelling programs write 0, 1 and -1, and ArcGIS FT and TF, for from-to and to-from.
_CODES = {
    "": _UNSAID,
    **dict.fromkeys(("0", "0.0", "b", "bi", "both", "alternating"), _BOTH),
    **dict.fromkeys(("1", "1.0", "+1", "ft", "ab", "forward"), _ALONG),
    **dict.fromkeys(("-1", "-1.0", "tf", "ba", "backward", "reverse"), _AGAINST),
    "reversible": _NEITHER,
}
_ANSWERS = {
    **dict.fromkeys(("no", "n", "false", "f"), _BOTH),
    **dict.fromkeys(("yes", "y", "true", "t"), _ALONG),
}
#: Beside B for both, as in Geofabrik's extracts, F and T are the end to start from.
_ENDS = {"f": _ALONG, "t": _AGAINST}
_ONE_WAY_NAMES = ("oneway", "isoneway")
#: These may hold a compass direction instead.
_DIRECTION_NAMES = ("dir", "direction", "dirtravel", "traveldir", "trafficdir", "trafdir")
#: Such as ``tags.oneway`` and ``ONEWAY_DIR_CODE``, which a Shapefile cuts to ten letters.
_LONGER_NAMES = re.compile(r"(tags?|osm)?oneway(dir|direction)?(code|cd|ind|flag)?")

#: The tags by which OpenStreetMap makes a way one-way without saying so.
_IMPLYING = {"junction": ("roundabout", "circular"), "highway": ("motorway",)}
#: A tag in GDAL's ``"oneway"=>"yes"``, in a JSON object, or in a list of pairs.
_TAG = r"""["'](?:%s)["']\s*(?:=>|[:,])\s*["']?([^"',}\]]*)"""
_HOLDS_TAGS = re.compile(r"""\{\s*["']|\[\["|"[^"]+"=>""")
_CLOSED = ("no", "private")


class Directions(NamedTuple):
    #: For each row, whether one may go along its line, and against it.
    exists: Mask
    #: The columns that hold nothing but this.
    columns: list[int]


def read_rule(table: Table, lists_arcs: bool) -> Directions | None:
    """What the table says of directions, if anything. The first column that speaks decides a row.

    Where each row would be an arc, a roundabout alone does not make the other rows two-way.
    """
    if table.source.options.one_way:
        return _by_given_codes(table)
    column = _one_way_column(table)
    columns = [] if column is None else [column]
    ways = [_by_column(table, index) for index in columns]
    if table.source.options.rules == "full":
        tags = [index for index in range(len(table.header)) if _holds_tags(table, index)]
        ways += [_by_tags(field) for field in table.fields(tags).values()]
        if "access_restrictions" in table.header:
            columns.append(index := table.header.index("access_restrictions"))
            ways.append(_by_overture(table.fields([index])[index]))
        if column is not None or not lists_arcs or any((way != _UNSAID).any() for way in ways):
            ways += _implied(table, tags)
    if column is None and all((way == _UNSAID).all() for way in ways):
        return None
    decided = np.full(len(ways[0]), _BOTH)
    for way in reversed(ways):
        decided = np.where(way == _UNSAID, decided, way)
    return Directions(_as_mask(decided), columns)


def _as_mask(ways: Indices) -> Mask:
    return np.column_stack([ways & _ALONG > 0, ways & _AGAINST > 0])


def _each(field: Field, meaning: Callable[[str], int]) -> Indices:
    texts, codes = field.cells.distinct()
    return np.array([meaning(_written(text)) for text in texts])[codes]


def _written(text: str) -> str:
    return "" if is_missing(text) else text.strip().lower()


def _values(field: Field) -> set[str]:
    return set(map(_written, field.cells.distinct()[0]))


def _by_given_codes(table: Table) -> Directions:
    def plain(text: str) -> str:
        digits = text.removeprefix("-")
        return text.replace(digits, whole_float(digits) or digits)

    name, *codes = one_way_codes(table.source.options.one_way or "")
    if (index := find_column(table, name, "one_way")) is None:
        raise no_such_column(table, name, "one_way", filter(None, table.header))
    field = table.fields([index])[index]
    pairs = zip(codes, (_ALONG, _AGAINST), strict=True)
    meanings = {plain(code.lower()): way for code, way in pairs if code}
    if absent := meanings.keys() - map(plain, _values(field)):
        values = listing(sorted({text.strip() for text in field.cells.distinct()[0]}))
        fault = f"{quoted(field.name)} never has {listing(sorted(absent))}, only {values}."
        if len(absent) == len(meanings):
            raise table.source.error(f"{fault} Give its own codes.", option="one_way")
        table.source.warn(fault)
    return Directions(
        _as_mask(_each(field, lambda text: meanings.get(plain(text), _BOTH))), [index]
    )


def _one_way_column(table: Table) -> int | None:
    if (index := direction_column(table)) is not None:
        return index
    keys = list(map(key, table.header))
    for index, name in enumerate(keys):
        if name in _ONE_WAY_NAMES:
            return index
    candidates = [
        (at, {*_CODES, *_ENDS}) for at, name in enumerate(keys) if name in _DIRECTION_NAMES
    ]
    if table.source.options.rules == "full":
        longer = (at for at, name in enumerate(keys) if _LONGER_NAMES.fullmatch(name))
        candidates += [(at, {*_CODES, *_ANSWERS}) for at in longer]
    for index, known in candidates:
        if (values := _values(table.fields([index])[index])) - {""} and values <= known:
            return index
    return None


def _by_column(table: Table, column: int) -> Indices:
    field, options = table.fields([column])[column], table.source.options
    if column == direction_column(table):
        return np.where(read_directions(field), _BOTH, _ALONG)
    values, meanings = _values(field), _CODES | _ANSWERS
    is_sure = "b" in values or key(field.name) in _DIRECTION_NAMES or "fclass" in table.header
    is_doubtful = options.rules == "full" and values - {""} in ({"f"}, {"t"}, {"f", "t"})
    if is_sure or (is_doubtful and _guess_ends(field, values)):
        meanings |= _ENDS
    if {"ft", "tf"} & values and {"", "b"} & values:
        # Where something else stands for two-way, ArcGIS's N says that there is no way through.
        meanings["n"] = _NEITHER
    if values - meanings.keys() and options.directed is None:
        raise field.error(
            first(_each(field, lambda text: text not in meanings) > 0),
            "is not a direction. Give the codes for one-way as drawn and against that, as in "
            f"`one_way={field.name + '=WITH,AGAINST'!r}`, or give `directed=True` or "
            "`directed=False` for all lines.",
            "directed",
        )
    return _each(field, lambda text: meanings.get(text, _ALONG))


def _guess_ends(field: Field, values: set[str]) -> bool:
    """Whether F and T are from and to. PostgreSQL writes false and true alike, in lower case."""
    are_capitals = not {"f", "t"} & {text.strip() for text in field.cells.distinct()[0]}
    are_ends = are_capitals and {"", "f"} <= values
    if (are_capitals or "" in values) and field.source.options.directed is None:
        readings = "false and true", "one-way as drawn and against that"
        other = f"{field.name}={'T' if are_ends else 'F,T'}"
        field.source.warn(
            f"F and T in {quoted(field.name)} were read as {readings[are_ends]}. If they mean "
            f"{readings[not are_ends]}, give `one_way={other!r}`."
        )
    return are_ends


def _holds_tags(table: Table, column: int) -> bool:
    start = next(filter(None, table.samples[column]), "")
    return key(table.header[column]).endswith("tags") or _HOLDS_TAGS.match(start) is not None


def _tag(text: str, name: str) -> str:
    return _written(found[1]) if (found := re.search(_TAG % name, text)) else ""


def _by_tags(field: Field) -> Indices:
    meanings = _CODES | _ANSWERS
    for text in _values(field):
        if _tag(text, "oneway") not in meanings or _tag(text, "access|motor_vehicle") in _CLOSED:
            _warn_of_unobeyed(field, "access=no, or a oneway that is not yes, no or -1")
            break
    return _each(field, lambda text: meanings.get(_tag(text, "oneway"), _UNSAID))


def _by_overture(field: Field) -> Indices:
    """Overture Maps denies access for one heading. A rule with any other condition is left."""

    def way(text: str) -> int:
        headings = {"backward": _ALONG, "forward": _AGAINST}
        left = _BOTH
        try:
            for rule in json.loads(text or "[]"):
                when = {name: value for name, value in (rule.get("when") or {}).items() if value}
                is_plain = when.keys() == {"heading"} and not rule.get("between")
                if is_plain and rule["access_type"] == "denied":
                    left &= headings[when["heading"]]
                elif rule["access_type"] == "denied":
                    raise ValueError
        except (AttributeError, LookupError, TypeError, ValueError):
            _warn_of_unobeyed(field, "those for some vehicles, hours or stretches")
        return _UNSAID if left == _BOTH else left

    return _each(field, way)


def _warn_of_unobeyed(field: Field, examples: str) -> None:
    field.source.warn(
        f"{quoted(field.name)} holds rules that are not obeyed, such as {examples}. Only its "
        "plain one-way rules are."
    )


def _implied(table: Table, tags: list[int]) -> list[Indices]:
    def by_tags(text: str) -> int:
        is_implied = any(_tag(text, name) in values for name, values in _IMPLYING.items())
        return _ALONG if is_implied else _UNSAID

    ways = [_each(field, by_tags) for field in table.fields(tags).values()]
    names = [key(name).removeprefix("tags") for name in table.header]
    for index, field in table.fields(
        [at for at, name in enumerate(names) if name in _IMPLYING]
    ).items():
        is_implied = _each(field, _IMPLYING[names[index]].__contains__)
        ways.append(np.where(is_implied, _ALONG, _UNSAID))
    return ways


def directed_links(source: Source, links: Links, exists: Mask) -> Links:
    """An edge for each of the ``links`` that is open at all, turned if only against its line."""
    if source.options.directed is False:
        return replace(links, two_way=np.ones(len(exists), dtype=bool))
    two_way = exists[:, 0] & exists[:, 1]
    if source.options.directed is None:
        two_way &= ~_listed_both_ways(source, links, two_way)
    kept = np.flatnonzero(exists.any(axis=1))
    if closed := len(exists) - len(kept):
        source.warn(f"{closed:,} edges are open in neither direction for good, and were left out.")
    return replace(links, two_way=overruled(source, two_way)).take(kept, turned=~exists[kept, 0])


def _listed_both_ways(source: Source, links: Links, two_way: Mask) -> Mask:
    """The two-way edges that are there again in reverse, with which they would always tie."""
    ends = np.sort([links.tails, links.heads], axis=0).astype(np.int64)
    _, streets = np.unique(ends[0] << 32 | ends[1], return_inverse=True)
    if links.bends is not None:
        # A sum of the points' bits is the same in either order, which a sum of floats is not.
        sums = np.append(np.uint64(0), links.bends.points.view(np.uint64).sum(axis=1).cumsum())
        _, shapes = np.unique(np.diff(sums[links.bends.first]), return_inverse=True)
        _, streets = np.unique(streets << 32 | shapes, return_inverse=True)
    rising, falling = (
        np.bincount(streets, two_way & way)[streets] > 0
        for way in (links.tails < links.heads, links.tails > links.heads)
    )
    twice: Mask = two_way & rising & falling
    if twice.any():
        source.warn(
            f"{twice.sum():,} two-way edges are drawn once in each direction, so each was read as "
            "the arc along its line."
        )
    return twice
