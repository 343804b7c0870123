"""Quick proofs that a graph has no tour, each with a reason that a user can act on."""

import numpy as np

from solver.core.errors import InputError, NoRouteError, listing
from solver.core.graph import Graph
from solver.problems.tours.arcs import TourArcs


def no_tour(graph: Graph, reason: str = "no round trip visits every node once") -> NoRouteError:
    return NoRouteError(f"{graph.name} has no tour: {reason}.")


def refuse_zones(graph: Graph) -> None:
    if graph.ends_only:
        zones = listing(graph.nodes.names_of(sorted(graph.ends_only)), 3)
        raise InputError(
            f"`tour` does not apply to {graph.name}: a tour passes through every node, but no "
            f"route may pass through its zones ({zones}). Give a `source` and a `target` instead.",
            "tour",
        )


def refuse_infeasible(arcs: TourArcs) -> None:
    """Raise ``NoRouteError`` where a plain reason shows that there is no tour."""
    if reason := _reason(arcs):
        raise no_tour(arcs.graph, reason)


def _reason(arcs: TourArcs) -> str | None:
    size, names = arcs.size, arcs.graph.nodes
    if size < 2:
        return "a round trip takes at least two nodes"
    tails, heads = arcs.tails[arcs.pair_starts], arcs.heads[arcs.pair_starts]
    ways_out, ways_in = (np.bincount(ends, minlength=size) for ends in (tails, heads))
    for ways, verb in ((ways_out, "leaves"), (ways_in, "enters")):
        if not ways.all():
            hint = "" if arcs.symmetric else ". If edges run both ways, give `directed=False`"
            return f"no edge {verb} {names[int(ways.argmin())]!r}{hint}"
    # With so many edges there is always a tour (Ghouila-Houri, 1960).
    if 2 * min(ways_out.min(), ways_in.min()) >= size:
        return None
    lone = np.flatnonzero((ways_out == 1) & (ways_in == 1)).tolist()
    for node in lone:
        if arcs.between[arcs.heads.item(arcs.leaving(node).start), node]:
            return f"{names[node]!r} is a dead end, with only one neighbour"
    return _reason_in_shape(arcs, list(zip(tails.tolist(), heads.tolist(), strict=True)))


def _reason_in_shape(arcs: TourArcs, pairs: list[tuple[int, int]]) -> str | None:
    import networkx as nx

    names = arcs.graph.nodes
    one_way, two_way = nx.DiGraph(pairs), nx.Graph(pairs)
    others = set(range(1, arcs.size))
    if cut_off := others - nx.descendants(one_way, 0):
        return f"{names[min(cut_off)]!r} cannot be reached from {names[0]!r}"
    if cut_off := others - nx.ancestors(one_way, 0):
        return f"{names[0]!r} cannot be reached from {names[min(cut_off)]!r}"
    for node in nx.articulation_points(two_way):
        return f"only {names[node]!r} joins its parts, so a round trip would pass it twice"
    if nx.is_bipartite(two_way):
        few, many = sorted(map(len, nx.bipartite.sets(two_way)))
        if few < many:
            return f"every edge runs between a group of {many} nodes and one of only {few}"
    return None
