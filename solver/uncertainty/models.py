"""The models of error. A string such as ``"relative"`` is shorthand for one of these."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

from solver.core.arrays import np
from solver.core.column import Column
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.uncertainty.comparison import CostComparison
from solver.uncertainty.costs import UncertainCosts

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(frozen=True)
class ErrorModel(ABC):
    """How costs may be wrong. ``name`` is its shorthand."""

    name: str
    #: Whether a level is a share of each cost, and so reads best as a percentage.
    in_percent: ClassVar[bool] = False
    #: Whether it needs no column, and so suits any graph.
    built_in: ClassVar[bool] = True
    #: What f2 adds up over the edges in which a rival differs.
    spread: ClassVar[str] = "uncertainty"

    @property
    def unit(self) -> str:
        """The words that follow a level, as in "off by 2 times its sd"."""
        return ""

    @property
    def title(self) -> str:
        return f"{self.name} errors"

    def costs(self, graph: Graph, criterion: int = 0) -> UncertainCosts:
        """A criterion's costs with their uncertainties, and with them the cap."""
        cost = graph.costs[criterion]
        return graph.derived(
            ("uncertain costs", self.name, criterion),
            lambda: UncertainCosts(cost, self._uncertainty(graph, cost)),
        )

    def comparison(
        self, graph: Graph, route: Solution, slack: Fraction = Fraction(0)
    ) -> CostComparison:
        """What gives each rival's break-even level, and the worst case at any level."""
        return CostComparison(self.costs(graph), route, slack)

    def draws_taken(self, graph: Graph) -> NDArray[np.int32] | None:
        """For each edge, which of a draw's random errors it takes. None where each has its own."""
        return None

    @abstractmethod
    def _uncertainty(self, graph: Graph, cost: Column) -> Column: ...


class Absolute(ErrorModel):
    """Every cost may be off by the same amount, as in the paper."""

    spread = "edges that differ"

    def _uncertainty(self, graph: Graph, cost: Column) -> Column:
        return Column.of_ones(self.name, graph.edge_count)


class Relative(ErrorModel):
    """Every cost may be off by the same share of itself."""

    in_percent = True

    def _uncertainty(self, graph: Graph, cost: Column) -> Column:
        return cost


class FromColumn(ErrorModel):
    """Every cost may be off by the same multiple of its value in the column ``name``."""

    built_in = False

    @property
    def unit(self) -> str:
        return f" times its {self.name}"

    @property
    def title(self) -> str:
        return f"errors from {self.name!r}"

    def _uncertainty(self, graph: Graph, cost: Column) -> Column:
        return graph.column(self.name)


ABSOLUTE, RELATIVE = Absolute("absolute"), Relative("relative")
BUILT_IN = {model.name: model for model in (ABSOLUTE, RELATIVE)}


def error_model(errors: str, groups: str | None = None) -> ErrorModel:
    """The model that a shorthand stands for."""
    return BUILT_IN.get(errors) or FromColumn(errors)
