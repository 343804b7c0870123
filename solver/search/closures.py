"""What each edge carries from one source, and what closing it costs.

Only the edges of the tree of shortest routes can be needed, and closing one changes only what lies
below it. There the search runs on each arc's *slack*: an arc of cost 5 from a vertex at distance 10
to one at distance 12 has a slack of 3. A way's slacks add up to its extra cost. Tree arcs have
none, so a vertex that is reached takes all its subtree with it.

An edge may have several arcs in the tree, whose heads are its *roots*. Closing it cuts them all.
Vertices are named here by their places in the tree's preorder.
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Any, NamedTuple

from solver.core.jit import filled
from solver.search.arcs import Side
from solver.search.trees import NONE, Preorder, Tree, number, whole_tree


class EdgeTotals(NamedTuple):
    """By edge, in units of demand and of cost."""

    demand: Any
    #: The demand that has no equally short route without the edge, and that with no route at all.
    needed: Any
    cut_off: Any
    extra_cost: Any
    #: The least added cost above 0, or 0 while there is none. ``NONE`` stands for a bound of 0.
    rise: Any
    #: How often a route that carries demand takes the edge, if one does so more than once.
    uses: Any


class _Shortcuts(NamedTuple):
    """The arcs outside the tree."""

    #: Those that leave a place are numbered from ``first[at]`` up to ``first[at + 1]``.
    first: list[int]
    tail: list[int]
    head: list[int]
    edge: list[int]
    slack: list[int]
    #: Those that enter a place, as a linked list: its last one, and for each arc the one before.
    last_in: list[int]
    earlier_in: list[int]
    #: By place: the first and last place that has such an arc into its subtree.
    low: list[int]
    high: list[int]


class _Subtrees(NamedTuple):
    order: Preorder
    shortcuts: _Shortcuts
    #: The demand of the places before each, so that a subtree's demand is one subtraction.
    before: list[int]
    #: By place: the last search that settled it, the last that offered it a label, and that label.
    #: The last entry of ``settled`` is the highest mark in use.
    settled: list[int]
    offered: list[int]
    label: list[int]
    heap: list[tuple[int, int]]


def add_source(
    arcs: Side,
    cost: Sequence[int],
    source: int,
    targets: Sequence[int],
    amounts: Sequence[int],
    totals: EdgeTotals,
    halt: Any,
) -> tuple[int, int]:
    """Add to the totals. Returns how many of the targets have no route, and their demand.

    The arcs may be those of ``with_exits``. Only the exits to these targets are then open.
    """
    zero, edges = 0 * cost[0], len(cost)
    weight = filled(edges + len(arcs.first), zero + NONE)
    for edge in range(edges):
        weight[edge] = cost[edge]
    for target in targets:
        weight[edges + target] = zero
    tree = whole_tree(arcs, weight, source, halt)
    count = len(tree.settled)
    before, lost_pairs, lost = filled(count + 1, zero), 0, zero
    if halt[0] or not count:
        return lost_pairs, lost
    order = number(tree)
    for index in range(len(targets)):
        at = order.place[targets[index]]
        if at == NONE:
            lost_pairs, lost = lost_pairs + 1, lost + amounts[index]
        else:
            before[at + 1] += amounts[index]
    for at in range(count):
        before[at + 1] += before[at]
    labels = filled(count + 1, 0), filled(count, 0), filled(count, zero)
    # ``[x][:0]`` is an empty list whose type numba can tell.
    subtrees = _Subtrees(
        order, _shortcuts(arcs, weight, tree, order), before, *labels, [(zero, 0)][:0]
    )
    _add_demand(subtrees, totals.demand, halt)
    _add_closures(subtrees, totals, halt)
    return lost_pairs, lost


def _shortcuts(arcs: Side, weight: Sequence[int], tree: Tree, order: Preorder) -> _Shortcuts:
    first, neighbour, edges = arcs
    distance, (place, vertex, parent, via, _) = tree.distance, order
    count, most = len(vertex), 1 - len(vertex)
    for own in vertex:
        most += first[own + 1] - first[own]
    starts, low, high = filled(count + 1, 0), filled(count, count), filled(count, 0)
    tail, head, edge = filled(most, 0), filled(most, 0), filled(most, 0)
    slack, earlier_in, last_in = filled(most, 0 * weight[0]), filled(most, 0), filled(count, NONE)
    made = 0
    for at in range(count):
        own = vertex[at]
        for arc in range(first[own], first[own + 1]):
            to, by = place[neighbour[arc]], edges[arc]
            if to > 0 and (parent[to] != at or via[to] != by):
                tail[made], head[made], edge[made] = at, to, by
                slack[made] = distance[own] + weight[by] - distance[neighbour[arc]]
                earlier_in[made], last_in[to] = last_in[to], made
                low[to], high[to] = min(low[to], at), at
                made += 1
        starts[at + 1] = made
    for at in range(count - 1, 0, -1):
        above = parent[at]
        low[above], high[above] = min(low[above], low[at]), max(high[above], high[at])
    return _Shortcuts(starts, tail, head, edge, slack, last_in, earlier_in, low, high)


def _add_demand(subtrees: _Subtrees, demand: Any, halt: Any) -> None:
    """Add to each edge the demand that has it on some shortest route.

    An arc with no slack carries the demand of all that its head reaches by such arcs. That is just
    the head's subtree, unless a tie leads out of it. Places are taken from last to first, so a
    vertex comes just after its largest branch. It reaches all that this branch does, and so a walk
    along ties keeps its marks from one place to the next.
    """
    (_, _, _, via, end), shortcuts, before, marks, _, _, _ = subtrees
    first, _, _, edges, slack, last_in, earlier_in, _, _ = shortcuts
    # ``next_tie`` is the nearest place from ``top`` on that an arc with no slack leaves.
    walked, next_tie = before[0], len(end)
    # Each edge's arcs that carry demand, as a linked list of (edge, head, demand, the one before).
    latest, carrying = filled(len(demand), NONE), [(0, 0, walked, 0)][:0]
    for top in range(len(end) - 1, 0, -1):
        for arc in range(first[top], first[top + 1]):
            if slack[arc] == 0:
                next_tie = top
        if end[top] == top + 1:
            marks[-1], walked = marks[-1] + 1, before[0]
        reach = before[end[top]] - before[top]
        if next_tie < end[top]:
            reach = walked = walked + _newly_reached(subtrees, top, halt)
        if reach == 0 or via[top] >= len(demand):
            continue
        # The tree's own arc into this vertex, and then each that ties with it.
        edge, arc = via[top], last_in[top]
        while edge != NONE:
            carrying.append((edge, top, reach, latest[edge]))
            latest[edge] = len(carrying) - 1
            while arc != NONE and slack[arc] != 0:
                arc = earlier_in[arc]
            edge, arc = (NONE, NONE) if arc == NONE else (edges[arc], earlier_in[arc])
    for link in range(len(carrying)):
        edge, _, reach, earlier = carrying[link]
        if latest[edge] == link and earlier == NONE:
            demand[edge] += reach
        elif latest[edge] == link:
            # A pair that several arcs of one edge lead to counts once.
            marks[-1] += 1
            while link != NONE:
                _, top, _, link = carrying[link]
                demand[edge] += _newly_reached(subtrees, top, halt)


def _newly_reached(subtrees: _Subtrees, top: int, halt: Any) -> int:
    """Mark all that arcs with no slack lead to from here, and return the demand of what was new."""
    end, before, marks = subtrees.order.end, subtrees.before, subtrees.settled
    first, _, head, _, slack, _, _, _, _ = subtrees.shortcuts
    mark, reach, waiting = marks[-1], before[0], [top]
    while waiting and not halt[0]:
        at = waiting.pop()
        past = end[at]
        while at < past:
            start = at
            while at < past and marks[at] != mark:
                marks[at] = mark
                at += 1
            reach += before[at] - before[start]
            for arc in range(first[start], first[at]):
                if slack[arc] == 0:
                    waiting.append(head[arc])
            at = end[at] if at < past else at
    return reach


def _add_closures(subtrees: _Subtrees, totals: EdgeTotals, halt: Any) -> None:
    """Close each edge of the tree that has demand below it, and add what that costs."""
    (_, _, _, via, end), before, edges = subtrees.order, subtrees.before, len(totals.demand)
    low, high = subtrees.shortcuts.low, subtrees.shortcuts.high
    # Each edge's roots as a linked list, in preorder.
    first_root, next_root = filled(edges, NONE), filled(len(end), NONE)
    for at in range(len(end) - 1, 0, -1):
        if via[at] < edges:
            first_root[via[at]], next_root[at] = at, first_root[via[at]]
    roots = [0][:0]
    for at in range(1, len(end)):
        edge = via[at]
        if edge >= edges or before[end[at]] == before[at] or first_root[edge] == NONE or halt[0]:
            continue
        is_alone = first_root[edge] == at and next_root[at] == NONE
        if is_alone and at <= low[at] and high[at] < end[at]:
            # No other arc leads here, as in a dead end, so there is nothing to search.
            totals.needed[edge] += before[end[at]] - before[at]
            totals.cut_off[edge] += before[end[at]] - before[at]
            continue
        # Emptying its list marks the edge as done.
        root, uses, first_root[edge] = first_root[edge], 0, NONE
        roots.clear()
        while root != NONE:
            roots.append(root)
            if before[end[root]] > before[root]:
                uses = max(uses, _roots_above(end, roots, root))
            root = next_root[root]
        moved, cut_off, extra_cost, rise, _ = _close(subtrees, edge, roots, NONE)
        totals.needed[edge] += moved + cut_off
        totals.cut_off[edge] += cut_off
        totals.extra_cost[edge] += extra_cost
        if uses > 1:
            totals.uses[edge] = max(totals.uses[edge], uses)
            rise = _rise_of_one_use(subtrees, edge, roots)
        if rise != 0 and (totals.rise[edge] == 0 or rise < totals.rise[edge]):
            totals.rise[edge] = rise


def _roots_above(end: list[int], roots: list[int], at: int) -> int:
    """How many of the roots have this place in their subtree."""
    count = 0
    for root in roots:
        count += root <= at < end[root]
    return count


def _rise_of_one_use(subtrees: _Subtrees, edge: int, roots: list[int]) -> int:
    """Where a route takes an edge twice, a rival may drop just one use. That adds at least this."""
    least = 0 * subtrees.before[0]
    for root in roots:
        _, _, _, rise, has_tie = _close(subtrees, edge, [root], root)
        if has_tie:
            return 0 * least + NONE
        if rise > 0 and (least == 0 or rise < least):
            least = rise
    return least


def _close(
    subtrees: _Subtrees, edge: int, roots: list[int], only_into: int
) -> tuple[int, int, int, int, bool]:
    """Dijkstra's search for what each vertex below the roots must add to do without the edge.

    The heap starts with the arcs that enter from outside. Its least entry settles a whole subtree
    at that added cost, and offers the arcs that leave it. ``left`` is the demand not yet settled,
    so what remains of it when the heap is empty has no route.

    With ``only_into``, just the edge's arcs into that place are closed. Returns the demand that
    must add something, that which is cut off, the sum and the least of what is added, and whether
    some demand adds nothing.
    """
    end, before, heap = subtrees.order.end, subtrees.before, subtrees.heap
    settled, offered, label = subtrees.settled, subtrees.offered, subtrees.label
    first, head = subtrees.shortcuts.first, subtrees.shortcuts.head
    edges, slack = subtrees.shortcuts.edge, subtrees.shortcuts.slack
    settled[-1] += 2
    search, zero, is_alone = settled[-1] - 1, before[0], len(roots) == 1
    heap.clear()
    low, high, left, only_loaded, loaded = roots[0], roots[0], zero, NONE, 0
    for root in roots:
        # A mark above the search's own stops a run of places, but does not count as settled.
        settled[root] = search + 1
        if before[end[root]] > before[root]:
            only_loaded, loaded = NONE if loaded else root, loaded + 1
        if root >= high:
            left, high = left + before[end[root]] - before[root], end[root]
            _add_ways_in(subtrees, edge, roots, root, only_into)
    all_moved, extra_cost, least, has_tie = zero, zero, zero, False
    while heap and left:
        added, top = heappop(heap)
        if settled[top] == search:
            continue
        at, past, moved, settled[top] = top, end[top], zero, 0
        if top == only_loaded:
            # No other root has demand below it, so all that is left comes with this one.
            at, moved = past, left
        # The roots below the top stay closed. Their subtrees all lie within this gap.
        gap_start, gap_end = past, top
        for root in roots:
            if top < root < past:
                gap_start, gap_end = min(gap_start, root), max(gap_end, end[root])
        # A run of places has its demand, and its arcs, side by side.
        while at < past:
            start = at
            while at < past and settled[at] < search:
                settled[at] = search
                at += 1
            moved += before[at] - before[start]
            for arc in range(first[start], first[at]):
                to = head[arc]
                if top <= to < gap_start or gap_end <= to < past:
                    continue
                if not low <= to < high or settled[to] == search:
                    continue
                is_closed = edges[arc] == edge and only_into in (NONE, to)
                if not is_closed and (is_alone or _roots_above(end, roots, to)):
                    further = added + slack[arc]
                    if offered[to] != search or further < label[to]:
                        offered[to], label[to] = search, further
                        heappush(heap, (further, to))
            at = end[at] if at < past else at
        left -= moved
        if moved > 0 and added > 0:
            all_moved, extra_cost = all_moved + moved, extra_cost + moved * added
            least = least if least > 0 else added
        has_tie |= moved > 0 and added == 0
    return all_moved, left, extra_cost, least, has_tie


def _add_ways_in(
    subtrees: _Subtrees, edge: int, roots: list[int], root: int, only_into: int
) -> None:
    """Offer the arcs that enter one root's subtree from outside those of all, by their slack."""
    order, shortcuts, _, settled, offered, label, heap = subtrees
    _, tails, _, edges, slack, last_in, earlier_in, low, high = shortcuts
    end, search = order.end, settled[-1] - 1
    at, past = root, end[root]
    while at < past:
        if low[at] >= root and high[at] < past:
            # No arc enters this branch from outside the root's subtree.
            at = end[at]
            continue
        arc = last_in[at]
        while arc != NONE:
            tail = tails[arc]
            if not root <= tail < past and (offered[at] != search or slack[arc] < label[at]):
                is_closed = edges[arc] == edge and only_into in (NONE, at)
                if not is_closed and (len(roots) == 1 or not _roots_above(end, roots, tail)):
                    offered[at], label[at] = search, slack[arc]
                    heappush(heap, (slack[arc], at))
            arc = earlier_in[arc]
        at += 1
