"""Every figure of the odds, against all routes priced in every set of costs."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.core.column import Column, TextColumn
from solver.questions.odds import corridor, tally
from solver.questions.odds.distributions import DISTRIBUTIONS
from solver.questions.odds.drawn import DrawnCosts
from solver.uncertainty.models import error_model
from tests import oracle
from tests.strategies import ERRORS, LEVELS, networks

SLACKS = st.sampled_from([0, 0, Fraction(1, 4), Fraction(10**20 + 1, 10**20)])
RANDOM = st.randoms(use_true_random=False)
DRAWS = 25


def with_columns(network, columns=(), groups=()):
    graph = network.graph()
    own, columns = graph.attributes.numbers, dict(columns)
    graph.attributes = SimpleNamespace(
        names=list(columns),
        numbers=lambda names, option: [
            Column.of_fractions(name, columns[name]) if name in columns else own([name], option)[0]
            for name in names
        ],
        texts=lambda name, _: TextColumn.of_texts(name, groups),
    )
    return graph


def allowed_route(network, slack, rng):
    costs, routes = network.costs(), network.routes()
    best = min(oracle.total(costs, route) for route in routes)
    route = rng.choice([r for r in routes if oracle.total(costs, r) <= (1 + slack) * best])
    return solver.Route(network.nodes_of(route), route, ())


def check(odds, routes, sets, slack):
    prices = [{route: oracle.total(costs, route) for route in routes} for costs in sets]
    best = [min(each.values()) for each in prices]

    def figures(route):
        losses = [each[route] - least for each, least in zip(prices, best, strict=True)]
        wins = sum(loss <= slack * least for loss, least in zip(losses, best, strict=True))
        p95 = sorted(losses)[math.ceil(Fraction(95, 100) * len(sets)) - 1]
        return wins, sum(losses) / len(sets), p95, max(losses)

    for each in (odds, *odds.routes):
        wins, *losses = figures(each.route.edges)
        assert (each.draws, each.wins, each.chance) == (len(sets), wins, wins / len(sets))
        assert [each.mean_loss, each.p95_loss, each.max_loss] == list(map(float, losses))
    listed = [each.wins for each in odds.routes]
    assert listed == sorted(listed, reverse=True)
    assert min(listed) > 0

    own = odds.route.edges
    for place, name in ((1, "mean_loss"), (2, "p95_loss")):
        least = min(figures(each.route.edges)[place] for each in odds.routes)
        named = [odds.routes[each.place].route.edges for each in odds.better if each.figure == name]
        assert [figures(r)[place] for r in named] == [least] * (least < figures(own)[place])

    # A tie goes to the route, and any other tie may go either way.
    surely, maybe, alone = Counter(), Counter(), Counter()
    for each, least in zip(prices, best, strict=True):
        tied = [own] if each[own] == least else [r for r in routes if each[r] == least]
        surely.update(set.intersection(*map(set, tied)))
        maybe.update(set.union(*map(set, tied)))
        alone.update(tied if len(tied) == 1 else ())
    uses = Counter({each.edge: round(each.chance * len(sets)) for each in odds.edges})
    assert surely <= uses <= maybe
    assert min(uses.values()) > 0
    return alone


@pytest.mark.usefixtures("either_search")
@given(networks(), st.integers(1, 22), SLACKS, RANDOM)
@settings(max_examples=100)
def test_scenarios_are_counted_exactly(network, count, slack, rng):
    step = rng.choice([1, Fraction(1, 10), Fraction(1, 3)])
    sets = [
        [rng.choice([e.cost, e.toll, e.cost + step * rng.randrange(4)]) for e in network.edges]
        for _ in range(count)
    ]
    graph = with_columns(network, ((f"day_{day}", costs) for day, costs in enumerate(sets)))
    route = allowed_route(network, slack, rng)
    odds = solver.stability_radius(graph, route=route, slack=slack, scenarios="day_*").odds

    alone = check(odds, network.routes(), sets, slack)
    assert (odds.interval, odds.estimate) == (None, False)
    left_out = alone.keys() - {each.route.edges for each in odds.routes}
    assert all(len(odds.routes) == 5 and alone[r] <= odds.routes[-1].wins for r in left_out)


@pytest.mark.usefixtures("either_search")
@given(
    networks(),
    ERRORS | st.just("groups"),
    LEVELS.map(lambda level: level / 8) | LEVELS,
    st.sampled_from(list(DISTRIBUTIONS)),
    SLACKS,
    RANDOM,
)
@settings(max_examples=200)
def test_each_draw_has_its_true_best_route(network, errors, level, distribution, slack, rng):
    graph = with_columns(network, groups=[rng.choice(["a", "b", ""]) for _ in network.edges])
    shared = {"errors": "relative", "groups": "class"} if errors == "groups" else {"errors": errors}
    slack = 0 if errors == "groups" else slack
    question = {"odds": level, "draws": DRAWS, "distribution": distribution, "seed": 7}
    route = allowed_route(network, slack, rng)
    with pytest.MonkeyPatch.context() as patch:
        # Small enough that there are several batches, and draws after the first ones.
        patch.setattr(corridor, "SETS_PER_BATCH", 4)
        patch.setattr(tally, "_FIRST_DRAWS", 10)
        result = solver.stability_radius(graph, route=route, slack=slack, **shared, **question)

    model = error_model(**shared)
    drawn = DrawnCosts(
        model.costs(graph), level, DISTRIBUTIONS[distribution], model.draws_taken(graph), DRAWS, 7
    )
    units = drawn.costs(range(DRAWS), np.arange(len(network.edges)))
    assert np.all((drawn.lowest >= 0) & (drawn.lowest <= units) & (units <= drawn.highest))
    sets = [[unit / drawn.scale for unit in row] for row in units.tolist()]
    check(result.odds, network.routes(), sets, slack)
    spreads = [level * each for each in network.uncertainties(shared["errors"])]
    for costs in sets:
        for cost, usual, spread in zip(costs, network.costs(), spreads, strict=True):
            if distribution == "uniform" or not spread:
                assert abs(cost - usual) <= spread
    if distribution == "uniform" and level <= result.margin:
        assert result.odds.wins == DRAWS


@given(networks(), st.sampled_from(list(DISTRIBUTIONS)))
@settings(max_examples=60)
def test_one_error_for_all_edges_parts_no_tie_and_changes_no_winner(network, distribution):
    graph = with_columns(
        replace(network, edges=network.edges * 2), groups="a" * 2 * len(network.edges)
    )
    odds = solver.stability_radius(
        graph, groups="class", odds="50%", draws=DRAWS, distribution=distribution, seed=1
    ).odds
    assert (odds.chance, odds.max_loss) == (1, 0)
