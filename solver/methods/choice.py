"""The methods by name."""

from collections.abc import Iterable, Sequence
from typing import Any

from solver.core.control import Control
from solver.core.errors import InputError, listing
from solver.methods import exhaustive, newton, parametric
from solver.methods.params import Nsga2Params
from solver.methods.problem import Problem
from solver.methods.result import MethodResult

_EXACT = {"exact": newton.run, "parametric": parametric.run, "exhaustive": exhaustive.run}
#: In the order in which they run, so that the exact answer comes first.
METHODS = (*_EXACT, "nsga2")


def run_method(
    name: str, problem: Problem[Any], control: Control, params: Nsga2Params
) -> MethodResult:
    if name in _EXACT:
        return _EXACT[name](problem, control)
    from solver.methods.nsga2 import engine

    return engine.run(problem, control, params)


def check_methods(method: str | Sequence[str]) -> tuple[str, ...]:
    """The methods asked for, in the order in which they run."""
    names = (
        list(method) if isinstance(method, Iterable) and not isinstance(method, str) else [method]
    )
    for name in names or [""]:
        if name not in METHODS:
            raise InputError(f"There is no method {name!r}. Use {listing(METHODS)}.", "method")
    return tuple(name for name in METHODS if name in names)
