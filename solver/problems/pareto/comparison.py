"""When a rival comes to dominate the route: no dearer in any criterion, and cheaper in one."""

import math
from collections.abc import Sequence
from fractions import Fraction

from solver.core.errors import BeatenError
from solver.core.numbers import Level, ratio
from solver.core.route import Solution
from solver.uncertainty.comparison import CostComparison
from solver.uncertainty.costs import UncertainCosts


class DominanceComparison:
    """Each criterion errs on its own, so the worst case is the worst case of each."""

    def __init__(self, criteria: Sequence[UncertainCosts], route: Solution) -> None:
        self.route = route
        self.parts = [CostComparison(costs, route) for costs in criteria]
        self.cap: Level = min(part.cap for part in self.parts)
        self.f1_scale = math.lcm(*(part.f1_scale for part in self.parts))
        self.f2_scale = math.lcm(*(part.f2_scale for part in self.parts))

    def objectives(self, rival: Solution) -> tuple[int, int]:
        """Those of the criterion in which the rival is furthest behind, by f1/f2."""
        points = []
        for part in self.parts:
            f1, f2 = part.objectives(rival)
            points.append(
                (f1 * (self.f1_scale // part.f1_scale), f2 * (self.f2_scale // part.f2_scale))
            )
        return max(points, key=_lag)

    def break_even(self, rival: Solution) -> Level:
        """The level past which the rival can be level in every criterion and ahead in one."""
        behind = [part for part in self.parts if part.objectives(rival)[0] >= 0]
        ahead_already = len(behind) < len(self.parts)
        level = max((part.draws_level(rival) for part in behind), default=Fraction(0))
        if not ahead_already:
            return max(level, min(part.break_even(rival) for part in behind))
        if not level:
            raise BeatenError(rival)
        return level

    def ceiling(self) -> Fraction:
        return max(part.ceiling() for part in self.parts)

    def just_below(self, level: Fraction) -> Fraction:
        """A lower level that is still above every ``break_even`` below this one.

        No such level has a denominator above ``finest``, which keeps it clear of ``level``.
        """
        finest = max(
            (part.costs.most_uncertainty + 1) * part.costs.unit.denominator for part in self.parts
        )
        return level - Fraction(1, 2 * finest * level.denominator)


def _lag(point: tuple[int, int]) -> Level:
    f1, f2 = point
    if not f1 and not f2:
        # A fixed tie holds no rival back, though its ratio would read as infinite.
        return -math.inf
    return ratio(f1, f2) if f1 > 0 else Fraction(f1, f2 or 1)
