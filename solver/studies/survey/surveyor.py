"""The ``exact`` method for a batch of pairs, sharing the work of each source."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from solver.analysis import analyse
from solver.core.control import Control
from solver.core.errors import InputError, NoRouteError
from solver.core.graph import Graph
from solver.core.jit.runner import Kernel, Runner
from solver.core.route import Solution
from solver.problems.request import Request
from solver.search.arcs import BACKWARD, FORWARD
from solver.search.margins import Margins, SurveyGraph, margins_from
from solver.search.trees import NONE
from solver.search.turns import legal_arcs
from solver.studies.pairs import Pair, Pairs
from solver.studies.survey.answers import Answer, Separation, Status, SurveyRow, named_rows
from solver.uncertainty.costs import UncertainCosts
from solver.uncertainty.models import error_model

_MARGINS = Kernel(margins_from, compile_seconds=8, widest=512)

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
        cost, spread = (graph.most_on_a_route(each) for each in (costs.cost, costs.uncertainty))
        self._ceiling = cost + 1
        # A level's two parts are at most 4 times a route's cost and twice its uncertainty, and no
        # sum has more than a few products of such a part with a route's total.
        self.largest = 2 * (cost + 1) * (spread + 1)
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
        if self._has_trees and self.graph.edge_count:
            self._margins(0, [], control)

    def rows(self, pairs: Sequence[Pair], control: Control) -> list[SurveyRow]:
        return list(named_rows(self.graph, self.costs.cap, pairs, self.answer(pairs, control)))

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
            found = self._from(source, targets, control)
            for place, answer in zip(places, found, strict=True):
                answers[place] = answer
        return answers

    def _from(self, source: int, targets: list[int], control: Control) -> list[Answer]:
        control.check()
        if len(targets) < self._least_targets or not self.graph.edge_count:
            return [self._single(source, target, control) for target in targets]
        found = self._margins(source, targets, control)
        separations = {
            index: self._separation(found, index, control) for index in set(found.decider)
        }
        answers = []
        for place, target in enumerate(targets):
            units, separation = found.cost[place], separations[found.decider[place]]
            if units == NONE:
                answers.append(_UNREACHABLE)
            elif separation and not (self._choice_matters and found.may_tie[place]):
                answers.append(Answer(Status.OK, units, separation))
            else:
                answers.append(self._single(source, target, control))
        return answers

    def _separation(self, found: Margins, index: int, control: Control) -> Separation | None:
        """None where the tree's figure is only a bound, which takes rules of the road."""
        if index == NONE:
            return _UNRIVALLED
        control.check()
        p, q, _, begin, middle, end = found.detours[index]
        way, stretch, unit = found.edges[begin:middle], found.edges[middle:end], self.costs.unit
        if self.graph.rules is not None:
            passed = legal_arcs(self.graph).vertices_beside([found.heads[end - 1]]).tolist()
            if way[-1] == stretch[-1]:
                way, stretch = way[:-1], stretch[:-1]
            if set(way) & set(stretch) or set(passed) & set(found.heads[begin : middle - 1]):
                return None
        return Separation(Fraction(p * unit.numerator, q * unit.denominator), stretch, way)

    def _margins(self, source: int, targets: list[int], control: Control) -> Margins:
        arcs, costs = legal_arcs(self.graph), self.costs

        def work(run: Runner) -> Margins:
            network = SurveyGraph(
                arcs.side(run, FORWARD),
                arcs.side(run, BACKWARD),
                arcs.with_exits(self.graph.edge_count).side(run, FORWARD),
                run.column(arcs, costs.cost),
                run.column(arcs, costs.uncertainty),
                run.numbers(np.array([self._ceiling], dtype=object)),
            )
            ends = run.indices(arcs.ends_at(np.array(targets, dtype=np.int64)))
            return Margins(*run(network, source, ends))

        steps = len(arcs) * arcs.vertices
        return _MARGINS.run(
            work, control, largest=self.largest, steps=steps, seconds_ahead=self._seconds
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
        own = _beyond(route, result.rival.edges), _beyond(result.rival.edges, route)
        return Answer(Status.OK, units, Separation(result.margin, *own))


def _beyond(route: Solution, other: Solution) -> list[int]:
    """The uses of edges that one route has beyond the other's, in its order."""
    return list((Counter(route) - Counter(other)).elements())


def _least_targets(graph: Graph, pairs: Pairs) -> int:
    """How many single runs take as long as one tree. A long survey's trees are compiled."""
    if graph.edge_count >= _BIG_EDGES:
        return 64
    searched = min(pairs.count, graph.node_count) * graph.edge_count
    return 1 if pairs.count >= _LONG_PAIRS or searched >= _LONG_SEARCHED else 4
