"""The table of arcs that every search reads, and a trip between two of its vertices.

A route is a path of *arcs* between *vertices*. Each arc belongs to an edge of the graph and costs
what that edge does, and an edge may have any number of arcs. Vertex ``v`` is where a route from
node ``v`` starts. In most graphs routes also pass and end there, and there are no other vertices.
A node needs more of them where what may come next depends on how a route arrived.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from solver.core.arrays import np
from solver.core.components import Mask
from solver.core.geometry import Indices
from solver.core.graph import Graph
from solver.core.jit.runner import Runner
from solver.core.route import Solution

if TYPE_CHECKING:
    from numpy.typing import NDArray

T = TypeVar("T")

FORWARD, BACKWARD = 0, 1


class Side(NamedTuple):
    """The arcs that leave each vertex, or those that enter it.

    Those of vertex ``v`` are numbered from ``first[v]`` up to ``first[v + 1]``.
    """

    first: Sequence[int]
    neighbour: Sequence[int]
    edge: Sequence[int]


class Arcs:
    """A table of arcs, sorted once by tail and once by head.

    Arcs are numbered in the order of their tails. Those of one tail must be given in the order of
    their edges, so that bisection finds the arc of an edge.

    Where a node has several vertices, ``end`` gives the one at which routes to it end, and ``node``
    gives each vertex's node. The extra vertices follow the nodes' own, sorted by their nodes.
    """

    def __init__(
        self,
        vertices: int,
        tails: Indices,
        heads: Indices,
        edges: Indices,
        end: Indices | None = None,
        node: Indices | None = None,
    ) -> None:
        self.vertices, self._end, self.node = vertices, end, node
        #: Whether its vertices are just the graph's nodes.
        self.has_only_nodes = False
        #: Row ``FORWARD`` of each holds one ``Side``, and row ``BACKWARD`` the other.
        self.first = np.zeros((2, vertices + 1), dtype=np.uint32)
        self.neighbour, self.edge = np.empty((2, 2, len(edges)), dtype=np.uint32)
        for side in (FORWARD, BACKWARD):
            order = stable_order(tails)
            self.first[side, 1:] = np.bincount(tails, minlength=vertices).cumsum()
            self.neighbour[side], self.edge[side] = heads[order], edges[order]
            tails, heads, edges = self.heads, tails[order], self.edges
        self._derived: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return int(self.edge.shape[1])

    @cached_property
    def tails(self) -> Indices:
        return np.repeat(np.arange(self.vertices, dtype=np.int32), np.diff(self.first[FORWARD]))

    @property
    def heads(self) -> Indices:
        return np.asarray(self.neighbour[FORWARD].view(np.int32))

    @property
    def edges(self) -> Indices:
        return np.asarray(self.edge[FORWARD].view(np.int32))

    @cached_property
    def backward_order(self) -> Indices:
        """For each arc as the backward side numbers it, its number on the forward side."""
        return stable_order(self.heads)

    @property
    def is_passable(self) -> NDArray[np.bool_]:
        """For each vertex, whether arcs both enter and leave it."""
        return np.asarray(np.diff(self.first).all(axis=0))

    @cached_property
    def views(self) -> tuple[Side, Side]:
        """Both sides, as Python loops read them fastest."""
        leaving, entering = ([row.data for row in self._rows(side)] for side in (FORWARD, BACKWARD))
        return Side(*leaving), Side(*entering)

    def at(self, vertex: int, side: int = FORWARD) -> Iterator[tuple[int, int]]:
        """The (neighbour, edge) of each of its arcs."""
        first, neighbour, edge = self.views[side]
        span = slice(first[vertex], first[vertex + 1])
        return zip(neighbour[span], edge[span], strict=True)

    def side(self, run: Runner, side: int) -> Side:
        """The leaving or the entering arcs, in the form that this runner's kernel reads."""
        return run.kept(self, side, lambda: Side(*map(run.indices, self._rows(side))))

    def derived(self, key: Hashable, build: Callable[[], T]) -> T:
        """What ``build`` makes of this table, kept for as long as the table is."""
        if key not in self._derived:
            self._derived.setdefault(key, build())
        return cast(T, self._derived[key])

    def ends_at(self, nodes: Indices) -> Indices:
        """The vertex at which a route to each of these nodes ends."""
        return nodes if self._end is None else self._end[nodes]

    def vertices_beside(self, vertices: Sequence[int]) -> Indices:
        """Every vertex of the nodes to which these vertices belong."""
        if self.node is None or self._end is None:
            return np.array(vertices)
        nodes, further = self.node[vertices], self.node[len(self._end) :]
        _, places = ranges(further.searchsorted(nodes), further.searchsorted(nodes, "right"))
        return np.concatenate([nodes, len(self._end) + places])

    def with_exits(self, edges: int) -> Arcs:
        """The same routes on far fewer arcs, for a search to many nodes at once.

        Where a node has a vertex just for ending at, each of its other vertices gets one arc to
        there. That *exit* belongs to no edge, and its number is ``edges`` plus that of its head.
        """
        node, end = self.node, self._end
        if node is None or end is None:
            return self

        def build() -> Arcs:
            entered = np.flatnonzero(np.diff(self.first[BACKWARD]))
            exits = entered[entered != end[node[entered]]]
            ends = end[node[exits]]
            kept = np.isin(self.heads, ends, invert=True, kind="table")
            tails, heads = np.append(self.tails[kept], exits), np.append(self.heads[kept], ends)
            numbers = np.append(self.edges[kept], edges + ends)
            return Arcs(self.vertices, tails, heads, numbers, end, node)

        return self.derived("with exits", build)

    def trip(self, pair: tuple[int, int]) -> Trip:
        """From one node to another."""
        return Trip(self, pair[0], pair[1] if self._end is None else int(self._end[pair[1]]))

    def _rows(self, side: int) -> tuple[Any, Any, Any]:
        return self.first[side], self.neighbour[side], self.edge[side]


class Trip(NamedTuple):
    """A table of arcs, and the two vertices between which routes are sought."""

    arcs: Arcs
    source: int
    target: int

    def walk(self, route: Solution) -> list[int]:
        """The vertices along a route, which must be one of this trip."""
        first, neighbour, edges = self.arcs.views[FORWARD]
        at = self.source
        vertices = [at]
        for edge in route[:-1]:
            at = neighbour[bisect_left(edges, edge, first[at], first[at + 1])]
            vertices.append(at)
        return [*vertices, self.target]

    def own_arcs(self, route: Solution) -> list[int]:
        """The arcs that take the route's weights in a worst case.

        Such an arc enters a vertex of the route, by the edge on which the route itself enters or
        leaves that vertex. Where each node is one vertex, that is both directions of each of its
        edges. Under rules of the road, an edge also has arcs that the route does not own.
        """
        first, neighbour, edges = self.arcs.views[FORWARD]
        own = []
        for place, vertex in enumerate(self.walk(route) if route else ()):
            beside = route[max(place - 1, 0) : place + 1]
            for tail, edge in self.arcs.at(vertex, BACKWARD):
                if edge in beside:
                    arc = bisect_left(edges, edge, first[tail], first[tail + 1])
                    # An arc to where routes end follows the one by which they go on.
                    own.append(arc + (neighbour[arc] != vertex))
        return own

    def alike(self, route: Solution, rival: Solution) -> list[bool]:
        """For each edge of the rival, whether the route takes it too, and to the same vertex."""
        own = set(zip(route, self.walk(route)[1:], strict=True))
        return [step in own for step in zip(rival, self.walk(rival)[1:], strict=True)]

    def beyond_target(self) -> list[int]:
        """The vertices at which a route would pass through the node where it should end."""
        others = self.arcs.vertices_beside([self.target]).tolist()
        return [vertex for vertex in others if vertex != self.target]

    def ending_there(self) -> Trip:
        """The same trip on a table where no route goes on from the target's node and returns."""
        return self.within(np.arange(self.arcs.vertices)) if self.beyond_target() else self

    def within(self, vertices: Iterable[int] | Indices, only: Mask | None = None) -> Trip:
        """The same trip on a table of only these vertices, numbered anew in their order.

        It has ``only`` these arcs, if given. No route on it passes through the target's node.
        """
        arcs = self.arcs
        kept = vertices if isinstance(vertices, np.ndarray) else np.array(sorted(vertices))
        kept = kept[~np.isin(kept, self.beyond_target())]
        number = np.full(arcs.vertices, -1, dtype=np.int32)
        number[kept] = np.arange(len(kept))
        first = arcs.first[FORWARD].astype(np.int64)
        tails, chosen = ranges(first[kept], first[kept + 1])
        source, target = int(number[self.source]), int(number[self.target])
        heads, edges = number[arcs.heads[chosen]], arcs.edges[chosen]
        usable = (heads >= 0) & (tails != target) & (only is None or only[chosen])
        return Trip(Arcs(len(kept), tails[usable], heads[usable], edges[usable]), source, target)

    def along(self, choices: Sequence[Sequence[int]]) -> Trip | None:
        """The trip of those routes that take one of the given edges at each step, if any do."""
        # The new table has a vertex for each step and each old vertex that it can lead to.
        number, found = {(0, self.source): 0}, []
        layer: Iterable[int] = [self.source]
        for step, edges in enumerate(choices):
            following = {}
            for tail in layer:
                for head, edge in self.arcs.at(tail):
                    if edge in edges:
                        following[head] = number.setdefault((step + 1, head), len(number))
                        found.append((number[step, tail], following[head], edge))
            layer = following
        if (target := number.get((len(choices), self.target))) is None:
            return None
        return Trip(Arcs(len(number), *np.array(found).T), 0, target)


def plain_arcs(graph: Graph) -> Arcs:
    """An arc for each way in which an edge can be taken, whatever the rules of the road.

    Arcs into a zone lead to a vertex of their own, which no arc leaves.
    """

    def build() -> Arcs:
        nodes, (tails, heads, edges) = graph.node_count, all_moves(graph)
        if not graph.ends_only:
            arcs = Arcs(nodes, tails, heads, edges)
            arcs.has_only_nodes = True
            return arcs
        zones, end = sorted(graph.ends_only), np.arange(nodes, dtype=np.int32)
        node = np.concatenate([end, zones])
        end[zones] = np.arange(nodes, len(node))
        return Arcs(len(node), tails, end[heads], edges, end, node)

    return graph.derived("plain arcs", build)


def all_moves(graph: Graph, *, loops: bool = False) -> tuple[NDArray[np.int32], ...]:
    """The tail, head and edge of each way to take an edge: along it, and then back if it may be.

    A loop is of no use but to turn round, and it is only taken one way.
    """
    is_loop = graph.tails == graph.heads
    counts = np.where(is_loop, np.int8(loops), graph.two_way + np.int8(1))
    edges = np.repeat(np.arange(graph.edge_count, dtype=np.int32), counts)
    tails, heads = graph.tails[edges], graph.heads[edges]
    back = np.flatnonzero(edges[1:] == edges[:-1]) + 1
    tails[back], heads[back] = heads[back], tails[back]
    return tails, heads, edges


def stable_order(keys: Indices) -> Indices:
    """As a stable ``argsort``, but several times faster: it sorts keys and places as one."""
    order = keys.astype(np.int64)
    order <<= 32
    order |= np.arange(len(keys), dtype=np.int32)
    order.sort()
    return order.astype(np.int32)


def ranges(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Write out several ranges end to end. Returns each number's range, and then the numbers.

    >>> [each.tolist() for each in ranges(np.array([5, 0]), np.array([7, 3]))]
    [[0, 0, 1, 1, 1], [5, 6, 0, 1, 2]]
    """
    counts = stops - starts
    places = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
    return places, np.arange(len(places)) + (stops - counts.cumsum())[places]
