"""Small multigraphs with ties, zeros, loops, undirected edges, zones and huge costs."""

from fractions import Fraction
from itertools import pairwise

from hypothesis import strategies as st

from tests.oracle import Edge, Network

ERRORS = st.sampled_from(["absolute", "relative", "sigma"])
LEVELS = st.fractions(0, 12, max_denominator=8)

#: Costs are a few multiples of one of these, plus a little, so that near ties occur at every width.
_MAGNITUDES = [0, 0, 0, 7, 2**40, 2**44, 2**53, 2**60, 2**61, 2**63 // 3, 2**63, 10**30]


@st.composite
def networks(draw, most_nodes=6, most_edges=12):
    """A network in which the last node can be reached from the first."""
    size = draw(st.integers(2, most_nodes))
    magnitude = draw(st.sampled_from(_MAGNITUDES))
    scale = draw(st.sampled_from([1, 1, 10, 10**15]))
    least = draw(st.sampled_from([0, 1, 4]))
    number = st.builds(
        lambda many, few: Fraction(many * magnitude + few, scale),
        st.integers(0, 3),
        st.integers(least, 12),
    )
    if least == 0 and draw(st.booleans()):
        number = st.one_of(st.just(Fraction(0)), number)
    sigma = st.one_of(st.just(Fraction(0)), st.fractions(0, 3, max_denominator=2), number)
    two_way = draw(st.sampled_from([st.just(False), st.just(True), st.booleans()]))
    inner = draw(st.permutations(range(1, size - 1)))
    passed = draw(st.integers(0, len(inner)))
    spine = [0, *inner[:passed], size - 1]
    node = st.integers(0, size - 1)
    count = draw(st.sampled_from(range(most_edges - passed)))
    ends = [*pairwise(spine), *((draw(node), draw(node)) for _ in range(count))]
    edges = [Edge(*pair, draw(number), draw(two_way), draw(sigma), draw(number)) for pair in ends]
    zones = draw(st.frozensets(st.sampled_from([0, size - 1, *inner[passed:]]), max_size=2))
    return Network(size, tuple(draw(st.permutations(edges))), zones)
