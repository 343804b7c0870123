"""A caller's question, checked and put in the graph's own terms."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from solver.core.graph import Graph
from solver.core.route import Route
from solver.methods.params import Nsga2Params
from solver.methods.problem import Problem
from solver.methods.result import MethodResult
from solver.uncertainty.models import ABSOLUTE, ErrorModel


@dataclass(frozen=True)
class Request:
    graph: Graph
    #: The indices of the source and the target. A tour has none.
    pair: tuple[int, int] | None = None
    errors: ErrorModel = ABSOLUTE
    #: The caller's own route: the names of its nodes, or a route from an earlier result.
    route: Route | Sequence[Hashable] | None = None
    slack: Fraction = Fraction(0)
    #: The options of the follow-up questions that will be asked, such as ``at``.
    follow_ups: tuple[str, ...] = ()
    #: In the order in which they run.
    methods: tuple[str, ...] = ("exact",)
    nsga2: Nsga2Params = field(default_factory=Nsga2Params)
    #: What was chosen for the caller, and what the caller should check about that.
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    #: The places by way of which ``why_not`` asks, as they were given.
    via: tuple[str, ...] = ()
    #: Told of a provisional answer while the problem is being posed, as before a long proof.
    preview: Callable[[Problem[Any], MethodResult], None] | None = None

    def options(self) -> list[str]:
        """What was asked for, in the terms of ``Kind.refusal``."""
        methods = [f"method={name!r}" for name in self.methods]
        return [*["slack"] * bool(self.slack), *self.follow_ups, *methods]
