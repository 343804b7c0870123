"""Cutting an edge, and cutting out a part, held against the listing of legal walks."""

import random
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

import solver
from solver.problems.paths.parts import OUTSIDE, cut_at, cut_out
from solver.problems.paths.places import nearest_point_on_edges
from tests.legal_walks import TooManyWalksError, random_town

SEEDS = range(150)


def drawn(seed):
    town = random_town(seed)
    points = np.random.default_rng(seed).random((town.size, 2))
    return town, replace(town.graph(), coordinates=points)


def figures(graph, source, target):
    with suppress(solver.NoRouteError):
        result = solver.stability_radius(graph, source, target, errors="relative", method="exact")
        return result.route.cost, result.margin


def halved(graph, edge):
    middle = graph.coordinates[[graph.tails[edge], graph.heads[edge]]].mean(axis=0)
    return cut_at(graph, nearest_point_on_edges(graph, middle, np.arange(graph.edge_count) == edge))


def test_a_cut_edge_changes_no_figure_of_a_route_that_passes_through():
    for seed in SEEDS:
        town, graph = drawn(seed)
        edge = random.Random(seed).randrange(town.size - 1)
        pair = 0, town.size - 1
        assert figures(halved(graph, edge), *pair) == figures(graph, *pair), seed


def test_a_route_that_starts_part_way_along_an_edge_obeys_the_bans_on_that_edge():
    banned = 0
    for seed in SEEDS:
        town, graph = drawn(seed)
        edge, target = random.Random(seed).randrange(town.size - 1), town.size - 1
        cut = halved(graph, edge)
        with suppress(solver.NoRouteError, TooManyWalksError):
            route = solver.stability_radius(cut, cut.nodes[town.size], target, method="exact").route
            first, *rest = cut.own_edges[list(route.edges)].tolist()
            tail, head = town.edges[first][:2]
            start = tail if route.nodes[1] == head else head
            if start != target and town.size not in map(cut.nodes.index_of, route.nodes[1:]):
                assert town.is_legal(start, target, [first, *rest]), seed
                banned += any(ban[0] // 2 == first for ban in town.bans)
    assert banned > 20


@pytest.mark.parametrize("seed", SEEDS[:60])
def test_a_cut_out_has_a_route_that_is_no_dearer_and_the_same_if_it_stays_inside(seed):
    town, graph = drawn(seed)
    pair, inside = (0, town.size - 1), np.random.default_rng(seed).random(town.size) < 0.7
    inside[list(pair)] = True
    whole, part = figures(graph, *pair), cut_out(graph, inside)
    try:
        result = solver.stability_radius(part, *pair, errors="relative", method="exact")
    except solver.NoRouteError:
        assert whole is None
        return
    assert whole is None or result.route.cost <= whole[0]
    if OUTSIDE not in result.route.nodes:
        assert result.route.cost == whole[0]
        assert result.margin <= whole[1]
        if not result.rival or OUTSIDE not in result.rival.nodes:
            assert result.margin == whole[1]
