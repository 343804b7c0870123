"""Demand source by source, in whole units."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.core.column import INT64_LIMIT, Column
from solver.core.errors import InputError, listing
from solver.core.graph import Graph
from solver.studies.pairs import Pairs

#: In place of a node's index.
UNKNOWN = -1


class Outflow(NamedTuple):
    """A source's distinct targets, none of them itself, each with an amount above 0."""

    source: int
    targets: NDArray[np.int64]
    amounts: NDArray[Any]

    @classmethod
    def of_ones(cls, source: int, targets: NDArray[np.int64]) -> "Outflow":
        return cls(source, targets, np.ones(len(targets), dtype=np.int64))

    @classmethod
    def empty(cls) -> "Outflow":
        return cls.of_ones(0, np.zeros(0, dtype=np.int64))


@dataclass(frozen=True)
class Demand:
    """``stream()`` gives the same outflows each time. An amount is ``units / scale``."""

    sources: int
    pairs: int
    units: int
    stream: Callable[[], Iterator[Outflow]]
    #: What it is, in words that stored studies hold.
    about: str
    scale: int = 1
    #: Of a file's content.
    digest: str = ""
    #: The pairs and units that were left out: with an unknown node, and from a node to itself.
    unknown: tuple[int, int] = (0, 0)
    same: tuple[int, int] = (0, 0)
    warnings: tuple[str, ...] = ()
    #: The absolute path of each file that it was read from.
    files: tuple[str, ...] = ()


class Entries(NamedTuple):
    """Demand as it was listed."""

    name: str
    #: For each entry, a node's index or ``UNKNOWN``.
    sources: NDArray[np.int64]
    targets: NDArray[np.int64]
    amounts: Column
    #: The name of an entry's source and target.
    ends: Callable[[int], Sequence[object]]
    warnings: Sequence[str] = ()
    files: Sequence[str] = ()
    #: What the ends name.
    noun: str = "node"


def unit_demand(graph: Graph, pairs: Pairs) -> Demand:
    """1 for each of the pairs. Only those that were listed are all held."""
    if pairs.is_listed:
        return _listed_demand(graph, pairs)

    def among() -> Iterator[Outflow]:
        nodes = np.array(pairs.among, dtype=np.int64)
        return (Outflow.of_ones(node, nodes[nodes != node]) for node in nodes.tolist())

    def drawn() -> Iterator[Outflow]:
        for source, own in groupby(pairs.stream(), itemgetter(0)):
            yield Outflow.of_ones(int(source), np.fromiter(map(itemgetter(1), own), np.int64))

    stream, sources = (among, len(pairs.among)) if pairs.among else (drawn, sum(1 for _ in drawn()))
    return Demand(sources, pairs.count, pairs.count, stream, pairs.about, warnings=pairs.warnings)


def _listed_demand(graph: Graph, pairs: Pairs) -> Demand:
    ends = np.empty((pairs.count, 2), dtype=np.int64)
    strangers = {}
    for row, pair in enumerate(pairs.stream()):
        ends[row] = [UNKNOWN if isinstance(end, str) else end for end in pair]
        if isinstance(pair[0], str) or isinstance(pair[1], str):
            strangers[row] = pair
    ones = Column.of_ones("demand", pairs.count)
    entries = Entries(
        "the list", ends[:, 0], ends[:, 1], ones, strangers.__getitem__, pairs.warnings
    )
    return summed(graph, entries, pairs.about, "pairs")


def summed(graph: Graph, entries: Entries, about: str, option: str = "demand") -> Demand:
    """A pair that is listed several times has the sum of its amounts."""
    sources, targets, column = entries.sources, entries.targets, entries.amounts
    units = column.units.astype(object if column.total_units >= INT64_LIMIT else np.int64)
    unknown = (units > 0) & ((sources == UNKNOWN) | (targets == UNKNOWN))
    same = (units > 0) & (sources == targets) & ~unknown
    kept = np.flatnonzero((units > 0) & ~unknown & ~same)
    strangers = _strangers(graph, entries, unknown)
    if not len(kept):
        fault = f"There is no demand between two different nodes in {entries.name}."
        raise InputError(f"{fault} {strangers or 'Give a pair an amount above 0.'}", option)
    keys = sources[kept] * graph.node_count + targets[kept]
    order = np.argsort(keys, kind="stable")
    keys, firsts = np.unique(keys[order], return_index=True)
    amounts = np.add.reduceat(units[kept[order]], firsts)
    tails, heads = np.divmod(keys, graph.node_count)
    bounds = [*np.unique(tails, return_index=True)[1].tolist(), len(keys)]
    outflows = [Outflow(tails.item(a), heads[a:b], amounts[a:b]) for a, b in pairwise(bounds)]
    digest = hashlib.sha256(str(column.scale).encode())
    for source, own, some in outflows:
        digest.update(f"\n{source} {own.tolist()} {some.tolist()}".encode())
    warning = f"{strangers} Pairs with such a {entries.noun} are left out of {entries.name}."
    return Demand(
        sources=len(outflows),
        pairs=len(keys),
        units=int(amounts.sum()),
        stream=outflows.__iter__,
        about=about,
        scale=column.scale,
        digest=f"sha256:{digest.hexdigest()}",
        unknown=(int(unknown.sum()), int(units[unknown].sum())),
        same=(int(same.sum()), int(units[same].sum())),
        warnings=(*entries.warnings, *([warning] if strangers else [])),
        files=tuple(entries.files),
    )


def _strangers(graph: Graph, entries: Entries, unknown: NDArray[np.bool_]) -> str:
    """A sentence on the first few names that are no nodes."""
    names = dict.fromkeys(
        entries.ends(row)[side]
        for row in np.flatnonzero(unknown)[:100].tolist()
        for side, ends in enumerate((entries.sources, entries.targets))
        if ends[row] == UNKNOWN
    )
    if not names:
        return ""
    return f"{graph.name} has no {entries.noun}, or several, called {listing(names, 5)}."
