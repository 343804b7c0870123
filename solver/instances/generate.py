"""Seeded random instances."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.core.column import Column
from solver.core.errors import InputError, check_seed
from solver.core.graph import MAX_EDGES, Graph, Reading
from solver.core.nodes import Nodes

_MAX_COST = 2**62


def random_digraph(
    nodes: int, density: float = 0.5, cost_range: tuple[int, int] = (1, 100), seed: int = 0
) -> Graph:
    """The paper's recipe: each ordered pair is an edge with probability ``density``."""
    check_digraph(nodes, density)
    rng = _generator(seed)
    tails, others = np.divmod(_some_of(nodes * (nodes - 1), density, rng), nodes - 1)
    heads = others + (others >= tails)
    return _with_costs(f"random-{nodes}-seed-{seed}", nodes, tails, heads, cost_range, rng)


def random_grid(
    rows: int, columns: int, cost_range: tuple[int, int] = (1, 100), seed: int = 0
) -> Graph:
    """Streets between neighbours, each direction with a cost of its own. Nodes run row by row."""
    if min(rows, columns) < 1 or not 2 <= rows * columns <= MAX_EDGES // 4:
        raise InputError(
            f"A grid of {rows}x{columns} is out of range. Use 2 to {MAX_EDGES // 4:,} nodes.",
            "size",
        )
    index = np.arange(rows * columns, dtype=np.int32).reshape(rows, columns)
    near = np.concatenate([index[:, :-1].ravel(), index[:-1].ravel()])
    far = np.concatenate([index[:, 1:].ravel(), index[1:].ravel()])
    tails, heads = np.concatenate([near, far]), np.concatenate([far, near])
    order = np.lexsort((heads, tails))
    name = f"grid-{rows}x{columns}-seed-{seed}"
    return _with_costs(name, index.size, tails[order], heads[order], cost_range, _generator(seed))


def random_layers(
    layers: int,
    width: int,
    density: float = 0.5,
    cost_range: tuple[int, int] = (1, 100),
    seed: int = 0,
) -> Graph:
    """A source, ``layers`` layers of ``width`` nodes, and a target. Every node is on a route.

    A node always leads to the one in its own place in the next layer, and to each other node
    there with probability ``density``.
    """
    _check_density(density)
    if min(layers, width) < 1 or (layers + 1) * width * (1 + (width - 1) * density) > MAX_EDGES:
        raise InputError(
            f"{layers} layers of {width} nodes are out of range. Use at least 1 of each, and at "
            f"most {MAX_EDGES:,} edges.",
            "size",
        )
    rng = _generator(seed)
    inner, target = (layers - 1) * width, layers * width + 1
    crossing, others = np.divmod(_some_of(inner * (width - 1), density, rng), max(width - 1, 1))
    places = crossing % width
    crossed = crossing - places + width + others + (others >= places)
    straight, across = np.arange(inner), np.arange(width)
    tails = 1 + np.concatenate([np.full(width, -1), straight, crossing, inner + across])
    heads = 1 + np.concatenate([across, straight + width, crossed, np.full(width, target - 1)])
    order = np.lexsort((heads, tails))
    name = f"layered-{layers}x{width}-seed-{seed}"
    return _with_costs(name, target + 1, tails[order], heads[order], cost_range, rng)


def check_digraph(nodes: int, density: float, option: str = "random") -> None:
    """``option`` is the one that gave the number of nodes."""
    if nodes < 2:
        raise InputError(f"`{option}={nodes}` is out of range. Give at least 2 nodes.", option)
    _check_density(density)
    if nodes > MAX_EDGES or nodes * (nodes - 1) * density > MAX_EDGES:
        raise InputError(
            f"`{option}={nodes}` at density {density} passes the limit of {MAX_EDGES:,} edges or "
            "nodes. Lower either.",
            option,
        )


def check_cost_range(cost_range: Sequence[int]) -> None:
    low, high = cost_range
    if not 0 <= low <= high <= _MAX_COST:
        raise InputError(
            f"`cost_range='{low}:{high}'` is out of range. "
            "Use LOW:HIGH with 0 <= LOW <= HIGH <= 2^62.",
            "cost_range",
        )


def _check_density(density: float) -> None:
    if not 0 < density <= 1:
        raise InputError(f"`density={density}` is out of range. Use above 0, up to 1.", "density")


def _some_of(count: int, chance: float, rng: np.random.Generator) -> NDArray[np.int64]:
    """In order, the numbers below ``count`` that are each drawn with this chance."""
    return np.sort(rng.choice(count, rng.binomial(count, chance), replace=False))


def _generator(seed: int) -> np.random.Generator:
    check_seed(seed, "instance_seed")
    return np.random.default_rng(seed)


def _with_costs(
    name: str,
    nodes: int,
    tails: ArrayLike,
    heads: ArrayLike,
    cost_range: Sequence[int],
    rng: np.random.Generator,
) -> Graph:
    check_cost_range(cost_range)
    low, high = cost_range
    tails = np.asarray(tails, dtype=np.int32)
    return Graph(
        name,
        Nodes([str(node) for node in range(1, nodes + 1)]),
        tails,
        np.asarray(heads, dtype=np.int32),
        np.zeros(len(tails), dtype=bool),
        (Column("cost", rng.integers(low, high, len(tails), endpoint=True)),),
        Reading("random", columns=("cost",)),
        default_pair=(0, nodes - 1),
    )
