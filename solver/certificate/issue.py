"""Writing a certificate. The format is described in docs/questions.md."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from solver.certificate.fingerprint import fingerprint
from solver.certificate.verify import VERSION, VERSION_WITH_RULES
from solver.certificate.walks import END, START, LegalWalks
from solver.core.arrays import np
from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.route import Route
from solver.formats.in_memory import as_graph
from solver.problems.kinds import KINDS, Kind
from solver.problems.paths.endpoints import find_pair
from solver.result import Result, model_of
from solver.search.arcs import Arcs, Trip, plain_arcs
from solver.search.trees import NONE, path_to, search_from
from solver.uncertainty.comparison import CostComparison, Weights, finite_level

if TYPE_CHECKING:
    import networkx as nx


def certify(graph: Graph | nx.Graph[Any], result: Result) -> dict[str, Any]:
    """Write a proof of a margin, which ``verify`` can check without a search.

    Parameters
    ----------
    graph
        The graph that was asked about.
    result
        An exact answer for a path with one cost, and no ``groups``.

    Returns
    -------
    dict
        The certificate, ready for ``json.dump``. Under rules of the road it may prove only a level
        below the margin. It then has that as its ``"margin"``, and ``"complete"`` is false.

    Raises
    ------
    InputError
        The result is an estimate, or of a kind that node potentials cannot prove.

    Examples
    --------
    >>> import networkx as nx, solver
    >>> roads = nx.Graph([(1, 2, {"weight": 2}), (2, 3, {"weight": 2}), (1, 3, {"weight": 5})])
    >>> certificate = solver.certify(roads, solver.stability_radius(roads, 1, 3))
    >>> solver.verify(roads, certificate)
    Fraction(1, 3)
    """
    question = result.question
    check_certifiable(
        KINDS[question.kind],
        [method.name for method in result.methods if method.exact],
        question.groups,
    )
    graph = as_graph(graph, question.costs)
    if result.searched and set(result.route.nodes) - set(graph.nodes):
        raise InputError(
            "`certificate` proves a route between nodes, and this one starts, ends or stops "
            "part-way along an edge. Give nodes as its places.",
            "certificate",
        )
    costs = model_of(result).costs(graph)
    comparison = CostComparison(costs, result.route.edges, question.slack)
    top = finite_level(comparison, math.inf if result.margin is None else result.margin)
    pair = find_pair(graph, question.source, question.target)
    if graph.rules is None:
        level, potentials = top, {"nodes": _of_nodes(graph, pair, comparison.weights(top))}
    else:
        level, states = _of_states(LegalWalks(graph, graph.rules, *pair), comparison, top)
        potentials = {"states": states}
    weights, complete = comparison.weights(level), level == top
    return {
        "version": VERSION if graph.rules is None else VERSION_WITH_RULES,
        "reading": {"rules": "full", **graph.reading.options},
        "fingerprint": fingerprint(graph, costs.uncertainty),
        "source": str(question.source),
        "target": str(question.target),
        "cost_column": question.costs[0],
        "errors": question.errors,
        "slack": str(question.slack),
        "route": _route_json(result.route),
        "radius": str(result.radius if complete else min(level, result.cap)),
        "cap": str(result.cap),
        "margin": str(result.margin if complete else level),
        "complete": complete,
        "rival": _route_json(result.rival) if result.rival and complete else None,
        "level": str(level),
        # Distances cut off at the target's are still potentials, and most then need no entry.
        "potentials": {
            "denominator": str(weights.per_cost * costs.cost.scale / (1 + question.slack)),
            "others": str(weights.limit),
            **potentials,
        },
    }


def _of_nodes(graph: Graph, pair: tuple[int, int], weights: Weights) -> dict[str, str]:
    trip = plain_arcs(graph).trip(pair)
    by_arc = weights.of_many(trip.arcs.edges, trip.own_arcs(weights.route))
    tree = search_from(trip.arcs, by_arc, {trip.source: 0}, weights.limit, Control())
    distances = tree.distance[trip.arcs.ends_at(np.arange(graph.node_count))].tolist()
    distances[trip.source] = 0
    return _listed(graph.nodes, distances)


def _of_states(
    walks: LegalWalks, comparison: CostComparison, level: Fraction
) -> tuple[Fraction, dict[str, str]]:
    """The highest level, up to this one, that potentials can prove, by Newton steps; and those."""
    number, states, steps = {START: 0, END: 1}, [START, END], []
    for state in states:
        for edge, following in walks.steps(state):
            if number.setdefault(following, len(states)) == len(states):
                states.append(following)
            steps.append((number[state], number[following], edge))
    trip = Trip(Arcs(len(states), *np.array(steps).T), number[START], number[END])
    own = trip.own_arcs(comparison.route)
    while True:
        weights = comparison.weights(level)
        by_arc = weights.of_many(trip.arcs.edges, own)
        tree = search_from(trip.arcs, by_arc, {trip.source: 0}, weights.limit, Control())
        if not (arcs := path_to(tree, trip.target)):
            return level, _listed(states, tree.distance.tolist())
        rival = tuple(trip.arcs.edges[arcs].tolist())
        level = Fraction(comparison.break_even_apart(rival, np.isin(arcs, own).tolist()))


def _listed(names: Iterable[object], distances: list[int]) -> dict[str, str]:
    pairs = zip(names, distances, strict=True)
    return {str(name): str(distance) for name, distance in pairs if distance != NONE}


def check_certifiable(kind: Kind, methods: Sequence[str], groups: str | None = None) -> None:
    kind.check(["certificate"])
    if groups is not None:
        raise InputError(
            "`certificate` does not combine with `groups`: node potentials prove one worst case, "
            "and shared errors have many. Leave it out.",
            "certificate",
        )
    if not {"exact", "exhaustive"}.intersection(methods):
        raise InputError(
            "`certificate` needs the exact margin. Let `method='exact'` run to its end.",
            "certificate",
        )


def _route_json(route: Route) -> dict[str, Any]:
    nodes = list(map(str, route.nodes))
    return {"nodes": nodes, "edges": list(route.edges), "cost": str(route.cost)}
