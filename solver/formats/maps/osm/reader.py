"""OpenStreetMap's ways as a network of roads between junctions."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.core.errors import InputError
from solver.core.geometry import Floats, Indices
from solver.core.nodes import Nodes, Numbered
from solver.formats.cells import Cells, Mask, TextCells
from solver.formats.edges.streets import OSM_CREDIT
from solver.formats.maps.junctions import Parts, cut_at_junctions, warn_of_pieces
from solver.formats.maps.osm.profiles import PROFILES
from solver.formats.maps.osm.ways import Ways, read_ways
from solver.formats.network import Links, Network, Table
from solver.formats.source.content import Source
from solver.formats.source.progress import check_stop
from solver.formats.tables.headers import key
from solver.formats.values.fixed import FixedCells

_HEADER = ("time", "length", "name", "highway", "way_id")
_SAMPLES = (["0"], ["0"], ["text"], ["text"], ["text"])
#: From metres over km/h to hundredths of a second.
_HUNDREDTHS = 360


def read(source: Source) -> Network:
    profile = source.options.profile or "car"
    ways = read_ways(source, PROFILES[profile])
    parts = cut_at_junctions(ways.sizes, ways.nodes, ways.points)
    check_stop()
    if not len(parts.lines):
        raise _no_roads(source, ways, profile)
    use = ways.use[parts.lines]
    speeds = np.array([each.speeds for each in ways.uses], dtype=float)[use]
    links, rows, side = _directed(source, parts, speeds)
    way, use, metres = parts.lines[rows], use[rows], parts.lengths(in_degrees=True)[rows]
    # Against a one-way street, which only `directed=False` allows, the speed is that along it.
    speed = np.where(speeds[rows, side] > 0, speeds[rows, side], speeds[rows, 1 - side])
    assumed = np.array([each.assumed for each in ways.uses])[use, side]
    _state_assumptions(source, profile, metres, assumed)
    check_stop()
    warn_of_pieces(source, links, "An extract's edge cuts streets off, as do closed roads.")
    ids = ways.ids[way]
    columns = [
        FixedCells(np.rint(metres * _HUNDREDTHS / speed).astype(np.int64), 2),
        FixedCells(np.rint(metres * 100).astype(np.int64), 2),
        _texts(ways.names, ways.name[way]),
        _texts([each.highway for each in ways.uses], use),
        FixedCells(ids.astype(np.int64, copy=False), 0),
    ]
    source.release()
    table = Table(
        source,
        _HEADER,
        _SAMPLES,
        lambda wanted: [columns[index] for index in wanted],
        lambda row: f"way {ids[row]}",
    )
    return Network(
        "osm",
        table,
        lambda _: links,
        usual_costs=(("time",),),
        streets=_HEADER.index("name"),
        credit=OSM_CREDIT,
        keeps_table=True,
    )


def _directed(source: Source, parts: Parts, speeds: Floats) -> tuple[Links, Indices, Indices]:
    """The edges, the part of each, and its side: 0 along the way and 1 against it.

    A two-way street is one edge, unless its speeds differ or arcs were asked for.
    """
    directed = source.options.directed
    two_way = np.full(len(speeds), True) if directed is False else speeds[:, 0] == speeds[:, 1]
    two_way &= not directed
    exists = speeds > 0
    exists[:, 1] &= ~(two_way & exists[:, 0])
    rows, side = np.nonzero(exists)
    names = parts.nodes
    # An editor's new nodes are below 0, which numbered names cannot be.
    nodes = Nodes(Numbered(names) if names[0] >= 0 else list(map(str, names.tolist())))
    links = parts.links(nodes, two_way, in_degrees=True).take(rows, turned=side == 1)
    return replace(links, rows=None, backward=None), rows, side


def _texts(texts: Sequence[str], codes: Indices) -> Cells:
    different, merged = TextCells.of(texts).distinct()
    return TextCells(different, merged).take(codes)


def _state_assumptions(source: Source, profile: str, metres: Floats, assumed: Mask) -> None:
    is_timed = "time" in map(key, source.options.cost or ["time"])
    if not PROFILES[profile].is_motor:
        speeds = f"all speeds are assumed, at {PROFILES[profile].speed} km/h"
    else:
        share = metres[assumed].sum() / max(metres.sum(), sys.float_info.min)
        amount = "under 1%" if 0 < share < 0.01 else f"{min(share, 0.99) if share < 1 else 1:.0%}"
        speeds = f"speeds are assumed from the road's class for {amount} of the length"
    limits = "urn restrictions, signals and barriers are not modelled."
    source.warn(f"{speeds}. T{limits}" if is_timed else f"t{limits}")


def _no_roads(source: Source, ways: Ways, profile: str) -> InputError:
    if len(ways.ids):
        return source.error(
            "there are no roads whose nodes are in the file. Export the ways with their nodes."
        )
    if not ways.highways:
        return source.error(
            "there are no roads: no way has a highway tag. Check that this is the right extract."
        )
    others = " or ".join(f"`profile={other!r}`" for other in PROFILES if other != profile)
    return source.error(
        f"there are no roads for the profile {profile!r} among its {ways.highways:,} highways. "
        f"Try {others}.",
        option="profile",
    )
