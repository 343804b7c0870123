"""The count of wins and losses, in memory that hardly grows with the number of draws.

The winners of the first draws are the candidates for the list. Their costs in those draws are then
worked out again, and they are followed through all the rest.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from solver.core.route import Solution
from solver.problems.paths.subgraph.arc_list import Indices, Integers
from solver.questions.odds.corridor import COSTS_PER_BATCH, Batch
from solver.questions.odds.cost_sets import CostSets
from solver.questions.odds.losses import Losses, noise_of_rank

#: The draws that choose the candidates: fewer where so many routes would have too many edges.
_FIRST_DRAWS, _FEWEST_FIRST_DRAWS, _FIRST_EDGES = 2000, 50, 1_000_000
#: Scenarios tie often, and a route may then win far more often than a search returns it.
_CANDIDATES_DRAWN, _CANDIDATES_OBSERVED = 10, 200


class Tally:
    """``cheaper`` are routes to follow in any case, since they cost less than ``route``."""

    def __init__(
        self, sets: CostSets, route: Indices, slack: Fraction, cheaper: Sequence[Solution]
    ) -> None:
        self._sets, self._slack = sets, slack
        self._cheaper = [np.array(each[::-1], dtype=np.int32).tobytes() for each in cheaper]
        self.own = Losses(route, sets.count, slack)
        self._others: list[Losses] | None = None
        self._first_draws = sets.count
        if sets.sampled:
            fitting = max(_FEWEST_FIRST_DRAWS, _FIRST_EDGES // len(route))
            self._first_draws = min(sets.count, _FIRST_DRAWS, fitting)
        self._winners: Counter[bytes] = Counter()
        #: The route's own cost and the least one, in the sets that the others have yet to see.
        self._waiting: list[tuple[Integers, Integers]] = []
        self._seen = 0
        #: Of each other route's extra costs, as shares of the most that they can be.
        self._squares: defaultdict[Losses, float] = defaultdict(float)
        self._uses = np.zeros(len(sets.lowest), dtype=np.int64)

    def add(self, batch: Batch) -> None:
        np.add.at(self._uses, batch.edges, 1)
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

    def uses(self) -> tuple[Indices, Indices]:
        """The edges that were ever on the best route, and how often."""
        edges = np.flatnonzero(self._uses)
        return edges, self._uses[edges]

    def clearly_less_mean(self, other: Losses) -> bool:
        """Whether its mean loss is below the route's own by three standard errors."""
        gain = (self.own.total - other.total) / self._widest_gap(other)
        return not self._sets.sampled or gain > 3 * math.sqrt(self._squares[other])

    def clearly_less_p95(self, other: Losses) -> bool:
        """Whether that holds even if the route's own percentile came out too high."""
        count = self.own.count
        lowest = self.own.ranked(count // 20 + noise_of_rank(count))
        return not self._sets.sampled or other.p95 < lowest

    def _settle(self) -> None:
        own, best = map(np.concatenate, zip(*self._waiting, strict=True))
        self._waiting.clear()
        self.own.add(own - best, best)
        if self._others is None:
            most = _CANDIDATES_DRAWN if self._sets.sampled else _CANDIDATES_OBSERVED
            frequent = [edges for edges, _ in self._winners.most_common(most)]
            self._others = [
                Losses(np.frombuffer(edges, np.int32)[::-1], self._sets.count, self._slack)
                for edges in dict.fromkeys(frequent + self._cheaper)
            ]
            self._winners.clear()
        for other, extra in zip(self._others, self._extra_costs(len(own)), strict=True):
            other.add(own + extra - best, best)
            if self._sets.sampled:
                shares = (extra / self._widest_gap(other)).astype(float)
                self._squares[other] += float(np.square(shares).sum())
        self._seen += len(own)

    def _extra_costs(self, count: int) -> list[Integers]:
        """What each of the others costs beyond the route, in the next ``count`` sets."""
        own, routes = self.own.route, [other.route for other in self._others or ()]
        changes = [(np.setdiff1d(route, own), np.setdiff1d(own, route)) for route in routes]
        if not changes:
            return []
        edges = np.unique(np.concatenate([part for change in changes for part in change]))
        columns = [[np.searchsorted(edges, part) for part in change] for change in changes]
        extra = np.empty((len(routes), count), dtype=self._sets.lowest.dtype)
        size = max(1, COSTS_PER_BATCH // len(edges))
        for start in range(0, count, size):
            sets = range(self._seen, self._seen + count)[start : start + size]
            costs = self._sets.costs(sets, edges)
            for row, (gained, lost) in zip(extra, columns, strict=True):
                row[start : start + size] = costs[:, gained].sum(1) - costs[:, lost].sum(1)
        return list(extra)

    def _widest_gap(self, other: Losses) -> int:
        return 1 + max(int(self._sets.highest[each.route].sum()) for each in (other, self.own))
