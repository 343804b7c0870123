"""Every simple route between two nodes."""

from collections import defaultdict
from collections.abc import Iterator

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.memo import Memo
from solver.core.route import Solution
from solver.problems.paths.adjacency import flat_arcs


def simple_routes(graph: Graph, source: int, target: int, control: Control) -> Iterator[Solution]:
    """Depth first, with Johnson's blocking, so that dead ends cost only linear time a route.

    A node from which the target could not be reached stays blocked until one of the nodes that
    stood in its way is free again.
    """
    flat = flat_arcs(graph)
    arcs = Memo[int, list[tuple[int, int]]](lambda node: list(flat[node]))
    blocked = {source} | graph.ends_only
    waiting_on: defaultdict[int, set[int]] = defaultdict(set)
    edges: list[int] = []
    found = 0
    stack = [(source, iter(arcs[source]), found)]
    while stack:
        node, untried, found_before = stack[-1]
        for neighbour, edge in untried:
            if neighbour == target:
                found += 1
                yield (*edges, edge)
            elif neighbour not in blocked:
                blocked.add(neighbour)
                edges.append(edge)
                stack.append((neighbour, iter(arcs[neighbour]), found))
                break
        else:
            control.check()
            stack.pop()
            del edges[-1:]
            if found > found_before:
                _unblock(node, blocked, waiting_on)
            else:
                for neighbour, _ in arcs[node]:
                    waiting_on[neighbour].add(node)


def _unblock(node: int, blocked: set[int], waiting_on: dict[int, set[int]]) -> None:
    freed = [node]
    while freed:
        node = freed.pop()
        if node in blocked:
            blocked.remove(node)
            freed += waiting_on.pop(node, ())
