"""Every tour of a small graph."""

import math
from collections.abc import Iterator
from itertools import count, product

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.memo import Memo
from solver.core.route import Solution
from solver.methods.exhaustive import refuse_past_limits
from solver.problems.tours.arcs import Order, TourArcs, steps

#: A sparse graph can hide few tours among very many dead ends.
MAX_STEPS = 2_000_000
_STEPS_PER_POLL = 1024


class TooManyStepsError(Exception):
    """The listing gave up before its end."""


def all_tours(arcs: TourArcs, control: Control) -> list[Solution]:
    """Refuses a graph that is too large for the exhaustive method."""
    name, size = arcs.graph.name, arcs.size
    if len(arcs.pair_starts) == size * (size - 1):
        at_least = math.factorial(min(size - 1, 20)) // (2 if arcs.graph.two_way.any() else 1)
        refuse_past_limits(name, at_least, at_least * size)
    found: list[Solution] = []
    try:
        for tour in tours(arcs, control):
            found.append(tour)
            refuse_past_limits(name, len(found), len(found) * size)
    except TooManyStepsError:
        raise InputError(
            f"{name} is too large for the exhaustive method, which takes at most {MAX_STEPS:,} "
            "steps to list the tours. Use `method='exact'`, which gives the same figures.",
            "method",
        ) from None
    return found


def tours(arcs: TourArcs, control: Control, most_steps: int = MAX_STEPS) -> Iterator[Solution]:
    """Each tour once. Raises ``TooManyStepsError`` where that takes more than ``most_steps``."""
    if arcs.size == 2:
        yield from _there_and_back(arcs)
        return
    for order in _orders(arcs, control, most_steps):
        for edges in product(*map(arcs.between.__getitem__, steps(order))):
            if not arcs.is_backward(edges):
                yield edges


def _there_and_back(arcs: TourArcs) -> Iterator[Solution]:
    """Two nodes take an edge twice only if they have no other."""
    for edges in product(arcs.between[0, 1], arcs.between[1, 0]):
        if (edges[0] != edges[1] or len(arcs.edges) == 2) and not arcs.is_backward(edges):
            yield edges


def _orders(arcs: TourArcs, control: Control, most_steps: int) -> Iterator[Order]:
    """Depth first from node 0."""
    heads: dict[int, list[int]] = Memo(
        lambda node: list(dict.fromkeys(arcs.heads[arcs.leaving(node)].tolist()))
    )
    visited = [True] + [False] * (arcs.size - 1)
    order, untried = [0], [iter(heads[0])]
    for step in count(1):
        if step % _STEPS_PER_POLL == 0:
            control.check()
            if step > most_steps:
                raise TooManyStepsError
        for node in untried[-1]:
            if visited[node]:
                continue
            if len(order) + 1 < arcs.size:
                visited[node] = True
                order.append(node)
                untried.append(iter(heads[node]))
                break
            if arcs.between[node, 0]:
                yield [*order, node]
        else:
            visited[order.pop()] = False
            untried.pop()
            if not untried:
                return
