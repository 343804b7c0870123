"""The two ways to ask for odds: over costs that are drawn, or over those that were observed."""

import secrets
from collections.abc import Sequence
from dataclasses import replace

from solver.core.column import Column
from solver.core.errors import InputError, listing
from solver.core.events import StageStarted
from solver.core.graph import Graph
from solver.core.numbers import LevelLike, parse_level
from solver.core.patterns import matching_columns
from solver.methods.params import MAX_SEED, whole_number
from solver.problems.request import Request
from solver.questions.follow_up import FollowUp, Posed
from solver.questions.odds.answer import Odds
from solver.questions.odds.distributions import DISTRIBUTIONS

DEFAULT_DRAWS, MAX_DRAWS = 2000, 10_000_000
#: Short enough to type again.
_FRESH_SEEDS = 10**9


class OddsQuestion(FollowUp):
    """Without a ``seed`` it takes a fresh one, which the answer reports."""

    option = "odds"

    def __init__(
        self,
        level: LevelLike,
        draws: int = DEFAULT_DRAWS,
        distribution: str = "uniform",
        seed: int | None = None,
    ) -> None:
        self._level = parse_level(level, self.option)
        self._draws = whole_number(draws, "draws", 1, MAX_DRAWS)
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
        sets = DrawnCosts(
            errors.costs(graph),
            self._level,
            DISTRIBUTIONS[self._distribution],
            errors.draws_taken(graph),
            self._draws,
            self._seed,
        )
        odds = odds_over(sets, posed, stage)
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
