"""What a survey's answers add up to, in memory that does not grow with their number."""

import heapq
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, Context
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from solver.core.numbers import Level
from solver.studies.pairs import Pair
from solver.studies.survey.answers import Answer, Separation, Status

MOST_KEPT = 100

#: The histogram's bins start at 1, 2 and 5 times each power of ten.
_STEPS = (1, 2, 5)
_FIRST_DIGIT = Context(prec=1, rounding=ROUND_DOWN)


class Fragile(NamedTuple):
    margin: Level
    source: int
    target: int
    #: The route's cost, in the units of its column.
    units: int


class Bin(NamedTuple):
    """So many pairs have a margin that is at least ``start`` and below ``end``."""

    start: Fraction
    end: Fraction
    pairs: int


@dataclass
class SurveyTally:
    statuses: Counter[Status] = field(default_factory=Counter)
    ties: int = 0
    #: The pairs whose margin is infinite.
    unrivalled: int = 0
    #: The pairs whose margin is above the cap.
    capped: int = 0
    #: The first ties, and the least margins above 0 with the earliest pair first among equals.
    tied: list[Fragile] = field(default_factory=list)
    narrowest: list[Fragile] = field(default_factory=list)
    #: By edge: how often it is on the route but not the rival, and the other way round.
    route_only: Counter[int] = field(default_factory=Counter)
    rival_only: Counter[int] = field(default_factory=Counter)
    #: Every pair with a route, in order, if that was asked for. It is not added up.
    listed: list[Fragile] = field(default_factory=list)
    _bins: Counter[int] = field(default_factory=Counter)

    @classmethod
    def of(
        cls, pairs: Sequence[Pair], answers: Sequence[Answer], cap: Level, *, lists: bool = False
    ) -> "SurveyTally":
        tally = cls(Counter(answer.status for answer in answers))
        sharing: dict[Separation, list[int]] = {}
        for place, answer in enumerate(answers):
            if answer.separation is not None:
                sharing.setdefault(answer.separation, []).append(place)
        tied: list[int] = []
        by_bin: dict[int, list[Separation]] = {}
        route_only: list[int] = []
        rival_only: list[int] = []
        for separation, places in sharing.items():
            margin, count = separation.margin, len(places)
            route_only += list(separation.route_only) * count
            rival_only += list(separation.rival_only) * count
            tally.capped += count * (margin > cap)
            if not isinstance(margin, Fraction):
                tally.unrivalled += count
            elif margin:
                tally._bins[index := _bin_of(margin)] += count
                by_bin.setdefault(index, []).append(separation)
            else:
                tied += places
        tally.route_only.update(route_only)
        tally.rival_only.update(rival_only)
        tally.ties = len(tied)

        def fragile(margin: Level, place: int) -> Fragile:
            source, target = pairs[place]
            return Fragile(margin, int(source), int(target), answers[place].units)

        tally.tied = [fragile(Fraction(0), place) for place in sorted(tied)[:MOST_KEPT]]
        if lists:
            found = enumerate(answer.separation for answer in answers)
            tally.listed = [fragile(each.margin, place) for place, each in found if each]
        # Fractions compare slowly, so only the lowest bins get sorted.
        ranked = (
            entry
            for index in sorted(by_bin)
            for entry in sorted((v.margin, place) for v in by_bin[index] for place in sharing[v])
        )
        tally.narrowest = [fragile(*entry) for entry in islice(ranked, MOST_KEPT)]
        return tally

    def add(self, later: "SurveyTally") -> None:
        self.statuses.update(later.statuses)
        self.ties += later.ties
        self.unrivalled += later.unrivalled
        self.capped += later.capped
        self.tied = (self.tied + later.tied)[:MOST_KEPT]
        merged = heapq.merge(self.narrowest, later.narrowest, key=lambda pair: pair.margin)
        self.narrowest = list(islice(merged, MOST_KEPT))
        self.route_only.update(later.route_only)
        self.rival_only.update(later.rival_only)
        self._bins.update(later._bins)

    @property
    def routes(self) -> int:
        return self.statuses[Status.OK]

    def histogram(self, most_bins: int) -> list[Bin]:
        """The finite margins above 0. Too many bins are merged, into whole powers of ten."""
        if not self._bins:
            return []
        low, high, width = min(self._bins), max(self._bins), 1
        while high // width - low // width >= max(most_bins, 2):
            width += len(_STEPS) - width % len(_STEPS)
        return [
            Bin(_start_of(at), _start_of(at + width), sum(self._bins[at + n] for n in range(width)))
            for at in range(low // width * width, high + 1, width)
        ]

    def separating(self, count: int) -> list[tuple[int, int, int]]:
        """The edges that most often separate a route from its rival, counted on each side."""
        totals = self.route_only + self.rival_only
        edges = heapq.nsmallest(count, totals, key=lambda edge: (-totals[edge], edge))
        return [(edge, self.route_only[edge], self.rival_only[edge]) for edge in edges]


def _bin_of(margin: Fraction) -> int:
    rounded = _FIRST_DIGIT.divide(margin.numerator, margin.denominator)
    digit = rounded.as_tuple().digits[0]
    return len(_STEPS) * rounded.adjusted() + (digit >= _STEPS[1]) + (digit >= _STEPS[2])


def _start_of(index: int) -> Fraction:
    power, step = divmod(index, len(_STEPS))
    return _STEPS[step] * Fraction(10) ** power
