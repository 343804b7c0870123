"""Which search a request gets, given the packages that are installed."""

from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module

from solver.control import Control
from solver.errors import InputError
from solver.problem import Solution
from solver.request import Request
from solver.tours.arcs import Arcs
from solver.tours.enumeration import all_tours
from solver.tours.search import CpSatSearch, ListSearch, Search

_NEED_OR_TOOLS = ("exact", "parametric")
_INSTALL = 'In a clone of the project, run: pip install ".[tours]"'


@dataclass(frozen=True)
class Means:
    #: None where nothing will be proved.
    search: Search | None
    #: All the tours, where they have been listed.
    tours: list[Solution] | None
    unavailable: tuple[str, ...]
    warnings: tuple[str, ...]


def means_for(request: Request, arcs: Arcs, control: Control) -> Means:
    """OR-Tools is only looked for where a method needs it, or a worst case of a large graph."""
    wanted = tuple(name for name in request.methods if name in _NEED_OR_TOOLS)
    if arcs.size < 3:
        few = all_tours(arcs, control)
        return Means(ListSearch(few), few, (), ())
    tours = all_tours(arcs, control) if "exhaustive" in request.methods else None
    if wanted and _has_or_tools():
        return Means(CpSatSearch(arcs, control), tours, (), ())
    lack = f"For tours, -m {' and -m '.join(wanted)} cannot run without OR-Tools."
    if wanted and wanted == request.methods:
        raise InputError(
            f"{lack} Use -m nsga2 for an estimate, or install it. {_INSTALL}", "method"
        )
    search: Search | None = None
    if tours is not None:
        search = ListSearch(tours)
    elif request.at is not None or not request.methods:
        search = _worst_case_search(arcs, control)
    estimates = tours is None and request.nsga2.variant != "guided"
    advice = " Until you have it, --variant guided gives a closer estimate." if estimates else ""
    return Means(search, tours, wanted, (f"{lack}{advice} {_INSTALL}",) if wanted else ())


def _worst_case_search(arcs: Arcs, control: Control) -> Search:
    if _has_or_tools():
        return CpSatSearch(arcs, control)
    with suppress(InputError):
        return ListSearch(all_tours(arcs, control))
    raise InputError(
        f"The worst case of a tour in {arcs.graph.name} takes an exact search, which needs "
        f"OR-Tools. Leave out --at, or install it. {_INSTALL}",
        "at",
    )


def _has_or_tools() -> bool:
    try:
        import_module("ortools.linear_solver.pywraplp")
    except ImportError:
        return False
    return True
