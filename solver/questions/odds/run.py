"""From sets of costs to the odds."""

import math
import time
from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from solver.core.errors import StoppedError
from solver.core.events import StageProgressed
from solver.core.graph import Graph
from solver.core.route import Solution
from solver.core.text import nearest_float
from solver.questions.follow_up import Posed
from solver.questions.odds.answer import Better, EdgeOdds, Odds, RouteOdds, wilson_interval
from solver.questions.odds.corridor import Corridor
from solver.questions.odds.cost_sets import CostSets
from solver.questions.odds.tally import Losses, Tally
from solver.search.turns import legal_arcs

ROUTES_LISTED = 5
#: Draws that may be shortened search about so many arcs in all, but they stay at least 400, or 100
#: where each searches a whole region.
_ARCS_DRAWN, _ARCS_OF_A_REGION = 4_000_000, 200_000
_SECONDS_PER_EVENT = 0.05


def odds_over(sets: CostSets, posed: Posed, stage: str, *, may_shorten: bool = False) -> Odds:
    """A stop keeps the sets that were done, if there are any."""
    tally = _count(sets, posed, stage, may_shorten)
    # The sort is stable, so the route under study comes first among equals.
    followed = sorted([tally.own, *tally.others()], key=lambda each: -each.wins)
    listed = [each for each in followed[:ROUTES_LISTED] if each.wins]
    better = tuple(_better(followed, listed, tally))
    if "advice" in posed.request.follow_ups:
        posed.winners.update(tally.winners())
    return Odds(
        **vars(_figures(tally.own, sets, posed)),
        routes=tuple(_figures(each, sets, posed) for each in listed),
        edges=tuple(_edges(posed.request.graph, tally)),
        better=better,
        planned=sets.count,
        p95_cost=_cost(tally.own_costs.p95, sets),
    )


def _count(sets: CostSets, posed: Posed, stage: str, may_shorten: bool) -> Tally:
    request, control, own = posed.request, posed.control, posed.problem.comparison.route
    assert request.pair is not None
    corridor = Corridor(legal_arcs(request.graph).trip(request.pair), own, sets, control)
    if may_shorten:
        # No clock decides this, so that the answer repeats.
        fewest = 400 if corridor.size < _ARCS_OF_A_REGION else 100
        sets.count = min(sets.count, max(fewest, round(_ARCS_DRAWN // corridor.size, -2)))
    # A route that never wins may still lose less than any that does.
    rivals = [posed.methods[0].rival, *(each.route for each in posed.answers.get("rivals", ()))]
    steady = [*(rival.edges for rival in rivals if rival), posed.problem.first_rival()]
    tied: Iterable[Solution] = ()
    if not sets.sampled:
        steady.append(corridor.least_mean())
        tied = corridor.tied_winners()
    route, known = np.array(own, dtype=np.int32), [each for each in steady if each]
    tally, done, told = Tally(sets, route, request.slack, known, tied), 0, -math.inf
    try:
        for batch in corridor.batches():
            tally.add(batch)
            done = batch.sets.stop
            if done == sets.count or time.monotonic() - told >= _SECONDS_PER_EVENT:
                told = time.monotonic()
                control.emit(StageProgressed(stage, done, sets.count))
    except StoppedError:
        if not done:
            raise
        noun = "draws" if sets.sampled else "scenarios"
        posed.warnings.append(
            f"The run was stopped, so the odds rest on the first {done:,} of {sets.count:,} {noun}."
        )
    return tally


def _cost(units: Fraction | int, sets: CostSets) -> float:
    value = nearest_float(units / sets.scale)
    return math.inf if value is None else value


def _figures(losses: Losses, sets: CostSets, posed: Posed) -> RouteOdds:
    chance = losses.wins / losses.count
    return RouteOdds(
        posed.problem.describe(tuple(losses.route.tolist())),
        losses.count,
        losses.wins,
        chance,
        wilson_interval(chance, losses.count) if sets.sampled else None,
        _cost(Fraction(losses.total, losses.count), sets),
        _cost(losses.p95, sets),
        _cost(losses.ranked(0), sets),
    )


def _edges(graph: Graph, tally: Tally) -> Iterator[EdgeOdds]:
    edges, counts = tally.uses()
    nodes, sides = graph.nodes, [ends[edges].tolist() for ends in (graph.tails, graph.heads)]
    blank = [()] * len(edges)
    return map(
        EdgeOdds,
        edges.tolist(),
        *map(nodes.names_of, sides),
        (counts / tally.own.count).tolist(),
        zip(*map(nodes.labels_of, sides), strict=True) if nodes.aliases else blank,
        graph.streets.texts_of(edges) if graph.streets else [""] * len(edges),
    )


def _better(followed: list[Losses], listed: list[Losses], tally: Tally) -> Iterator[Better]:
    """A route that is named here is added to those ``listed``."""

    def place(losses: Losses) -> int:
        if losses not in listed:
            listed.append(losses)
        return listed.index(losses)

    least = min(followed, key=lambda each: (each.total, each.p95))
    if least.total < tally.own.total:
        yield Better("mean_loss", place(least), tally.clearly_less_mean(least))
    least = min(followed, key=lambda each: (each.p95, each.total))
    if least.p95 < tally.own.p95:
        yield Better("p95_loss", place(least), tally.clearly_less_p95(least))
