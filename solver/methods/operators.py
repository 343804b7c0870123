"""What a problem gives NSGA-II.

Operators return valid solutions in their one canonical form, and draw all their chance from the
``Random`` that they were built with. They may return the route, a parent or a repeat: the engine
drops those. Work that can take long calls ``control.check()``.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol

from solver.core.numbers import Level
from solver.core.route import Solution


class Crossover(NamedTuple):
    name: str
    #: How often it is drawn, beside the other crossovers.
    share: float
    #: Up to two children of two parents, which may be the same. None where it does not apply.
    apply: Callable[[Solution, Solution], Sequence[Solution]]


class Mutation(NamedTuple):
    name: str
    #: The changed solution, or the same one where it does not apply.
    apply: Callable[[Solution], Solution]


class Operators(Protocol):
    """Makes and varies a problem's solutions."""

    @property
    def crossovers(self) -> Sequence[Crossover]: ...

    @property
    def mutations(self) -> Sequence[Mutation]:
        """All equally likely."""

    def first_population(self, size: int) -> Iterable[Solution]:
        """Read lazily until ``size`` distinct rivals have come. It must end if there are fewer."""

    def improve(
        self, rivals: Sequence[Solution], margin: Callable[[], Level]
    ) -> Iterable[Solution]:
        """Further solutions from local search, once a generation; none for the ``paper`` variant.

        ``rivals`` are the generation's new ones, by rising f1/f2; take as many as time allows.
        ``margin()`` is the least break-even level so far, counting the solutions already yielded.
        """
