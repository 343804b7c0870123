"""The ``exact`` method for a batch of pairs, sharing the work of each source."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from solver.analysis import analyse
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError
from solver.core.graph import Graph
from solver.core.jit.switch import Switch
from solver.problems.request import Request
from solver.studies.kernels.integers import PYTHON, packed, packed_indices, width_for
from solver.studies.kernels.network import most_on_a_route, stoppable, topology_of, units_of
from solver.studies.kernels.trees import NONE
from solver.studies.pairs import Pair, Pairs
from solver.studies.survey import detours
from solver.studies.survey.answers import Answer, Separation, Status, SurveyRow, named_rows
from solver.uncertainty.costs import UncertainCosts
from solver.uncertainty.models import error_model

SWITCH = Switch(detours.__name__, compile_seconds=8)

#: What the trees take in Python.
_SECONDS_AN_EDGE, _SECONDS_A_PAIR = 3e-6, 5e-5
_BIG_EDGES = 20_000
_LONG_PAIRS, _LONG_SEARCHED = 10_000, 100_000


_UNRIVALLED = Separation(math.inf)
_UNREACHABLE = Answer(Status.UNREACHABLE)


class Surveyor:
    """Answers batches of pairs, in any thread. A copy for another process holds the graph."""

    def __init__(self, graph: Graph, errors: str, pairs: Pairs) -> None:
        if len(graph.costs) > 1:
            raise InputError("A survey has one criterion. Give `cost` once.", "cost")
        self.graph = graph
        self.errors = errors
        costs = self.costs
        cost, spread = (most_on_a_route(graph, each) for each in (costs.cost, costs.uncertainty))
        self._ceiling = cost + 1
        # A level's two parts are at most 4 times a route's cost and twice its uncertainty, and no
        # sum has more than a few products of such a part with a route's total.
        self.bits = width_for(16 * (cost + 1) * (spread + 1))
        # Only then can one of two tied routes have a margin above 0, and the other not.
        self._choice_matters = costs.cap == 0 and bool((costs.uncertainty.units == 0).any())
        # No clock may decide this, since a tree and a single run can name different rivals.
        self._least_targets = _least_targets(graph, pairs)
        self._has_trees = pairs.per_source >= self._least_targets
        searched = min(pairs.sources, graph.node_count) * graph.edge_count
        self._seconds = searched * _SECONDS_AN_EDGE + pairs.count * _SECONDS_A_PAIR

    @property
    def costs(self) -> UncertainCosts:
        return error_model(self.errors).costs(self.graph)

    def prepare(self, control: Control) -> None:
        """Do now what every worker would have to do, so that forked ones find it done."""
        if self._has_trees and self._is_compiled():
            self._margins(0, [], bytearray(b"\1"), control)

    def answer(self, pairs: Sequence[Pair], control: Control) -> list[Answer]:
        return stoppable(partial(self._answer, pairs), control)

    def rows(self, pairs: Sequence[Pair], control: Control) -> list[SurveyRow]:
        return list(named_rows(self.graph, self.costs.cap, pairs, self.answer(pairs, control)))

    def _answer(self, pairs: Sequence[Pair], halt: bytearray, control: Control) -> list[Answer]:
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
            found = self._from(source, targets, halt, control)
            for place, answer in zip(places, found, strict=True):
                answers[place] = answer
        return answers

    def _from(
        self, source: int, targets: list[int], halt: bytearray, control: Control
    ) -> list[Answer]:
        control.check()
        if len(targets) < self._least_targets or not self.graph.edge_count:
            return [self._single(source, target, control) for target in targets]
        found = self._margins(source, targets, halt, control)
        control.check()
        unit, edges = self.costs.unit, found.edges
        above, below = unit.numerator, unit.denominator
        separations = {NONE: _UNRIVALLED}
        for index in set(found.decider) - {NONE}:
            control.check()
            p, q, _, begin, middle, end = found.detours[index]
            margin = Fraction(p * above, q * below)
            separations[index] = Separation(margin, edges[middle:end], edges[begin:middle])
        answers = [
            _UNREACHABLE if units == NONE else Answer(Status.OK, units, separations[index])
            for units, index in zip(found.cost, found.decider, strict=True)
        ]
        if self._choice_matters:
            for place, target in enumerate(targets):
                if found.may_tie[place]:
                    answers[place] = self._single(source, target, control)
        return answers

    def _is_compiled(self) -> bool:
        return self.bits != PYTHON and SWITCH.pays(self._seconds)

    def _margins(
        self, source: int, targets: list[int], halt: bytearray, control: Control
    ) -> detours.Margins:
        graph, costs, bits = self.graph, self.costs, self.bits if self._is_compiled() else PYTHON
        network = detours.SurveyGraph(
            topology_of(graph, bits, halt),
            units_of(graph, costs.cost, bits),
            units_of(graph, costs.uncertainty, bits),
            packed(np.array([self._ceiling], dtype=object), bits),
        )
        if bits == PYTHON:
            with SWITCH.in_python():
                return detours.margins_from(network, source, targets)
        from solver.studies.kernels.compiled import run
        from solver.studies.survey.compiled import margins_from

        return run(
            control, bits, margins_from, network, source, packed_indices(np.array(targets), bits)
        )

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
        return Answer(Status.OK, units, Separation(result.margin, *own))


def _least_targets(graph: Graph, pairs: Pairs) -> int:
    """How many single runs take as long as one tree. A long survey's trees are compiled."""
    if graph.edge_count >= _BIG_EDGES:
        return 64
    searched = min(pairs.count, graph.node_count) * graph.edge_count
    return 1 if pairs.count >= _LONG_PAIRS or searched >= _LONG_SEARCHED else 4
