"""Writing a certificate. The format is described in docs/questions.md."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from solver.certificate.fingerprint import fingerprint
from solver.certificate.verify import VERSION
from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.route import Route
from solver.formats.in_memory import as_graph
from solver.problems.kinds import KINDS, Kind
from solver.problems.paths.adjacency import adjacency
from solver.problems.paths.dijkstra import grow_tree
from solver.problems.paths.endpoints import find_pair
from solver.result import Result, model_of
from solver.uncertainty.comparison import CostComparison, finite_level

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
        The certificate, ready for ``json.dump``.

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
    costs = model_of(result).costs(graph)
    comparison = CostComparison(costs, result.route.edges, question.slack)
    level = finite_level(comparison, math.inf if result.margin is None else result.margin)
    weights = comparison.weights(level)
    source, target = find_pair(graph, question.source, question.target)
    distance = grow_tree(
        adjacency(graph), weights.of, source, Control(), ends_only=graph.ends_only, goal=target
    ).distance
    # Distances cut off at the target's are still potentials, and most nodes then need no entry.
    rest = distance[target]
    return {
        "version": VERSION,
        "reading": dict(graph.reading.options),
        "fingerprint": fingerprint(graph, costs.uncertainty),
        "source": str(question.source),
        "target": str(question.target),
        "cost_column": question.costs[0],
        "errors": question.errors,
        "slack": str(question.slack),
        "route": _route_json(result.route),
        "radius": str(result.radius),
        "cap": str(result.cap),
        "margin": str(result.margin),
        "rival": result.rival and _route_json(result.rival),
        "level": str(level),
        "potentials": {
            "denominator": str(weights.per_cost * costs.cost.scale / (1 + question.slack)),
            "others": str(rest),
            "nodes": {str(graph.nodes[n]): str(d) for n, d in distance.items() if d < rest},
        },
    }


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
