"""What every question beyond the margin has in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

from solver.core.control import Control
from solver.methods.problem import Problem
from solver.problems.kinds import Kind
from solver.problems.request import Request


@dataclass(frozen=True)
class Posed:
    """A problem whose route is known, and whose first method has run."""

    kind: Kind
    request: Request
    problem: Problem[Any]
    control: Control
    #: A question may add to these.
    warnings: list[str] = field(default_factory=list)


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
