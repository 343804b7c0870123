"""The count of wins and losses, in memory that hardly grows with the number of draws.

The winners of the first draws are the candidates for the list, beside some that are known before.
Their costs in those draws are then worked out again, and they are followed through all the rest.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from solver.core.arrays import distinct
from solver.core.geometry import Indices
from solver.core.jit.runner import Integers
from solver.core.route import Solution
from solver.questions.odds.corridor import Batch
from solver.questions.odds.cost_sets import CostSets
from solver.search.many_costs import CACHED_COSTS

#: The draws that choose the candidates: fewer where so many routes would have too many edges.
_FIRST_DRAWS, _FEWEST_FIRST_DRAWS, _FIRST_EDGES = 2000, 50, 1_000_000
#: Scenarios tie often, and a route may then win far more often than a search returns it.
_CANDIDATES_DRAWN, _CANDIDATES_OBSERVED = 10, 200
#: Many routes are tried, so one of them must be ahead by so many standard errors to count.
_DEVIATIONS = 4
_HALF_BITS = 31
#: What an empty array takes, in numbers.
_ARRAY_OVERHEAD = 16


class Losses:
    """Of ``planned`` losses it keeps only the highest, which hold the 95th percentile."""

    def __init__(self, route: Indices, planned: int, slack: Fraction) -> None:
        self.route = route
        self.count = self.wins = self.total = 0
        self._slack = slack
        self._kept = planned // 20 + noise_of_rank(planned) + 1
        self._highest: list[Integers] = []
        self._held = 0

    def add(self, losses: Integers, best: Integers) -> None:
        self.count += len(losses)
        self.wins += int(np.count_nonzero(losses <= self._allowance(best)))
        # In halves, since the whole sum could overflow.
        high, low = losses >> _HALF_BITS, losses & (2**_HALF_BITS - 1)
        self.total += (int(high.sum()) << _HALF_BITS) + int(low.sum())
        self._highest.append(losses[losses > 0])
        self._held += len(self._highest[-1]) + _ARRAY_OVERHEAD
        if self._held > 3 * self._kept // 2:
            self._sorted()

    def ranked(self, place: int) -> int:
        """The loss at this place, from 0 for the greatest."""
        highest = self._sorted()
        return int(highest[-1 - place]) if place < len(highest) else 0

    @property
    def p95(self) -> int:
        return self.ranked(self.count // 20)

    def _sorted(self) -> Integers:
        if self._held:
            self._highest = [np.sort(np.concatenate(self._highest))[-self._kept :].copy()]
            self._held = 0
        return self._highest[0]

    def _allowance(self, best: Integers) -> Integers | int:
        above, below = self._slack.numerator, self._slack.denominator
        if not above:
            return 0
        # In two parts, so that the product seldom needs more than an int64.
        if max(above, below) * max(below, int(best.max()) // below + 1) >= 2**62:
            best = best.astype(object)
        allowed: Integers = best // below * above + best % below * above // below
        return allowed


class Tally:
    """``known`` are routes to follow in any case, and ``tied`` count as the winners of a set."""

    def __init__(
        self,
        sets: CostSets,
        route: Indices,
        slack: Fraction,
        known: Sequence[Solution],
        tied: Iterable[Solution],
    ) -> None:
        self._sets, self._slack = sets, slack
        self._known = list(map(_packed, known))
        self.own = Losses(route, sets.count, slack)
        #: What the route itself costs, which is its loss to a cost of 0.
        self.own_costs = Losses(route, sets.count, Fraction(0))
        self._others: list[Losses] | None = None
        self._first_draws = sets.count
        if sets.sampled:
            fitting = max(_FEWEST_FIRST_DRAWS, _FIRST_EDGES // len(route))
            self._first_draws = min(sets.count, _FIRST_DRAWS, fitting)
        self._winners: Counter[bytes] = Counter()
        self._tied = Counter(map(_packed, tied))
        #: The route's own cost and the least one, in the sets that the others have yet to see.
        self._waiting: list[tuple[Integers, Integers]] = []
        self._seen = 0
        #: Of each other route's extra costs, as shares of the most that they can be.
        self._squares: defaultdict[Losses, float] = defaultdict(float)
        self._uses = np.zeros(len(sets.lowest), dtype=np.int64)

    def add(self, batch: Batch) -> None:
        # A route counts once for an edge, however often it takes it.
        winner = np.repeat(np.arange(len(batch.ends)), np.diff(batch.ends, prepend=0))
        np.add.at(self._uses, distinct(winner << 32 | batch.edges) & (2**32 - 1), 1)
        self._uses[self.own.route] += np.count_nonzero(batch.own == batch.best)
        self._waiting.append((batch.own, batch.best))
        start = 0
        for end in batch.ends[: max(0, self._first_draws - batch.sets.start)].tolist():
            if end > start:
                self._winners[batch.edges[start:end].tobytes()] += 1
            start = end
        if batch.sets.stop - self._seen >= self._first_draws:
            self._settle()

    def others(self) -> list[Losses]:
        """The other routes that were followed, with every set so far counted."""
        if self._waiting:
            self._settle()
        return self._others or []

    def winners(self) -> dict[Solution, float]:
        """The routes that beat it in the first sets, each with its share of those."""
        counted = min(self._first_draws, self.own.count)
        return {
            tuple(np.frombuffer(edges, np.int32)[::-1].tolist()): wins / counted
            for edges, wins in self._winners.items()
        }

    def uses(self) -> tuple[Indices, Indices]:
        """The edges that were ever on the best route, and how often."""
        edges = np.flatnonzero(self._uses)
        return edges, self._uses[edges]

    def clearly_less_mean(self, other: Losses) -> bool:
        """Whether its mean loss is below the route's own by more than luck explains."""
        gain = (self.own.total - other.total) / self._widest_gap(other)
        return not self._sets.sampled or gain > _DEVIATIONS * math.sqrt(self._squares[other])

    def clearly_less_p95(self, other: Losses) -> bool:
        """Whether that holds even if its percentile came out too low, and the route's too high."""
        rank, noise = self.own.count // 20, noise_of_rank(self.own.count)
        if not self._sets.sampled:
            return True
        return rank >= noise and other.ranked(rank - noise) < self.own.ranked(rank + noise)

    def _settle(self) -> None:
        own, best = map(np.concatenate, zip(*self._waiting, strict=True))
        self._waiting.clear()
        self.own.add(own - best, best)
        self.own_costs.add(own, best)
        if self._others is None:
            most = _CANDIDATES_DRAWN if self._sets.sampled else _CANDIDATES_OBSERVED
            frequent = [edges for edges, _ in (self._tied + self._winners).most_common(most)]
            self._others = [
                Losses(np.frombuffer(edges, np.int32)[::-1], self._sets.count, self._slack)
                for edges in dict.fromkeys(frequent + self._known)
                if edges != _packed(self.own.route)
            ]
        for other, extra in zip(self._others, self._extra_costs(len(own)), strict=True):
            other.add(own + extra - best, best)
            if self._sets.sampled:
                shares = (extra / self._widest_gap(other)).astype(float)
                self._squares[other] += float(np.square(shares).sum())
        self._seen += len(own)

    def _extra_costs(self, count: int) -> list[Integers]:
        """What each of the others costs beyond the route, in the next ``count`` sets."""
        own, routes = self.own.route, [other.route for other in self._others or ()]
        changes = [(_less(route, own), _less(own, route)) for route in routes]
        if not changes:
            return []
        edges = distinct(np.concatenate([part for change in changes for part in change]))
        columns = [[np.searchsorted(edges, part) for part in change] for change in changes]
        extra = np.empty((len(routes), count), dtype=self._sets.lowest.dtype)
        size = max(1, CACHED_COSTS // (len(edges) + 1))
        for start in range(0, count, size):
            sets = range(self._seen, self._seen + count)[start : start + size]
            costs = self._sets.costs(sets, edges)
            for row, (gained, lost) in zip(extra, columns, strict=True):
                row[start : start + size] = costs[:, gained].sum(1) - costs[:, lost].sum(1)
        return list(extra)

    def _widest_gap(self, other: Losses) -> int:
        return 1 + max(int(self._sets.highest[each.route].sum()) for each in (other, self.own))


def noise_of_rank(count: int) -> int:
    """By how many places the 95th percentile of so many draws may be off: three deviations."""
    return math.ceil(3 * math.sqrt(count * 0.05 * 0.95))


def _packed(route: Solution | Indices) -> bytes:
    """As a batch has it, from its last edge to its first."""
    return np.array(route[::-1], dtype=np.int32).tobytes()


def _less(route: Indices, other: Indices) -> Indices:
    """The uses of edges that one route has beyond the other's."""
    return np.fromiter((Counter(route.tolist()) - Counter(other.tolist())).elements(), np.int32)
