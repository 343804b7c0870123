"""The proof: OR-Tools CP-SAT on the links that the bound has left."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python import cp_model

from solver.core.control import Control
from solver.core.interruptible import run_interruptible
from solver.problems.tours.arcs import Order
from solver.problems.tours.proof.cuts import Cut
from solver.problems.tours.proof.links import TourLinks

#: CP-SAT gives its bound as a float, which holds every whole number below this.
_WIDEST_SUM = 2**53
_DIGIT = 2**20
_LINKS_PER_CHECK = 1_000

T = TypeVar("T")


class ModelOutcome(NamedTuple):
    #: The lightest tour found below the limit, and whether no other is lighter.
    order: Order | None
    proved: bool
    #: No tour below the limit weighs less.
    least: int


class TourModel:
    """The lightest tour over ``links`` that weighs less than ``limit``.

    The limit holds exactly at any width. Of very wide weights only the leading digits are
    minimized, so a tour found is then not proved lightest until none is found below it.
    """

    def __init__(self, links: TourLinks, limit: int, control: Control) -> None:
        self._links = links
        self._control = control
        self._model = model = cp_model.CpModel()
        self._used = [model.new_bool_var("") for _ in self._checking(range(len(links)))]
        arcs = [(*pair, used) for pair, used in zip(links.pairs(), self._used, strict=True)]
        self._arcs = self._both_ways(arcs) if links.symmetric else arcs
        model.add_circuit(self._arcs)
        weights = links.weights.tolist()
        self._is_coarse = sum(weights) >= _WIDEST_SUM
        model.minimize(self._held_to(weights, min(limit - 1, sum(weights))))

    def require(self, needed: NDArray[np.intp]) -> None:
        self._model.add(self._count(needed) == len(needed))

    def add_cuts(self, cuts: list[Cut]) -> None:
        for cut in cuts:
            self._control.check()
            self._model.add(self._count(self._links.within(cut)) <= cut.most)

    def start_from(self, order: Order) -> None:
        hints = zip(self._used, self._links.along(order).tolist(), strict=True)
        for used, hint in self._checking(hints):
            self._model.add_hint(used, hint)

    def solve(self) -> ModelOutcome:
        solver, control = _solver(), self._control
        status = run_interruptible(lambda: solver.solve(self._model), solver.stop_search, control)
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model of a tour: {self._model.validate()}")
        order = self._order(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
        if self._is_coarse:
            return ModelOutcome(order, status == cp_model.INFEASIBLE, 0)
        proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        return ModelOutcome(order, proved, int(max(solver.best_objective_bound, 0)))

    def _held_to(self, weights: list[int], most: int) -> cp_model.LinearExpr:
        """Hold the tour's weight to ``most``, by long addition, and give its leading digits."""
        carry: cp_model.IntVar | int = 0
        while sum(weights) >= _WIDEST_SUM:
            last_digits = self._sum([weight % _DIGIT for weight in weights]) + carry
            carry = self._model.new_int_var(0, self._links.size, "")
            self._model.add(last_digits <= most % _DIGIT + carry * _DIGIT)
            weights, most = [weight // _DIGIT for weight in weights], most // _DIGIT
        leading = self._sum(weights) + carry
        self._model.add(leading <= most)
        return leading

    def _both_ways(
        self, links: list[tuple[int, int, cp_model.IntVar]]
    ) -> list[tuple[int, int, cp_model.IntVar]]:
        """The circuit needs directions, but the proof goes faster on the undirected links."""
        model, arcs = self._model, []
        meeting: list[list[cp_model.IntVar]] = [[] for _ in range(self._links.size)]
        for tail, head, used in self._checking(links):
            there, back = model.new_bool_var(""), model.new_bool_var("")
            model.add_exactly_one(there, back, ~used)
            arcs += [(tail, head, there), (head, tail, back)]
            meeting[tail].append(used)
            meeting[head].append(used)
        for at_node in meeting:
            model.add(cp_model.LinearExpr.sum(at_node) == 2)
        return arcs

    def _checking(self, items: Iterable[T]) -> Iterator[T]:
        """A model of many links takes seconds to build."""
        for count, item in enumerate(items, 1):
            if count % _LINKS_PER_CHECK == 0:
                self._control.check()
            yield item

    def _sum(self, weights: list[int]) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum(self._used, weights)

    def _count(self, links: NDArray[np.intp]) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.sum([self._used[link] for link in links.tolist()])

    def _order(self, solver: cp_model.CpSolver) -> Order:
        following = {tail: head for tail, head, taken in self._arcs if solver.value(taken)}
        order = [0]
        while following[order[-1]]:
            order.append(following[order[-1]])
        return order


def _solver() -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    # One worker gives the same tour every time.
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    # The presolve of OR-Tools 9.15 loses tours where weights sum past 2**31, yet claims a proof.
    solver.parameters.cp_model_presolve = False
    # The gap is measured in floats, which cannot tell wide weights apart.
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    return solver
