"""Distances from and to a few far vertices, which bound every other distance from below.

This is the ALT method of Goldberg and Harrelson. Along an edge no column of the table rises by more
than the edge's weight, so neither does it along a route. The weights are the costs lowered
at a small level, so that one table serves the worst case at every level up to that one.
"""

import numpy as np
from numpy.typing import NDArray

from solver.core.control import Control
from solver.core.geometry import Indices
from solver.core.jit.compiler import call
from solver.core.jit.runner import ROOM
from solver.search.arcs import BACKWARD, FORWARD, Arcs, ranges
from solver.search.compiled import kernels
from solver.search.compiled.heap import FAR
from solver.search.compiled.rounding import LowerWeights, NarrowedCosts
from solver.search.compiled.workspace import (
    DEAD_END,
    LANDMARKS,
    PricedArcs,
    Workspace,
    aligned_rows,
)

#: The vertices that can be searched in a time too short to notice.
_UNNOTICED = 500_000
#: So many searches of the whole graph show that it is being asked again and again.
_LEAST_SEARCHES = 2
#: On smaller graphs the search itself is a small part of a query.
_LEAST_VERTICES = 2_000
_SMALL_SHARE = 16
_STARTS = 9


def with_landmarks(
    arcs: Arcs,
    columns: NarrowedCosts,
    network: PricedArcs,
    space: Workspace,
    control: Control,
) -> tuple[Workspace, int]:
    """The workspace, with landmarks if they pay, and the level at which their weights are taken.

    They pay once the searches without them have done about as much work as choosing them takes.
    """
    vertices = arcs.vertices
    price = max(2 * LANDMARKS * vertices - _UNNOTICED, _LEAST_SEARCHES * vertices)
    if vertices < _LEAST_VERTICES or space.state["work"].item() < price:
        return space, 0
    level = arcs.derived(("landmark level", columns), lambda: _small_level(columns))
    key = ("landmarks", columns if level else columns.cost)
    table = arcs.derived(key, lambda: _table(arcs, network, space, level, control))
    return Workspace(*space[:-1], table), level


def per_landmark(bounds: LowerWeights, level: int) -> int:
    """No edge weighs less under the bounds than this times its weight in the table."""
    within = bounds.per_uncertainty <= level * bounds.per_cost
    return bounds.per_cost if within else bounds.per_least_cost


def _small_level(columns: NarrowedCosts) -> int:
    """A whole number at which the middle edge loses a small share of its cost."""
    cost, uncertainty = columns.cost.units, columns.uncertainty
    level = int(np.median(cost // np.maximum(uncertainty.units, 1))) // _SMALL_SHARE
    return min(level, ROOM // (uncertainty.most + 1))


def _table(
    arcs: Arcs, network: PricedArcs, space: Workspace, level: int, control: Control
) -> NDArray[np.int64]:
    """For each vertex, its distance from each landmark, and minus its distance to it.

    Each landmark is the vertex of the main part that is farthest from the landmarks before it.
    """
    table = aligned_rows(len(space.vertex), 2 * LANDMARKS)
    nearest = _from_main_part(network, space, np.flatnonzero(arcs.is_passable), level, control)
    for index in range(LANDMARKS):
        there, back = _distances(network, space, int(nearest.argmax()), level, control)
        nearest = np.minimum(nearest, there) if index else there * (nearest > 0)
        # Unreached vertices get the column's greatest distance, which keeps the bounds true.
        table[:, 2 * index] = np.minimum(there, there.max(where=there < FAR, initial=0))
        table[:, 2 * index + 1] = -np.minimum(back, back.max(where=back < FAR, initial=0))
    _fill_in_ends(table, network, level)
    return table


def _fill_in_ends(table: NDArray[np.int64], network: PricedArcs, level: int) -> None:
    """Give the best rows that their arcs allow to vertices where routes only start or only end."""
    counts = np.diff(network.first).astype(np.int64)
    for side, sign in ((FORWARD, 1), (BACKWARD, -1)):
        ends = np.flatnonzero((counts[side] > 0) & (counts[1 - side] == 0))
        starts = network.first[side, ends].astype(np.int64)
        places, arcs = ranges(starts, starts + counts[side, ends])
        spread = np.broadcast_to(network.uncertainty, network.cost.shape)[side, arcs]
        weights = np.maximum(network.cost[side, arcs] - level * spread, 0)
        allowed = sign * table[network.neighbour[side, arcs]] - weights[:, None]
        firsts = np.searchsorted(places, np.arange(len(ends)))
        table[ends] = sign * np.maximum.reduceat(allowed, firsts)


def _from_main_part(
    network: PricedArcs, space: Workspace, passable: Indices, level: int, control: Control
) -> NDArray[np.int64]:
    """Distances within the largest strongly connected part found, and 0 outside it.

    Landmarks in a small part, such as a clipped road at the map's edge, would steer nothing.
    ``components.main_part`` is exact, but takes longer and cannot be stopped.
    """
    best = np.zeros(len(space.vertex), dtype=np.int64)
    for root in passable[:: len(passable) // _STARTS + 1].tolist():
        there, back = _distances(network, space, root, level, control)
        best = max(best, there * ((there < FAR) & (back < FAR)), key=np.count_nonzero)
        if 2 * np.count_nonzero(best) > len(passable):
            break
    return best


def _distances(
    network: PricedArcs, space: Workspace, root: int, level: int, control: Control
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Each vertex's distance from the root and to it. Dead ends are searched too."""
    call(control, kernels.begin, space, root, root, 1, level, 0, ROOM, DEAD_END)
    no_edges = np.empty(0, dtype=np.int64)
    call(control, kernels.place_route, network, space, no_edges, no_edges)
    while not call(control, kernels.advance, network, space, kernels.EVERYTHING, True):
        control.check()
    return space.vertex[:, FORWARD].copy(), space.vertex[:, BACKWARD].copy()
