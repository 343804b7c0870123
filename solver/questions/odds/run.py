"""From sets of costs to the odds."""

import math
import time
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from solver.core.errors import StoppedError
from solver.core.events import StageProgressed
from solver.core.graph import Graph
from solver.core.text import nearest_float
from solver.questions.follow_up import Posed
from solver.questions.odds.answer import Better, EdgeOdds, Odds, RouteOdds
from solver.questions.odds.corridor import Corridor
from solver.questions.odds.cost_sets import CostSets
from solver.questions.odds.intervals import wilson_interval
from solver.questions.odds.losses import Losses
from solver.questions.odds.tally import Tally

ROUTES_LISTED = 5
_SECONDS_PER_EVENT = 0.05


def odds_over(sets: CostSets, posed: Posed, stage: str) -> Odds:
    """A stop keeps the sets that were done, if there are any."""
    tally = _count(sets, posed, stage)
    # The sort is stable, so the route under study comes first among equals.
    followed = sorted([tally.own, *tally.others()], key=lambda each: -each.wins)
    listed = [each for each in followed[:ROUTES_LISTED] if each.wins]
    return Odds(
        **vars(_figures(tally.own, sets, posed)),
        routes=tuple(_figures(each, sets, posed) for each in listed),
        edges=tuple(_edges(posed.request.graph, tally)),
        better=tuple(_better(listed, tally)),
        planned=sets.count,
    )


def _count(sets: CostSets, posed: Posed, stage: str) -> Tally:
    request, control = posed.request, posed.control
    assert request.pair is not None
    own, rival = posed.problem.comparison.route, posed.problem.first_rival()
    route, cost = np.array(own, dtype=np.int32), request.graph.costs[0]
    cheaper = [rival] if rival and cost.total(rival) < cost.total(own) else []
    tally, done, told = Tally(sets, route, request.slack, cheaper), 0, -math.inf
    try:
        for batch in Corridor(request.graph, request.pair, route, sets, control).batches():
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


def _figures(losses: Losses, sets: CostSets, posed: Posed) -> RouteOdds:
    def cost(units: Fraction | int) -> float:
        value = nearest_float(units / sets.scale)
        return math.inf if value is None else value

    chance = losses.wins / losses.count
    return RouteOdds(
        posed.problem.describe(tuple(losses.route.tolist())),
        losses.count,
        losses.wins,
        chance,
        wilson_interval(chance, losses.count) if sets.sampled else None,
        cost(Fraction(losses.total, losses.count)),
        cost(losses.p95),
        cost(losses.ranked(0)),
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


def _better(listed: list[Losses], tally: Tally) -> Iterator[Better]:
    least = min(listed, key=lambda each: (each.total, each.p95), default=tally.own)
    if least.total < tally.own.total:
        yield Better("mean_loss", listed.index(least), tally.clearly_less_mean(least))
    least = min(listed, key=lambda each: (each.p95, each.total), default=tally.own)
    if least.p95 < tally.own.p95:
        yield Better("p95_loss", listed.index(least), tally.clearly_less_p95(least))
