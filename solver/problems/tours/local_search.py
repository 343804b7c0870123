"""Light tours without a proof: 3-opt descents, with random kicks between them."""

from collections.abc import Iterable, Iterator
from itertools import count
from random import Random

from solver.core.control import Control
from solver.problems.tours.arcs import Order
from solver.problems.tours.weight_table import WeightTable

_TRIES_PER_POLL = 32
_MOST_KICKS = 5_000
#: A kick moves stretches of at most this many nodes, so that a short descent mends it.
_LONGEST_STRETCH = 30
#: A walk may stray this share of an average step above its lightest tour.
_LEEWAY = (1, 2)


def thorough_kicks(size: int) -> int:
    """About as many kicks as it takes to reach the optimum, up to a few hundred nodes."""
    return min(size**3 // 3000, _MOST_KICKS)


class LocalSearch:
    """Told to stop, it soon returns what it has."""

    def __init__(self, table: WeightTable, rng: Random, control: Control) -> None:
        self._table = table
        self._rng = rng
        self._control = control
        self._size = table.arcs.size
        self._symmetric = table.arcs.symmetric
        self._order: Order = []
        self._place = [0] * self._size

    def lightest(self, start: Order, kicks: int) -> Order:
        """The best of a walk. It is no heavier than ``start``."""
        return min(self.walk(start, kicks), key=lambda found: found[0])[1]

    def walk(self, start: Order, kicks: int) -> Iterator[tuple[int, Order]]:
        """The local optimum below ``start``, and one after each kick, with their weights."""
        current = self._descend(start, start)
        weight = least = self._table.length(current)
        yield weight, current
        for _ in range(kicks if self._size > 3 else 0):
            if self._control.should_stop():
                return
            found = self._descend(*self._kicked(current))
            found_weight = self._table.length(found)
            yield found_weight, found
            leeway = least * _LEEWAY[0] // (_LEEWAY[1] * self._size)
            if found_weight <= max(weight, least + leeway):
                current, weight, least = found, found_weight, min(least, found_weight)

    def _kicked(self, order: Order) -> tuple[Order, Iterable[int]]:
        """A double bridge, which no single 3-opt move undoes, and the nodes that it touches."""
        rng, size = self._rng, self._size
        start, longest = rng.randrange(size), min(_LONGEST_STRETCH, (size - 1) // 3)
        turned = order[start:] + order[:start]
        i = rng.randint(1, longest)
        j = i + rng.randint(1, longest)
        k = j + rng.randint(1, longest)
        if not self._symmetric and rng.random() < 0.2:
            # With one-way costs no descent turns a stretch round, so some kicks must.
            return turned[k::-1] + turned[k + 1 :], [turned[0], turned[k], turned[-1]]
        touched = [turned[cut + side] for cut in (0, i, j, k) for side in (-1, 0)]
        return turned[j:k] + turned[i:j] + turned[:i] + turned[k:], touched

    def _descend(self, order: Order, touched: Iterable[int]) -> Order:
        """Make moves until none gains at any node whose steps have changed."""
        self._adopt(order)
        waiting = dict.fromkeys(touched)
        for tries in count(1):
            if not waiting or (tries % _TRIES_PER_POLL == 0 and self._control.should_stop()):
                break
            node, _ = waiting.popitem()
            changed = self._move(node, 1) or (self._symmetric and self._move(node, -1))
            if changed:
                waiting.update(dict.fromkeys(changed))
        return self._order

    def _move(self, a: int, way: int) -> tuple[int, ...]:
        """Make the first move that gains by replacing the step from ``a``, and give its nodes.

        Looking along the tour in the direction ``way``, the step a-b makes room for a-x, which
        frees a neighbour y of x. Then y-z frees a neighbour w of z, and w-b closes the tour. The
        node x is ``i`` places after a, and z is ``j`` places after it.
        """
        order, place, size = self._order, self._place, self._size
        rows, nearest, symmetric = self._table.rows, self._table.nearest, self._symmetric
        origin = place[a]
        b = order[(origin + way) % size]
        dropped = rows[a][b]
        for x, added in nearest[a]:
            if added >= dropped:
                break
            i = (place[x] - origin) * way % size
            y = order[(place[x] - way) % size]
            gain = dropped - added + rows[y][x]
            for z, step in nearest[y]:
                if step >= gain:
                    break
                j = (place[z] - origin) * way % size or size
                if j > i:
                    w = order[(place[z] - way) % size]
                    if gain - step + rows[w][z] > rows[w][b]:
                        t = self._seen_from(origin, way)
                        self._adopt(t[:1] + t[i:j] + t[1:i] + t[j:])
                        return b, x, y, z, w, a
                if symmetric and i <= j < size:
                    w = order[(place[z] + way) % size]
                    if gain - step + rows[z][w] > rows[w][b]:
                        t = self._seen_from(origin, way)
                        self._adopt(t[:1] + t[i : j + 1] + t[i - 1 : 0 : -1] + t[j + 1 :])
                        return b, x, y, z, w, a
            if symmetric and (changed := self._turn(origin, way, i, dropped - added)):
                return changed
        return ()

    def _turn(self, origin: int, way: int, i: int, gain: int) -> tuple[int, ...]:
        """The moves in which y follows x: 2-opt, and 2-opt twice over."""
        order, place, size, rows = self._order, self._place, self._size, self._table.rows
        a, b = order[origin], order[(origin + way) % size]
        x, y = order[(origin + i * way) % size], order[(origin + (i + 1) * way) % size]
        gain += rows[x][y]
        if gain > rows[y][b]:
            t = self._seen_from(origin, way)
            self._adopt(t[:1] + t[i:0:-1] + t[i + 1 :])
            return b, x, y, a
        for z, step in self._table.nearest[y]:
            if step >= gain:
                break
            j = (place[z] - origin) * way % size or size
            w = order[(place[z] + (way if j < i else -way)) % size]
            if (j < i or j > i + 2) and gain - step + rows[z][w] > rows[w][b]:
                t = self._seen_from(origin, way)
                if j < i:
                    self._adopt(t[:1] + t[i:j:-1] + t[1 : j + 1] + t[i + 1 :])
                else:
                    self._adopt(t[:1] + t[i:0:-1] + t[j - 1 : i : -1] + t[j:])
                return b, x, y, z, w, a
        return ()

    def _seen_from(self, origin: int, way: int) -> Order:
        order = self._order
        if way == 1:
            return order[origin:] + order[:origin]
        return order[origin::-1] + order[:origin:-1]

    def _adopt(self, order: Order) -> None:
        self._order, place = order, self._place
        for index, node in enumerate(order):
            place[node] = index
