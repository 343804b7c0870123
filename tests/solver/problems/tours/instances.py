"""Graphs with tours: small awkward ones for properties, and cities in a plane."""

import math
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from random import Random

from hypothesis import strategies as st

from tests.oracle import Edge, Network

#: Costs are a few multiples of one of these, plus a little, so that near ties occur at every width.
NARROW = [0, 0, 0, 7, 1000, 2**30, 2**44, 2**53]
WIDE = [*NARROW, 2**62, 10**30]
#: As published with TSPLIB.
OPTIMA = {
    "burma14.tsp": 3323,
    "ulysses16.tsp": 6859,
    "gr17.tsp": 2085,
    "gr24.tsp": 1272,
    "bayg29.tsp": 1610,
    "bays29.tsp": 2020,
    "att48.tsp": 10628,
    "berlin52.tsp": 7542,
    "br17.atsp": 39,
    "ftv33.atsp": 1286,
    "kroA100.tsp": 21282,
    "si175.tsp": 21407,
}


@st.composite
def networks(draw, magnitudes=NARROW, with_tour=True):
    """From 3 to 8 nodes, with ties, zeros, loops, parallel edges and edges of either kind."""
    rng = Random(draw(st.integers(0, 2**32)))
    size = draw(st.sampled_from(range(3, 9)))
    magnitude = draw(st.sampled_from(magnitudes))
    two_way_share = draw(st.sampled_from([0, 1, 1, 0.5]))
    least, scale = rng.choice([0, 1, 4]), rng.choice([1, 1, 10, 10**15])
    most = rng.choice([5, 12, 100])
    pairs = list((combinations if two_way_share == 1 else permutations)(range(size), 2))
    # Few enough that the tours stay in the hundreds.
    ends = rng.sample(pairs, round(len(pairs) * rng.uniform(0.3, 1 if size < 7 else 0.55)))
    ends += [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.choice([0, 0, 3]))]
    if with_tour:
        spine = pairwise([0, *rng.sample(range(1, size), size - 1), 0])
        ends += [step for step in spine if step not in ends]
    rng.shuffle(ends)

    def number():
        return Fraction(rng.randint(0, 3) * magnitude + rng.randint(least, most), scale)

    def sigma():
        return rng.choice([Fraction(0), Fraction(rng.randint(1, 6), 2), number()])

    edges = [Edge(*pair, number(), rng.random() < two_way_share, sigma()) for pair in ends]
    return Network(size, tuple(edges))


def cities(size, seed=0, side=1000):
    """Random points in a square, with an edge of rounded length between each two."""
    rng = Random(seed)
    points = [(rng.uniform(0, side), rng.uniform(0, side)) for _ in range(size)]
    edges = (
        Edge(one, other, Fraction(round(math.dist(points[one], points[other]))), two_way=True)
        for one, other in combinations(range(size), 2)
    )
    return Network(size, tuple(edges))


def network_of(pairs, two_way=True):
    """Edge ``i`` costs ``i + 1``."""
    edges = (Edge(*pair, Fraction(cost), two_way) for cost, pair in enumerate(pairs, 1))
    return Network(max(map(max, pairs)) + 1, tuple(edges))
