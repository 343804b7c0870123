"""Whether rows that were only assumed to be one-way look like a two-way network, listed once."""

from __future__ import annotations

import re
from graphlib import CycleError, TopologicalSorter

import numpy as np

from solver.formats.edges.parallel import drawn_by_pair
from solver.formats.network import Links, Network
from solver.formats.tables.headers import key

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
