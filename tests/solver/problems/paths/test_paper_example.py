"""The figures of the paper's 10-node example."""

from fractions import Fraction

import pytest

import solver
from solver.instances.samples import load_sample

pytestmark = pytest.mark.usefixtures("either_search")


@pytest.mark.parametrize("method", ["exact", "exhaustive"])
def test_the_radius_is_the_cap_and_the_margin_lies_past_it(method):
    result = solver.stability_radius(load_sample("paper"), "1", "10", method=method)

    assert (result.route.nodes, result.route.edges) == (("1", "9", "10"), (3, 26))
    assert (result.route.cost, result.cap, result.radius) == (41, 1, 1)
    assert (result.margin, result.rival.nodes) == (Fraction(14, 5), ("1", "7", "6", "10"))


@pytest.mark.parametrize("method", ["exact", "parametric", "exhaustive"])
def test_the_relative_margin(method):
    result = solver.stability_radius(load_sample("paper"), errors="relative", method=method)
    assert result.margin == Fraction(7, 48)


def test_the_true_front():
    listed = solver.stability_radius(load_sample("paper"), method="exhaustive").methods[0]

    assert (listed.routes, listed.best_ratio) == (69, Fraction(14, 5))
    assert [(point.f1, point.f2) for point in listed.front] == [
        *[(14, 5), (32, 6), (41, 7), (47, 8)],
        *[(65, 9), (97, 10), (140, 11)],
    ]


def test_up_to_the_cap_v_is_the_routes_own_line():
    (piece,) = solver.stability_radius(load_sample("paper"), method="parametric").methods[0].pieces
    assert (piece.start, piece.end, piece.intercept, piece.slope) == (0, 1, 41, 2)
