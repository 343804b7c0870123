"""The ways that a profile may use, and their nodes, as arrays.

The ways are read first, so that a second pass need keep only the nodes that are on them.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.core.components import Mask
from solver.core.errors import InputError
from solver.core.geometry import Indices
from solver.core.memo import Memo
from solver.formats.maps.osm.extract import Extract, newest
from solver.formats.maps.osm.pbf import (
    NODE,
    NOWHERE,
    PER_DEGREE,
    RELATION,
    WAY,
    Integers,
    Objects,
)
from solver.formats.maps.osm.profiles import PROFILES, Access, Profile, Use
from solver.formats.source.progress import interruptibly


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
        # Unlike thousands of small arrays, a buffer goes back to the system when it is freed.
        self._columns: list[array[int]] = []
        self._nodes = array("q")
        #: Where the ways of a block carry positions: the index of their first node, and those.
        self._carried: list[tuple[int, NDArray[np.int32]]] = []

    def add(self, ways: Objects, preferred: Mask, chosen: Mask, *numbers: Integers) -> None:
        """``numbers`` are those of the ``chosen``. For ``preferred``, see ``newest``."""
        on_chosen = np.repeat(chosen, ways.members.sizes)
        if (ways.points != NOWHERE).any():
            self._carried.append((len(self._nodes), _narrowed(ways.points[on_chosen])))
        self._nodes.frombytes(ways.members.values[on_chosen].tobytes())
        added = ways.ids, ways.versions, preferred, chosen, ways.members.sizes[chosen], *numbers
        self._columns = self._columns or [array(kind) for kind in "qibbi" + "i" * len(numbers)]
        for column, values in zip(self._columns, added, strict=True):
            column.frombytes(values.astype(column.typecode).tobytes())

    def finish(self) -> tuple[Integers, list[Indices], Vertices]:
        """The ids of all ways; the ids, sizes and numbers of the chosen ones; and their nodes.

        Only the nodes whose positions stand on the ways are located yet.
        """
        ids, versions, preferred, chosen, *columns = map(np.asarray, self._columns)
        nodes, self._nodes, self._columns = np.asarray(self._nodes), array("q"), []
        carried = np.full((len(nodes) if self._carried else 0, 2), NOWHERE, np.int32)
        while self._carried:
            start, points = self._carried.pop()
            carried[start : start + len(points)] = points
        counts = newest(ids, versions, preferred)[chosen > 0]
        if not counts.all():
            kept = np.repeat(counts, columns[0])
            nodes, carried = nodes[kept], carried[kept[: len(carried)]]
        vertices = Vertices.of(*interruptibly(lambda: _ranked(nodes)))
        known = np.flatnonzero(carried[:, 0] != NOWHERE)
        vertices.points[vertices.listed[known]] = carried[known]
        return ids, [column[counts] for column in (ids[chosen > 0], *columns)], vertices


def _ranked(ids: Integers) -> tuple[Integers, NDArray[np.int32]]:
    """As ``np.unique`` with its inverse, in a fraction of the time and memory. It spoils ``ids``.

    Each id takes its own index along in its lowest bits, so that a plain sort in place will do.
    """
    bits = len(ids).bit_length()
    if not len(ids) or max(-int(ids.min()), int(ids.max())) >> (63 - bits):
        different, inverse = np.unique(ids, return_inverse=True)
        return different, inverse.astype(np.int32)
    ids <<= bits
    ids |= np.arange(len(ids), dtype=np.int32)
    ids.sort()
    order = ids.astype(np.int32)
    order &= (1 << bits) - 1
    ids >>= bits
    is_new, ranks = np.append(True, ids[1:] != ids[:-1]), np.empty_like(order)
    ranks[order] = np.cumsum(is_new, dtype=np.int32)
    ranks -= 1
    return ids[is_new], ranks


class Locator:
    """Gives vertices the position and the access of their node's newest version."""

    def __init__(self, vertices: Vertices, profile: Profile | None = None) -> None:
        self._vertices, self._profile = vertices, profile
        self.versions = np.zeros(len(vertices.ids), np.int32)

    def add(self, nodes: Objects) -> None:
        vertices, profile = self._vertices, self._profile
        if not len(nodes.ids):
            return
        # A block's ids lie close together, as a rule.
        low = vertices.ids.searchsorted(nodes.ids.min())
        near = vertices.ids[low : vertices.ids.searchsorted(nodes.ids.max(), "right")]
        if not len(near):
            return
        at = near[:-1].searchsorted(nodes.ids)
        counts = near[at] == nodes.ids
        at += low
        if nodes.versions.any() or self.versions[low : low + len(near)].any():
            vertices.access[at[counts & (nodes.versions > self.versions[at])]] = Access.OPEN
            np.maximum.at(self.versions, at[counts], nodes.versions[counts].astype(np.int32))
            counts &= nodes.versions == self.versions[at]
        placed = counts & (nodes.points[:, 0] != NOWHERE)
        as_words(vertices.points)[at[placed]] = as_words(_narrowed(nodes.points))[placed]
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
    names: dict[bytes, int] = {}

    def new_use(tags: frozenset[tuple[str, str]]) -> int:
        if (use := profile.use(dict(tags))) is None:
            return -1
        uses.append(use)
        return len(uses) - 1

    # Ways by the million have only some hundred sets of the tags that matter.
    use_of, keys, roads, highways = Memo(new_use), profile.keys, WayList(), 0
    for ways in extract.objects(WAY, *([RELATION] if profile.has_full_rules else [])):
        if ways.kind != WAY:
            on_relations(ways)
            continue
        highways += int(np.count_nonzero(ways.values("highway")))
        tagged, use = ways.having("highway", "route"), np.full(len(ways.ids), -1)
        use[tagged] = ways.judged(tagged, keys, lambda tags: use_of[frozenset(tags.items())])
        chosen = (use >= 0) & ways.visible & (ways.members.sizes > 1)
        roads.add(ways, tagged, chosen, use[chosen], _name_codes(ways, chosen, names))
    if not uses:
        raise _no_roads(extract, highways)
    all_ids, (ids, sizes, use_codes, name_codes), vertices = roads.finish()
    locator = Locator(vertices, profile if profile.has_full_rules else None)
    for nodes in extract.objects(NODE):
        locator.add(nodes)
    _refuse_out_of_range(extract, vertices)
    texts = [name.decode(errors="replace") for name in names]
    return Ways(ids, sizes, use_codes, name_codes, uses, texts, all_ids), vertices


def _name_codes(ways: Objects, chosen: Mask, codes: dict[bytes, int]) -> Integers:
    """For each one's name, or else its number, by which motorways are known. New ones are added."""
    names, numbers = ways.values("name")[chosen], ways.values("ref")[chosen]
    is_blank = ~np.fromiter(map(bool, ways.strings), bool)
    strings = np.where(is_blank[names], numbers, names)
    different = list(dict.fromkeys(strings.tolist()))
    code_of = np.zeros(len(ways.strings), np.int64)
    code_of[different] = [codes.setdefault(ways.strings[at], len(codes)) for at in different]
    return code_of[strings]


def among(ids: Indices, few: Integers) -> Mask:
    """As ``np.isin``, which would sort all the ids too."""
    if not len(few):
        return np.zeros(len(ids), dtype=bool)
    few = np.sort(few, kind="stable")
    return np.asarray(few[few[:-1].searchsorted(ids)] == ids)


def as_words(points: NDArray[np.int32]) -> Integers:
    """A view with one number for each point, which NumPy moves much faster than a row."""
    return points.view(np.int64)[:, 0]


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
