"""An OpenStreetMap file that can be passed over several times, a block at a time."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator
from itertools import compress
from typing import BinaryIO, NamedTuple

import numpy as np

from solver.core.components import Mask
from solver.formats.maps.osm import pbf
from solver.formats.maps.osm.pbf import Integers, Objects
from solver.formats.source.content import Source
from solver.formats.source.signs import binary_format


class Extract:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._kept = source.raw
        if binary_format(source.raw) != "osm":
            from solver.formats.maps.osm.text import as_pbf

            self._kept = as_pbf(source)
        #: What each block that has been seen holds, by its place in the file.
        self._kinds: dict[int, set[int]] = {}
        source.release()

    def objects(self, *kinds: int) -> Iterator[Objects]:
        """All of these kinds, in the order of the file."""
        with self._open() as file:
            size = file.seek(0, os.SEEK_END)
            file.seek(0)
            while (start := file.tell()) < size:
                self.source.progress(start, size)
                try:
                    found = self._next_block(file, kinds)
                except (*pbf.FAULTS, OSError):
                    raise self.source.error(
                        f"the file is damaged or cut short, in the block at byte {start:,}. "
                        "Fetch it again."
                    ) from None
                yield from found

    def _open(self) -> BinaryIO:
        try:
            return self.source.open_whole() if self.source.open_whole else io.BytesIO(self._kept)
        except OSError as fault:
            raise self.source.error(f"it can no longer be read ({fault.strerror}).") from None

    def _next_block(self, file: BinaryIO, kinds: tuple[int, ...]) -> list[Objects]:
        start = file.tell()
        name, size = pbf.blob_header(_read(file, int.from_bytes(_read(file, 4))))
        if start in self._kinds and self._kinds[start].isdisjoint(kinds):
            file.seek(size, os.SEEK_CUR)
            return []
        blob = _read(file, size)
        self._kinds[start], found = (
            pbf.objects_in(blob, kinds) if name == b"OSMData" else (set(), [])
        )
        return found


class Relation(NamedTuple):
    id: int
    #: What its collector made of its tags.
    code: int
    #: The kind and the id of each member, by its role.
    members: dict[str, list[tuple[int, int]]]


class RelationList:
    """Collects some of a file's relations. Only the newest version of each counts."""

    def __init__(self) -> None:
        self._blocks: list[tuple[Integers, Integers, Mask]] = []
        self._found: list[Relation] = []

    def add(self, relations: Objects, codes: Integers) -> None:
        """Those with a negative code are left out."""
        chosen = (codes >= 0) & relations.visible
        self._blocks.append((relations.ids, relations.versions, chosen))
        sizes, ids = relations.members
        columns = relations.roles, relations.member_kinds, ids
        for at, end in zip(np.flatnonzero(chosen), np.cumsum(sizes)[chosen], strict=True):
            members: dict[str, list[tuple[int, int]]] = {}
            rows = zip(*(column[end - sizes[at] : end].tolist() for column in columns), strict=True)
            for role, kind, member in dict.fromkeys(rows):
                members.setdefault(relations.text(role), []).append((kind, member))
            self._found.append(Relation(relations.ids.item(at), codes.item(at), members))

    def finish(self) -> list[Relation]:
        if not self._found:
            return []
        ids, versions, chosen = map(np.concatenate, zip(*self._blocks, strict=True))
        return list(compress(self._found, newest(ids, versions, chosen)[chosen]))


def newest(ids: Integers, versions: Integers, preferred: Mask) -> Mask:
    """Which copy of each object counts, in a history file or in extracts that were joined.

    Overpass repeats objects without their tags, so among equal versions a ``preferred`` one wins.
    """
    counts = np.full(len(ids), True)
    if not (ids[1:] > ids[:-1]).all():
        order = np.lexsort([preferred, versions, ids])
        counts[order[:-1]] = np.diff(ids[order]) != 0
    return counts


def _read(file: BinaryIO, size: int) -> bytes:
    if not 0 <= size <= pbf.MOST_BLOCK_BYTES or len(data := file.read(size)) < size:
        raise ValueError("a block is too long")
    return data
