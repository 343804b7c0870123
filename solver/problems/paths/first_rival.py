"""A first rival at next to no cost: the best detour that follows the tree of shortest routes, and
then takes one edge back to the route.

A float picks it, but only to say where Newton's exact steps begin: any rival would lead to the same
margin. ``compiled/detour.py`` makes the same choice.
"""

import math
from collections.abc import Container, Iterator, Sequence
from itertools import accumulate

from solver.core.route import Solution
from solver.problems.paths.adjacency import Adjacency
from solver.problems.paths.flat_tree import FlatTree
from solver.uncertainty.costs import UncertainCosts

#: Keeps the walks up the tree linear in the route's length.
LONGEST_DETOUR = 100
#: Detours are sought up to these extra costs in turn, counted in the route's mean edges, or in
#: sixteenths of a route that has fewer.
_WIDTHS = (1, 8, 64, 512)
_LEAST_PARTS = 16


def widths(cost: int, edges: int) -> Iterator[int]:
    """The extra costs to try, for a route with this cost and so many edges."""
    return (width * max(cost, 1) // max(edges, _LEAST_PARTS) for width in _WIDTHS)


def best_detour(
    tree: FlatTree,
    entering: Adjacency,
    route: Solution,
    nodes: Sequence[int],
    ends_only: Container[int],
    costs: UncertainCosts,
    width: int,
) -> Solution | None:
    """The tree must have settled the nodes of all routes within ``width`` of the route's cost."""
    places = {node: place for place, node in enumerate(nodes)}
    distance, cost, uncertainty = tree.distance, costs.cost.units.item, costs.uncertainty.units.item
    before = list(accumulate(map(uncertainty, route), initial=0))
    least, chosen = math.inf, None
    for at, place in places.items():
        for off, joint in entering[at] if place else ():
            closed = off in ends_only and off != tree.root
            if closed or joint == route[place - 1] or off not in tree.reached_by:
                continue
            f1 = distance[off] + cost(joint) - distance[at]
            if f1 > width:
                continue
            backward = [joint]
            while off not in places and len(backward) < LONGEST_DETOUR:
                off, edge = tree.parent(off)
                backward.append(edge)
            if (fork := places.get(off, place)) < place:
                f2 = sum(map(uncertainty, backward)) + before[place] - before[fork]
                if f2 and (ratio := _ratio(f1, f2)) < least:
                    least, chosen = ratio, (fork, backward, place)
    if chosen is None:
        return None
    fork, backward, place = chosen
    return (*route[:fork], *reversed(backward), *route[place:])


def _ratio(above: int, below: int) -> float:
    try:
        return above / below
    except OverflowError:
        return math.inf
