"""Distances from and to a few far nodes, which bound every other distance from below.

This is the ALT method of Goldberg and Harrelson. Along an edge no column of the table rises by more
than the edge's weight, so neither does it along a route. The weights are the costs lowered
at a small level, so that one table serves the worst case at every level up to that one.
"""

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.graph import Graph
from solver.core.jit.compiler import call
from solver.problems.paths.compiled import kernels
from solver.problems.paths.compiled.heap import FAR
from solver.problems.paths.compiled.layout import (
    BACKWARD,
    DEAD_END,
    FORWARD,
    LANDMARKS,
    WORK,
    Csr,
    Workspace,
)
from solver.problems.paths.compiled.rounding import ROOM, Bounds, NarrowedCosts
from solver.problems.paths.compiled.workspace import aligned_rows

#: The nodes that can be searched in a time too short to notice.
_UNNOTICED = 500_000
#: So many searches of the whole graph show that it is being asked again and again.
_LEAST_SEARCHES = 2
#: On smaller graphs the search itself is a small part of a query.
_LEAST_NODES = 2_000
_SMALL_SHARE = 16
_OTHER_STARTS = 8


def with_landmarks(
    graph: Graph,
    columns: NarrowedCosts,
    network: Csr,
    space: Workspace,
    source: int,
    control: Control,
) -> tuple[Workspace, int]:
    """They are chosen once the searches without them have taken about as long as that will.

    The level of their weights comes second.
    """
    nodes = graph.node_count
    price = max(2 * LANDMARKS * nodes - _UNNOTICED, _LEAST_SEARCHES * nodes)
    if nodes < _LEAST_NODES or space.state.item(WORK) < price:
        return space, 0
    level = graph.derived(("landmark level", columns), lambda: _small_level(columns))
    key = ("landmarks", columns if level else columns.cost)
    table = graph.derived(key, lambda: _table(network, space, source, level, control))
    return Workspace(*space[:-1], table), level


def per_landmark(bounds: Bounds, level: int) -> int:
    """No edge weighs less under the bounds than this times its weight in the table."""
    within = bounds.per_uncertainty <= level * bounds.per_cost
    return bounds.per_cost if within else bounds.per_least_cost


def _small_level(columns: NarrowedCosts) -> int:
    """A whole number at which the middle edge loses a small share of its cost."""
    cost, uncertainty = columns.cost.units, columns.uncertainty
    level = int(np.median(cost // np.maximum(uncertainty.units, 1))) // _SMALL_SHARE
    return min(level, ROOM // (uncertainty.most + 1))


def _table(
    network: Csr, space: Workspace, start: int, level: int, control: Control
) -> NDArray[np.int64]:
    """Each landmark is the node farthest from those before it, among those on a cycle with them."""
    table = aligned_rows(len(space.node), 2 * LANDMARKS)
    nearest = _from_main_part(network, space, start, level, control)
    for index in range(LANDMARKS):
        there, back = _distances(network, space, int(nearest.argmax()), level, control)
        nearest = np.minimum(nearest, there) if index else there * (nearest > 0)
        # Cutting a column off at any height keeps it within the costs.
        table[:, 2 * index] = np.minimum(there, there.max(where=there < FAR, initial=0))
        table[:, 2 * index + 1] = -np.minimum(back, back.max(where=back < FAR, initial=0))
    return table


def _from_main_part(
    network: Csr, space: Workspace, start: int, level: int, control: Control
) -> NDArray[np.int64]:
    """Distances within the largest strongly connected part found, and 0 outside it.

    Landmarks in a small part, such as a clipped road at the map's edge, would steer nothing.
    ``components.main_part`` is exact, but takes several times as long and cannot be stopped.
    """
    nodes = len(space.node)
    best = np.zeros(nodes, dtype=np.int64)
    for root in (start, *range(0, nodes, nodes // _OTHER_STARTS + 1)):
        there, back = _distances(network, space, root, level, control)
        best = max(best, there * ((there < FAR) & (back < FAR)), key=np.count_nonzero)
        if 2 * np.count_nonzero(best) > nodes:
            break
    return best


def _distances(
    network: Csr, space: Workspace, root: int, level: int, control: Control
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """From and to the root, through any nodes."""
    call(control, kernels.begin, space, root, root, 1, level, 0, ROOM, DEAD_END)
    no_edges = np.empty(0, dtype=np.int64)
    call(control, kernels.place_route, network, space, no_edges, no_edges)
    while not call(control, kernels.advance, network, space, kernels.EVERYTHING, True):
        control.check()
    return space.node[:, FORWARD].copy(), space.node[:, BACKWARD].copy()
