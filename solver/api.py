"""The one entry point, and the checks on what it is asked."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Any

from solver.analysis import METHODS, analyse
from solver.control import Control
from solver.errors import InputError, listing
from solver.events import Event
from solver.graph import Graph
from solver.methods.nsga2.params import Nsga2Params
from solver.numbers import LevelLike, parse_level
from solver.paths.endpoints import find_pair
from solver.request import Request
from solver.result import Result, Route
from solver.tours.symmetry import folded

if TYPE_CHECKING:
    import networkx as nx

_DEFAULT_PARAMS = Nsga2Params()


def stability_radius(
    graph: Graph | nx.Graph[Any],
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    weight: str | Sequence[str] | None = None,
    errors: str = "absolute",
    route: Route | Sequence[Hashable] | None = None,
    tour: bool = False,
    slack: LevelLike | None = None,
    at: LevelLike | None = None,
    tolerances: bool = False,
    method: str | Sequence[str] = "exact",
    nsga2: Nsga2Params | None = None,
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
    on_event: Callable[[Event], object] | None = None,
) -> Result:
    """Find the shortest route, and how wrong the costs may be before another route wins.

    Parameters
    ----------
    graph
        From ``load``, or any NetworkX graph. Costs must not be negative.
    source, target
        Node names. A given route, a sample or a matrix supplies those left out.
    weight
        For a NetworkX graph, the edge attribute that holds the cost (``"weight"``), or several.
    errors
        ``"absolute"``, ``"relative"``, or the column that holds each edge's uncertainty.
    route
        Your own route to analyse: its nodes, or a ``Route`` from an earlier result.
    tour
        Ask about the optimal tour through all nodes. A TSPLIB file implies it.
    slack
        Let the route cost this share more than the best, as in ``"5%"``.
    at
        Also find ``Result.worst_case`` at this level.
    tolerances
        Also find ``Result.tolerances``.
    method
        ``"exact"``, ``"parametric"``, ``"exhaustive"`` or ``"nsga2"``, or several of them.
    time_limit, stop
        End after so many seconds, or once ``stop()`` is true, with the bounds found so far.
    on_event
        Called with each ``Event`` of the run.

    Raises
    ------
    InputError
        The graph or an argument cannot be used.
    NoRouteError
        The target cannot be reached, or there is no tour.
    NotOptimalError
        The given route is not optimal.
    StoppedError
        The run ended before it had found a route.

    Examples
    --------
    >>> import networkx as nx
    >>> roads = nx.DiGraph()
    >>> roads.add_weighted_edges_from([("a", "b", 2), ("b", "c", 2), ("a", "c", 5)])
    >>> result = stability_radius(roads, "a", "c")
    >>> result.route.nodes, result.rival.nodes, result.margin
    (('a', 'b', 'c'), ('a', 'c'), Fraction(1, 3))
    """
    control = Control(on_event, stop, time_limit)
    graph = as_graph(graph, weight)
    has_end = source is not None or target is not None
    kind = problem_kind(graph, tour=tour, has_end=has_end)
    request = Request(
        folded(graph) if kind == "tour" else graph,
        kind,
        pair=None if kind == "tour" else find_pair(graph, source, target, route),
        errors=errors,
        route=route,
        slack=parse_level(0 if slack is None else slack, "slack"),
        at=None if at is None else parse_level(at, "at"),
        tolerances=tolerances,
        methods=check_methods(method),
        nsga2=nsga2 or _DEFAULT_PARAMS,
    )
    _refuse_mismatches(request)
    return analyse(request, control)


def as_graph(graph: Graph | nx.Graph[Any], weight: str | Sequence[str] | None) -> Graph:
    if not isinstance(graph, Graph):
        from solver.formats.networkx_graph import from_networkx

        return from_networkx(graph, "weight" if weight is None else weight)
    names = [column.name for column in graph.costs]
    if weight is not None and ([weight] if isinstance(weight, str) else list(weight)) != names:
        raise InputError(
            f"{graph.name} was loaded with the cost {listing(names)}. "
            f"To use {weight!r}, pass it to load() as cost.",
            "weight",
        )
    return graph


def problem_kind(graph: Graph, *, tour: bool, has_end: bool) -> str:
    """A TSPLIB file means a tour, unless a source or a target asks for a path in it."""
    if tour and has_end:
        raise InputError(
            "A tour visits every node, so it has no --source or --target. Leave them out.", "tour"
        )
    if not tour and (has_end or graph.reading.format != "tsplib"):
        return "path" if len(graph.costs) == 1 else "criteria"
    if len(graph.costs) > 1:
        raise InputError("A tour has one criterion. Give --cost once, or leave out --tour.", "cost")
    return "tour"


def check_methods(method: str | Sequence[str]) -> tuple[str, ...]:
    """The methods asked for, in the order in which they run."""
    names = [method] if isinstance(method, str) else list(method)
    for name in names or [""]:
        if name not in METHODS:
            raise InputError(f"There is no method {name!r}. Use {listing(METHODS)}.", "method")
    return tuple(name for name in METHODS if name in names)


def _refuse_mismatches(request: Request) -> None:
    """Refuse the combinations of questions that have no meaning, each with its reason."""
    if request.tolerances and request.slack:
        raise InputError(
            "--tolerances does not combine with --slack: a tolerance is how far one cost may move "
            "while the route stays shortest. Ask for them in two runs.",
            "tolerances",
        )
    if request.kind == "tour" and request.tolerances:
        raise InputError(
            "--tolerances does not apply to tours: it would take a proof of optimality for every "
            "edge. The rival shows the edges that decide.",
            "tolerances",
        )
    if request.kind != "criteria":
        return
    needs_one_cost = {
        "slack": request.slack,
        "at": request.at is not None,
        "tolerances": request.tolerances,
        "method": "parametric" in request.methods,
    }
    for option, asked in needs_one_cost.items():
        if asked:
            flag = "-m parametric" if option == "method" else f"--{option}"
            raise InputError(
                f"{flag} does not apply to several criteria: it compares the route with the best "
                "cost, and here no one cost is best. Leave it out, or give --cost once.",
                option,
            )
