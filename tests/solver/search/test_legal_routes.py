"""Every question on small maps with rules of the road, against a listing of their legal walks."""

import copy
import math
import os
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import permutations, takewhile

import pytest

import solver
from solver.core.column import Column
from solver.search import between
from tests.legal_walks import HARD_TOWNS, TooManyWalksError, break_even, lead, net_uses, random_town
from tests.oracle import total

#: More can be tried with ``STABRAD_TOWNS=3000``.
TOWNS = int(os.environ.get("STABRAD_TOWNS", 30))
ERRORS = ("relative", "absolute", "sigma")


@cache
def towns():
    """Each with the walks of all its pairs."""
    found = []
    for town in (*HARD_TOWNS, *map(random_town, range(TOWNS))):
        with suppress(TooManyWalksError):
            pairs = permutations(range(town.size), 2)
            found.append((town, {pair: town.walks(*pair) for pair in pairs}))
    return found


def trips(step=1):
    """The pairs with a choice of walks, each with a model of errors."""
    for town, by_pair in towns():
        graph = town.graph()
        chosen = [(pair, walks) for pair, walks in by_pair.items() if len(walks) > 1]
        for number, (pair, walks) in enumerate(chosen[::step]):
            yield town, graph, pair, walks, ERRORS[number % 3]


def least_level(town, errors, route, walks, slack=0):
    figures = town.costs(), town.uncertainties(errors)
    return min(break_even(*figures, route, walk, slack) for walk in walks)


def shared_start(one, other):
    return len(list(takewhile(bool, map(int.__eq__, one, other))))


def bypassed(town, source, route, walk):
    """The places that the walk avoids, if it does so by one detour that never touches the route."""
    start = shared_start(route, walk)
    end = shared_start(route[start:][::-1], walk[start:][::-1])
    inner = town.nodes_of(walk, source)[start + 1 : len(walk) - end]
    touches = set(inner) & set(town.nodes_of(route, source))
    return () if touches or set(walk[start:][:1]) & set(route) else range(start, len(route) - end)


def test_a_pair_has_a_route_just_if_it_has_a_legal_walk():
    without = 0
    for town, by_pair in towns():
        for pair in (pair for pair, walks in by_pair.items() if not walks):
            without += 1
            with pytest.raises(solver.NoRouteError):
                solver.stability_radius(town.graph(), *pair)
    assert without > 20


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("first_rival_from", [0, 1000])
def test_the_margin_and_the_worst_case_are_exact(monkeypatch, first_rival_from):
    monkeypatch.setattr(between, "FIRST_RIVAL_FROM_EDGES", first_rival_from)
    repeats = 0
    for town, graph, pair, walks, errors in trips():
        slack, level = Fraction(sum(pair) % 3 == 0, 4), Fraction(1 + pair[0], 3)
        result = solver.stability_radius(graph, *pair, errors=errors, slack=slack, at=level)
        route, figures = result.route.edges, (town.costs(), town.uncertainties(errors))
        assert result.route.cost == min(total(town.costs(), walk) for walk in walks)
        assert result.margin == least_level(town, errors, route, walks, slack)
        assert result.worst_case.loss == -min(lead(*figures, route, w, level) for w in walks)
        for found in filter(None, (result.route, result.rival, result.worst_case.rival)):
            assert town.is_legal(*pair, found.edges)
            repeats += len(set(found.edges)) < len(found.edges)
    assert repeats > 5


def test_every_method_keeps_to_legal_routes():
    methods = ["exact", "parametric", "exhaustive", "nsga2"]
    for number, (town, graph, pair, _, errors) in enumerate(trips(4)):
        params = solver.Nsga2Params(variant=["paper", "guided"][number % 2], generations=3, seed=1)
        result = solver.stability_radius(graph, *pair, errors=errors, method=methods, nsga2=params)
        exact, parametric, exhaustive, nsga2 = result.methods
        assert exact.radius == parametric.radius
        assert exact.margin == exhaustive.margin <= nsga2.margin
        rivals = [point.rival for point in exhaustive.front + nsga2.front]
        rivals += [piece.route for piece in parametric.pieces]
        assert all(town.is_legal(*pair, rival.edges) for rival in rivals)


def test_shared_errors_are_exact():
    for town, graph, pair, walks, _ in trips(2):
        result = solver.stability_radius(graph, *pair, groups="class")
        levels = [math.inf]
        for walk in walks:
            balances = Counter()
            for edge, uses in net_uses(result.route.edges, walk).items():
                balances[town.groups()[edge] or edge] += uses * town.edges[edge].cost
            gap, spread = sum(balances.values()), sum(map(abs, balances.values()))
            levels += [gap / spread] if gap < spread else []
        assert result.margin == min(levels)


@pytest.mark.usefixtures("either_search")
def test_rivals_are_legal_and_no_hold_is_too_high():
    bounds = 0
    for town, graph, pair, walks, errors in trips():
        result = solver.stability_radius(graph, *pair, errors=errors, rivals=9)
        route, figures = result.route.edges, (town.costs(), town.uncertainties(errors))
        for rival in result.rivals:
            assert town.is_legal(*pair, rival.route.edges)
            assert rival.level == break_even(*figures, route, rival.route.edges)
        bounds += bool(result.bounded_holds)
        assert min(result.holds) <= result.margin
        assert min(result.holds) == result.margin or result.bounded_holds
        for place in result.unavoidable:
            assert all(route[place] in walk for walk in walks)
        levels = {walk: break_even(*figures, route, walk) for walk in walks}
        for place, hold in enumerate(result.holds):
            assert hold in levels.values() or place in result.bounded_holds
        for walk, level in levels.items():
            assert all(result.holds[at] <= level for at in bypassed(town, pair[0], route, walk))
    assert bounds > 0


@pytest.mark.usefixtures("either_search")
def test_tolerances_are_exact():
    for town, graph, pair, walks, _ in trips(2):
        result = solver.stability_radius(graph, *pair, tolerances=True)
        route = result.route.edges
        for row in result.tolerances:
            limits = [math.inf]
            for walk in walks:
                gap = total(town.costs(), walk) - result.route.cost
                uses = net_uses(route, walk).get(row.edge, 0)
                if uses < 0 or (not row.on_route and gap < uses * row.cost):
                    limits.append(gap / abs(uses))
            assert row.limit == min(limits)


def test_why_not_gives_the_level_that_its_hardest_rival_demands():
    asked = 0
    for town, graph, pair, walks, errors in trips(2):
        mine, figures = walks[len(walks) // 2], (town.costs(), town.uncertainties(errors))
        given = solver.Route(town.nodes_of(mine, pair[0]), mine, ())
        try:
            why_not = solver.stability_radius(
                graph, errors=errors, route=given, why_not=True
            ).why_not
        except solver.InputError as fault:
            assert "loop" in str(fault)  # noqa: PT017
            continue
        asked += 1
        assert all(town.is_legal(*pair, each.route.edges) for each in why_not.shortcuts)
        level = min(why_not.level, 1000)
        if why_not.level:
            assert lead(*figures, why_not.rival.edges, mine, level - Fraction(1, 10**6)) > 0
        if why_not.exact and why_not.level < math.inf:
            assert all(lead(*figures, walk, mine, level) <= 0 for walk in walks)
    assert asked > 50


@pytest.mark.usefixtures("either_search")
def test_observed_costs_are_counted_exactly():
    for town, graph, pair, walks, _ in trips(3):
        days = {name: town.costs(name) for name in ("cost", "sigma", "toll")}
        graph.attributes.names = list(days)
        odds = solver.stability_radius(graph, *pair, scenarios=list(days)).odds
        best = [min(total(costs, walk) for walk in walks) for costs in days.values()]
        for each in (odds, *odds.routes):
            own = [total(costs, each.route.edges) for costs in days.values()]
            assert town.is_legal(*pair, each.route.edges)
            assert each.wins == sum(map(Fraction.__eq__, own, best))
            assert each.mean_loss == float((sum(own) - sum(best)) / 3)
        least = min(sum(total(costs, walk) for costs in days.values()) for walk in walks)
        assert min(each.mean_loss for each in (odds, *odds.routes)) == float(
            (least - sum(best)) / 3
        )
        assert all(0 < edge.chance <= 1 for edge in odds.edges)


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("names", [("cost", "toll"), ("cost", "toll", "sigma")])
def test_several_criteria_are_exact(names):
    for town, _, pair, walks, _ in trips(5):
        result = solver.stability_radius(town.graph(names), *pair, errors="relative")
        columns = list(map(town.costs, names))
        points = {tuple(total(costs, walk) for costs in columns) for walk in walks}
        front = {
            p for p in points if not any(q != p and all(map(Fraction.__le__, q, p)) for q in points)
        }
        assert {option.route.costs for option in result.pareto} == front

        def dominates(rival, route, level, columns=columns):
            leads = [lead(costs, costs, route.edges, rival, level) for costs in columns]
            return max(leads) <= 0 and min(leads) < 0

        for option in result.pareto:
            margin, step = min(option.margin, 2), Fraction(1, 10**6)
            assert not any(dominates(w, option.route, max(margin - step, 0)) for w in walks)
            assert town.is_legal(*pair, option.route.edges)
            if option.rival:
                assert town.is_legal(*pair, option.rival.edges)
                assert dominates(option.rival.edges, option.route, margin + step)


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("errors", ERRORS)
def test_a_survey_gives_the_figures_of_single_runs(errors):
    for town, by_pair in towns():
        graph = town.graph()
        for row in solver.survey(graph, list(by_pair) * 2, errors=errors)[: len(by_pair)]:
            if not (walks := by_pair[row.source, row.target]):
                assert row.status == "unreachable"
                continue
            single = solver.stability_radius(graph, row.source, row.target, errors=errors)
            assert (row.cost, row.margin) == (single.route.cost, single.margin)
            assert row.margin == least_level(town, errors, single.route.edges, walks)


@pytest.mark.usefixtures("either_search")
def test_closures_are_exact_and_a_rise_is_never_too_high():
    bounded = 0
    for town, by_pair in towns():
        result, costs = solver.links(town.graph()), town.costs()
        bounded += len(result.bounded)
        for link in result:
            demand = needed = cut_off = extra_cost = 0
            rises = [math.inf]
            for walks in filter(None, by_pair.values()):
                best = min(total(costs, walk) for walk in walks)
                uses = max(walk.count(link.edge) for walk in walks if total(costs, walk) == best)
                around = [total(costs, walk) - best for walk in walks if link.edge not in walk]
                demand += uses > 0
                needed += min(around, default=1) > 0
                cut_off += not around
                extra_cost += min(around, default=0)
                fewest = min(walk.count(link.edge) for walk in walks if total(costs, walk) == best)
                rises += [
                    (total(costs, walk) - best) / (fewest - walk.count(link.edge))
                    for walk in walks
                    if walk.count(link.edge) < fewest
                ]
            assert (link.cut_off, link.extra_cost) == (cut_off, extra_cost)
            assert link.rise <= min(rises)
            if min(costs):
                assert (link.demand, link.tied) == (demand, demand - needed)
                assert link.rise == min(rises) or link.tied or link.edge in result.bounded
            steps = solver.links(town.graph(), link=link.edge).link
            assert (steps.cut_off, steps.extra_cost) == (cut_off, extra_cost)
    assert bounded > 0


def test_a_certificate_proves_the_margin_or_says_what_it_proves():
    partial = 0
    for _, graph, pair, _, errors in trips():
        result = solver.stability_radius(
            graph, *pair, errors=errors, slack=Fraction(pair[0] % 2, 5)
        )
        certificate = solver.certify(graph, result)
        proved = solver.verify(graph, certificate)
        assert (proved == result.margin) if certificate["complete"] else (proved < result.margin)
        partial += not certificate["complete"]
        if result.rival:
            forged = copy.deepcopy(certificate) | {"rival": None, "complete": False}
            forged["level"] = forged["margin"] = str(result.margin + Fraction(1, 100))
            forged["radius"] = str(min(result.cap, result.margin + Fraction(1, 100)))
            with pytest.raises(solver.CertificateError, match="potentials"):
                solver.verify(graph, forged)
    assert partial > 0


def test_a_certificate_is_of_the_rules_too():
    town, graph, pair, _, _ = next(trips())
    certificate = solver.certify(graph, solver.stability_radius(graph, *pair))
    with pytest.raises(solver.CertificateError, match="fingerprint"):
        solver.verify(replace(town, bans=town.bans[1:]).graph(), certificate)


@pytest.mark.usefixtures("either_search")
def test_costs_too_wide_for_an_int64_give_the_same_levels():
    for _, graph, pair, _, _ in trips(6):
        units = [unit * (10**20 + 1) for unit in graph.costs[0].units.tolist()]
        wide = replace(graph, costs=(Column.of_units("cost", units),))
        asked = {"errors": "relative", "rivals": 2}
        narrow, found = (solver.stability_radius(each, *pair, **asked) for each in (graph, wide))
        assert (found.margin, found.holds) == (narrow.margin, narrow.holds)
