"""A run's log, in bounded memory."""

from collections import deque
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from solver import AnswerUpdated, Event
from solver.core import events
from solver.core.numbers import Level

MOST_ENTRIES = 2_000


class Generation(NamedTuple):
    """What the log keeps of a generation: not its points."""

    number: int
    best_ratio: Level
    front_size: int
    diversity: Fraction
    mutation_rate: float
    improved_by: str | None


Entry: TypeAlias = Generation | Event


class Journal:
    def __init__(self) -> None:
        self.entries: deque[Entry] = deque(maxlen=MOST_ENTRIES)
        #: How many entries have made room for later ones.
        self.dropped = 0
        #: Each generation in which NSGA-II's bound on the margin fell, with the new bound.
        self.descent: list[tuple[int, Level]] = []

    def add(self, event: Event) -> None:
        entry: Entry = event
        match event:
            case events.GenerationFinished():
                entry = _condensed(event)
                if not self.descent or event.margin != self.descent[-1][1]:
                    self.descent.append((event.generation, event.margin))
            case events.RouteFound():
                self.descent.clear()
            case events.RoutesListed() | events.StageProgressed() if self._ends_with(type(event)):
                self.entries.pop()
            case events.StageProgressed() if self._ends_with(events.StageStarted):
                if self.entries[-1] == events.StageStarted(event.text):
                    self.entries.pop()
            case events.MethodStarted() | AnswerUpdated():
                return
        self.dropped += len(self.entries) == MOST_ENTRIES
        self.entries.append(entry)

    def _ends_with(self, kind: type) -> bool:
        return bool(self.entries) and type(self.entries[-1]) is kind


def _condensed(event: events.GenerationFinished) -> Generation:
    return Generation(
        event.generation,
        event.best_ratio,
        len(event.front),
        event.diversity,
        event.mutation_rate,
        event.improved_by,
    )
