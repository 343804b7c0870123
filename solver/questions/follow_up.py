"""What every question beyond the margin has in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.jit.runner import Integers
from solver.core.route import Solution
from solver.methods.problem import Problem
from solver.methods.result import MethodResult
from solver.problems.kinds import Kind
from solver.problems.request import Request

if TYPE_CHECKING:
    from solver.search.detours import Bypass, DetourSearch


@dataclass(frozen=True)
class Posed:
    """A problem whose route is known, and whose first method has run."""

    kind: Kind
    request: Request
    problem: Problem[Any]
    control: Control
    #: What the methods have found so far.
    methods: list[MethodResult] = field(default_factory=list)
    #: Of the questions so far, by the fields of ``Result``.
    answers: dict[str, Any] = field(default_factory=dict)
    #: For ``advice``: the detours that set the holds, least level first, and the routes that won
    #: some set of costs, each with its share of the sets.
    bypasses: list[Bypass] = field(default_factory=list)
    winners: dict[Solution, float] = field(default_factory=dict)
    #: A question may add to these.
    warnings: list[str] = field(default_factory=list)

    def detours(
        self, route: Solution, *, legal: bool, to_ends: Integers | None = None
    ) -> DetourSearch:
        """Unless ``legal``, it ignores the rules of the road, and is faster for that."""
        from solver.search.arcs import plain_arcs
        from solver.search.detours import DetourSearch
        from solver.search.turns import legal_arcs

        graph, pair = self.request.graph, self.request.pair
        assert pair is not None
        trip = (legal_arcs if legal else plain_arcs)(graph).trip(pair)
        if to_ends is not None and legal and graph.rules:
            to_ends = to_ends[:, trip.arcs.node]
        return DetourSearch(trip, self.problem.comparison.costs, route, self.control, to_ends)

    def to_ends(self) -> Integers | None:
        """What guides ``detours`` round the route. The rules can only lengthen these distances."""
        from solver.search.arcs import plain_arcs
        from solver.search.detours import distances_to_ends

        assert self.request.pair is not None
        trip, own = plain_arcs(self.request.graph).trip(self.request.pair), self.problem.comparison
        return distances_to_ends(trip, own.costs, own.route, self.control)

    def is_simple(self, route: Solution) -> bool:
        """Whether it passes no node twice."""
        return len(set(self.problem.nodes_of(route))) > len(route)

    def is_legal(self, route: Solution) -> bool:
        from solver.search.turns import first_breach

        assert self.request.pair is not None
        return not first_breach(self.request.graph, self.request.pair[0], route)


class FollowUp(ABC):
    """A question with its parameters, which it checks when it is made."""

    #: The argument that asks it.
    option: str

    def check(self, request: Request) -> None:  # noqa: B027
        """Refuse what does not suit this graph or the other options, before any search."""

    @abstractmethod
    def answer(self, posed: Posed) -> dict[str, Any]:
        """By the fields of ``Result``. It raises ``StoppedError`` if it has nothing to show."""


def refuse_beside(request: Request, option: str, **reasons: str) -> None:
    """Refuse ``option`` if one of those with a reason was asked for too."""
    for other in request.options():
        if other in reasons:
            raise InputError(
                f"`{option}` does not combine with `{other}`: {reasons[other]}. "
                "Ask for them in two runs.",
                option,
            )
