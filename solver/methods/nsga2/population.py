"""The rivals that NSGA-II holds, and the best that it has seen."""

import math

from solver.core.numbers import Level
from solver.core.route import Solution
from solver.methods.incumbent import Incumbent
from solver.methods.nsga2.ranking import Member, by_ratio, survivors
from solver.methods.problem import Comparison, ratio_of


class Population:
    """``members`` survived the last generation, and ``newcomers`` have come since."""

    def __init__(self, comparison: Comparison, incumbent: Incumbent, size: int) -> None:
        self._comparison = comparison
        self._incumbent = incumbent
        self._size = size
        self._known = {comparison.route}
        #: The margin as a ratio of scaled objectives; (1, 0) is infinity.
        self._margin = (1, 0)
        self.members: list[Member] = []
        self.newcomers: list[Member] = []
        #: The rival with the least f1/f2, and the operator that made it if it is a newcomer.
        self.best: Member | None = None
        self.improved_by: str | None = None

    @property
    def best_ratio(self) -> Level:
        best = self.best
        return math.inf if best is None else ratio_of(self._comparison, best.f1, best.f2)

    def add(self, solution: Solution, operator: str | None) -> None:
        """Score a solution and take it in, unless it is the route or already here."""
        if solution in self._known:
            return
        self._known.add(solution)
        f1, f2 = self._comparison.objectives(solution)
        above, below = self._margin
        # A rival never breaks even below its f1/f2, so most need no closer look.
        if (f1 < 0 or f1 * below < above * f2) and self._incumbent.offer(solution):
            above, below = self._incumbent.margin.as_integer_ratio()
            self._margin = (above * self._comparison.f1_scale, below * self._comparison.f2_scale)
        member = Member(solution, f1, f2)
        self.newcomers.append(member)
        best = self.best
        if f2 and (best is None or f1 * best.f2 < best.f1 * f2):
            self.best, self.improved_by = member, operator
        elif best is not None and f1 == best.f1 == 0 and f2 > best.f2:
            self.best = member  # The same ratio, but this tie dominates the other.

    def newcomers_by_ratio(self) -> list[Solution]:
        return [member.solution for member in by_ratio(self.newcomers)]

    def select(self) -> None:
        """Elitist survival: parents and children compete for the same places."""
        self.members = survivors(self.members + self.newcomers, self._size, self.best)
        self.newcomers = []
        self._known = {self._comparison.route, *(member.solution for member in self.members)}

    def front(self) -> list[Member]:
        """One member for each point of the first front, by rising f2."""
        first = {member.f2: member for member in self.members if member.rank == 0}
        return [first[f2] for f2 in sorted(first)]
