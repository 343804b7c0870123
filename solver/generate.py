"""Seeded random instances."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solver.column import Column
from solver.errors import InputError
from solver.graph import MAX_EDGES, Graph, Reading
from solver.nodes import Nodes

_MAX_COST = 2**62


def random_digraph(
    nodes: int, density: float = 0.5, cost_range: tuple[int, int] = (1, 100), seed: int = 0
) -> Graph:
    """The paper's recipe: each ordered pair is an edge with probability ``density``."""
    if nodes < 2:
        raise InputError(f"--random {nodes} is out of range. Give at least 2 nodes.", "random")
    if not 0 < density <= 1:
        raise InputError(f"--density {density} is out of range. Use above 0, up to 1.", "density")
    if nodes > MAX_EDGES or nodes * (nodes - 1) * density > MAX_EDGES:
        raise InputError(
            f"--random {nodes} at density {density} passes the limit of {MAX_EDGES:,} edges or "
            "nodes. Lower either.",
            "random",
        )
    rng = _generator(seed)
    pairs = nodes * (nodes - 1)
    chosen = np.sort(rng.choice(pairs, rng.binomial(pairs, density), replace=False))
    tails, others = np.divmod(chosen, nodes - 1)
    heads = others + (others >= tails)
    return _with_costs(f"random-{nodes}-seed-{seed}", nodes, tails, heads, cost_range, rng)


def _generator(seed: int) -> np.random.Generator:
    if seed < 0:
        raise InputError(f"--instance-seed {seed} is negative. Use 0 or more.", "instance_seed")
    return np.random.default_rng(seed)


def _with_costs(
    name: str,
    nodes: int,
    tails: ArrayLike,
    heads: ArrayLike,
    cost_range: Sequence[int],
    rng: np.random.Generator,
) -> Graph:
    low, high = cost_range
    if not 0 <= low <= high <= _MAX_COST:
        raise InputError(
            f"--cost-range {low}:{high} is out of range. "
            "Use LOW:HIGH with 0 <= LOW <= HIGH <= 2^62.",
            "cost_range",
        )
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
