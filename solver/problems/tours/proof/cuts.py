"""Inequalities that every tour meets, found where a fractional tour breaks them.

Floats only choose among them here. Each one holds exactly, whichever is chosen.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import heappop, heappush
from typing import NamedTuple

from solver.core.control import Control

NOISE = 1e-6

#: How much of the edge between two nodes a fractional tour uses, in both directions together.
Usage = Mapping[tuple[int, int], float]


class Cut(NamedTuple):
    """A tour has at most ``most`` steps within one of the ``groups``. No two share a step."""

    groups: tuple[frozenset[int], ...]
    most: int


def broken_cuts(size: int, usage: Usage, control: Control) -> list[Cut]:
    """Subtours first, as they are cheap to find and gain the most."""
    parts = components(size, usage)
    groups = parts if len(parts) > 1 else _loosely_joined(size, usage, control)
    sides = (_smaller_side(size, group) for group in groups)
    subtours = [Cut((side,), len(side) - 1) for side in sides]
    return list(dict.fromkeys([*subtours, *_blossoms(size, usage)]))


def whole_tour(size: int, usage: Usage) -> list[int] | None:
    """The nodes in order, if the fractional tour is a real one."""
    neighbours: list[list[int]] = [[] for _ in range(size)]
    for tail, head in usage:
        neighbours[tail].append(head)
        neighbours[head].append(tail)
    if any(len(pair) != 2 for pair in neighbours):
        return None
    order = [0, neighbours[0][0]]
    while following := sum(neighbours[order[-1]]) - order[-2]:
        order.append(following)
    return order if len(order) == size else None


def components(size: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    group_of = [[node] for node in range(size)]
    for pair in pairs:
        small, large = sorted((group_of[node] for node in pair), key=len)
        if small is not large:
            large += small
            for node in small:
                group_of[node] = large
    return [group for node, group in enumerate(group_of) if group[0] == node]


def _loosely_joined(size: int, usage: Usage, control: Control) -> Iterator[list[int]]:
    """Groups that are left less than twice: the phases of Stoer and Wagner's minimum cut.

    Paths of whole edges start as one node, which hides no such group for good.
    """
    whole = [pair for pair, used in usage.items() if used > 1 - NOISE]
    members = dict(enumerate(components(size, whole)))
    home = {node: name for name, group in members.items() for node in group}
    joins: dict[int, dict[int, float]] = {name: defaultdict(float) for name in members}
    for (tail, head), used in usage.items():
        if home[tail] != home[head]:
            joins[home[tail]][home[head]] += used
            joins[home[head]][home[tail]] += used
    while len(members) > 1 and not control.should_stop():
        *_, kept, last = _most_joined_first(joins)
        if sum(joins[last].values()) < 2 - 1000 * NOISE:
            yield members[last]
        members[kept] = members[kept] + members.pop(last)
        for other, used in joins.pop(last).items():
            del joins[other][last]
            if other != kept:
                joins[kept][other] += used
                joins[other][kept] += used


def _most_joined_first(joins: Mapping[int, Mapping[int, float]]) -> list[int]:
    pull = dict.fromkeys(joins, 0.0)
    heap, order = [(0.0, next(iter(joins)))], []
    while heap:
        _, name = heappop(heap)
        if pull.pop(name, None) is not None:
            order.append(name)
            for other, used in joins[name].items():
                if other in pull:
                    pull[other] += used
                    heappush(heap, (-pull[other], other))
    return order


def _blossoms(size: int, usage: Usage) -> Iterator[Cut]:
    """A handle held together by fractional edges, with an odd number of whole ones leaving it."""
    whole = [pair for pair, used in usage.items() if used > 1 - NOISE]
    fractional = [pair for pair, used in usage.items() if used <= 1 - NOISE]
    for group in components(size, fractional):
        if len(group) < 3:
            continue
        handle = set(group)
        teeth = [frozenset(pair) for pair in whole if (pair[0] in handle) != (pair[1] in handle)]
        if len(teeth) % 2:
            side = _smaller_side(size, group)
            yield Cut((side, *teeth), len(side) + len(teeth) // 2)


def _smaller_side(size: int, group: list[int]) -> frozenset[int]:
    """Either side gives the same inequality, and the smaller has fewer terms."""
    return frozenset(group) if 2 * len(group) <= size else frozenset(range(size)).difference(group)
