"""Links of a street map as people know them: as stretches of a street between two crossings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice, takewhile
from typing import NamedTuple

from solver import Graph
from solver.studies.links.figures import Link
from stabrad_tui.report.text import literal
from stabrad_tui.studies.names import edge_text

#: Trips that start or end along a street make its traffic vary a little from edge to edge.
SAME_TRAFFIC = Fraction(1, 20)
#: How many edges past a stretch's end its crossing is looked for.
_REACH = 30


class StreetStretch(NamedTuple):
    name: str
    #: The link whose figures stand for the stretch. It is the first of ``edges``.
    link: Link
    edges: tuple[int, ...]


class _Move(NamedTuple):
    edge: int
    start: int
    end: int


class Streets:
    """The links of a study, in input order, with the way along each street."""

    def __init__(self, graph: Graph, links: Sequence[Link]) -> None:
        assert graph.streets is not None
        self._graph, self._links = graph, links
        self._names: list[str] = [
            graph.streets.texts[code] for code in graph.streets.codes.tolist()
        ]
        self._ends = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
        self._two_way = graph.two_way.tolist()
        self._edges_at: dict[int, list[int]] = defaultdict(list)
        for edge, ends in enumerate(self._ends):
            for node in ends:
                self._edges_at[node].append(edge)

    def stretches(self, ranked: Iterable[Link]) -> Iterator[StreetStretch]:
        """Each link that is in no earlier stretch, grown both ways while its traffic stays."""
        taken: set[int] = set()
        for link in ranked:
            if link.edge not in taken:
                yield self._grown(link, taken)

    def _grown(self, link: Link, taken: set[int]) -> StreetStretch:
        least, most = (link.demand * (1 + side * SAME_TRAFFIC) for side in (-1, 1))

        def joins(move: _Move) -> bool:
            other = self._links[move.edge]
            cuts_alike = bool(other.cut_off) == bool(link.cut_off)
            return move.edge not in taken and cuts_alike and least <= other.demand <= most

        tail, head = self._ends[link.edge]
        edges, crossings = [link.edge], []
        for first in (_Move(link.edge, head, tail), _Move(link.edge, tail, head)):
            taken.update(edges)
            forward = first.start == tail
            moves = [first, *takewhile(joins, self._onward(first, forward))]
            edges += (move.edge for move in moves[1:])
            crossings.append(self._crossing(moves[-1], forward))
        taken.update(edges)
        return StreetStretch(self._name(link.edge, *crossings), link, tuple(edges))

    def _onward(self, move: _Move, forward: bool) -> Iterator[_Move]:
        """Along the same street, with the traffic or against it. At a fork, the busier way."""
        street, seen = self._names[move.edge], {move.start, move.end}
        while True:
            ways = []
            for edge in self._edges_at[move.end]:
                near, far = self._ends[edge] if forward else self._ends[edge][::-1]
                if self._two_way[edge] and far == move.end:
                    near, far = far, near
                if near == move.end and far not in seen and self._names[edge] == street:
                    ways.append(_Move(edge, near, far))
            if not ways:
                return
            move = max(ways, key=lambda way: self._links[way.edge].demand)
            seen.add(move.end)
            yield move

    def _crossing(self, last: _Move, forward: bool) -> str:
        """The first other street that is met from the end of this move on, if there is one."""
        for move in chain([last], islice(self._onward(last, forward), _REACH)):
            for edge in self._edges_at[move.end]:
                if self._names[edge] not in ("", self._names[last.edge]):
                    return self._names[edge]
        return ""

    def _name(self, edge: int, before: str, after: str) -> str:
        street = self._names[edge] or "An unnamed way"
        if before and after and before != after:
            return literal(f"{street}, {before} {'–' if self._two_way[edge] else '→'} {after}")
        if before or after:
            return literal(f"{street}, near {before or after}")
        return edge_text(self._graph, edge)
