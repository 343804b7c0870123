"""Sorting, crowding and survival against their definitions."""

import math
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from solver.methods.nsga2.ranking import (
    Member,
    assign_crowding,
    by_ratio,
    crowded_winner,
    sort_into_fronts,
    survivors,
)

POINTS = st.lists(st.tuples(st.integers(0, 8), st.integers(0, 8)), min_size=1, max_size=30)


def members_at(points):
    return [Member((number,), *point) for number, point in enumerate(points)]


def points_of(members):
    return [(member.f1, member.f2) for member in members]


def dominates(one, other):
    return one.f1 <= other.f1 and one.f2 >= other.f2 and (one.f1, one.f2) != (other.f1, other.f2)


@given(POINTS)
def test_each_front_is_what_nothing_left_dominates(points):
    left = set(members_at(points))
    for rank, front in enumerate(sort_into_fronts(left)):
        assert set(front) == {m for m in left if not any(dominates(other, m) for other in left)}
        assert {member.rank for member in front} == {rank}
        left -= set(front)
    assert not left


def test_crowding_adds_the_gaps_as_shares_of_each_range():
    front = members_at([(0, 1), (10, 2), (20, 4), (100, 5)])
    assign_crowding(front)
    ranges = 100 * 4
    assert [member.crowding for member in front] == [
        math.inf,
        (Fraction(20, 100) + Fraction(3, 4)) * ranges,
        (Fraction(90, 100) + Fraction(3, 4)) * ranges,
        math.inf,
    ]


def test_crowding_where_no_objective_has_a_range():
    front = members_at([(3, 2)] * 3)
    assign_crowding(front)
    assert [member.crowding for member in front] == [math.inf, 0, math.inf]


@given(POINTS, st.integers(2, 30))
def test_no_survivor_ranks_below_a_loser(points, size):
    members = members_at(points)
    kept = survivors(members, size, None)
    assert len(set(kept)) == min(size, len(members))
    for loser in set(members) - set(kept):
        assert all(crowded_winner(member, loser) is member for member in kept)


def test_the_best_ratio_survives_a_crowded_front():
    members = members_at([(10, 1), (11, 5), (12, 6), (13, 7), (90, 8)])
    assert members[3] not in survivors(members, 2, None)
    assert members[3] in survivors(members, 2, members[3])


def test_a_tournament_goes_by_front_and_then_by_crowding():
    first, lonely, second = Member((), 0, 0, 0, 1), Member((), 0, 0, 0, 2), Member((), 0, 0, 1, 9)
    assert crowded_winner(first, second) is crowded_winner(second, first) is first
    assert crowded_winner(first, lonely) is crowded_winner(lonely, first) is lonely


@given(POINTS, st.sampled_from([0, 2**53, 10**30]))
def test_ratios_are_ordered_exactly(points, base):
    members = members_at((base + f1, f2 and base + f2) for f1, f2 in points)
    exactly = sorted(members, key=lambda m: Fraction(m.f1, m.f2) if m.f2 else math.inf)
    assert points_of(by_ratio(members)) == points_of(exactly)
