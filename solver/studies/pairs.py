"""Which pairs a survey asks about, in which order, and in which batches."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import permutations, repeat
from random import Random
from typing import TypeAlias

from solver.core.errors import InputError
from solver.core.graph import Graph

#: Each end is a node's index, or a name that the graph does not know.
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
    stream: Callable[[], Iterator[Pair]]
    #: What they are, in words that stored surveys hold.
    about: str
    #: Of a list's content.
    digest: str = ""
    warnings: tuple[str, ...] = ()


def choose_pairs(graph: Graph, choice: str, seed: int = 0) -> Pairs:
    """``choice`` is ``all``, ``zones``, a number of pairs to draw, or a file that lists them."""
    if graph.node_count < 2:
        raise InputError(f"{graph.name} has only one node, and so no pair to survey.", "pairs")
    if choice == "all":
        return _among(range(graph.node_count), "all pairs")
    if choice == "zones":
        if len(graph.zones) < 2:
            raise InputError(
                f"{graph.name} has no pair of zones: only a TNTP file declares zones. "
                "Give --pairs all, a number, or a file of pairs.",
                "pairs",
            )
        return _among(graph.zones, "all pairs of zones")
    if choice.isascii() and choice.removeprefix("-").isdigit() and len(choice) < 100:
        return _drawn(graph, int(choice), seed)
    from solver.studies.pair_file import read_pairs

    return read_pairs(graph, choice)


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


def _among(nodes: Sequence[int], about: str, warnings: tuple[str, ...] = ()) -> Pairs:
    count = len(nodes) * (len(nodes) - 1)
    return Pairs(count, len(nodes) - 1, lambda: permutations(nodes, 2), about, warnings=warnings)


def _drawn(graph: Graph, count: int, seed: int) -> Pairs:
    size = graph.node_count
    if count < 1:
        raise InputError(f"--pairs {count} is out of range. Draw at least 1 pair.", "pairs")
    if count > (most := size * (size - 1)):
        warning = f"{graph.name} has only {most:,} pairs, so all of them are surveyed."
        return _among(range(size), "all pairs", (warning,))
    stream = partial(_draw, size, count, seed)
    return Pairs(count, 2 * count // size + 1, stream, f"random pairs, seed {seed}")


def _draw(size: int, count: int, seed: int) -> Iterator[Pair]:
    """Distinct pairs, source by source. Only how many each source gets is drawn ahead."""
    rng, others = Random(seed), size - 1
    # Past half, it is quicker to draw the pairs that are left out.
    left_out = 2 * count > size * others
    waiting = size * others - count if left_out else count
    drawn: Counter[int] = Counter()
    while waiting:
        source, slot = divmod(rng.randrange(size * others), others)
        if slot >= drawn[source]:
            drawn[source] += 1
            waiting -= 1
    for source in range(size) if left_out else sorted(drawn):
        slots = rng.sample(range(others), others - drawn[source] if left_out else drawn[source])
        yield from zip(repeat(source), [slot + (slot >= source) for slot in sorted(slots)])
