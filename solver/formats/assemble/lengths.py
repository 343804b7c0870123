"""The cost ``geometry``: each edge's length on the map."""

from __future__ import annotations

import math

import numpy as np

from solver.core.arrays import distinct
from solver.core.column import INT64_LIMIT, Column
from solver.core.errors import InputError, listing
from solver.core.geometry import Floats, edge_lengths
from solver.core.text import nearest_float
from solver.formats.coordinates.locate import locate, takes_long
from solver.formats.network import SAMPLE_ROWS, Geometry, Links, Network
from solver.formats.source.content import Source, quoted
from solver.formats.tables.headers import key
from solver.formats.values.exact import Values

#: Centimetres, where the unit is the metre.
_LEAST_PLACES = 2
#: A plane has no known unit, so its longest edge keeps this many digits.
_DIGITS = 7
_MOST_PLACES = 30
#: A column holds lengths in degrees if this share of its values is so near to those.
_SHARE_IN_DEGREES, _DEGREE_TOLERANCE = 0.8, 0.01


def measure(source: Source, links: Links, geometry: Geometry) -> Values:
    """Rounded once, so that all that follows is exact."""
    lengths = _lengths(links, geometry)
    absent = np.isnan(lengths)
    if geometry.coordinates is None:
        broken = [text.partition(": ")[2] for text in source.warnings if "coordinates" in text]
        fault = broken[0] if broken else "there are no coordinates."
        raise source.error(
            f"{fault} `cost='geometry'` needs them: give a table of the nodes' positions as "
            "`coordinates`.",
            option="cost",
        )
    if absent.any() and "" not in source.options.no_edge:
        ends = np.union1d(links.tails[absent], links.heads[absent])
        lost = ends[np.isnan(geometry.coordinates[ends, 0])].tolist()
        raise source.error(
            f"{absent.sum():,} of the edges cannot be measured, for lack of a position of "
            f"{listing(map(links.nodes.label, lost))}. Give those in a table as `coordinates`, "
            "or `no_edge=''` to leave the edges out.",
            option="coordinates",
        )
    if geometry.guessed and links.coordinates is None:  # A layer's reader has said so itself.
        source.warn(_guess(geometry))
    lengths[absent] = 0
    places = _LEAST_PLACES
    if not geometry.in_degrees and (longest := lengths.max(initial=0)):
        places = min(max(places, _DIGITS - math.ceil(math.log10(longest))), _MOST_PLACES)
    units = np.rint(lengths * 10.0**places)
    if units.max(initial=0) >= INT64_LIMIT:
        raise source.error("the coordinates are too far apart to measure.", option="cost")
    unit = "m" if geometry.in_degrees and not geometry.guessed else ""
    return Values(units.astype(np.int64), places, absent, unit)


def replaces_degrees(network: Network, links: Links, cost: Column) -> bool:
    """Whether to measure the edges in place of this default cost, as it is a length in degrees.

    A GIS writes such lengths for a layer in degrees, but a degree east is shorter than one north.
    """
    source, name = network.table.source, key(cost.name)
    # Hardly a street is a degree long, so nearly every network passes at a glance.
    head = cost.units[:SAMPLE_ROWS].tolist()
    if 2 * sum(0 < units < cost.scale for units in head) < len(head):
        return False
    geometry = (
        locate(network, links) if links.coordinates is None and "len" in name else links.geometry
    )
    if not geometry.in_degrees:
        return False
    some = distinct(np.linspace(0, len(links.tails) - 1, SAMPLE_ROWS).astype(int))
    plain = _lengths(links, geometry._replace(in_degrees=False, lengths=None))[some]
    values = np.array([nearest_float(cost[edge]) for edge in some.tolist()], dtype=float)
    if np.isclose(values, plain, rtol=_DEGREE_TOLERANCE, atol=0).mean() < _SHARE_IN_DEGREES:
        return False
    fault = f"{quoted(cost.name)} holds lengths in degrees, which make east-west roads too long."
    if name in ("cost", "weight") or geometry.guessed or source.options.rules == "basic":
        source.warn(f"the cost {fault} Give `cost='geometry'` to measure them in metres.")
        return False
    source.warn(f"{fault} So the cost is each line's length in metres.")
    return True


def can_measure(network: Network) -> bool:
    try:
        links = network.links()
        return not takes_long(network, links) and bool(
            np.isfinite(_lengths(links, locate(network, links))).all()
        )
    except InputError:
        return False


def _lengths(links: Links, geometry: Geometry) -> Floats:
    if (points := geometry.coordinates) is None:
        return np.full(len(links.tails), np.nan)
    starts, ends = points[links.tails], points[links.heads]
    lengths = edge_lengths(starts, ends, geometry.bends, geometry.in_degrees)
    if geometry.lengths is None:
        return lengths
    return np.where(np.isnan(geometry.lengths), lengths, geometry.lengths)


def _guess(geometry: Geometry) -> str:
    if geometry.in_degrees:
        return "the coordinates look like longitude and latitude, so lengths are in metres."
    return "the coordinates were taken for a plane, so lengths are in its own unit."
