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
    """The arcs outside the tree, by place: ``first[at]`` up to ``first[at + 1]``."""

    first: list[int]
    other: list[int]
    edge: list[int]
    slack: list[int]


class _Subtrees(NamedTuple):
    order: Preorder
    entering: _Shortcuts
    leaving: _Shortcuts
    #: The demand of the places before each, so that a subtree's demand is one subtraction.
    before: list[int]
    #: By place: the last search that settled it, the last that offered it a label, and that label.
    #: The last entry of ``settled`` counts the searches.
    settled: list[int]
    offered: list[int]
    label: list[int]


def add_source(
    leaving: Side,
    entering: Side,
    cost: Sequence[int],
    source: int,
    targets: Sequence[int],
    amounts: Sequence[int],
    totals: EdgeTotals,
    halt: Any,
) -> tuple[int, int]:
    """Add to the totals. Returns how many of the targets have no route, and their demand."""
    tree = whole_tree(leaving, cost, source, halt)
    count, zero = len(tree.settled), 0 * cost[0]
    before, lost_pairs, lost = [zero] * (count + 1), 0, zero
    if halt[0] or not count:
        return lost_pairs, lost
    order = number(entering, tree)
    for index in range(len(targets)):
        at = order.place[targets[index]]
        if at == NONE:
            lost_pairs, lost = lost_pairs + 1, lost + amounts[index]
        else:
            before[at + 1] += amounts[index]
    for at in range(count):
        before[at + 1] += before[at]
    subtrees = _Subtrees(
        order,
        _shortcuts(entering, cost, tree, order, True),
        _shortcuts(leaving, cost, tree, order, False),
        before,
        [0] * (count + 1),
        [0] * count,
        [zero] * count,
    )
    _add_demand(subtrees, totals.demand, halt)
    _add_closures(subtrees, totals, halt)
    return lost_pairs, lost


def _shortcuts(
    arcs: Side, cost: Sequence[int], tree: Tree, order: Preorder, backward: bool
) -> _Shortcuts:
    first, neighbour, edges = arcs
    distance, parent, via, place = tree.distance, tree.parent, tree.via, order.place
    # ``[x][:0]`` is an empty list whose type numba can tell.
    starts, other, edge, slack = [0], [0][:0], [0][:0], distance[:0]
    for vertex in order.vertex:
        for arc in range(first[vertex], first[vertex + 1]):
            tail, head = (neighbour[arc], vertex) if backward else (vertex, neighbour[arc])
            in_tree = edges[arc] == via[head] and tail == parent[head]
            if place[tail] != NONE and place[head] > 0 and not in_tree:
                other.append(place[neighbour[arc]])
                edge.append(edges[arc])
                slack.append(distance[tail] + cost[edges[arc]] - distance[head])
        starts.append(len(other))
    return _Shortcuts(starts, other, edge, slack)


def _add_demand(subtrees: _Subtrees, demand: Any, halt: Any) -> None:
    """Add to each edge the demand that has it on some shortest route.

    An arc with no slack carries the demand of all that its head reaches by such arcs. Places are
    taken from last to first, so a vertex comes just after its largest branch. It reaches all that
    this branch does, and so keeps its marks and its ``reach``. Only a leaf starts afresh.
    """
    order, (first, _, edges, slack), _, before, marks, _, _ = subtrees
    reach = before[0]
    # Each edge's arcs that carry demand, as a linked list of (head, demand, the one before).
    latest, carrying = [NONE] * len(demand), [(0, reach, 0)][:0]
    for top in range(len(order.end) - 1, 0, -1):
        if order.end[top] == top + 1:
            marks[-1], reach = marks[-1] + 1, before[0]
        reach += _newly_reached(subtrees, top, halt)
        # The extra first turn stands for the tree's own arc into this vertex.
        for arc in range(first[top] - 1, first[top + 1] if reach > 0 else 0):
            edge = order.via[top] if arc < first[top] else edges[arc]
            if arc < first[top] or slack[arc] == 0:
                carrying.append((top, reach, latest[edge]))
                latest[edge] = len(carrying) - 1
    for edge in range(len(demand)):
        if latest[edge] != NONE:
            demand[edge] += _carried(subtrees, carrying, latest[edge], halt)


def _carried(subtrees: _Subtrees, carrying: Any, link: int, halt: Any) -> int:
    """The demand of one edge's arcs, in which a pair that several of them lead to counts once."""
    end, first = subtrees.order.end, subtrees.leaving.first
    total, onward, last_leaf, at = 0 * carrying[link][1], 0, NONE, link
    while at != NONE:
        head, reach, at = carrying[at]
        if head != last_leaf:
            total += reach
        if end[head] == head + 1 and first[head] == first[head + 1]:
            last_leaf = head
        else:
            onward += 1
    # An arc to where routes end shares no pair with another arc of its edge.
    if onward < 2:
        return total  # type: ignore[no-any-return]
    subtrees.settled[-1] += 1
    total = 0 * total
    while link != NONE:
        head, _, link = carrying[link]
        total += _newly_reached(subtrees, head, halt)
    return total  # type: ignore[no-any-return]


def _newly_reached(subtrees: _Subtrees, top: int, halt: Any) -> int:
    """Mark all that arcs with no slack lead to from here, and return the demand of what was new."""
    order, _, (first, other, _, slack), before, marks, _, _ = subtrees
    end, mark, reach, waiting = order.end, marks[-1], before[0], [top]
    while waiting and not halt[0]:
        at = waiting.pop()
        stop = end[at]
        while at < stop:
            if marks[at] == mark:
                at = end[at]
                continue
            marks[at] = mark
            reach += before[at + 1] - before[at]
            for arc in range(first[at], first[at + 1]):
                if slack[arc] == 0:
                    waiting.append(other[arc])
            at += 1
    return reach


def _add_closures(subtrees: _Subtrees, totals: EdgeTotals, halt: Any) -> None:
    """Close each edge of the tree that has demand below it, and add what that costs."""
    order, before = subtrees.order, subtrees.before
    # Each edge's roots as a linked list, in preorder.
    first_root, next_root = [NONE] * len(totals.demand), [NONE] * len(order.end)
    for at in range(len(order.end) - 1, 0, -1):
        first_root[order.via[at]], next_root[at] = at, first_root[order.via[at]]
    roots = [0][:0]
    for at in range(1, len(order.end)):
        edge = order.via[at]
        if first_root[edge] != at or halt[0]:
            continue
        roots.clear()
        root, uses = at, 0
        while root != NONE:
            roots.append(root)
            if before[order.end[root]] > before[root]:
                uses = max(uses, _roots_above(order.end, roots, root))
            root = next_root[root]
        if not uses:
            continue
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
    order, _, (first, other, edges, slack), before, settled, offered, label = subtrees
    end, via, is_alone = order.end, order.via, len(roots) == 1
    low, high = roots[0], end[roots[0]]
    settled[-1] += 1
    search, zero = settled[-1], before[0]
    heap, left = [(zero, 0)][:0], zero
    for root in roots:
        if _roots_above(end, roots, root) == 1:
            left, high = left + before[end[root]] - before[root], end[root]
            _add_ways_in(subtrees, heap, edge, roots, root, only_into)
    all_moved, extra_cost, least, has_tie = zero, zero, zero, False
    while heap and left:
        added, top = heappop(heap)
        at, past, moved = top, end[top], zero
        if is_alone and top == low:
            # Once the only root is reached, so is all that is left.
            at, moved = past, left
        is_whole = is_alone or not _has_root_below(end, roots, top)
        while at < past:
            if settled[at] == search or (not is_whole and at != top and via[at] == edge):
                at = end[at]
                continue
            settled[at] = search
            moved += before[at + 1] - before[at]
            for arc in range(first[at], first[at + 1]):
                to = other[arc]
                if not low <= to < high or (is_whole and top <= to < past) or settled[to] == search:
                    continue
                is_closed = edges[arc] == edge and only_into in (NONE, to)
                if not is_closed and (is_alone or _roots_above(end, roots, to)):
                    further = added + slack[arc]
                    if offered[to] != search or further < label[to]:
                        offered[to], label[to] = search, further
                        heappush(heap, (further, to))
            at += 1
        left -= moved
        if moved > 0 and added > 0:
            all_moved, extra_cost = all_moved + moved, extra_cost + moved * added
            least = least if least > 0 else added
        has_tie |= moved > 0 and added == 0
    return all_moved, left, extra_cost, least, has_tie


def _has_root_below(end: list[int], roots: list[int], top: int) -> bool:
    found = False
    for root in roots:
        found |= top < root < end[top]
    return found


def _add_ways_in(
    subtrees: _Subtrees, heap: Any, edge: int, roots: list[int], root: int, only_into: int
) -> None:
    """Offer the arcs that enter one root's subtree from outside those of all, by their slack."""
    order, (first, other, edges, slack), _, _, settled, offered, label = subtrees
    end, low, high, search = order.end, order.low, order.high, settled[-1]
    at, stop = root, end[root]
    while at < stop:
        if low[at] >= root and high[at] < stop:
            # No arc enters this branch from outside the root's subtree.
            at = end[at]
            continue
        for arc in range(first[at], first[at + 1]):
            tail = other[arc]
            if root <= tail < stop or (offered[at] == search and slack[arc] >= label[at]):
                continue
            is_closed = edges[arc] == edge and only_into in (NONE, at)
            if not is_closed and (len(roots) == 1 or not _roots_above(end, roots, tail)):
                offered[at], label[at] = search, slack[arc]
                heappush(heap, (slack[arc], at))
        at += 1
