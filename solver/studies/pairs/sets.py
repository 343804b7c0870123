"""Pairs in a fixed order, and the batches in which they are worked on."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from solver.core.graph import Graph

#: Each end is a node's index, or the text of a name that the graph does not know.
Pair: TypeAlias = tuple[int | str, int | str]

_USUAL_BATCH = 2_000
_LARGEST_BATCH = 2**15
#: A short survey is cut this finely, so that it still streams and spreads over its workers.
_LEAST_BATCHES = 64
#: A batch's sources times the graph's edges: about a second of searching.
_MOST_SEARCHED = 2_000_000


@dataclass(frozen=True)
class Pairs:
    """``stream()`` gives the same pairs each time, and never holds them all."""

    count: int
    #: About the most targets that one source has.
    per_source: int
    #: About how many sources there are.
    sources: int
    stream: Callable[[], Iterator[Pair]]
    #: What they are, in words that stored surveys hold.
    about: str
    #: Of a file's content.
    digest: str = ""
    warnings: tuple[str, ...] = ()
    #: The nodes, where the pairs are all those among them.
    among: Sequence[int] = ()
    #: Whether they may come in any order, repeat, and have unknown names.
    is_listed: bool = False


class Stranger(str):
    """The text of an unknown name that was given in Python, where it may be no text."""

    name: Hashable


def name_of(graph: Graph, end: int | str) -> Hashable:
    """An end of a pair as its user knows it."""
    return getattr(end, "name", end) if isinstance(end, str) else graph.nodes[end]


def batches(graph: Graph, pairs: Pairs) -> Iterator[list[Pair]]:
    """The pairs in order, cut where little shared work is lost. No cut depends on the workers."""
    usual = min(_USUAL_BATCH, pairs.count // _LEAST_BATCHES)
    most_sources = _MOST_SEARCHED // max(graph.edge_count, 1)
    batch: list[Pair] = []
    sources: set[int | str] = set()
    previous, is_mixed = None, False
    for pair in pairs.stream():
        is_full = len(batch) == _LARGEST_BATCH
        if pair[0] != previous:
            previous = pair[0]
            if previous in sources:
                is_mixed = True
            elif len(sources) > most_sources or (len(batch) > usual and not is_mixed):
                is_full = True
            sources.add(previous)
        if is_full:
            yield batch
            batch, sources, is_mixed = [], {pair[0]}, False
        batch.append(pair)
    if batch:
        yield batch
