"""The ``exact`` method: Newton (Dinkelbach) steps down to the margin."""

from solver.core.control import Control
from solver.core.errors import StoppedError
from solver.core.events import SearchFinished
from solver.methods.incumbent import Incumbent
from solver.methods.problem import Comparison, Problem
from solver.methods.result import MethodResult
from solver.uncertainty.comparison import finite_level


def run(problem: Problem[Comparison], control: Control) -> MethodResult:
    """Search the worst case at the best rival's level, until nothing beats the route there."""
    best = Incumbent(problem)
    searches = 1  # The one that found or checked the route.
    beaten = True
    try:
        best.offer(problem.first_rival())
        while beaten and best.margin > 0:
            control.check()
            bound = best.margin
            beaten = best.offer(problem.winner(finite_level(problem.comparison, bound)))
            searches += 1
            control.emit(SearchFinished("exact", bound, beaten, best.margin))
    except StoppedError as cause:
        best.stop(cause)
    return best.result("exact", exact=problem.proved, searches=searches)
