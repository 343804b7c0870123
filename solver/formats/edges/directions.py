"""Which edges are two-way: what a file says of it, and what the options make of that."""

from __future__ import annotations

import re
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

import numpy as np

from solver.core.components import Mask
from solver.formats.cells import first
from solver.formats.edges.parallel import drawn_by_pair
from solver.formats.network import Field, Links, Network, Table
from solver.formats.source.content import Source, quoted
from solver.formats.tables.headers import key
from solver.formats.tables.rows import Row

_TRUTHS = {
    **dict.fromkeys(("1", "1.0", "true", "t", "yes", "y"), True),
    **dict.fromkeys(("0", "0.0", "false", "f", "no", "n"), False),
}
#: Gephi's words for the type of an edge, and whether it is two-way.
_TYPES = {"directed": False, "undirected": True, "mutual": True}
_ONE_WAY_NAMES = ("directed", "isdirected")
_TWO_WAY_NAMES = ("undirected", "bidirectional", "bidirected", "twoway", "bothways")
#: These may mean other things, as duplex does on a cable, so they count only as true or false.
_OTHER_TWO_WAY_NAMES = (
    *("duplex", "isduplex", "bidir", "isbidir", "isbidirectional", "isbidirected"),
    *("istwoway", "twoways", "bothway", "bothdirections", "isundirected"),
)
#: How the comments of SNAP and KONECT say so.
_SAYS_UNDIRECTED = re.compile(r"\W+(undirected\b|sym\b)", re.IGNORECASE)
_SAYS_DIRECTED = re.compile(r"\W+(directed\b|asym\b)", re.IGNORECASE)

#: Roads that are listed as arcs have most of them in both directions, even in a city's centre.
#: Where lines share a track, a metro that is listed once has a few.
_MOST_RETURNING = 0.2
#: In a denser network, a few arcs have a reverse by chance, which shows that it is directed.
_MOST_EDGES_A_NODE = 3
_FEWEST_EDGES = 4
#: So many rows can be checked at a glance.
_FEW_EDGES = 20
#: Ends with names like these have no order.
_EQUAL_ENDS = re.compile(r".*(node|vertex|station|stop|city|point|town|site).*[1a]")


def is_two_way(text: str, name: str = "directed") -> bool | None:
    """What a value says under this name, if it says anything."""
    text = text.strip().lower()
    if text in _TRUTHS:
        return _TRUTHS[text] == (name in _TWO_WAY_NAMES + _OTHER_TWO_WAY_NAMES)
    return _TYPES.get(text)


def overruled(source: Source, two_way: Mask) -> Mask:
    """The directions that a file states, unless an option overrules them."""
    directed = source.options.directed
    if directed is None:
        return two_way
    if directed and two_way.any():
        source.warn(
            f"`directed=True` makes {two_way.sum():,} undirected edges one-way, as they are "
            "written."
        )
    return np.full(len(two_way), not directed)


def direction_column(table: Table) -> int | None:
    for index, name in enumerate(map(key, table.header)):
        has_types = any(text.lower() in _TYPES for text in table.samples[index])
        if name in _ONE_WAY_NAMES + _TWO_WAY_NAMES or (
            name in ("type", "edgetype", "direction") and has_types
        ):
            return index
    for index, name in enumerate(map(key, table.header)):
        if name in _OTHER_TWO_WAY_NAMES and _are_truths(table.samples[index]):
            return index
    return None


def _are_truths(sample: Sequence[str]) -> bool:
    return any(sample) and all(text.lower() in _TRUTHS for text in sample if text)


def read_directions(field: Field) -> Mask:
    texts, codes = field.cells.distinct()
    stated = [is_two_way(text, key(field.name)) for text in texts]
    if field.source.options.directed is None:
        blank = np.array([not text.strip() for text in texts])[codes]
        if (unknown := np.array([way is None for way in stated])[codes] & ~blank).any():
            advice = "Write true or false, or give `directed=True` or `directed=False` for all."
            raise field.error(first(unknown), f"is not a direction. {advice}", "directed")
        if blank.any():
            field.source.warn(
                f"{quoted(field.name)} is empty, so the edge was read as one-way "
                f"({blank.sum():,} in all).",
                field.place(first(blank)),
            )
    return overruled(field.source, np.array(list(map(bool, stated)))[codes])


def is_stated_in(source: Source, remarks: Sequence[Row]) -> bool:
    """Whether a comment gives the direction. Each row is one arc all the same."""
    texts = [" ".join(row.cells) for row in remarks]
    is_undirected = any(map(_SAYS_UNDIRECTED.match, texts))
    if is_undirected and source.options.directed is None:
        source.warn(
            "a comment calls the graph undirected, but each row was read as one arc. Give "
            "`directed=False`, unless each edge is listed in both directions."
        )
    return is_undirected or any(map(_SAYS_DIRECTED.match, texts))


def warn_of_assumed_direction(network: Network, links: Links) -> None:
    source = network.table.source
    if not network.assumes_one_way or source.options.directed is not None:
        return
    ends = [key(network.table.header[index]) for index in network.structure[:1]]
    if _looks_two_way(links, has_equal_ends=any(map(_EQUAL_ENDS.fullmatch, ends))):
        source.warn(
            "each row was read as one-way, but few or none have a row for the way back. Give "
            "`directed=False` if they run both ways, or `directed=True` to confirm."
        )


def _looks_two_way(links: Links, has_equal_ends: bool) -> bool:
    count = len(links.tails)
    if count < _FEWEST_EDGES:
        return False
    returning = _share_returning(links)
    if returning > (_MOST_RETURNING if count <= _MOST_EDGES_A_NODE * len(links.nodes) else 0):
        return False
    return has_equal_ends or not (_is_small_flow(links) or _is_layered(links))


def _share_returning(links: Links) -> float:
    """The share of arcs whose reverse is listed too, estimated in a big graph."""
    drawn = drawn_by_pair(links.tails, links.heads)
    tails, heads = links.tails[drawn].astype(np.int64), links.heads[drawn].astype(np.int64)
    pairs = np.minimum(tails, heads) << 31 | np.maximum(tails, heads)
    # The last bit is the direction, so an arc and its reverse end up side by side.
    arcs = np.sort((pairs << 1 | (tails > heads))[tails != heads])
    distinct = len(arcs) - int(np.count_nonzero(arcs[1:] == arcs[:-1]))
    return 2 * int(np.count_nonzero((arcs[1:] ^ arcs[:-1]) == 1)) / max(distinct, 1)


def _is_small_flow(links: Links) -> bool:
    """Whether a few edges lead from one start to one end, as in a worked example."""
    if len(links.tails) > _FEW_EDGES:
        return False
    tails, heads = links.tails.tolist(), links.heads.tolist()
    order: TopologicalSorter[int] = TopologicalSorter()
    for tail, head in zip(tails, heads, strict=True):
        if tail != head:
            order.add(head, tail)
    try:
        order.prepare()
    except CycleError:
        return False
    return len({*tails} - {*heads}) == len({*heads} - {*tails}) == 1


def _is_layered(links: Links) -> bool:
    """Whether each edge leads to the next of equally wide layers, which the first node feeds."""
    width = int(np.count_nonzero(links.tails == 0))
    if width < 2 or (len(links.nodes) - 2) % width:
        return False
    return bool(((links.heads - 1) // width - (links.tails - 1) // width == 1).all())
