"""What each edge carries from one source, and what closing it costs.

Only the edges of the tree of shortest routes can be needed, and closing one changes only its
subtree. There the search runs on each arc's slack, by which it is longer than the tree's route to
its head. Tree arcs have none, so a node that is reached takes all its subtree with it.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from solver.studies.kernels.trees import NONE, ArcTable, Preorder, RouteTree, Topology, grow, number


class EdgeTotals(NamedTuple):
    """By edge, in units of demand and of cost."""

    demand: list[int]
    #: The demand that has no equally short route without the edge, and that with no route at all.
    needed: list[int]
    cut_off: list[int]
    extra_cost: list[int]
    #: The least added cost above 0, or 0 while there is none.
    rise: list[int]


class _Shortcuts(NamedTuple):
    """The arcs outside the tree, by place: ``first[at]`` up to ``first[at + 1]``."""

    first: list[int]
    other: list[int]
    edge: list[int]
    slack: list[int]


class _Subtrees(NamedTuple):
    order: Preorder
    entering: _Shortcuts
    leaving: _Shortcuts
    #: The demand of the places before each.
    before: list[int]
    #: By place: the last closure that settled it, the last that offered it a label, and that label.
    settled: list[int]
    offered: list[int]
    label: list[int]


def add_source(
    graph: Topology,
    cost: Sequence[int],
    source: int,
    targets: Sequence[int],
    amounts: Sequence[int],
    totals: EdgeTotals,
) -> tuple[int, int]:
    """Add to the totals. Returns how many of the targets have no route, and their demand."""
    tree = grow(graph, cost, source)
    order = number(graph, tree)
    count, zero = len(order.node), 0 * cost[0]
    before, lost_pairs, lost = [zero] * (count + 1), 0, zero
    if graph.halt[0]:
        return lost_pairs, lost
    for index in range(len(targets)):
        at = order.place[targets[index]]
        if at == NONE:
            lost_pairs, lost = lost_pairs + 1, lost + amounts[index]
        else:
            before[at + 1] += amounts[index]
    for at in range(count):
        before[at + 1] += before[at]
    entering = _shortcuts(graph, graph.entering, cost, tree, order, True)
    leaving = _shortcuts(graph, graph.leaving, cost, tree, order, False)
    subtrees = _Subtrees(order, entering, leaving, before, [0] * count, [0] * count, [zero] * count)
    _add_demand(subtrees, tree.via, totals.demand, graph.halt)
    for at in range(1, count):
        if before[order.end[at]] > before[at] and not graph.halt[0]:
            _close(subtrees, at, tree.via[order.node[at]], totals)
    return lost_pairs, lost


def _shortcuts(
    graph: Topology,
    arcs: ArcTable,
    cost: Sequence[int],
    tree: RouteTree,
    order: Preorder,
    backward: bool,
) -> _Shortcuts:
    first, neighbour, edges = arcs
    closed, distance, via, place = graph.closed, tree.distance, tree.via, order.place
    starts, other, edge, slack = [0], [0][:0], [0][:0], distance[:0]
    for node in order.node:
        for arc in range(first[node], first[node + 1]):
            tail, head = (neighbour[arc], node) if backward else (node, neighbour[arc])
            is_open = place[tail] == 0 or (place[tail] != NONE and not closed[tail])
            if is_open and place[head] > 0 and edges[arc] != via[head]:
                other.append(place[neighbour[arc]])
                edge.append(edges[arc])
                slack.append(distance[tail] + cost[edges[arc]] - distance[head])
        starts.append(len(other))
    return _Shortcuts(starts, other, edge, slack)


def _add_demand(subtrees: _Subtrees, via: list[int], demand: list[int], halt: bytearray) -> None:
    """An arc with no slack carries the demand of all that its head reaches by such arcs.

    A node reaches all that its largest branch does, so the marks are kept on the way up.
    """
    order, entering, (first, other, _, slack), before, _, _, _ = subtrees
    end, marked = order.end, [0] * len(order.end)
    mark, reach, waiting = 0, before[0], [0][:0]
    for top in range(len(end) - 1, 0, -1):
        if end[top] == top + 1:
            mark, reach = top, before[0]
        waiting.append(top)
        while waiting and not halt[0]:
            at = waiting.pop()
            stop = end[at]
            while at < stop:
                if marked[at] == mark:
                    at = end[at]
                    continue
                marked[at] = mark
                reach += before[at + 1] - before[at]
                for arc in range(first[at], first[at + 1]):
                    if slack[arc] == 0:
                        waiting.append(other[arc])
                at += 1
        demand[via[order.node[top]]] += reach
        for arc in range(entering.first[top], entering.first[top + 1]):
            if entering.slack[arc] == 0:
                demand[entering.edge[arc]] += reach


def _close(subtrees: _Subtrees, root: int, edge: int, totals: EdgeTotals) -> None:
    """Dijkstra's search for what each node below the edge must add to do without it."""
    order, _, (first, other, _, slack), before, settled, offered, label = subtrees
    end = order.end
    heap, stop = _ways_in(subtrees, root), end[root]
    left = before[stop] - before[root]
    while heap and left:
        added, top = heappop(heap)
        # Once the root is reached, so is all that is left.
        moved, at, past = (left, stop, stop) if top == root else (0 * left, top, end[top])
        while at < past:
            if settled[at] == root:
                at = end[at]
                continue
            settled[at] = root
            moved += before[at + 1] - before[at]
            for arc in range(first[at], first[at + 1]):
                to = other[arc]
                if (root <= to < top or past <= to < stop) and settled[to] != root:
                    further = added + slack[arc]
                    if offered[to] != root or further < label[to]:
                        offered[to], label[to] = root, further
                        heappush(heap, (further, to))
            at += 1
        left -= moved
        if moved > 0 and added > 0:
            totals.needed[edge] += moved
            totals.extra_cost[edge] += moved * added
            if totals.rise[edge] == 0 or added < totals.rise[edge]:
                totals.rise[edge] = added
    totals.needed[edge] += left
    totals.cut_off[edge] += left


def _ways_in(subtrees: _Subtrees, root: int) -> list[tuple[int, int]]:
    """A heap of the arcs that enter the subtree from outside, by their slack."""
    (_, _, _, end, low, high), (first, other, _, slack), _, before, _, offered, label = subtrees
    heap, at, stop = [(before[0], 0)][:0], root, end[root]
    while at < stop:
        if low[at] >= root and high[at] < stop:
            at = end[at]
            continue
        for arc in range(first[at], first[at + 1]):
            is_outside = other[arc] < root or other[arc] >= stop
            if is_outside and (offered[at] != root or slack[arc] < label[at]):
                offered[at], label[at] = root, slack[arc]
                heappush(heap, (slack[arc], at))
        at += 1
    return heap


#: What ``add_source`` calls, for the compiler.
PARTS = (_shortcuts, _add_demand, _close, _ways_in)
