"""The models of error. A string such as ``"relative"`` is shorthand for one of these."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

from solver.core.arrays import np
from solver.core.column import Column
from solver.core.errors import InputError
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.uncertainty.comparison import CostComparison
from solver.uncertainty.costs import UncertainCosts
from solver.uncertainty.groups import GroupComparison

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

    @property
    def groups(self) -> str | None:
        """The column by which edges share their errors, if they do."""
        return None

    def costs(self, graph: Graph, criterion: int = 0) -> UncertainCosts:
        """A criterion's costs with their uncertainties, and with them the cap."""
        cost = graph.costs[criterion]
        return graph.derived(
            ("uncertain costs", self.name, criterion),
            lambda: UncertainCosts(cost, self._uncertainty(graph, cost), graph.most_uses),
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


@dataclass(frozen=True)
class Grouped(Relative):
    """Edges with the same text in ``column`` share one relative error."""

    column: str
    built_in = False

    @property
    def title(self) -> str:
        return f"relative errors shared by {self.column!r}"

    @property
    def groups(self) -> str:
        return self.column

    def comparison(
        self, graph: Graph, route: Solution, slack: Fraction = Fraction(0)
    ) -> GroupComparison:
        names = graph.text_column(self.column, "groups").texts
        return GroupComparison(self.costs(graph), route, slack, self.draws_taken(graph), names)

    def draws_taken(self, graph: Graph) -> NDArray[np.int32]:
        """An edge with an empty cell errs alone, and is numbered after the column's texts."""

        def number() -> NDArray[np.int32]:
            column = graph.text_column(self.column, "groups")
            groups = column.codes.astype(np.int32)
            if "" in column.texts:
                alone = groups == column.texts.index("")
                groups[alone] = len(column.texts) + np.arange(alone.sum())
            return groups

        return graph.derived(("groups", self.column), number)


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


def error_model(errors: str | None, groups: str | None = None) -> ErrorModel:
    """The model that a shorthand stands for. Without one it is absolute, or relative for groups."""
    for option, value in (("errors", errors), ("groups", groups)):
        if not isinstance(value, str | None):
            raise InputError(f"`{option}={value!r}` is not a name. Give it as text.", option)
    if groups is None:
        return ABSOLUTE if errors is None else BUILT_IN.get(errors) or FromColumn(errors)
    if errors not in (None, RELATIVE.name):
        raise InputError(
            f"`groups` share a relative error, so it does not combine with `errors={errors!r}`. "
            "Leave that out.",
            "errors",
        )
    return Grouped(RELATIVE.name, groups)
