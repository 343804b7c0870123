"""The addresses and named places of an extract. Each is a point: a node, or an outline's centre."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.core.arrays import distinct
from solver.core.components import Mask
from solver.core.gazetteer import Gazetteer
from solver.core.geometry import Floats, Indices
from solver.formats.maps.osm.extract import Extract, RelationList
from solver.formats.maps.osm.pbf import (
    NODE,
    PER_DEGREE,
    RELATION,
    WAY,
    Integers,
    Objects,
    Tags,
)
from solver.formats.maps.osm.ways import Locator, Vertices, WayList, among

_NAMES = ("name", "name:en", "alt_name", "official_name", "short_name")
#: The keys that make a named thing a place, with the values that do, where not all do. Of several
#: places with one name, people most likely mean the one that comes first here.
_KINDS = (
    ("railway", {"station", "halt"}),
    ("public_transport", {"station"}),
    ("aeroway", {"aerodrome", "terminal"}),
    *((key, None) for key in ("place", "tourism", "amenity", "shop", "leisure", "historic")),
    *((key, None) for key in ("office", "healthcare", "craft", "building", "man_made", "landuse")),
    ("natural", {"beach", "peak", "wood"}),
    ("railway", {"tram_stop", "subway_entrance"}),
    ("highway", {"bus_stop", "pedestrian", "services", "rest_area", "motorway_junction"}),
    ("public_transport", {"platform", "stop_position"}),
)
_KEYS = {*_NAMES, *(key for key, _ in _KINDS), "addr:street", "addr:place", "addr:housenumber"}
_WORDS = {"pedestrian": "pedestrian street", "services": "service area"}


class _Entry(NamedTuple):
    rank: int
    name: str
    kind: str


class _Entries:
    """Gives each set of tags that names a place a code, which is its index in ``lists``."""

    def __init__(self) -> None:
        self.lists: list[list[_Entry]] = []

    def codes(self, objects: Objects, among: Mask | bool = True) -> Integers:
        """-1 for an object that is no place."""
        named = objects.having(*_NAMES) & objects.having(*{key for key, _ in _KINDS})
        chosen = (named | objects.having("addr:housenumber")) & objects.visible & among
        codes = np.full(len(chosen), -1)
        if chosen.any():
            codes[chosen] = objects.judged(chosen, _KEYS, self._code)
        return codes

    def _code(self, tags: Tags) -> int:
        if not (entries := list(_entries(tags))):
            return -1
        self.lists.append(entries)
        return len(self.lists) - 1


def _entries(tags: Tags) -> Iterator[_Entry]:
    for rank, (key, values) in enumerate(_KINDS):
        if key in tags and (values is None or tags[key] in values):
            kind = key if tags[key] == "yes" else _WORDS.get(tags[key], tags[key])
            names = (name.strip() for key in _NAMES for name in tags.get(key, "").split(";"))
            for name in filter(None, dict.fromkeys(names)):
                yield _Entry(rank, name, kind.replace("_", " "))
            break
    if street := tags.get("addr:street") or tags.get("addr:place"):
        # The house itself comes before the shops in it.
        rank = len(_KINDS) + ("name" in tags and "building" not in tags)
        written = tags.get("addr:housenumber", "")
        numbers = map(str.strip, [*re.split("[;,]", written), *re.split("[-;,]", written)])
        for number in filter(None, dict.fromkeys(numbers)):
            yield _Entry(rank, f"{street} {number}", "address")


def read_gazetteer(extract: Extract) -> Gazetteer:
    entries = _Entries()
    outlines = _outlines(extract, entries)
    outer = distinct(np.array([way for _, ways in outlines for way in ways], np.int64))
    listed = WayList()
    for ways in extract.objects(WAY):
        codes = entries.codes(ways)
        chosen = ((codes >= 0) | among(ways.ids, outer)) & (ways.members.sizes > 0)
        listed.add(ways, codes >= 0, chosen, codes[chosen])
    _, (ids, sizes, way_codes), vertices = listed.finish()
    found = [_nodes(extract, entries, Locator(vertices))]
    if len(ids):
        points = _degrees(vertices.points[vertices.listed])
        starts = np.cumsum(sizes) - sizes
        lows, highs = np.fmin.reduceat(points, starts), np.fmax.reduceat(points, starts)
        found.append((way_codes.astype(np.int64), (lows + highs) / 2))
        rows = np.flatnonzero(among(ids, outer))
        row_of = dict(zip(ids[rows].tolist(), rows.tolist(), strict=True))
        for code, members in outlines:
            if own := [row_of[way] for way in members if way in row_of]:
                centre = (np.fmin.reduce(lows[own]) + np.fmax.reduce(highs[own])) / 2
                found.append((np.array([code]), centre[None]))
    codes, points = map(np.concatenate, zip(*found, strict=True))
    placed = np.flatnonzero((codes >= 0) & ~np.isnan(points[:, 0]))
    every = [(entry, at) for at in placed.tolist() for entry in entries.lists[codes[at]]]
    every.sort(key=lambda each: each[0].rank)
    return Gazetteer(
        [entry.name for entry, _ in every],
        points[[at for _, at in every]],
        [entry.kind for entry, _ in every],
    )


def _outlines(extract: Extract, entries: _Entries) -> list[tuple[int, list[int]]]:
    """The code and the ways of each place that is a multipolygon."""
    areas = RelationList()
    for relations in extract.objects(RELATION):
        every = np.full(len(relations.ids), True)
        is_area = relations.judged(every, ["type"], lambda tags: tags.get("type") == "multipolygon")
        areas.add(relations, entries.codes(relations, is_area > 0))
    return [
        (code, [way for kind, way in members.get("outer", []) if kind == WAY])
        for _, code, members in areas.finish()
    ]


def _nodes(extract: Extract, entries: _Entries, locator: Locator) -> tuple[Integers, Floats]:
    """The code and the position of each node that is a place. The same pass serves ``locator``."""
    blocks = [(*np.zeros((3, 0), np.int64), np.zeros((0, 2), np.int64))]
    last, may_repeat = -np.inf, False
    for nodes in extract.objects(NODE):
        locator.add(nodes)
        codes = entries.codes(nodes)
        columns = nodes.ids, nodes.versions, codes, nodes.points
        blocks.append(tuple(column[codes >= 0] for column in columns))
        may_repeat |= bool((np.diff(nodes.ids, prepend=last) <= 0).any())
        last = nodes.ids.max(initial=0)
    ids, versions, codes, points = map(np.concatenate, zip(*blocks, strict=True))
    # Keeping the version of every node would take too much memory, and few files repeat any.
    if may_repeat:
        different, at = np.unique(ids, return_inverse=True)
        again = Locator(Vertices.of(different, at.astype(np.int32)))
        for nodes in extract.objects(NODE):
            again.add(nodes)
        codes[versions < again.versions[at]] = -1
    return codes, _degrees(points)


def _degrees(points: Indices) -> Floats:
    """NaN for one that is unknown, or out of range."""
    degrees = points / PER_DEGREE
    degrees[(np.abs(degrees) > (180, 90)).any(axis=1)] = np.nan
    return degrees
