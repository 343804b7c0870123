import random

import networkx as nx
import numpy as np
import pytest

from solver.core import components


@pytest.mark.parametrize("rounds", [1, 2000])
def test_strong_components_are_those_of_networkx(monkeypatch, rounds):
    monkeypatch.setattr(components, "_MOST_ROUNDS", rounds)
    for seed in range(100):
        rng = random.Random(seed)
        arcs = [(rng.randrange(15), rng.randrange(15)) for _ in range(rng.randrange(30))]
        two_way = np.array([rng.random() < 0.1 for _ in arcs], dtype=bool)
        tails, heads = np.array(arcs, np.int32).reshape(-1, 2).T
        drawn = nx.empty_graph(15, nx.DiGraph)
        drawn.add_edges_from([*arcs, *zip(heads[two_way], tails[two_way], strict=True)])
        parts = components.strong_components(15, tails, heads, two_way)
        found = {frozenset(np.flatnonzero(parts == part).tolist()) for part in parts}
        assert found == set(map(frozenset, nx.strongly_connected_components(drawn)))
