"""A caller's question, checked and put in the graph's own terms."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from solver.graph import Graph
from solver.methods.nsga2.params import Nsga2Params
from solver.result import Route


@dataclass(frozen=True)
class Request:
    graph: Graph
    #: ``path``, ``tour`` or ``criteria``.
    kind: str = "path"
    #: The indices of the source and the target. A tour has none.
    pair: tuple[int, int] | None = None
    errors: str = "absolute"
    #: The caller's own route: the names of its nodes, or a route from an earlier result.
    route: Route | Sequence[Hashable] | None = None
    slack: Fraction = Fraction(0)
    at: Fraction | None = None
    tolerances: bool = False
    #: In the order in which they run.
    methods: tuple[str, ...] = ("exact",)
    nsga2: Nsga2Params = field(default_factory=Nsga2Params)
