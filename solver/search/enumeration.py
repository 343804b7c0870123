"""Every route of a trip that passes no vertex twice."""

from collections import defaultdict
from collections.abc import Iterator

from solver.core.control import Control
from solver.core.memo import Memo
from solver.core.route import Solution
from solver.search.arcs import Trip


def simple_routes(trip: Trip, control: Control) -> Iterator[Solution]:
    """Depth first, with Johnson's blocking, so that dead ends cost only linear time a route.

    A vertex from which the target could not be reached stays blocked until one of the vertices that
    stood in its way is free again.
    """
    table, source, target = trip
    arcs = Memo[int, list[tuple[int, int]]](lambda vertex: list(table.at(vertex)))
    blocked = {source, *trip.beyond_target()}
    waiting_on: defaultdict[int, set[int]] = defaultdict(set)
    edges: list[int] = []
    found = 0
    stack = [(source, iter(arcs[source]), found)]
    while stack:
        vertex, untried, found_before = stack[-1]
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
                _unblock(vertex, blocked, waiting_on)
            else:
                for neighbour, _ in arcs[vertex]:
                    waiting_on[neighbour].add(vertex)


def _unblock(vertex: int, blocked: set[int], waiting_on: dict[int, set[int]]) -> None:
    freed = [vertex]
    while freed:
        vertex = freed.pop()
        if vertex in blocked:
            blocked.remove(vertex)
            freed += waiting_on.pop(vertex, ())
