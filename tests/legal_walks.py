"""Small maps with rules of the road, and their legal walks listed from the definition."""

import math
import random
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, groupby

import numpy as np

from solver.core.column import TextColumn
from solver.core.rules import Rules
from tests.oracle import Edge, Network

_MOST_WALKS = 400


class TooManyWalksError(Exception):
    pass


@dataclass(frozen=True)
class Town(Network):
    """A move is twice an edge's number, and 1 more against its direction."""

    bans: tuple[tuple[int, ...], ...] = ()
    barriers: frozenset[int] = frozenset()
    access_only: frozenset[int] = frozenset()
    #: Pairs of one-way edges that are one street.
    opposites: tuple[tuple[int, int], ...] = ()

    def graph(self, costs=("cost",)):
        opposite = np.full(len(self.edges), -1, dtype=np.int32)
        for one, other in self.opposites:
            opposite[[one, other]] = other, one
        rules = Rules(
            np.array(list(accumulate(map(len, self.bans), initial=0))),
            np.array([move for ban in self.bans for move in ban], dtype=np.int32),
            TextColumn.of_texts("kind", ["no_left_turn"] * len(self.bans)),
            np.arange(len(self.bans)),
            np.array(sorted(self.barriers), dtype=np.int32),
            np.isin(np.arange(len(self.edges)), list(self.access_only)),
            opposite,
        )
        graph = super().graph(costs)
        graph.attributes.texts = lambda name, _: TextColumn.of_texts(name, self.groups())
        return replace(graph, rules=rules)

    def groups(self):
        return ["ab"[number % 2] if number % 3 else "" for number in range(len(self.edges))]

    def head(self, move):
        return self.edges[move // 2][1 - move % 2]

    def leaving(self, node):
        moves = (2 * n + back for n, e in enumerate(self.edges) for back in range(1 + e.two_way))
        return [move for move in moves if self.head(move ^ 1) == node]

    def allows(self, moves):
        """Whether the last move may follow the others."""
        if any(moves[-len(ban) :] == ban for ban in self.bans):
            return False
        kinds = [key for key, _ in groupby(move // 2 in self.access_only for move in moves)]
        if kinds.count(False) > 1:
            return False
        if len(moves) == 1:
            return True
        node = self.head(moves[-2])
        if self.is_back(*moves[-2:]):
            others = [move for move in self.leaving(node) if not self.is_back(moves[-2], move)]
            return node in self.barriers or not others
        return node not in self.barriers

    def is_back(self, move, then):
        pair = move // 2, then // 2
        return then == move ^ 1 or pair in self.opposites or pair[::-1] in self.opposites

    def walks(self, source, target):
        """Each as its edges. One that comes to the same position twice has a needless loop."""
        found = []

        def position(moves):
            ends = (moves[start:] for start in range(len(moves) - 1))
            begun = next((e for e in ends if any(b[: len(e)] == e for b in self.bans)), moves[-1:])
            return begun, any(move // 2 not in self.access_only for move in moves)

        def extend(node, moves, seen):
            for move in self.leaving(node):
                longer = (*moves, move)
                if self.allows(longer) and position(longer) not in seen:
                    if self.head(move) != target:
                        extend(self.head(move), longer, seen | {position(longer)})
                    elif len(found) == _MOST_WALKS:
                        raise TooManyWalksError
                    else:
                        found.append(tuple(move // 2 for move in longer))

        extend(source, (), frozenset())
        return found

    def is_legal(self, source, target, edges):
        node, moves = source, ()
        for edge in edges:
            choices = [move for move in self.leaving(node) if move // 2 == edge]
            if node == target or not choices or not self.allows(moves := (*moves, choices[0])):
                return False
            node = self.head(choices[0])
        return node == target


def random_town(seed):
    rng = random.Random(seed)
    size, least = rng.randint(3, 7), rng.choice([0, 1, 1, 1])
    ends = [(rng.randrange(node), node) for node in range(1, size)]
    ends += [tuple(rng.sample(range(size), 2)) for _ in range(rng.randint(1, 3))]
    edges, opposites = [], []
    for pair in ends:
        figures = (Fraction(rng.randint(low, 9)) for low in (least, 0, 1))
        cost, sigma, toll = figures
        edges.append(Edge(*pair, cost, rng.random() < 0.7, sigma, toll))
        if not edges[-1].two_way and rng.random() < 0.4:
            opposites.append((len(edges) - 1, len(edges)))
            edges.append(Edge(*pair[::-1], cost + 1, False, sigma, toll))
    if rng.random() < 0.2:
        edges.append(Edge(*[rng.randrange(size)] * 2, Fraction(rng.randint(1, 3))))
    town = Town(size, tuple(edges), opposites=tuple(opposites))
    bans = []
    for _ in range(rng.randint(1, 5)):
        ban = rng.choices(town.leaving(rng.randrange(size)) or [0])
        for _ in range(rng.choice([1, 1, 1, 2, 3])):
            onward = [m for m in town.leaving(town.head(ban[-1])) if m != ban[-1] ^ 1]
            ban += rng.choices(onward) if onward else []
        bans += [tuple(ban)] * (len(ban) > 1)
    return replace(
        town,
        bans=tuple(bans),
        barriers=frozenset(node for node in range(size) if rng.random() < 0.08),
        access_only=frozenset(n for n in range(len(edges)) if rng.random() < 0.12),
    )


def net_uses(route, rival, slack=0):
    ours, theirs = Counter(route), Counter(rival)
    return {edge: (1 + slack) * theirs[edge] - ours[edge] for edge in ours | theirs}


def lead(costs, uncertainties, route, rival, level, slack=0):
    """The least that the rival can cost beyond the route."""
    return sum(
        min(
            n * max(0, costs[e] - level * uncertainties[e]),
            n * (costs[e] + level * uncertainties[e]),
        )
        for e, n in net_uses(route, rival, slack).items()
    )


def break_even(costs, uncertainties, route, rival, slack=0):
    """The last level at which ``lead`` is not negative, by walking its corners."""
    floors = (costs[edge] / uncertainties[edge] for edge in rival if uncertainties[edge])
    corners = sorted({Fraction(0), *floors})
    for start, end in zip(corners, [*corners[1:], None], strict=True):
        probe = start + 1 if end is None else end
        high, low = (lead(costs, uncertainties, route, rival, at, slack) for at in (start, probe))
        if low < 0 or (end is None and low < high):
            return start + (probe - start) * high / (high - low)
    return math.inf


def _town(size, one_way, two_way, *bans):
    """From edges as (tail, head, cost), numbered in this order."""
    kinds = ((one_way, False), (two_way, True))
    edges = [
        Edge(u, v, Fraction(c), both, toll=Fraction(1)) for some, both in kinds for u, v, c in some
    ]
    return Town(size, tuple(edges), bans=bans)


#: Cases that random towns seldom have.
HARD_TOWNS = (
    # From 0 to 1, the rival uses the street 2-3 both ways. Raising all its arcs would hide it.
    _town(4, [(0, 3, 1), (3, 1, 1), (0, 2, 4), (2, 2, 3), (0, 1, 10)], [(2, 3, 1)], (0, 2)),
    # From 0 to 1, route and rival share the street 2-3 in opposite directions, with one error.
    _town(4, [(0, 2, 1), (3, 1, 1), (0, 3, 2), (2, 1, 2)], [(2, 3, 1)], (0, 6), (4, 2)),
    # From 2 to 1, the rival turns back at node 4, where the route arrives by a one-way street.
    _town(5, [(2, 4, 7)], [(0, 1, 4), (0, 2, 1), (2, 3, 1), (0, 4, 9)], (5, 2)),
    # From 4 to 2, a ban over several edges binds only the route that starts by the first edge.
    _town(5, [], [(4, 3, 3), (4, 3, 8), (3, 1, 4), (1, 2, 7), (1, 0, 5)], (0, 4, 6), (2, 3)),
)
