"""From a user's choice of pairs to the pairs."""

import os
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import permutations, repeat
from numbers import Integral
from random import Random
from typing import TypeAlias

from solver.core.errors import InputError, check_seed
from solver.core.graph import Graph
from solver.studies.pairs.sets import Pair, Pairs, Stranger

#: ``all``, ``zones``, a number of pairs to draw, a file that lists them, or the pairs themselves.
PairChoice: TypeAlias = str | int | os.PathLike[str] | Iterable[Iterable[Hashable]]


def choose_pairs(graph: Graph, choice: PairChoice, seed: int = 0) -> Pairs:
    check_seed(seed)
    if graph.node_count < 2:
        raise InputError(f"{graph.name} has only one node, and so no pair to survey.", "pairs")
    if isinstance(choice, Integral | int) and not isinstance(choice, bool):
        return _drawn(graph, int(choice), seed)
    if not isinstance(choice, str | os.PathLike):
        return _given(graph, choice)
    if choice == "all":
        return _among(range(graph.node_count), "all pairs")
    if choice == "zones":
        if len(graph.zones) < 2:
            raise InputError(
                f"{graph.name} has no pair of zones: only a TNTP file declares zones. "
                "Give `pairs='all'`, a number, or a file of pairs.",
                "pairs",
            )
        return _among(graph.zones, "all pairs of zones")
    if isinstance(choice, str) and re.fullmatch("-?[0-9]{1,99}", choice):
        return _drawn(graph, int(choice), seed)
    from solver.studies.pairs.listed import read_pairs

    return read_pairs(graph, os.fspath(choice))


def _given(graph: Graph, rows: object) -> Pairs:
    from solver.studies.pairs.names import PlaceFinder, records_of

    find = PlaceFinder(graph)

    def end(name: Hashable) -> int | str:
        if (index := find.given(name)) is not None:
            return index
        stranger = Stranger(name)
        stranger.name = name
        return stranger

    pairs = [(end(source), end(target)) for source, target in records_of(rows, 2, "pairs")]
    targets = Counter(source for source, _ in pairs)
    most = max(targets.values(), default=0)
    return Pairs(
        *(len(pairs), most, len(targets), pairs.__iter__, "listed pairs"),
        warnings=find.warnings,
        is_listed=True,
    )


def _among(nodes: Sequence[int], about: str, warnings: tuple[str, ...] = ()) -> Pairs:
    count = len(nodes) * (len(nodes) - 1)
    stream = partial(permutations, nodes, 2)
    return Pairs(count, len(nodes) - 1, len(nodes), stream, about, "", warnings, nodes)


def _drawn(graph: Graph, count: int, seed: int) -> Pairs:
    size = graph.node_count
    if count < 1:
        raise InputError(f"`pairs={count}` is out of range. Draw at least 1 pair.", "pairs")
    if count > (most := size * (size - 1)):
        warning = f"{graph.name} has only {most:,} pairs, so all of them are taken."
        return _among(range(size), "all pairs", (warning,))
    stream = partial(_draw, size, count, seed)
    return Pairs(
        count, 2 * count // size + 1, min(count, size), stream, f"random pairs, seed {seed}"
    )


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
