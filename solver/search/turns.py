"""The rules of the road: a table of arcs whose paths are just the legal routes, and a test of one.

A *move* is an edge taken in one direction, and a *ban* is a forbidden sequence of moves. What a
route may do next depends on its *state*, which has two parts:

- Its last move, or as many of its last moves as may yet become a ban. That decides the turns.
- On a street for access only, whether it has been on any other street yet. If so, it may not
  return to one.

Each state is a vertex, with an arc for each move that may follow. Every junction needs its states,
and not only those with a ban, or a route would dodge the ban by turning back at the next one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.core.arrays import distinct, np
from solver.core.geometry import Indices
from solver.core.graph import Graph
from solver.core.route import Solution, nodes_along
from solver.core.rules import Rules
from solver.search.arcs import Arcs, all_moves, plain_arcs, ranges, stable_order


class Breach(NamedTuple):
    """A rule that a route breaks."""

    #: That of the node in the route where it does so.
    place: int
    #: Such as "passes a barrier".
    text: str


def legal_arcs(graph: Graph) -> Arcs:
    """The table whose paths are the legal routes. It is built when it is first needed."""
    if graph.rules is None:
        return plain_arcs(graph)
    return graph.derived("legal arcs", lambda: _States(graph).arcs())


def first_breach(graph: Graph, source: int, route: Solution) -> Breach | None:
    """The first rule that the route breaks, or None. It needs no table of arcs."""
    if graph.rules is None:
        return None
    return min(_breaches(graph, graph.rules, source, route), default=None)


def _breaches(graph: Graph, rules: Rules, source: int, route: Solution) -> Iterator[Breach]:
    edges, nodes = np.array(route), nodes_along(graph, source, route)
    moves = tuple((2 * edges + (graph.tails[edges] != nodes[:-1])).tolist())
    bans = _bans(graph, rules)
    for place in [place for place, move in enumerate(moves) if move in bans]:
        for ban, number in bans[moves[place]].items():
            if moves[place : place + len(ban)] == ban:
                rule = f"{rules.kinds[number]}, relation {rules.relations[number]}"
                yield Breach(place + len(ban) - 1, f"makes a forbidden turn ({rule})")
    barriers = graph.derived("barriers", lambda: frozenset(rules.barriers.tolist()))
    turns_back = (edges[1:] == edges[:-1]) | (edges[1:] == rules.opposite[edges[:-1]])
    for place in (np.flatnonzero(turns_back) + 1).tolist():
        node = nodes[place]
        ways_on = (graph.tails == node) | (graph.two_way & (graph.heads == node))
        ways_on[route[place]] = False
        if node not in barriers and nodes[place + 1] != node and ways_on.any():
            yield Breach(place, "turns back, though another street leads on")
    for node in barriers.intersection(nodes[1:-1]):
        for place in range(1, len(route)):
            if nodes[place] == node and not turns_back[place - 1]:
                yield Breach(place, "passes a barrier")
    # The public streets of a legal route form one unbroken run.
    public = np.flatnonzero(~rules.access_only[edges])
    if len(public) and public[-1] - public[0] >= len(public):
        place = int(public[np.argmax(np.diff(public) > 1)]) + 1
        yield Breach(place, "takes a street for access only, and then leaves it again")


def _bans(graph: Graph, rules: Rules) -> dict[int, dict[tuple[int, ...], int]]:
    """For each move, the bans that start with it, each with its number."""

    def build() -> dict[int, dict[tuple[int, ...], int]]:
        bans: dict[int, dict[tuple[int, ...], int]] = {}
        moves = rules.moves.tolist()
        for number, (start, stop) in enumerate(pairwise(rules.first.tolist())):
            bans.setdefault(moves[start], {}).setdefault(tuple(moves[start:stop]), number)
        return bans

    return graph.derived("bans", build)


class _States:
    """Works out the table in three steps: the turns, the streets for access only, and the ends.

    Moves are counted here by their places in ``all_moves``, which are also the first states.
    """

    def __init__(self, graph: Graph) -> None:
        assert graph.rules is not None
        self._graph, self._rules = graph, graph.rules
        self._tails, self._heads, self._edges = all_moves(graph, loops=True)
        #: As ``Rules`` numbers them.
        self._codes = 2 * self._edges + (self._tails != graph.tails[self._edges])
        self._is_barrier = np.zeros(graph.node_count, dtype=bool)
        self._is_barrier[self._rules.barriers] = True

    def arcs(self) -> Arcs:
        """The steps hand on a list of turns: from state ``before[i]`` to state ``after[i]``."""
        before, after, last = self._with_bans(*self._turns())
        free = self._free(before, after, last)
        return self._table(*self._with_access(before, after, last), free)

    def _turns(self) -> tuple[Indices, Indices]:
        """Each move with each that may follow it, bans aside, in the order of the first."""
        tails, heads, edges = self._tails, self._heads, self._edges
        counts = np.bincount(tails, minlength=self._graph.node_count)
        stops = counts.cumsum()
        before, places = ranges((stops - counts)[heads], stops[heads])
        after = stable_order(tails)[places]
        came, goes, node = edges[before], edges[after], heads[before]
        turns_back = ((goes == came) & (after != before)) | (goes == self._rules.opposite[came])
        allowed = np.where(self._is_barrier[node], turns_back, ~turns_back | (counts[node] == 1))
        return before[allowed], after[allowed]

    def _with_bans(self, before: Indices, after: Indices) -> tuple[Indices, Indices, Indices]:
        """The turns between states, and each state's last move.

        This is Aho and Corasick's way to match many words at once. Each beginning of a ban gets a
        state. A turn is dropped if it completes a ban, and otherwise leads to the longest beginning
        that the moves now end with. Turns after a move that begins no ban stay as they are.
        """
        bans = _bans(self._graph, self._rules)
        banned = {ban for starting in bans.values() for ban in starting}
        beginnings = {ban[:size] for ban in banned for size in range(2, len(ban))}
        begins_ban = np.isin(self._codes, list(bans))
        first = np.searchsorted(before, np.arange(len(begins_ban) + 1)).data
        code, following = self._codes.data, after.data
        waiting = [((code[move],), move, move) for move in np.flatnonzero(begins_ban).tolist()]
        number: dict[tuple[int, ...], int] = {}
        last: list[int] = []
        turns = []
        while waiting:
            moves, state, move = waiting.pop()
            for then in following[first[move] : first[move + 1]]:
                ends = [(*moves[start:], code[then]) for start in range(len(moves))]
                if not banned.isdisjoint(ends):
                    continue
                longest = next((end for end in ends if end in beginnings), None)
                if longest and longest not in number:
                    number[longest] = len(begins_ban) + len(last)
                    last.append(then)
                    waiting.append((longest, number[longest], then))
                turns.append((state, number[longest] if longest else then))
        kept, (more_before, more_after) = ~begins_ban[before], _columns(turns)
        return (
            np.concatenate([before[kept], more_before]),
            np.concatenate([after[kept], more_after]),
            np.concatenate([np.arange(len(begins_ban)), np.array(last, dtype=np.int64)]),
        )

    def _free(self, before: Indices, after: Indices, last: Indices) -> Indices:
        """The one-way moves after which a route may do just what one that starts there may do.

        They need no vertex of their own, and lead to the node's. A two-way edge always keeps its
        own, even at a dead end. Otherwise one route might leave a vertex by the edge on which only
        another route enters it, and ``Trip.own_arcs`` would take that arc for the first route's.
        """
        moves, nodes = len(self._tails), self._graph.node_count
        is_public = ~self._rules.access_only[self._edges]
        plain_turns = (after < moves) & is_public[last[after]]
        choices = np.bincount(before[plain_turns], minlength=moves)[:moves]
        all_choices = np.bincount(self._tails, minlength=nodes)[self._heads]
        is_one_way = ~self._graph.two_way[self._edges]
        return np.flatnonzero((choices == all_choices) & is_public & is_one_way)

    def _with_access(
        self, before: Indices, after: Indices, last: Indices
    ) -> tuple[Indices, Indices, Indices]:
        """Give each state on a street for access only a twin.

        The original is for routes that have used no public street yet. The twin is for those that
        have, and no turn leads from it back to one.
        """
        is_limited = self._rules.access_only[self._edges[last]]
        twin = len(last) - 1 + is_limited.cumsum()
        stays = is_limited[before] & is_limited[after]
        enters = ~is_limited[before] & is_limited[after]
        return (
            np.concatenate([before, twin[before[stays]]]),
            np.concatenate([np.where(enters, twin[after], after), twin[after[stays]]]),
            np.concatenate([last, last[is_limited]]),
        )

    def _table(self, before: Indices, after: Indices, last: Indices, free: Indices) -> Arcs:
        """Make a vertex of each state that is not ``free``, and an arc of each turn.

        A search has one target. So a node with several states gets one more vertex, at which all
        routes to it end, and each arc into one of its states has a copy that leads there.
        """
        nodes, at = self._graph.node_count, self._heads[last]
        has_own = np.ones(len(last), dtype=bool)
        has_own[free] = False
        own = np.flatnonzero(has_own)
        arrivals = np.bincount(at[own], minlength=nodes)
        arrivals[distinct(at[free])] += 1
        shared = np.flatnonzero(arrivals > 1)
        # Vertices of one node stay together, since a search soon meets them all.
        further = np.concatenate([at[own], shared])
        number = np.empty(len(further), dtype=np.int32)
        number[stable_order(further)] = np.arange(nodes, nodes + len(further))
        vertex, end = at.copy(), np.arange(nodes, dtype=np.int32)
        vertex[own] = number[: len(own)]
        end[at] = vertex
        end[shared] = number[len(own) :]
        # Each move may also start a route, from the vertex that has its node's number.
        tails = np.concatenate([vertex[before[has_own[before]]], self._tails])
        after = np.concatenate([after[has_own[before]], np.arange(len(self._tails))])
        ending = np.flatnonzero(arrivals[at[after]] > 1)
        going_on = np.flatnonzero(tails != vertex[after])
        heads = np.concatenate([vertex[after[going_on]], end[at[after[ending]]]])
        taken = np.concatenate([going_on, ending])
        tails, edges = tails[taken], self._edges[last[after[taken]]]
        order, node = stable_order(edges), np.concatenate([np.arange(nodes), np.sort(further)])
        return Arcs(len(node), tails[order], heads[order], edges[order], end, node)


def _columns(pairs: Sequence[tuple[int, int]]) -> Indices:
    return np.array(pairs, dtype=np.int32).reshape(-1, 2).T
