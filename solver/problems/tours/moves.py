"""Random changes to the order of a tour's nodes. The result may need an edge that is not there."""

from random import Random

from solver.problems.tours.arcs import Order, steps
from solver.problems.tours.weight_table import WeightTable

_LONGEST_MOVED = 3


def two_opt(order: Order, costs: WeightTable, rng: Random) -> Order:
    """Turn a stretch round, so that a node is followed by one of its nearest."""
    turned, place = _node_and_neighbour(order, costs, rng)
    return turned[:1] + turned[place:0:-1] + turned[place + 1 :]


def or_opt(order: Order, costs: WeightTable, rng: Random) -> Order:
    """Move up to three nodes, so that a node is followed by one of its nearest."""
    turned, place = _node_and_neighbour(order, costs, rng)
    length = rng.randint(1, _LONGEST_MOVED)
    if costs.arcs.symmetric and rng.random() < 0.5:
        start = max(place + 1 - length, 1)
        return turned[:1] + turned[place : start - 1 : -1] + turned[1:start] + turned[place + 1 :]
    end = place + length
    return turned[:1] + turned[place:end] + turned[1:place] + turned[end:]


def order_crossover(one: Order, other: Order, costs: WeightTable, rng: Random) -> Order:
    """A stretch of one parent, then the remaining nodes in the order of the other."""
    if costs.arcs.symmetric:
        shared = set(steps(one)).intersection
        other = max(other, other[::-1], key=lambda order: len(shared(steps(order))))
    stretch = _from(one, rng.randrange(len(one)))[: rng.randint(1, len(one) - 1)]
    taken = set(stretch)
    return stretch + [node for node in _from(other, other.index(stretch[-1])) if node not in taken]


def edge_crossover(one: Order, other: Order, costs: WeightTable, rng: Random) -> Order:
    """Follow the parents' steps, those of both first. Where none is left, go to a near node."""
    onward: list[list[int]] = [[] for _ in one]
    for tail, head in (*steps(one), *steps(other)):
        onward[tail].append(head)
        if costs.arcs.symmetric:
            onward[head].append(tail)
    node = rng.choice(one)
    waiting = dict.fromkeys(_from(one, one.index(node))[1:])
    child = [node]
    while waiting:
        free = [head for head in onward[node] if head in waiting]
        if len(free) > 1:
            node = rng.choice([head for head in free if free.count(head) > 1] or free)
        else:
            free = free or [head for head, _ in costs.nearest[node] if head in waiting]
            node = free[0] if free else next(iter(waiting))
        del waiting[node]
        child.append(node)
    return child


def _node_and_neighbour(order: Order, costs: WeightTable, rng: Random) -> tuple[Order, int]:
    """The order from a random node on, and the place in it of one of that node's nearest."""
    turned = _from(order, rng.randrange(len(order)))
    neighbour, _ = rng.choice(costs.nearest[turned[0]])
    return turned, turned.index(neighbour)


def _from(order: Order, start: int) -> Order:
    return order[start:] + order[:start]
