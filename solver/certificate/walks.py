"""Legal walks, straight from their definition. The searches share none of this code."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from solver.core.graph import Graph
from solver.core.rules import Rules

#: The states of a walk that has not begun, and of one that has reached its target.
START, END = "start", "end"


class LegalWalks:
    """A walk's *state* holds all that decides what it may do next, as text such as ``"on 14 9"``.

    The word is ``out`` while the walk has used only streets for access only, ``on`` after any other
    street, and ``in`` once it has returned to one for access only. The numbers are its last moves,
    as ``Rules`` counts them: one, or as many as may yet become a ban.
    """

    def __init__(self, graph: Graph, rules: Rules, source: int, target: int) -> None:
        self._source, self._target = source, target
        self._is_limited, self._opposite = rules.access_only.tolist(), rules.opposite.tolist()
        self._barriers = set(rules.barriers.tolist())
        moves = rules.moves.tolist()
        self._bans = {tuple(moves[start:stop]) for start, stop in pairwise(rules.first.tolist())}
        self._beginnings = {ban[:size] for ban in self._bans for size in range(2, len(ban))}
        self._leaving: dict[int, list[int]] = defaultdict(list)
        self._head: dict[int, int] = {}
        edges = zip(graph.tails.tolist(), graph.heads.tolist(), graph.two_way.tolist(), strict=True)
        for edge, (tail, head, two_way) in enumerate(edges):
            for back, (start, end) in enumerate([(tail, head), (head, tail)][: 1 + two_way]):
                self._leaving[start].append(2 * edge + back)
                self._head[2 * edge + back] = end

    def steps(self, state: str) -> Iterator[tuple[int, str]]:
        """Each edge that a walk in this state may take, with the state that it is then in."""
        if state == END:
            return
        part, *words = state.split()
        moves = tuple(map(int, words))
        for move in self._turns(moves[-1]) if moves else self._leaving[self._source]:
            ends = [(*moves[start:], move) for start in range(len(moves))]
            if not self._is_limited[move // 2]:
                following = None if part == "in" else "on"
            else:
                following = "out" if part in (START, "out") else "in"
            if following and self._bans.isdisjoint(ends):
                kept = next((end for end in ends if end in self._beginnings), (move,))
                text = " ".join([following, *map(str, kept)])
                yield move // 2, END if self._head[move] == self._target else text

    def _turns(self, last: int) -> list[int]:
        node = self._head[last]
        back: list[int] = []
        on: list[int] = []
        for move in self._leaving[node]:
            turns_back = move == last ^ 1 or move // 2 == self._opposite[last // 2]
            (back if turns_back else on).append(move)
        return back if node in self._barriers or not on else on
