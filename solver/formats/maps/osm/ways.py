"""The ways that a profile may use, as arrays."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.core.geometry import Floats
from solver.core.memo import Memo
from solver.formats.cells import Indices, Mask
from solver.formats.maps.osm.profiles import Profile, Use
from solver.formats.maps.osm.scan import Scan
from solver.formats.source.content import Source

#: Id, version, visibility, tags and nodes. OPL escapes every space within them.
_WORDS = 5
_NODE = np.dtype([("id", np.int64), ("point", np.float64, 2)])
_TO_COLUMNS = bytes.maketrans(b",xy", b"\n  ")
_UNKNOWN = 999
_ESCAPE = re.compile(r"%([0-9a-f]+)%")


class Ways(NamedTuple):
    ids: Indices
    #: For each way, its place in ``uses`` and in ``names``.
    use: Indices
    name: Indices
    uses: Sequence[Use]
    names: Sequence[str]
    #: How many nodes each way has, and then those of all ways in turn. A missing one is at NaN.
    sizes: Indices
    nodes: Indices
    points: Floats
    #: How many highways the file has, for whichever profile.
    highways: int


def read_ways(source: Source, profile: Profile) -> Ways:
    scan = Scan(source)
    ways = _Collector(profile).ways(scan.highways())
    _locate_missing(scan, ways.nodes, ways.points)
    if len(ways.points) and np.isnan(ways.points).all():
        return _Collector(profile).ways(scan.highways(located=False))
    return ways


@dataclass
class _Collector:
    profile: Profile
    uses: list[Use] = field(default_factory=list)
    names: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        keys = "|".join(sorted(self.profile.keys)).encode()
        self._rule_tags = re.compile(rb",((?:%b)=[^,]*)" % keys).findall
        # Ways by the million have only some hundred sets of the tags that matter.
        self._use_of = Memo(self._new_use)
        self._name_of = Memo(self._new_name)

    def ways(self, texts: Iterable[bytes]) -> Ways:
        parts = [*map(self._part, texts)] or [self._part(b"")]
        ids, versions, use, name, sizes, nodes = map(np.concatenate, zip(*parts, strict=True))
        parts.clear()
        kept = (use >= 0) & _is_current(ids, versions)
        if len(nodes) > sizes[kept].sum():
            nodes = nodes[np.repeat(kept, sizes)]
        return Ways(
            ids[kept], use[kept], name[kept], self.uses, self.names,
            sizes[kept], nodes["id"].copy(), nodes["point"].copy(), len(ids),
        )  # fmt: skip

    def _part(self, text: bytes) -> tuple[NDArray[Any], ...]:
        words = text.replace(b" T", b" ,").split()
        ids, versions, states, tags, nodes = (words[at::_WORDS] for at in range(_WORDS))
        rules = map(b",".join, map(self._rule_tags, tags))
        use = np.fromiter(map(self._use_of.__getitem__, rules), np.int32, len(tags))
        if b" dD " in text:
            use[[state == b"dD" for state in states]] = -1
        sizes = np.array([each.count(b"n") for each in nodes], dtype=np.int32)
        use[sizes < 2] = -1
        kept = (use >= 0).tolist()
        name = np.zeros(len(use), dtype=np.int32)
        name[kept] = [self._name_of[_name(each)] for each in compress(tags, kept)]
        located = _nodes(compress(nodes, kept))
        return _numbers(ids), _numbers(versions), use, name, sizes * (use >= 0), located

    def _new_use(self, tags: bytes) -> int:
        pairs = (tag.partition("=") for tag in tags.decode().split(","))
        if (use := self.profile.use({key: _plain(value) for key, _, value in pairs})) is None:
            return -1
        self.uses.append(use)
        return len(self.uses) - 1

    def _new_name(self, name: bytes) -> int:
        self.names.append(_plain(name.decode(errors="replace")))
        return len(self.names) - 1


def _name(tags: bytes) -> bytes:
    """Its name, or else its number, by which motorways are known."""
    return (tags.partition(b",name=")[2] or tags.partition(b",ref=")[2]).partition(b",")[0]


def _plain(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "%" in text else text


def _numbers(words: Sequence[bytes]) -> NDArray[np.int64]:
    return np.fromstring(b" ".join(words).translate(None, b"wv"), np.int64, sep=" ")


def _nodes(lists: Iterable[bytes]) -> NDArray[Any]:
    """From lists such as ``Nn1x25y60.1,n2xy``."""
    text = b",".join(lists).replace(b"xy", b"x%dy%d" % (_UNKNOWN, _UNKNOWN))
    if not text:
        return np.zeros(0, _NODE)
    nodes = np.loadtxt(io.BytesIO(text.translate(_TO_COLUMNS, b"Nn")), _NODE, ndmin=1)
    nodes["point"][nodes["point"] == _UNKNOWN] = np.nan
    return nodes


def _is_current(ids: Indices, versions: Indices) -> Mask:
    """Extracts that were joined repeat ways, which would then tie with themselves."""
    current = np.ones(len(ids), dtype=bool)
    if not (ids[1:] > ids[:-1]).all():
        order = np.lexsort([versions, ids])
        current[order[:-1]] = np.diff(ids[order]) != 0
    return current


def _locate_missing(scan: Scan, nodes: Indices, points: Floats) -> None:
    """Look again for the nodes that had not come yet, as Overpass writes ways before nodes."""
    missing = np.flatnonzero(np.isnan(points[:, 0]))
    if not len(missing):
        return
    wanted, places = np.unique(nodes[missing], return_inverse=True)
    texts = scan.located(wanted)
    found = np.concatenate([_nodes(text.split()[_WORDS - 1 :: _WORDS])["point"] for text in texts])
    if new := {node: at for at, node in enumerate(wanted[wanted < 0].tolist())}:
        for node in scan.nodes():
            if node.id in new:
                if not node.location.valid():
                    raise scan.out_of_range(node)
                found[new[node.id]] = node.lon, node.lat
    points[missing] = found[places]
