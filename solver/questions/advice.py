"""Should the route be kept, what else is there, and where is it weak? It sums up other answers."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING, Literal

from solver.core.graph import Graph
from solver.core.numbers import Level
from solver.core.route import Route, Solution
from solver.core.stretches import own_stretches
from solver.questions.follow_up import FollowUp, Posed
from solver.questions.odds import Odds

if TYPE_CHECKING:
    from solver.questions.families import Families

#: A route is kept if it rarely loses more than this share of its cost.
TOLERABLE_LOSS = Fraction(5, 100)
_LISTED, _RIVALS_TRIED = 5, 200
_STREETS_NAMED, _STREETS_AVOIDED = 3, 2


@dataclass(frozen=True)
class Alternative:
    """A route that a person would call different, standing for its small variations too."""

    route: Route
    extra_cost: Fraction
    #: How often it or one of its small variations was best.
    chance: float
    #: The error level past which it can win.
    level: Level
    #: The share of its cost that lies off the advised route.
    difference: Fraction
    #: The main streets of its own part, and the main ones of the route that it avoids wholly.
    streets: tuple[str, ...]
    instead_of: tuple[str, ...]
    #: What the advised route has cost so far, at each place where this one leaves it.
    leaves_at: tuple[Fraction, ...]


@dataclass(frozen=True)
class WeakSpot:
    """A stretch of the route: one street, where the network names them."""

    #: The places of its edges in the route, counted from 0.
    places: range
    #: What the route has cost before it, and its own cost.
    starts_at: Fraction
    cost: Fraction
    #: The least of its ``Result.holds``. None with ``groups``.
    holds: Level | None
    #: How often the best route avoided it, small variations aside, as a mean along the stretch.
    avoided: float


@dataclass(frozen=True)
class Advice:
    """The verdict on a route.

    ``safe``: no errors of the level can unseat it, or it was best in every observed period.
    ``switch``: over the observed periods, the first alternative lost less on average.
    ``keep``: otherwise, if its 95th-percentile loss is at most 5% of its cost.
    ``check``: it may lose more, and the weak spots decide.
    """

    verdict: Literal["safe", "switch", "keep", "check"]
    #: None with observed costs.
    level: Fraction | None
    #: What the cost counts, such as ``s`` or ``m``, if the network says.
    unit: str | None
    #: The route's main streets, in its order.
    streets: tuple[str, ...]
    #: The most frequent winners first.
    alternatives: tuple[Alternative, ...]
    #: How many rivals and winners are only small variations of the route, and how often one won.
    variations: int
    variations_chance: float
    #: Those with most at stake first.
    weak_spots: tuple[WeakSpot, ...]


class AdviceQuestion(FollowUp):
    """It must follow the rivals and the odds."""

    option = "advice"

    def answer(self, posed: Posed) -> dict[str, Advice]:
        from solver.questions.families import Families

        if (odds := posed.answers.get("odds")) is None:
            return {}
        graph, route = posed.request.graph, posed.problem.comparison.route
        verdict = _verdict(posed, odds)
        better = [odds.routes[odds.better[0].place].route.edges] if verdict == "switch" else []
        rivals = dict.fromkeys((each.taken(route) for each in posed.bypasses[:_RIVALS_TRIED]), 0.0)
        tied = dict.fromkeys((each.route.edges for each in odds.routes), 0.0)
        families = Families(graph, route, tied | rivals | posed.winners, better, most=2 * _LISTED)
        alternatives = [_alternative(posed, odds, *family) for family in families.others()]
        alternatives[len(better) :] = sorted(
            (each for each in alternatives[len(better) :] if each.chance or each.level < math.inf),
            key=lambda each: (-each.chance, each.level),
        )
        advice = Advice(
            verdict,
            odds.level,
            graph.costs[0].unit or None,
            _main_streets(graph, route),
            tuple(alternatives[:_LISTED]),
            *families.variations(),
            _weak_spots(posed, families),
        )
        return {"advice": advice}


def _verdict(posed: Posed, odds: Odds) -> Literal["safe", "switch", "keep", "check"]:
    method = posed.methods[0]
    if odds.level is None:
        if odds.wins == odds.planned:
            return "safe"
        if odds.better and odds.better[0].figure == "mean_loss":
            return "switch"
    elif method.exact and method.margin is not None and method.margin >= odds.level:
        return "safe"
    return "keep" if odds.p95_loss <= float(TOLERABLE_LOSS * odds.route.cost) else "check"


def _alternative(posed: Posed, odds: Odds, edges: Solution, chance: float) -> Alternative:
    graph, own, other = posed.request.graph, odds.route, posed.problem.describe(edges)
    left = own_stretches(own, other)
    gained, lost = (
        tuple(edge for stretch in stretches for edge in stretch.edges)
        for stretches in (own_stretches(other, own), left)
    )
    # A search finds one winner of each set, so only the routes that were followed count their ties.
    followed = (each.chance for each in odds.routes if each.route.edges == edges)
    return Alternative(
        other,
        other.cost - own.cost,
        max(chance, next(followed, 0)),
        posed.problem.comparison.break_even(edges),
        graph.costs[0].total(gained) / (other.cost or 1),
        _main_streets(graph, gained, but=own.streets) or _main_streets(graph, gained),
        _main_streets(graph, lost, but=other.streets, most=_STREETS_AVOIDED),
        tuple(graph.costs[0].total(own.edges[: own.edges.index(x.edges[0])]) for x in left),
    )


def _main_streets(
    graph: Graph, edges: Solution, but: Sequence[str] = (), most: int = _STREETS_NAMED
) -> tuple[str, ...]:
    """The few that cost most, in the order in which they are met."""
    costs: Counter[str] = Counter()
    if graph.streets:
        for name, units in zip(
            graph.streets.texts_of(edges), graph.costs[0].units_of(edges), strict=True
        ):
            costs[name] += units
    for name in ("", *but):
        del costs[name]
    main = dict(costs.most_common(most))
    return tuple(name for name in costs if name in main)


def _weak_spots(posed: Posed, families: Families) -> tuple[WeakSpot, ...]:
    graph, route = posed.request.graph, posed.problem.comparison.route
    holds, avoided = posed.answers.get("holds"), families.avoided()
    streets = graph.streets.texts_of(route) if graph.streets else [""] * len(route)
    # An edge with no name goes with its neighbours that hold as long.
    kinds = [name or (holds or avoided)[place] for place, name in enumerate(streets)]
    spots, so_far = [], Fraction(0)
    for _, run in groupby(range(len(route)), kinds.__getitem__):
        start, *rest = run
        part = slice(start, start + 1 + len(rest))
        cost, units = graph.costs[0].total(route[part]), graph.costs[0].units_of(route[part])
        least, share = holds and min(holds[part]), _mean(units, avoided[part])
        spots.append(WeakSpot(range(part.start, part.stop), so_far, cost, least, share))
        so_far += cost
    spots = [
        spot for spot in spots if spot.avoided or (spot.holds is not None and spot.holds < math.inf)
    ]
    spots.sort(key=lambda spot: (-Fraction(spot.avoided) * spot.cost, spot.holds or 0))
    return tuple(spots[:_LISTED])


def _mean(weights: list[int], values: list[float]) -> float:
    weights = weights if any(weights) else [1] * len(weights)
    return float(sum(map(lambda w, v: w * Fraction(v), weights, values)) / sum(weights))
