"""The proof: OR-Tools CP-SAT on the links that the bound has left."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python import cp_model

from solver.control import Control
from solver.tours.arcs import Order
from solver.tours.cuts import Cut
from solver.tours.links import Links

_POLL_SECONDS = 0.02


class Verdict(NamedTuple):
    #: The lightest tour found below the limit, and whether no other is lighter.
    order: Order | None
    proved: bool
    #: No tour below the limit weighs less.
    least: int


class TourModel:
    """The lightest tour over ``links`` that weighs less than ``limit``."""

    def __init__(self, links: Links, limit: int) -> None:
        self._links = links
        self._model = model = cp_model.CpModel()
        self._used = [model.new_bool_var("") for _ in range(len(links))]
        arcs = [(*pair, used) for pair, used in zip(links.pairs(), self._used, strict=True)]
        self._arcs = self._both_ways(arcs) if links.symmetric else arcs
        model.add_circuit(self._arcs)
        weight = self._sum(links.weights)
        model.add(weight < min(limit, sum(links.weights.tolist()) + 1))
        model.minimize(weight)

    def require(self, needed: NDArray[np.bool_]) -> None:
        self._model.add(self._sum(needed) == int(needed.sum()))

    def add_cuts(self, cuts: list[Cut]) -> None:
        for cut in cuts:
            self._model.add(self._sum(self._links.terms(cut)) <= cut.most)

    def start_from(self, order: Order) -> None:
        for used, hint in zip(self._used, self._links.along(order).tolist(), strict=True):
            self._model.add_hint(used, hint)

    def solve(self, control: Control) -> Verdict:
        solver = _solver()
        status = _solve_until_stopped(solver, self._model, control)
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model of a tour: {self._model.validate()}")
        order = self._order(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
        # The bound comes as a float, which may have been rounded up.
        least = math.ceil(math.nextafter(max(solver.best_objective_bound, 0), 0))
        return Verdict(order, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), least)

    def _both_ways(
        self, links: list[tuple[int, int, cp_model.IntVar]]
    ) -> list[tuple[int, int, cp_model.IntVar]]:
        """The circuit needs directions, but the proof goes faster on the undirected links."""
        model, arcs = self._model, []
        meeting: list[list[cp_model.IntVar]] = [[] for _ in range(self._links.size)]
        for tail, head, used in links:
            there, back = model.new_bool_var(""), model.new_bool_var("")
            model.add_exactly_one(there, back, ~used)
            arcs += [(tail, head, there), (head, tail, back)]
            meeting[tail].append(used)
            meeting[head].append(used)
        for at_node in meeting:
            model.add(cp_model.LinearExpr.sum(at_node) == 2)
        return arcs

    def _sum(self, factors: NDArray[np.generic]) -> cp_model.LinearExpr:
        present = np.flatnonzero(factors).tolist()
        return cp_model.LinearExpr.weighted_sum(
            [self._used[link] for link in present], [int(factors[link]) for link in present]
        )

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
    # The gap is measured in floats, which cannot tell wide weights apart.
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.catch_sigint_signal = False
    return solver


def _solve_until_stopped(
    solver: cp_model.CpSolver, model: cp_model.CpModel, control: Control
) -> cp_model.CpSolverStatus:
    """The solve gets a thread, so that this one can watch for the word to stop, and for Ctrl+C."""
    with ThreadPoolExecutor(1, "cp-sat") as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while not wait([solving], _POLL_SECONDS).done and not control.should_stop():
                pass
        finally:
            # A solve that has not quite begun misses the first word.
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
        return solving.result()
