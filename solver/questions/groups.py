"""Which groups of edges decide, where each group shares one error?"""

from dataclasses import dataclass
from fractions import Fraction

from solver.core.numbers import Level
from solver.questions.follow_up import FollowUp, Posed


@dataclass(frozen=True)
class GroupShift:
    """A group that helps the rival, if its costs rise (``rises``) or else fall."""

    #: Its text in the column, or "" for all the edges that have none and so err alone.
    name: str
    rises: bool
    #: How much more of its cost lies on the one route than on the other.
    weight: Fraction


@dataclass(frozen=True)
class SharedErrors:
    """What is known of a margin under shared errors, beyond its value."""

    #: The groups in which the route and its rival differ, the weightiest first.
    deciding: tuple[GroupShift, ...]
    #: The margin if every edge errs alone. The margin with groups is never below it.
    independent_margin: Level | None


class GroupsQuestion(FollowUp):
    option = "groups"

    def answer(self, posed: Posed) -> dict[str, SharedErrors]:
        from solver.problems.paths.groups import GroupedProblem

        problem, rival = posed.problem, posed.methods[0].rival
        assert isinstance(problem, GroupedProblem)
        shifts = problem.comparison.shifts(rival.edges) if rival else []
        deciding = tuple(GroupShift(name, weight < 0, abs(weight)) for name, weight in shifts)
        return {"shared_errors": SharedErrors(deciding, problem.independent_margin)}
