"""A network as one trip needs it: cut at places part-way along its edges, and cut out of a country.

Each function returns a new graph, whose ``own_edges`` give the number that each edge, or the edge
that it is a piece of, has in the network as it was read.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import chain, pairwise
from typing import Any

from solver.core.arrays import np
from solver.core.column import Column, TextColumn
from solver.core.components import Mask
from solver.core.geometry import Floats, Indices, distances, polylines, take_bends
from solver.core.graph import Bends, Graph
from solver.core.nodes import Nodes, Numbered
from solver.core.rules import Rules
from solver.problems.paths.places.nearest import (
    OnEdge,
    edges_at,
    nearest_point_on_edges,
)
from solver.problems.paths.places.positions import point_text

#: The node that stands for all that a cut-out leaves out.
OUTSIDE = "(outside)"
#: A piece's cost has at least two decimals.
_LEAST_SCALE = 100
#: A first box reaches this far beyond a short trip. One with over a third of the map saves little.
_LEAST_DEGREES, _SMALL_PART = 0.1, 3


def cut_out(graph: Graph, inside: Mask) -> Graph:
    """The nodes ``inside``, and as its last node one for all the others, which is free to cross.

    Every route of the network has its like here, at no more cost. So whatever is found here without
    that last node is the answer for the whole network too.
    """
    assert graph.coordinates is not None
    kept, from_inside, to_inside = np.flatnonzero(inside), inside[graph.tails], inside[graph.heads]
    number = np.full(graph.node_count, len(kept), dtype=np.int32)
    number[kept] = np.arange(len(kept))
    rows = np.flatnonzero(from_inside | to_inside)
    crosses = from_inside[rows] != to_inside[rows]
    # A two-way edge to the outside becomes two, since a route may turn round out there.
    back = rows[crosses & graph.two_way[rows]]
    edges = np.concatenate([rows, back])
    is_back = np.arange(len(edges)) >= len(rows)
    rules = graph.rules and _among(graph.rules, edges, np.flatnonzero(~crosses), number, inside)
    nodes = graph.nodes
    names = Numbered(nodes.numbers[kept]) if nodes.are_numbered else nodes.names_of(kept.tolist())
    aliases = {
        text: number[own].tolist()
        for text, indices in nodes.aliases.items()
        if (own := [index for index in indices if inside[index]])
    }
    return _of_edges(
        graph,
        _Pieces(graph, edges),
        nodes=_OneMore(Nodes(names, aliases), OUTSIDE),
        tails=number[np.concatenate([graph.tails[rows], graph.heads[back]])],
        heads=number[np.concatenate([graph.heads[rows], graph.tails[back]])],
        two_way=np.concatenate([graph.two_way[rows] & ~crosses, np.zeros(len(back), dtype=bool)]),
        ends_only=frozenset(number[zone].item() for zone in graph.ends_only if inside[zone]),
        coordinates=np.vstack([graph.coordinates[kept], [np.nan, np.nan]]),
        bends=graph.bends and take_bends(graph.bends, edges, is_back),
        rules=rules,
    )


def _among(rules: Rules, edges: Indices, inner: Indices, number: Indices, inside: Mask) -> Rules:
    """The rules of a cut-out, but for those that touch an edge other than the ``inner`` ones."""
    # The last entry stays -1, which is what ``opposite`` has for no edge.
    place = np.full(len(rules.opposite) + 1, -1, dtype=np.int32)
    place[edges[inner]] = inner
    moves, sizes = 2 * place[rules.moves >> 1] + (rules.moves & 1), np.diff(rules.first)
    is_kept = np.minimum.reduceat(moves, rules.first[:-1]) >= 0 if len(moves) else sizes > 0
    return Rules(
        np.concatenate([[0], sizes[is_kept].cumsum()]),
        moves[np.repeat(is_kept, sizes)],
        replace(rules.kinds, codes=rules.kinds.codes[is_kept]),
        rules.relations[is_kept],
        number[rules.barriers[inside[rules.barriers]]].astype(np.int32),
        rules.access_only[edges],
        place[rules.opposite[edges]],
    )


def cut_at(graph: Graph, spot: OnEdge) -> Graph:
    """With one more node, at this spot of an edge, and of the edge that is its other direction.

    The piece from the tail keeps the edge's number, and the other is added at the end.
    """
    assert graph.coordinates is not None
    spots, node, count = [spot, *_beside(graph, spot)], graph.node_count, graph.edge_count
    cut = np.array([each.edge for each in spots])
    edges, heads = np.concatenate([np.arange(count), cut]), graph.heads.copy()
    heads[cut] = node
    return _of_edges(
        graph,
        _Pieces(graph, edges, tuple(each.share for each in spots)),
        nodes=_OneMore(graph.nodes, point_text(graph, spot.point)),
        tails=np.append(graph.tails, np.full(len(cut), node, dtype=np.int32)),
        heads=np.append(heads, graph.heads[cut]),
        two_way=graph.two_way[edges],
        coordinates=np.vstack([graph.coordinates, spot.point]),
        bends=graph.bends and _cut_bends(graph, graph.bends, spots),
        rules=graph.rules and _cut_rules(graph.rules, edges, cut.tolist()),
    )


def _beside(graph: Graph, spot: OnEdge) -> Iterator[OnEdge]:
    """The same spot on the other edges between the same two nodes, if they run through it."""
    ends = {graph.tails.item(spot.edge), graph.heads.item(spot.edge)}
    others = set(edges_at(graph, min(ends))) - {spot.edge}
    if graph.rules:
        # A route could dodge a ban by changing to another street at the cut.
        others &= {graph.rules.opposite.item(spot.edge)}
    for edge in sorted(others):
        if {graph.tails.item(edge), graph.heads.item(edge)} == ends:
            found = nearest_point_on_edges(graph, spot.point, np.arange(graph.edge_count) == edge)
            if found and np.allclose(found.point, spot.point, rtol=1e-9, atol=1e-9):
                yield found


def _cut_bends(graph: Graph, bends: Bends, spots: Sequence[OnEdge]) -> Bends:
    starts, stops = bends.first[:-1], bends.first[1:].copy()
    later = []
    for spot in spots:
        line = polylines(graph, np.array([spot.edge])).points
        along = distances(line[:-1], line[1:], graph.in_degrees).cumsum()
        middle = starts[spot.edge] + int(np.count_nonzero(along[:-1] < spot.share * along[-1]))
        later.append((middle, stops[spot.edge]))
        stops[spot.edge] = middle
    sizes = np.append(stops - starts, [stop - start for start, stop in later])
    moved = np.concatenate([np.arange(start, stop) for start, stop in later])
    points = np.concatenate([np.delete(bends.points, moved, axis=0), bends.points[moved]])
    return Bends(np.concatenate([[0], sizes.cumsum()]), points)


def _cut_rules(rules: Rules, edges: Indices, cut: list[int]) -> Rules:
    """A ban still binds a route that starts or ends part-way along its first or last edge."""
    added = {edge: len(rules.opposite) + place for place, edge in enumerate(cut)}

    def pieces(move: int) -> list[int]:
        if (edge := move >> 1) not in added:
            return [move]
        return [2 * added[edge] + 1, move] if move & 1 else [move, 2 * added[edge]]

    moves, bans = rules.moves.tolist(), []
    for start, stop in pairwise(rules.first.tolist()):
        first, *middle, last = map(pieces, moves[start:stop])
        bans.append([first[-1], *chain.from_iterable(middle), last[0]])
    opposite = rules.opposite[edges]
    for edge, piece in added.items():
        if (other := opposite.item(edge)) in added:
            opposite[edge], opposite[piece] = added[other], other
    return replace(
        rules,
        first=np.cumsum([0, *map(len, bans)]),
        moves=np.fromiter(chain.from_iterable(bans), np.int32),
        access_only=rules.access_only[edges],
        opposite=opposite,
    )


def _of_edges(graph: Graph, pieces: _Pieces, **changes: Any) -> Graph:
    own = pieces.edges if graph.own_edges is None else graph.own_edges[pieces.edges]
    values: dict[str, Any] = {
        item.name: getattr(graph, item.name) for item in fields(Graph)
    } | changes
    values |= {
        "costs": tuple(map(pieces.shared_out, graph.costs)),
        "streets": graph.streets and pieces.taken(graph.streets),
        "attributes": pieces if graph.attributes else None,
        "own_edges": own,
        "zones": (),
        "default_pair": None,
    }
    return Graph(**values)


@dataclass(frozen=True, eq=False)
class _Pieces:
    """The other columns of a new graph, which has these ``edges`` of an older one.

    The last few are second pieces, of edges that are cut at these ``shares`` of their length.
    """

    graph: Graph
    edges: Indices
    shares: tuple[float, ...] = ()

    @property
    def names(self) -> Sequence[str]:
        return self.graph.attributes.names if self.graph.attributes else ()

    def numbers(self, names: Sequence[str], option: str) -> list[Column]:
        columns = self.graph.attributes_with(names[0], option).numbers(names, option)
        return list(map(self.shared_out, columns))

    def texts(self, name: str, option: str) -> TextColumn:
        return self.taken(self.graph.text_column(name, option))

    def taken(self, column: TextColumn) -> TextColumn:
        return replace(column, codes=column.codes[self.edges])

    def shared_out(self, column: Column) -> Column:
        """The two pieces of an edge add up to it exactly."""
        factor = max(1, _LEAST_SCALE // column.scale) if self.shares else 1
        kind = object if column.most_units * factor >= 2**63 else column.units.dtype
        units = column.units[self.edges].astype(kind) * factor
        for place, share in enumerate(self.shares, len(units) - len(self.shares)):
            edge, whole = self.edges[place], int(units[place])
            units[edge] = min(round(whole * share), whole)
            units[place] = whole - units[edge]
        return replace(column, units=units, scale=column.scale * factor)


class _OneMore(Nodes):
    """These nodes and then one more, without a copy of a million names."""

    def __init__(self, nodes: Nodes, name: str) -> None:
        super().__init__([name], nodes.aliases)
        self._before, self._name = nodes, name

    def __len__(self) -> int:
        return len(self._before) + 1

    def __getitem__(self, index: int) -> Hashable:
        return self._name if index == len(self._before) else self._before[index]

    def __iter__(self) -> Iterator[Hashable]:
        return chain(self._before, [self._name])

    def names_of(self, indices: Sequence[int]) -> tuple[Hashable, ...]:
        last = len(self._before)
        names = iter(self._before.names_of([index for index in indices if index != last]))
        return tuple(self._name if index == last else next(names) for index in indices)

    def index_of(self, name: Hashable) -> int | None:
        return len(self._before) if name == self._name else self._before.index_of(name)


def boxes_round(graph: Graph, points: Floats) -> Iterator[Mask]:
    """The nodes of ever larger boxes round these points, while one is a small part of the map."""
    assert graph.coordinates is not None
    low, high = points.min(axis=0), points.max(axis=0)
    narrowing = np.cos(np.radians(points[:, 1].mean())), 1
    reach = max(float(((high - low) * narrowing).max()), _LEAST_DEGREES) / np.array(narrowing)
    while True:
        inside = np.ones(graph.node_count, dtype=bool)
        for values, start, stop in zip(graph.coordinates.T, low - reach, high + reach, strict=True):
            inside &= (start <= values) & (values <= stop)
        if np.count_nonzero(inside) * _SMALL_PART > graph.node_count or reach[1] > 180:
            return
        yield inside
        reach *= 3
