"""A pair's answer, as the survey holds it and as callers see it."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from solver.core.graph import Graph
from solver.core.numbers import Level
from solver.studies.pairs.sets import Pair, name_of


class Status(StrEnum):
    OK = "ok"
    UNREACHABLE = "unreachable"
    #: The graph has no node of that name.
    UNKNOWN = "unknown"
    #: The source is the target.
    SAME = "same"


@dataclass(frozen=True, eq=False, slots=True)
class Separation:
    """A margin, and where the route and its rival differ. Many pairs may share one of these."""

    margin: Level
    route_only: Sequence[int] = ()
    rival_only: Sequence[int] = ()


class Answer(NamedTuple):
    status: Status
    #: The route's cost, in the units of its column.
    units: int = 0
    separation: Separation | None = None


class SurveyRow(NamedTuple):
    """One pair of a survey. Only one whose ``status`` is ``"ok"`` has figures."""

    source: Hashable
    target: Hashable
    #: ``"ok"``, ``"unreachable"``, ``"unknown"`` (no such node) or ``"same"``.
    status: str
    cost: Fraction | None = None
    radius: Level | None = None
    margin: Level | None = None
    tie: bool | None = None
    #: The edges that separate the route from its rival, numbered from 0 in input order.
    route_only: tuple[int, ...] = ()
    rival_only: tuple[int, ...] = ()


def named_rows(
    graph: Graph, cap: Level, pairs: Iterable[Pair], answers: Iterable[Answer]
) -> Iterator[SurveyRow]:
    for pair, (status, units, found) in zip(pairs, answers, strict=True):
        source, target = (name_of(graph, end) for end in pair)
        if found is None:
            yield SurveyRow(source, target, status.value)
            continue
        cost, margin = Fraction(units, graph.costs[0].scale), found.margin
        edges = tuple(found.route_only), tuple(found.rival_only)
        yield SurveyRow(
            source, target, status.value, cost, min(cap, margin), margin, not margin, *edges
        )
