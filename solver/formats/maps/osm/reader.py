"""OpenStreetMap's ways as a network of roads between junctions, with the rules of the road."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from solver.core.column import TextColumn
from solver.core.components import Mask
from solver.core.geometry import Floats, Indices
from solver.core.rules import Rules
from solver.formats.cells import Cells, TextCells
from solver.formats.edges.streets import OSM_CREDIT
from solver.formats.maps.junctions import warn_of_pieces
from solver.formats.maps.osm.extract import Extract
from solver.formats.maps.osm.pbf import Integers
from solver.formats.maps.osm.places import read_gazetteer
from solver.formats.maps.osm.profiles import PROFILES, Access, Profile
from solver.formats.maps.osm.restrictions import Ban, Restrictions, find_bans
from solver.formats.maps.osm.roads import Parts, cut
from solver.formats.maps.osm.ways import Ways, read_ways
from solver.formats.network import Links, Network, Table
from solver.formats.source.content import Source
from solver.formats.tables.headers import key
from solver.formats.values.fixed import FixedCells

_HEADER = ("time", "length", "name", "highway", "way_id")
_SAMPLES = (["0"], ["0"], ["text"], ["text"], ["text"])
#: From metres over km/h to hundredths of a second.
_HUNDREDTHS = 360


@dataclass(frozen=True)
class _Edges:
    #: For each edge, its part, and whether it runs against that.
    part: NDArray[np.int32]
    against: Mask
    two_way: Mask
    #: For each edge, ``2·u`` for its way's use ``u``, plus 1 if it runs against the way.
    side: NDArray[np.int32]


def read(source: Source) -> Network:
    options = source.options
    profile = replace(PROFILES[options.profile or "car"], has_full_rules=options.rules == "full")
    extract, restrictions = Extract(source), Restrictions(profile)
    ways, vertices = read_ways(extract, profile, restrictions.add)
    parts = cut(ways, vertices)
    del vertices
    if not len(parts.way):
        raise source.error(
            "there are no roads whose nodes are in the file. Export the ways with their nodes."
        )
    edges = _edges(ways, parts, options.directed)
    columns = _columns(source, profile, ways, parts, edges)
    rules = _rules(source, restrictions, ways, parts, edges)
    links = parts.links(edges.part, edges.against, edges.two_way)
    del ways, parts, edges
    warn_of_pieces(source, links, "An extract's edge cuts streets off, as do closed roads.")
    return replace(
        network_of(source, columns, lambda _: links),
        rules=partial(_rules_left, rules),
        gazetteer=partial(read_gazetteer, extract),
    )


def network_of(source: Source, columns: Sequence[Cells], link: Callable[..., Links]) -> Network:
    table = Table(
        source,
        _HEADER,
        _SAMPLES,
        lambda wanted: [columns[index] for index in wanted],
        lambda row: f"way {columns[-1].text(row)}",
    )
    return Network(
        "osm",
        table,
        link,
        usual_costs=(("time",),),
        streets=_HEADER.index("name"),
        credit=OSM_CREDIT,
        keeps_table=True,
        units={"time": "s", "length": "m"},
    )


def _edges(ways: Ways, parts: Parts, directed: bool | None) -> _Edges:
    """A two-way street is one edge, unless its directions differ or arcs were asked for."""
    exists = np.array([use.speeds for use in ways.uses]) > 0
    alike = [len({*zip(use.speeds, use.access_only, strict=True)}) == 1 for use in ways.uses]
    two_way = np.array(alike) if directed is None else np.full(len(alike), not directed)
    exists[:, 1] &= ~(two_way & exists[:, 0])
    use = ways.use[parts.way]
    moves = np.flatnonzero(exists.take(use, axis=0)).astype(np.int32)
    use = use[moves >> 1]
    return _Edges(moves >> 1, moves & 1 == 1, two_way[use], 2 * use + (moves & 1))


def _columns(
    source: Source, profile: Profile, ways: Ways, parts: Parts, edges: _Edges
) -> list[Cells]:
    lengths = parts.lengths()
    way, metres = parts.way[edges.part], lengths[edges.part]
    speeds = np.array([use.speeds for use in ways.uses], dtype=float).ravel()
    times = np.rint(metres * _HUNDREDTHS / speeds[edges.side]).astype(np.int64)
    assumed = np.ravel([use.assumed for use in ways.uses])[edges.side]
    # A duration is that of the whole way, so it says nothing of a piece that was cut out.
    seconds = np.array([use.seconds for use in ways.uses])[ways.use] * parts.is_whole
    if len(ferries := np.flatnonzero((seconds > 0)[parts.way])):
        shares = _shared(100 * seconds, parts.way[ferries], lengths[ferries])
        timed = np.flatnonzero((seconds > 0)[way])
        times[timed], assumed[timed] = shares[ferries.searchsorted(edges.part[timed])], False
    _state_assumptions(source, profile, metres, assumed)
    return [
        FixedCells(times, 2),
        FixedCells(np.rint(metres * 100).astype(np.int64), 2),
        _texts(ways.names, ways.name[way]),
        _texts([use.highway for use in ways.uses], edges.side >> 1),
        FixedCells(ways.ids[way].astype(np.int64, copy=False), 0),
    ]


def _shared(amounts: Integers, way: Indices, lengths: Floats) -> Integers:
    """Each way's amount among its parts, by length. The shares add up to it exactly."""
    starts = np.flatnonzero(np.diff(way, prepend=-1))
    shares = []
    for start, own in zip(starts, np.split(lengths, starts[1:]), strict=True):
        along = np.cumsum(own + 1e-6)
        shares.append(np.diff(np.rint(along / along[-1] * amounts[way[start]]), prepend=0))
    return np.concatenate(shares).astype(np.int64)


def _texts(texts: Sequence[str], codes: Indices) -> Cells:
    different, merged = TextCells.of(texts).distinct()
    return TextCells(different, merged).take(codes)


def _state_assumptions(source: Source, profile: Profile, metres: Floats, assumed: Mask) -> None:
    if "time" not in map(key, source.options.cost or ["time"]):
        return
    if not profile.is_motor:
        source.warn(f"the speed on every road is assumed to be {profile.speed} km/h.")
    elif part := metres.sum(where=assumed):
        share = part / metres.sum()
        amount = "under 1%" if share < 0.01 else f"{1 if assumed.all() else min(share, 0.99):.0%}"
        source.warn(f"speeds are assumed from the road's class for {amount} of the length.")


def _rules(
    source: Source, restrictions: Restrictions, ways: Ways, parts: Parts, edges: _Edges
) -> Rules | None:
    """For all the edges. Without one-way streets there are no turn restrictions either."""
    # For each move on a part, that on its edge.
    as_edge = np.full(2 * len(parts.way), -1, np.int32)
    own, along = 2 * edges.part + edges.against, 2 * np.arange(len(edges.part), dtype=np.int32)
    as_edge[own], as_edge[own[edges.two_way] ^ 1] = along, along[edges.two_way] + 1
    bans: list[Ban] = []
    if source.options.directed is not False:
        bans = find_bans(source, restrictions.current(), ways, parts, as_edge >= 0)
    access_only = np.ravel([use.access_only for use in ways.uses])[edges.side]
    return _if_any(
        Rules(
            first=np.cumsum([0, *(len(ban.moves) for ban in bans)]),
            moves=as_edge[list(chain.from_iterable(ban.moves for ban in bans))],
            kinds=TextColumn.of_texts("restriction", (ban.restriction.kind for ban in bans)),
            relations=np.array([ban.restriction.id for ban in bans], np.int64),
            barriers=np.flatnonzero(parts.access == Access.CLOSED).astype(np.int32),
            access_only=access_only | parts.access_only[edges.part],
            opposite=np.where(edges.two_way, -1, as_edge[own ^ 1] >> 1),
        )
    )


def _rules_left(rules: Rules | None, links: Links) -> Rules | None:
    """For the edges that the reading options have left. A ban goes with any of its edges."""
    if rules is None or links.rows is None:
        return rules
    # One more, so that -1 stays -1.
    renumbered = np.full(len(rules.opposite) + 1, -1, np.int32)
    renumbered[links.rows] = np.arange(len(links.rows))
    moves, sizes = 2 * renumbered[rules.moves >> 1] + (rules.moves & 1), np.diff(rules.first)
    kept = np.minimum.reduceat(moves, rules.first[:-1]) >= 0
    return _if_any(
        Rules(
            first=np.concatenate([[0], np.cumsum(sizes[kept])]),
            moves=moves[np.repeat(kept, sizes)],
            kinds=replace(rules.kinds, codes=rules.kinds.codes[kept]),
            relations=rules.relations[kept],
            barriers=rules.barriers,
            access_only=rules.access_only[links.rows],
            opposite=renumbered[rules.opposite[links.rows]],
        )
    )


def _if_any(rules: Rules) -> Rules | None:
    return rules if len(rules.moves) or len(rules.barriers) or rules.access_only.any() else None
