"""The rules of the road that a map has beyond its one-way streets."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from solver.core.arrays import np
    from solver.core.column import TextColumn


@dataclass(frozen=True, eq=False)
class Rules:
    """What a legal route may not do.

    A *move* is an edge with a direction: ``2·e`` runs from the tail of edge ``e`` to its head, and
    ``2·e + 1`` runs back. No route contains a *ban*, which is a sequence of two or more moves.
    """

    #: Ban ``i`` is ``moves[first[i] : first[i + 1]]``.
    first: NDArray[np.int64]
    moves: NDArray[np.int32]
    #: For each ban, the restriction that it comes from: its kind, such as ``no_left_turn``, and
    #: the id of its relation. An ``only_*`` restriction is a ban for each other way on.
    kinds: TextColumn
    relations: NDArray[np.int64]
    #: The nodes that no route passes. It may start or end at one, or turn back there.
    barriers: NDArray[np.int32]
    #: For each edge, whether it may only begin or end a route. A reader marks the streets that are
    #: tagged so, and ``with_all_behind`` adds whatever can be reached only through those.
    access_only: NDArray[np.bool_]
    #: Where a two-way street is two one-way edges, each has the other here. Any other edge has -1.
    opposite: NDArray[np.int32]
