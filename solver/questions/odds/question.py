"""The two ways to ask for odds: over costs that are drawn, or over those that were observed."""

from __future__ import annotations

import secrets
from collections.abc import Sequence
from dataclasses import replace

from solver.core.column import Column
from solver.core.errors import InputError, listing
from solver.core.events import StageStarted
from solver.core.geometry import Indices
from solver.core.graph import Graph
from solver.core.numbers import LevelLike, parse_level
from solver.core.patterns import matching_columns
from solver.methods.params import MAX_SEED, whole_number
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, Posed
from solver.questions.odds.answer import Odds
from solver.questions.odds.distributions import DISTRIBUTIONS
from solver.uncertainty.roads import roads_of

DEFAULT_DRAWS, MAX_DRAWS = 2000, 10_000_000
#: Short enough to type again.
_FRESH_SEEDS = 10**9


class OddsQuestion(FollowUp):
    """Without a ``seed`` it takes a fresh one, which the answer reports.

    With ``by_road``, the edges of a road share one error, unless the run has groups of its own.
    Without ``draws``, there are fewer where each takes long.
    """

    option = "odds"

    def __init__(
        self,
        level: LevelLike,
        draws: int | None = DEFAULT_DRAWS,
        distribution: str = "uniform",
        seed: int | None = None,
        *,
        by_road: bool = False,
    ) -> None:
        self._level = parse_level(level, self.option)
        self._draws = None if draws is None else whole_number(draws, "draws", 1, MAX_DRAWS)
        self._by_road = by_road
        if not isinstance(distribution, str) or distribution not in DISTRIBUTIONS:
            raise InputError(
                f"`distribution` cannot be {distribution!r}. Use {listing(DISTRIBUTIONS)}.",
                "distribution",
            )
        self._distribution = distribution
        seed = secrets.randbelow(_FRESH_SEEDS) if seed is None else seed
        self._seed = whole_number(seed, "seed", 0, MAX_SEED)

    def answer(self, posed: Posed) -> dict[str, Odds]:
        from solver.questions.odds.drawn import DrawnCosts
        from solver.questions.odds.run import odds_over

        stage = "Drawing costs"
        posed.control.emit(StageStarted(stage))
        posed.control.check()
        graph, errors = posed.request.graph, posed.request.errors
        streams: Indices | None = errors.draws_taken(graph)
        if by_road := self._by_road and streams is None:
            assert posed.request.pair is not None
            streams = roads_of(graph, posed.request.pair)
        sets = DrawnCosts(
            errors.costs(graph),
            self._level,
            DISTRIBUTIONS[self._distribution],
            streams,
            self._draws or DEFAULT_DRAWS,
            self._seed,
            may_round=by_road,
        )
        odds = odds_over(sets, posed, stage, may_shorten=self._draws is None)
        odds = replace(odds, level=self._level, distribution=self._distribution, seed=self._seed)
        return {"odds": odds}


class ScenariosQuestion(FollowUp):
    """``patterns`` name the columns that each hold one observed set of costs."""

    option = "scenarios"

    def __init__(self, patterns: str | Sequence[str]) -> None:
        self._patterns = tuple(patterns) if isinstance(patterns, list | tuple) else (patterns,)
        if not self._patterns or not all(isinstance(each, str) for each in self._patterns):
            raise InputError(
                f"`scenarios` takes columns' names or patterns such as 'day_*', not {patterns!r}.",
                self.option,
            )

    def check(self, request: Request) -> None:
        self._columns(request.graph)

    def answer(self, posed: Posed) -> dict[str, Odds]:
        from solver.questions.odds.cost_sets import ObservedCosts
        from solver.questions.odds.run import odds_over

        stage = "Searching each scenario"
        posed.control.emit(StageStarted(stage))
        posed.control.check()
        columns = self._columns(posed.request.graph)
        odds = odds_over(ObservedCosts(columns, posed.request.graph.most_uses), posed, stage)
        return {"odds": replace(odds, scenarios=tuple(column.name for column in columns))}

    def _columns(self, graph: Graph) -> list[Column]:
        def read() -> list[Column]:
            attributes = graph.attributes_with(self._patterns[0], self.option)
            names = matching_columns(self._patterns, attributes.names, self.option)
            return attributes.numbers(names, self.option)

        return graph.derived(("scenarios", self._patterns), read)
