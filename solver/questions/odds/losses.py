"""One route's losses, summed up as they come."""

import math
from fractions import Fraction

import numpy as np

from solver.problems.paths.subgraph.arc_list import Indices, Integers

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


def noise_of_rank(count: int) -> int:
    """By how many places the 95th percentile of so many draws may be off: three deviations."""
    return math.ceil(3 * math.sqrt(count * 0.05 * 0.95))
