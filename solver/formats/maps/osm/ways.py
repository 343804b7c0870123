"""The ways that a profile may use, and their nodes, as arrays.

The ways are read first, so that a second pass need keep only the nodes that are on them.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.core.errors import InputError
from solver.core.geometry import Indices
from solver.core.memo import Memo
from solver.formats.cells import Mask
from solver.formats.maps.osm.extract import Extract, newest
from solver.formats.maps.osm.pbf import (
    NODE,
    NOWHERE,
    PER_DEGREE,
    RELATION,
    WAY,
    Integers,
    Objects,
    Tags,
)
from solver.formats.maps.osm.profiles import PROFILES, Access, Profile, Use
from solver.formats.source.progress import check_stop, interruptibly


@dataclass
class Vertices:
    """The nodes of some ways: junctions and bends alike."""

    #: In rising order.
    ids: Integers
    #: A (longitude, latitude) row for each, in ``PER_DEGREE``. A missing node is at ``NOWHERE``.
    points: NDArray[np.int32]
    access: NDArray[np.int8]
    #: The nodes of all the ways in turn, as indices of the above.
    listed: NDArray[np.int32]

    @classmethod
    def of(cls, ids: Integers, listed: NDArray[np.int32]) -> Vertices:
        """With no position yet."""
        points = np.full((len(ids), 2), NOWHERE, np.int32)
        return cls(ids, points, np.zeros(len(ids), np.int8), listed)


class WayList:
    """Collects some of a file's ways, each with a few numbers. Only its newest version counts."""

    def __init__(self) -> None:
        self._blocks: list[tuple[NDArray[Any], ...]] = []
        self._nodes: list[Integers] = []
        self._points: list[NDArray[np.int32] | None] = []

    def add(self, ways: Objects, preferred: Mask, chosen: Mask, *numbers: Integers) -> None:
        """``numbers`` are those of the ``chosen``. For ``preferred``, see ``newest``."""
        on_chosen = np.repeat(chosen, ways.members.sizes)
        self._nodes.append(ways.members.values[on_chosen])
        has_points = (ways.points != NOWHERE).any()
        self._points.append(_narrowed(ways.points[on_chosen]) if has_points else None)
        own = (column.astype(np.int32) for column in (ways.members.sizes[chosen], *numbers))
        self._blocks.append((ways.ids, ways.versions.astype(np.int32), preferred, chosen, *own))

    def finish(self) -> tuple[Integers, list[Indices], Vertices]:
        """The ids of all ways; the ids, sizes and numbers of the chosen ones; and their nodes.

        Only the nodes whose positions stand on the ways are located yet.
        """
        ids, versions, preferred, chosen, *columns = (
            np.concatenate(column) for column in zip(*self._blocks, strict=True)
        )
        self._blocks.clear()
        counts = newest(ids, versions, preferred)[chosen]
        if not counts.all():
            ends = np.cumsum([len(nodes) for nodes in self._nodes])
            for at, kept in enumerate(np.split(np.repeat(counts, columns[0]), ends[:-1])):
                self._nodes[at], points = self._nodes[at][kept], self._points[at]
                self._points[at] = None if points is None else points[kept]
        return ids, [column[counts] for column in (ids[chosen], *columns)], self._vertices()

    def _vertices(self) -> Vertices:
        ids = np.concatenate(self._nodes)
        listed = np.empty(len(ids), np.int32)
        interruptibly(ids.sort)
        ids = ids[np.append(ids[:-1] != ids[1:], True)[: len(ids)]]
        vertices, end = Vertices.of(ids, listed), len(listed)
        while self._nodes:
            check_stop()
            nodes, carried = self._nodes.pop(), self._points.pop()
            # In order, neighbouring searches find the same part of the ids in the cache.
            order, found = np.argsort(nodes), listed[end - len(nodes) : end]
            found[order] = ids.searchsorted(nodes[order])
            if carried is not None:
                known = carried[:, 0] != NOWHERE
                vertices.points[found[known]] = carried[known]
            end -= len(nodes)
        return vertices


class Locator:
    """Gives vertices the position and the access of their node's newest version."""

    def __init__(self, vertices: Vertices, profile: Profile | None = None) -> None:
        self._vertices, self._profile = vertices, profile
        self.versions = np.zeros(len(vertices.ids), np.int32)

    def add(self, nodes: Objects) -> None:
        vertices, profile = self._vertices, self._profile
        if not len(vertices.ids):
            return
        at = vertices.ids.searchsorted(nodes.ids).clip(max=len(vertices.ids) - 1)
        counts = vertices.ids[at] == nodes.ids
        vertices.access[at[counts & (nodes.versions > self.versions[at])]] = Access.OPEN
        np.maximum.at(self.versions, at[counts], nodes.versions[counts].astype(np.int32))
        counts &= nodes.versions == self.versions[at]
        placed = counts & (nodes.points[:, 0] != NOWHERE)
        vertices.points[at[placed]] = _narrowed(nodes.points[placed])
        vertices.points[at[counts & ~nodes.visible]] = NOWHERE
        if profile and (tagged := counts & nodes.having("barrier", *profile.access)).any():
            vertices.access[at[tagged]] = nodes.judged(tagged, profile.node_keys, profile.passage)


@dataclass
class Ways:
    ids: Indices
    #: How many nodes each way has, and its place in ``uses`` and in ``names``.
    sizes: Indices
    use: Indices
    name: Indices
    uses: list[Use]
    names: list[str]
    #: The ids of all the file's ways, whether they are roads or not.
    all_ids: Integers


def read_ways(
    extract: Extract, profile: Profile, on_relations: Callable[[Objects], None]
) -> tuple[Ways, Vertices]:
    uses: list[Use] = []
    names: dict[str, int] = {}

    def new_use(tags: frozenset[tuple[str, str]]) -> int:
        if (use := profile.use(dict(tags))) is None:
            return -1
        uses.append(use)
        return len(uses) - 1

    def name_of(tags: Tags) -> int:
        """Its name, or else its number, by which motorways are known."""
        return names.setdefault(tags.get("name") or tags.get("ref", ""), len(names))

    # Ways by the million have only some hundred sets of the tags that matter.
    use_of, keys, roads, highways = Memo(new_use), profile.keys, WayList(), 0
    for ways in extract.objects(WAY, *([RELATION] if profile.has_full_rules else [])):
        if ways.kind != WAY:
            on_relations(ways)
            continue
        highways += int(ways.having("highway").sum())
        tagged, use = ways.having("highway", "route"), np.full(len(ways.ids), -1)
        use[tagged] = ways.judged(tagged, keys, lambda tags: use_of[frozenset(tags.items())])
        chosen = (use >= 0) & ways.visible & (ways.members.sizes > 1)
        roads.add(ways, tagged, chosen, use[chosen], ways.judged(chosen, ("name", "ref"), name_of))
    if not uses:
        raise _no_roads(extract, highways)
    all_ids, (ids, sizes, use_codes, name_codes), vertices = roads.finish()
    locator = Locator(vertices, profile if profile.has_full_rules else None)
    for nodes in extract.objects(NODE):
        locator.add(nodes)
    _refuse_out_of_range(extract, vertices)
    return Ways(ids, sizes, use_codes, name_codes, uses, list(names), all_ids), vertices


def _narrowed(points: Integers) -> NDArray[np.int32]:
    return points.clip(-NOWHERE, NOWHERE).astype(np.int32)


def _refuse_out_of_range(extract: Extract, vertices: Vertices) -> None:
    for axis, most in enumerate((180 * PER_DEGREE, 90 * PER_DEGREE)):
        values = vertices.points[:, axis]
        beyond = np.flatnonzero((values > most) | (values < -most))
        if len(beyond := beyond[vertices.points[beyond, 0] != NOWHERE]):
            longitude, latitude = vertices.points[beyond[0]] / PER_DEGREE
            raise extract.source.error(
                f"the latitude {latitude} or the longitude {longitude} is out of range. They may "
                "reach ±90 and ±180: check that they are not swapped.",
                f"node {vertices.ids[beyond[0]]}",
            )


def _no_roads(extract: Extract, highways: int) -> InputError:
    source = extract.source
    if not highways:
        return source.error(
            "there are no roads: no way has a highway tag. Check that this is the right extract."
        )
    profile = source.options.profile or "car"
    others = " or ".join(f"`profile={other!r}`" for other in PROFILES if other != profile)
    return source.error(
        f"there are no roads for the profile {profile!r} among its {highways:,} highways. "
        f"Try {others}.",
        option="profile",
    )
