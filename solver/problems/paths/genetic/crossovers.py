"""The paper's three crossovers (section 4.4). Each draws among the choices that make no cycle."""

from collections.abc import Iterator
from functools import cached_property
from itertools import compress, count, filterfalse
from operator import ne
from random import Random

from solver.core.route import Solution
from solver.problems.paths.genetic.search_space import (
    SearchSpace,
    Walk,
    in_random_order,
    pick,
    places_to_try,
)


class Mating:
    """Two parents. A child takes the start of one, its ``head``, and the end of the other."""

    def __init__(self, space: SearchSpace, one: Solution, other: Solution) -> None:
        self._space = space
        self._one, self._other = first, second = space.walk(one), space.walk(other)
        self._ways = (
            (first, second, first.last_shared(second)),
            (second, first, second.last_shared(first)),
        )

    def one_node(self, rng: Random) -> list[Solution]:
        """ON: swap the ends at a random common node."""
        one, other = self._one, self._other
        for node in places_to_try(one.nodes[1:-1], rng):
            if node in other.position and (children := self.swapped_at(node)):
                return children
        return []

    def swapped_at(self, node: int) -> list[Solution]:
        """The children of ON at a common node, where they are not just the parents again."""
        children = []
        for head, tail, last_shared in self._ways:
            i, j = head.position[node], tail.position[node]
            if last_shared[i] == j:
                start, end = self._in_common
                if max(i, j) > start and max(len(head.edges) - i, len(tail.edges) - j) > end:
                    children.append(head.edges[:i] + tail.edges[j:])
        return children

    @cached_property
    def _in_common(self) -> tuple[int, int]:
        """How many edges the parents share at their start, and at their end."""
        one, other = self._one.edges, self._other.edges
        return _common_start(one, other), _common_start(one[::-1], other[::-1])

    def one_edge(self, rng: Random) -> list[Solution]:
        """OE: a child each way, over a random edge that connects the parents and is on neither."""
        children = []
        leaving = self._space.leaving
        for head, tail, last_shared in self._ways:
            for i in places_to_try(range(len(head.edges)), rng):
                links = leaving[head.nodes[i]]
                bridges = [
                    (edge, j)
                    for node in links.keys() & tail.position.keys()
                    if (j := tail.position[node]) > last_shared[i]
                    for edge in links[node]
                    if edge != head.edges[i]
                    and (edge != tail.edges[j - 1] or head.nodes[i] != tail.nodes[j - 1])
                ]
                if bridges:
                    edge, j = pick(bridges, rng)
                    children.append((*head.edges[:i], edge, *tail.edges[j:]))
                    break
        return children

    def one_node_two_edges(self, rng: Random) -> list[Solution]:
        """ONTE: the two best children through a random node that connects the parents."""
        for node in self._outside_neighbours(rng):
            if children := self.best_through(node):
                return children
        return []

    def best_through(self, node: int) -> list[Solution]:
        """The two rivals with the least f1/f2 that pass from one parent to the other by a node.

        Running totals give each candidate's ratio, so only the winners are ever built.
        """
        route = self._space.comparison.route
        best: list[tuple[int, int, Solution]] = []
        for head, tail, last_shared in self._ways:
            ends = self._ends(tail, node)
            for i, edge_in, start_f1, start_f2 in self._starts(head, node) if ends else ():
                for j, edge_out, end_f1, end_f2 in ends:
                    if j <= last_shared[i]:
                        break
                    f1, f2 = start_f1 + end_f1, start_f2 + end_f2
                    if not (f1 or f2):
                        f1 = 1  # A tie that no error can break has an infinite ratio too.
                    if len(best) == 2 and f1 * best[1][1] >= best[1][0] * f2:
                        continue
                    child = (*head.edges[:i], edge_in, edge_out, *tail.edges[j:])
                    if child == route or (best and child == best[0][2]):
                        continue
                    leads = best and f1 * best[0][1] < best[0][0] * f2
                    best = [(f1, f2, child), best[0]] if leads else [*best[:1], (f1, f2, child)]
        return [child for _, _, child in best]

    def _outside_neighbours(self, rng: Random) -> Iterator[int]:
        """The nodes on neither parent that link two nodes of theirs, in random order."""
        leaving = self._space.leaving
        inside = self._one.position | self._other.position
        if len(inside) == self._space.trip.arcs.vertices:
            return
        tried = set()
        for start in places_to_try(inside, rng):
            for node in in_random_order(filterfalse(inside.__contains__, leaving[start]), rng):
                if node in tried:
                    continue
                # Most side streets only lead back to where they began.
                if len(leaving[node].keys() & inside.keys()) > (start in leaving[node]):
                    tried.add(node)
                    yield node

    def _starts(self, head: Walk, node: int) -> list[tuple[int, int, int, int]]:
        """Each way from ``head`` to the node: its place, its edge, and f1 and f2 so far."""
        links, steps = self._space.entering[node], self._space.steps
        places = [head.position[start] for start in links.keys() & head.position.keys()]
        f1, f2 = self._space.origin
        f1_before, f2_before = head.running_totals
        return [
            (i, edge, f1 + f1_before[i] + steps[edge][0], f2 + f2_before[i] + steps[edge][1])
            for i in places
            for edge in links[head.nodes[i]]
        ]

    def _ends(self, tail: Walk, node: int) -> list[tuple[int, int, int, int]]:
        """Each way from the node to ``tail``, last first, with what it adds to f1 and f2."""
        links, steps = self._space.leaving[node], self._space.steps
        places = [tail.position[end] for end in links.keys() & tail.position.keys()]
        f1_before, f2_before = tail.running_totals
        f1, f2 = f1_before[-1], f2_before[-1]
        return [
            (j, edge, f1 - f1_before[j] + steps[edge][0], f2 - f2_before[j] + steps[edge][1])
            for j in sorted(places, reverse=True)
            for edge in links[tail.nodes[j]]
        ]


def _common_start(one: Solution, other: Solution) -> int:
    return next(compress(count(), map(ne, one, other)), len(one))
