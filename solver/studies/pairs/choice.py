"""From a user's choice of pairs to the pairs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import permutations, repeat
from random import Random

from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.studies.pairs.sets import Pair, Pairs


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
    from solver.studies.pairs.listed import read_pairs

    return read_pairs(graph, choice)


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
