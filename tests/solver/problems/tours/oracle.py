"""Tours by their definition. It shares no code with the solver."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, permutations, product

from tests import oracle


def tours(network):
    """The nodes of each tour of three or more, by its set of edges, which its reverse shares."""
    joining = {}
    for number, edge in enumerate(network.edges):
        joining.setdefault((edge.tail, edge.head), []).append(number)
        if edge.two_way:
            joining.setdefault((edge.head, edge.tail), []).append(number)
    return {
        frozenset(edges): (0, *inner, 0)
        for inner in permutations(range(1, network.size))
        for edges in product(*(joining.get(step, ()) for step in pairwise([0, *inner, 0])))
    }


@dataclass
class Truth:
    """The figures of one network under one kind of errors."""

    network: oracle.Network
    errors: str = "absolute"
    slack: Fraction = Fraction(0)

    def __post_init__(self):
        self.costs = self.network.costs()
        self.spread = self.network.uncertainties(self.errors)
        self.tours = tours(self.network)
        self.cap = oracle.cap(self.costs, self.spread)

    def cost(self, tour):
        return oracle.total(self.costs, tour)

    def optimum(self):
        return min(map(self.cost, self.tours))

    def edges(self, route):
        """The edges of a result's tour, which must be a tour, with its own nodes and cost."""
        edges = frozenset(route.edges)
        assert edges in self.tours
        assert route.nodes == self.network.nodes_of(route.edges)
        assert route.cost == self.cost(edges)
        return edges

    def break_even(self, route, rival):
        return oracle.break_even(self.costs, self.spread, route, rival, self.slack)

    def margin(self, route):
        return oracle.margin(self.costs, self.spread, route, self.tours, self.slack)

    def loss(self, route, rival, level):
        return -oracle.lead(self.costs, self.spread, route, rival, level)

    def worst_loss(self, route, level):
        return max(self.loss(route, rival, level) for rival in self.tours)
