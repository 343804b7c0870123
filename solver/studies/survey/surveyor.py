"""The ``exact`` method for a batch of pairs, sharing the work of each source."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from solver.analysis import analyse
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError
from solver.core.events import StageStarted
from solver.core.graph import Graph
from solver.core.numbers import Level
from solver.problems.paths.search import COMPILED_FROM_EDGES
from solver.problems.request import Request
from solver.studies.network import fits_int64, network_of
from solver.studies.pairs import Pair, Pairs
from solver.studies.survey import detours
from solver.uncertainty.costs import UncertainCosts
from solver.uncertainty.models import error_model

#: Below both of these, Python has finished before numba has loaded.
_COMPILED_FROM_PAIRS = 10_000
_COMPILED_FROM_SOURCE_EDGES = 100_000
#: So many single runs take as long as a shared tree, by whether they and the tree are compiled.
_TARGETS_FOR_A_TREE = {(False, True): 1, (False, False): 4, (True, True): 64, (True, False): 2_000}


class Status(StrEnum):
    OK = "ok"
    UNREACHABLE = "unreachable"
    #: The graph has no node of that name.
    UNKNOWN = "unknown"
    #: The source is the target.
    SAME = "same"


@dataclass(frozen=True, eq=False, slots=True)
class Verdict:
    """A margin, and where the route and its rival differ. Many pairs may share one of these."""

    margin: Level
    route_only: Sequence[int] = ()
    rival_only: Sequence[int] = ()


class Answer(NamedTuple):
    status: Status
    #: The route's cost, in the units of its column.
    units: int = 0
    verdict: Verdict | None = None


_UNRIVALLED = Verdict(math.inf)
_UNREACHABLE = Answer(Status.UNREACHABLE)


class Surveyor:
    """Answers batches of pairs, in any thread. A copy for another process holds the graph."""

    def __init__(self, graph: Graph, errors: str, *, compiled: bool) -> None:
        if len(graph.costs) > 1:
            raise InputError("A survey has one criterion. Give --cost once.", "cost")
        self.graph = graph
        self.errors = errors
        self.compiled = compiled and fits_int64(graph, self.costs)
        fixed = self.costs.uncertainty.units == 0
        # Only then can one of two tied routes have a margin above 0, and the other not.
        self._choice_matters = self.costs.cap == 0 and bool(fixed.any())

    @classmethod
    def suited_to(cls, graph: Graph, errors: str, pairs: Pairs) -> "Surveyor":
        searched = min(pairs.count, graph.node_count) * graph.edge_count
        is_long = pairs.count >= _COMPILED_FROM_PAIRS or searched >= _COMPILED_FROM_SOURCE_EDGES
        shares = pairs.per_source >= _TARGETS_FOR_A_TREE[_is_big(graph), True]
        return cls(graph, errors, compiled=is_long and shares)

    @property
    def costs(self) -> UncertainCosts:
        return error_model(self.errors).costs(self.graph)

    def prepare(self, control: Control) -> None:
        """Do now what every worker would have to do, so that forked ones find it done."""
        if _is_big(self.graph):
            control.emit(StageStarted("Preparing the search"))
            self._single(0, self.graph.node_count - 1, control.muted())
        if self.compiled:
            from solver.core.jit.compiler import prepare
            from solver.studies.survey.compiled import margins_from

            network = network_of(self.graph, self.costs, compiled=True)
            prepare(control, margins_from, network, 0, np.zeros(1, dtype=np.int64))

    def answer(self, pairs: Sequence[Pair], control: Control) -> list[Answer]:
        answers = [Answer(Status.UNKNOWN)] * len(pairs)
        by_source: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for place, (source, target) in enumerate(pairs):
            if isinstance(source, str) or isinstance(target, str):
                continue
            if source == target:
                answers[place] = Answer(Status.SAME)
            else:
                places, targets = by_source[source]
                places.append(place)
                targets.append(target)
        for source, (places, targets) in by_source.items():
            for place, answer in zip(places, self._from(source, targets, control), strict=True):
                answers[place] = answer
        return answers

    def _from(self, source: int, targets: list[int], control: Control) -> list[Answer]:
        control.check()
        if len(targets) < _TARGETS_FOR_A_TREE[_is_big(self.graph), self.compiled]:
            return [self._single(source, target, control) for target in targets]
        found = self._margins(source, targets)
        unit, edges = self.costs.unit, found.edges
        above, below = unit.numerator, unit.denominator
        verdicts = {detours.NONE: _UNRIVALLED}
        for index in set(found.decider) - {detours.NONE}:
            p, q, _, begin, middle, end = found.detours[index]
            margin = Fraction(p * above, q * below)
            verdicts[index] = Verdict(margin, edges[middle:end], edges[begin:middle])
        answers = [
            _UNREACHABLE if units == detours.NONE else Answer(Status.OK, units, verdicts[index])
            for units, index in zip(found.cost, found.decider, strict=True)
        ]
        if self._choice_matters:
            for place, target in enumerate(targets):
                if found.may_tie[place]:
                    answers[place] = self._single(source, target, control)
        return answers

    def _margins(self, source: int, targets: list[int]) -> detours.Margins:
        network = network_of(self.graph, self.costs, compiled=self.compiled)
        if not self.compiled:
            return detours.margins_from(network, source, targets)
        from solver.studies.survey.compiled import margins_from

        return margins_from(network, source, np.array(targets, dtype=np.int64))  # type: ignore[arg-type]

    def _single(self, source: int, target: int, control: Control) -> Answer:
        try:
            result = analyse(
                Request(self.graph, pair=(source, target), errors=error_model(self.errors)), control
            )
        except NoRouteError:
            return _UNREACHABLE
        control.check()
        route = result.route.edges
        units = sum(self.costs.cost.units_of(route))
        if result.rival is None or result.margin is None:
            return Answer(Status.OK, units, _UNRIVALLED)
        shared = set(route).intersection(result.rival.edges)
        own = ([edge for edge in way if edge not in shared] for way in (route, result.rival.edges))
        return Answer(Status.OK, units, Verdict(result.margin, *own))


def _is_big(graph: Graph) -> bool:
    """Whether single runs are compiled."""
    return graph.edge_count >= COMPILED_FROM_EDGES
