"""In which directions a GIS file lets each line be travelled."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from solver.formats.cells import Mask, first
from solver.formats.edges.cost_columns import is_missing
from solver.formats.edges.directions import direction_column, overruled, read_directions
from solver.formats.network import Field, Links, Table
from solver.formats.source.content import Source
from solver.formats.tables.headers import key

_BOTH, _ALONG, _AGAINST, _NEITHER = (True, True), (True, False), (False, True), (False, False)
#: Modelling programs write 0, 1 and -1, and ArcGIS FT and TF, for from-to and to-from.
_CODES = {
    **dict.fromkeys(("", "0", "0.0", "b", "bi", "both", "alternating"), _BOTH),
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


def one_way_column(table: Table) -> int | None:
    if (index := direction_column(table)) is not None:
        return index
    keys = list(map(key, table.header))
    for index, name in enumerate(keys):
        if name in _ONE_WAY_NAMES:
            return index
    for index, name in enumerate(keys):
        if name in _DIRECTION_NAMES:
            written = set(_written(table.fields([index])[index].cells.distinct()[0]))
            if written - {""} and written <= {*_CODES, *_ENDS}:
                return index
    return None


def open_directions(table: Table, column: int) -> Mask:
    """For each row, whether one may go along its line, and against it."""
    field = table.fields([column])[column]
    if column == direction_column(table):
        two_way = read_directions(field)
        return np.column_stack([np.ones_like(two_way), two_way])
    texts, codes = field.cells.distinct()
    written = _written(texts)
    meanings = _CODES | _ANSWERS
    if "b" in written or key(field.name) in _DIRECTION_NAMES or "fclass" in table.header:
        meanings |= _ENDS
    if {"ft", "tf"} & set(written) and {"", "b"} & set(written):
        # Where something else stands for two-way, ArcGIS's N says that there is no way through.
        meanings["n"] = _NEITHER
    _refuse_unknown(field, np.array([text not in meanings for text in written])[codes])
    return np.array([meanings.get(text, _ALONG) for text in written])[codes]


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


def _written(texts: list[str]) -> list[str]:
    return ["" if is_missing(text) else text.strip().lower() for text in texts]


def _refuse_unknown(field: Field, unknown: Mask) -> None:
    if unknown.any() and field.source.options.directed is None:
        raise field.error(
            first(unknown),
            "is not a direction. Write yes, no or -1, or give `directed=True` or "
            "`directed=False` for all lines.",
            "directed",
        )


def _listed_both_ways(source: Source, links: Links, two_way: Mask) -> Mask:
    """The two-way edges that are there again in reverse, with which they would always tie."""
    assert links.bends is not None
    # A sum of the points' bits is the same in either order, which a sum of floats is not.
    sums = np.concatenate([[np.uint64(0)], links.bends.points.view(np.uint64).sum(axis=1).cumsum()])
    _, shapes = np.unique(np.diff(sums[links.bends.first]), return_inverse=True)
    ends = np.sort([links.tails, links.heads], axis=0).astype(np.int64)
    _, pairs = np.unique(ends[0] << 32 | ends[1], return_inverse=True)
    _, streets = np.unique(pairs << 32 | shapes, return_inverse=True)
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
