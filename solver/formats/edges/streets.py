"""What edges are known by: their streets and their ids, and whose map they come from."""

from __future__ import annotations

import re
from dataclasses import replace

from solver.core.column import TextColumn
from solver.core.geometry import Indices
from solver.formats.edges.cost_columns import is_missing
from solver.formats.network import Network, Table
from solver.formats.tables.headers import is_numeric, key

OSM_CREDIT = "© OpenStreetMap contributors"

#: The surest come first.
_NAMES = (
    *("street", "streetname", "stname", "roadname", "rdname", "osmname", "fullname"),
    *("strasse", "strassenname", "calle", "rue", "name", "linkname", "road"),
)
#: The ids of an edge, best first. OpenStreetMap's ways are cut up, so their ids may repeat.
_ID_NAMES = (
    "(link|edge|segment|arc)id",
    "objectid|gid|ogcfid|id",
    ".+(line|seg|link|edge)id",
    "fid",
)
_WAY_ID_NAMES = re.compile(r"(osm)?wayid|osmid")
_LISTED = re.compile(r"""'((?:[^'\\]|\\.)*+)'|"([^"]*+)\"""")
_CODE = re.compile(r"\S*\d\S*|.*(->|--|→).*")


def street_name(text: str) -> str:
    """OSMnx gives a merged edge the names of all its parts, as a Python list in no fixed order.

    >>> street_name("['Oak Street', \\"King's Road\\"]"), street_name("nan")
    ("King's Road; Oak Street", '')
    """
    if text[:1] == "[" and text[-1] == "]" and (parts := _LISTED.findall(text)):
        return "; ".join(sorted({one or other for one, other in parts}))
    return "" if is_missing(text) else text


def street_column(network: Network) -> int | None:
    if network.streets is not None:
        return network.streets
    table = network.table
    free = {key(name): at for at, name in enumerate(table.header) if at not in network.reserved}
    found = (free[name] for name in _NAMES if name in free)
    return next((index for index in found if not _holds_ids(table, index)), None)


def _holds_ids(table: Table, column: int) -> bool:
    """Whether a column only tells the rows apart, as e1 and e2 do. A road's number repeats."""
    filled = [text for text in table.samples[column] if not is_missing(text)]
    are_codes = len(set(filled)) == len(filled) > 0 and all(map(_CODE.fullmatch, filled))
    return are_codes or is_numeric(filled)


def read_streets(table: Table, column: int, rows: Indices | None) -> TextColumn | None:
    written = table.fields([column])[column].take(rows).texts()
    names = TextColumn.of_texts(written.name, map(street_name, written.texts))
    return replace(names, codes=names.codes[written.codes]) if any(names.texts) else None


def id_column(network: Network) -> str | None:
    """The column by which results for each edge can be joined back to the file."""
    table = network.table
    # A name that two columns share would find neither.
    free = [at for at, name in enumerate(table.header) if table.header.count(name) == 1]
    keys = {at: key(table.header[at]) for at in free if at not in network.reserved}
    for pattern in _ID_NAMES:
        for index in (at for at, name in keys.items() if re.fullmatch(pattern, name)):
            sample = table.samples[index]
            if all(sample) and len(set(sample)) == len(sample):
                return table.header[index]
    return next((table.header[at] for at in keys if _WAY_ID_NAMES.fullmatch(keys[at])), None)


def credit_of(table: Table) -> str:
    is_osm = any(re.search(r"(?i)osm_?(way_?)?id$", name) for name in table.header)
    return OSM_CREDIT if is_osm else ""
