"""What every question beyond the margin has in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from solver.core.control import Control
from solver.core.errors import InputError
from solver.core.route import Solution
from solver.methods.problem import Problem
from solver.methods.result import MethodResult
from solver.problems.kinds import Kind
from solver.problems.request import Request

if TYPE_CHECKING:
    from solver.problems.paths.detours.search import DetourSearch


@dataclass(frozen=True)
class Posed:
    """A problem whose route is known, and whose first method has run."""

    kind: Kind
    request: Request
    problem: Problem[Any]
    control: Control
    #: What the methods have found so far.
    methods: list[MethodResult] = field(default_factory=list)
    #: A question may add to these.
    warnings: list[str] = field(default_factory=list)

    def detours(self, route: Solution) -> DetourSearch:
        from solver.problems.paths.detours.search import DetourSearch

        problem = self.problem
        nodes = list(problem.nodes_of(route))
        return DetourSearch(problem.graph, problem.comparison.costs, nodes, route, self.control)


class FollowUp(ABC):
    """A question with its parameters, which it checks when it is made."""

    #: The argument that asks it, and the field of ``Result`` that gets its answer.
    option: str
    answers: str

    def check(self, request: Request) -> None:  # noqa: B027
        """Refuse what does not suit this graph or the other options, before any search."""

    @abstractmethod
    def answer(self, posed: Posed) -> object:
        """May raise ``StoppedError``, where it has nothing to show for the work so far."""

    def fields(self, posed: Posed) -> dict[str, Any]:
        """The answer, by the fields of ``Result``."""
        return {self.answers: self.answer(posed)}


def refuse_beside(request: Request, option: str, **reasons: str) -> None:
    """Refuse ``option`` if one of those with a reason was asked for too."""
    for other in request.options():
        if other in reasons:
            raise InputError(
                f"`{option}` does not combine with `{other}`: {reasons[other]}. "
                "Ask for them in two runs.",
                option,
            )
