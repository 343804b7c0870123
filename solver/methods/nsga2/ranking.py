"""Orders among rivals, all in integers: f1 is minimized and f2 maximized (sections 4.2, 4.3)."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter

from solver.core.route import Solution


@dataclass(slots=True, eq=False)
class Member:
    """A rival with its scaled objectives, and its standing at the last survival."""

    solution: Solution
    f1: int
    f2: int
    rank: int = 0
    #: Only comparable within one front. The only float that it can be is infinity.
    crowding: float = 0


def sort_into_fronts(members: Iterable[Member]) -> list[list[Member]]:
    """The non-dominated fronts, best first, each by rising f1 and f2.

    With two objectives one sweep by rising f1 is enough: a member joins the first front whose
    greatest f2 so far is below its own.
    """
    fronts: list[list[Member]] = []
    negated_tops: list[int] = []
    previous, rank = None, 0
    for member in sorted(members, key=lambda member: (member.f1, -member.f2)):
        point = (member.f1, member.f2)
        if point != previous:
            previous, rank = point, bisect_right(negated_tops, -member.f2)
            if rank == len(fronts):
                fronts.append([])
                negated_tops.append(0)
            negated_tops[rank] = -member.f2
        member.rank = rank
        fronts[rank].append(member)
    return fronts


def assign_crowding(front: Sequence[Member]) -> None:
    """Set each crowding distance, multiplied by both ranges. An objective with none adds 0."""
    f1_range = front[-1].f1 - front[0].f1
    f2_range = front[-1].f2 - front[0].f2
    for before, member, after in zip(front, front[1:], front[2:], strict=False):
        member.crowding = (after.f1 - before.f1) * f2_range + (after.f2 - before.f2) * f1_range
    front[0].crowding = front[-1].crowding = math.inf


def survivors(members: Iterable[Member], size: int, keep: Member | None) -> list[Member]:
    """Whole fronts while they fit, then the least crowded of the next, and ``keep`` in any case."""
    kept: list[Member] = []
    for front in sort_into_fronts(members):
        assign_crowding(front)
        room = size - len(kept)
        if len(front) >= room:
            kept += sorted(front, key=attrgetter("crowding"), reverse=True)[:room]
            break
        kept += front
    if keep is not None and keep not in kept:
        kept[-1] = keep
    return kept


def crowded_winner(one: Member, other: Member) -> Member:
    """The crowded comparison: the better front, and within a front the emptier region."""
    if one.rank != other.rank:
        return one if one.rank < other.rank else other
    return one if one.crowding >= other.crowding else other


def by_ratio(members: Sequence[Member]) -> list[Member]:
    """By rising f1/f2, which is infinite where f2 is 0."""
    # Two different ratios lie at least 1/(f2·f2') apart, so this many bits tell them apart.
    bits = 2 * max((member.f2 for member in members), default=0).bit_length()
    return sorted(
        members, key=lambda member: (member.f1 << bits) // member.f2 if member.f2 else math.inf
    )
