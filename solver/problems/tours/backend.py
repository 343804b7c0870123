"""Which search a request gets, given the packages that are installed."""

import sys
from contextlib import suppress
from dataclasses import dataclass

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.route import Solution
from solver.problems.request import Request
from solver.problems.tours.arcs import TourArcs
from solver.problems.tours.enumeration import all_tours
from solver.problems.tours.proof.search import CpSatSearch, ListSearch, TourSearch

_NEED_OR_TOOLS = ("exact", "parametric")
_INSTALL = 'In a clone of the project, run: pip install ".[tours]"' + (
    " with Python 3.14 or older" if sys.version_info >= (3, 15) else ""
)


@dataclass(frozen=True)
class Backend:
    #: None where nothing will be proved.
    search: TourSearch | None
    #: All the tours, where they have been listed.
    tours: list[Solution] | None
    unavailable: tuple[str, ...]
    warnings: tuple[str, ...]


def backend_for(request: Request, arcs: TourArcs, control: Control) -> Backend:
    """OR-Tools is only looked for where a method needs it, or a worst case of a large graph."""
    wanted = tuple(name for name in request.methods if name in _NEED_OR_TOOLS)
    if arcs.size < 3:
        few = all_tours(arcs, control)
        return Backend(ListSearch(few), few, (), ())
    tours = all_tours(arcs, control) if "exhaustive" in request.methods else None
    if wanted and _has_or_tools():
        return Backend(CpSatSearch(arcs, control), tours, (), ())
    named = " and ".join(f"`method={name!r}`" for name in wanted)
    lack = f"For tours, {named} cannot run without OR-Tools."
    if wanted and wanted == request.methods:
        raise InputError(
            f"{lack} Use `method='nsga2'` for an estimate, or install it. {_INSTALL}", "method"
        )
    search: TourSearch | None = None
    if tours is not None:
        search = ListSearch(tours)
    elif "at" in request.follow_ups or not request.methods:
        search = _worst_case_search(arcs, control)
    estimates = tours is None and request.nsga2.variant != "guided"
    advice = " Until you have it, `variant='guided'` comes closer." if estimates else ""
    return Backend(search, tours, wanted, (f"{lack}{advice} {_INSTALL}",) if wanted else ())


def _worst_case_search(arcs: TourArcs, control: Control) -> TourSearch:
    if _has_or_tools():
        return CpSatSearch(arcs, control)
    with suppress(InputError):
        return ListSearch(all_tours(arcs, control))
    raise InputError(
        f"The worst case of a tour in {arcs.graph.name} takes an exact search, which needs "
        f"OR-Tools. Leave out `at`, or install it. {_INSTALL}",
        "at",
    )


def _has_or_tools() -> bool:
    try:
        from ortools.linear_solver import pywraplp  # noqa: F401
    except ImportError:
        return False
    return True
