"""A lower bound on every tour, which rules most links out before CP-SAT starts.

A linear program in floats suggests a price for each node and each cut. The bound is then worked
out from those prices in integers. It holds for any prices, so a float can only make it weaker.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp

from solver.core.control import Control
from solver.core.interruptible import run_interruptible
from solver.problems.tours.arcs import Order
from solver.problems.tours.proof.cuts import NOISE, Cut, broken_cuts
from solver.problems.tours.proof.links import TourLinks

#: The known tour weighs about 2**_BITS here, which leaves room in int64 for sums of prices.
_BITS = 40
_DEAREST_PRICE = 2.0 ** (_BITS + 2)
_FIRST_LINKS_PER_NODE = 5
_MOST_ROUNDS = 200


@dataclass(frozen=True)
class Bound:
    """No tour weighs less than ``least``, and it pays ``surcharges`` on top, in units of ``unit``.

    It pays a positive surcharge for using that link, and a negative one for leaving it out.
    """

    least: int
    surcharges: NDArray[np.int64]
    unit: Fraction
    #: The cuts that the bound rests on, and the fractional tour that reaches it.
    cuts: list[Cut]
    usage: dict[tuple[int, int], float]

    @property
    def weight(self) -> int:
        return math.ceil(self.least * self.unit)

    def room_below(self, limit: int) -> int:
        """The most that a tour lighter than ``limit`` can pay in surcharges."""
        return (limit - 1) // self.unit - self.least


def lower_bound(
    links: TourLinks, known: Order, limit: int, cuts: list[Cut], control: Control
) -> Bound:
    """A bound for the tours lighter than ``limit``. It starts from ``known`` and ``cuts``."""
    unit = Fraction(2) ** (limit.bit_length() - _BITS)
    weights = np.minimum(links.weights, limit) * unit.denominator // unit.numerator
    links = replace(links, weights=weights.astype(np.int64))
    best = Bound(0, links.weights, unit, [], {})
    program = _Program(links, control)
    program.add_links(np.flatnonzero(links.along(known) | _lightest_at_each_node(links)))
    program.add_cuts(cuts)
    for _ in range(_MOST_ROUNDS):
        if not program.solve():
            break
        usage = program.usage()
        fresh = [cut for cut in broken_cuts(links.size, usage, control) if cut not in program.cuts]
        least, surcharges, binding = program.priced()
        if least >= best.least - links.size:
            best = Bound(least, surcharges, unit, binding, usage)
        wanted = program.underpriced(surcharges)
        if best.weight >= limit or not (fresh or len(wanted)):
            break
        program.add_links(wanted)
        program.add_cuts(fresh)
    return best


class _Program:
    """The linear program, over those links and cuts that have turned out to matter."""

    def __init__(self, links: TourLinks, control: Control) -> None:
        self._links = links
        self._control = control
        # The solver's tolerances suit numbers of everyday size.
        self._scale = 2.0**_BITS / (1000 * links.size)
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.SetSolverSpecificParametersAsString(
            "use_preprocessing: false use_dual_simplex: true use_scaling: false"
        )
        # Without symmetry a node has one row for leaving it and another for entering it.
        self._degree, self._entering = (2, 0) if links.symmetric else (1, links.size)
        self._nodes = [
            self._solver.Constraint(self._degree, self._degree)
            for _ in range(links.size + self._entering)
        ]
        self._chosen = np.zeros(0, dtype=np.intp)
        self._variables: list[pywraplp.Variable] = []
        self.cuts: dict[Cut, pywraplp.Constraint] = {}

    def add_links(self, indices: NDArray[np.intp]) -> None:
        links = self._links.take(indices)
        variables = [self._solver.NumVar(0, 1, "") for _ in indices]
        objective = self._solver.Objective()
        for variable, (tail, head), weight in zip(
            variables, links.pairs(), links.weights.tolist(), strict=True
        ):
            objective.SetCoefficient(variable, weight / self._scale)
            self._nodes[tail].SetCoefficient(variable, 1)
            self._nodes[self._entering + head].SetCoefficient(variable, 1)
        for cut in self.cuts if variables else ():
            self._fill(cut, links, variables)
        self._chosen = np.concatenate([self._chosen, indices])
        self._variables += variables

    def add_cuts(self, cuts: list[Cut]) -> None:
        links = self._links.take(self._chosen)
        for cut in cuts:
            self.cuts[cut] = self._solver.Constraint(-math.inf, cut.most)
            self._fill(cut, links, self._variables)

    def solve(self) -> bool:
        if self._control.should_stop():
            return False
        status = run_interruptible(self._solver.Solve, self._solver.InterruptSolve, self._control)
        return bool(status == pywraplp.Solver.OPTIMAL)

    def usage(self) -> dict[tuple[int, int], float]:
        usage: dict[tuple[int, int], float] = defaultdict(float)
        pairs = self._links.take(self._chosen).pairs()
        for (tail, head), variable in zip(pairs, self._variables, strict=True):
            if (used := variable.solution_value()) > NOISE:
                usage[min(tail, head), max(tail, head)] += used
        return usage

    def priced(self) -> tuple[int, NDArray[np.int64], list[Cut]]:
        """The exact bound and surcharges at the solver's prices, and the cuts that have a price."""
        links = self._links
        prices = np.array([self._price(row) for row in self._nodes], dtype=np.int64)
        least = self._degree * sum(prices.tolist())
        surcharges = links.weights - prices[links.tails] - prices[self._entering + links.heads]
        binding = []
        for cut, row in self.cuts.items():
            if (price := self._price(row)) < 0:
                binding.append(cut)
                least += price * cut.most
                surcharges[links.within(cut)] -= price
        return least + sum(surcharges[surcharges < 0].tolist()), surcharges, binding

    def underpriced(self, surcharges: NDArray[np.int64]) -> NDArray[np.intp]:
        """The links outside the program that would lower its optimum the most."""
        wanted = np.setdiff1d(np.flatnonzero(surcharges < -NOISE * self._scale), self._chosen)
        return wanted[np.argsort(surcharges[wanted], kind="stable")[: self._links.size]]

    def _price(self, row: pywraplp.Constraint) -> int:
        price: float = row.dual_value() * self._scale
        return round(price) if abs(price) < _DEAREST_PRICE else 0

    def _fill(self, cut: Cut, links: TourLinks, variables: list[pywraplp.Variable]) -> None:
        row = self.cuts[cut]
        for index in links.within(cut).tolist():
            row.SetCoefficient(variables[index], 1)


def _lightest_at_each_node(links: TourLinks) -> NDArray[np.bool_]:
    lightest = np.zeros(len(links), dtype=bool)
    for ends in (links.tails, links.heads):
        order = np.lexsort((links.weights, ends))
        rank = np.arange(len(links)) - ends[order].searchsorted(ends[order])
        lightest[order[rank < _FIRST_LINKS_PER_NODE]] = True
    return lightest
