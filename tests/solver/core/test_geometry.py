import numpy as np
import pytest

from solver.core.geometry import distances, edge_lengths, take_bends
from solver.core.graph import Bends

BENDS = Bends(np.array([0, 2, 2, 3]), np.array([[0.0, 3], [4, 3], [3, 4]]))


def test_a_degree_of_longitude_shrinks_towards_the_pole():
    starts = np.array([[0.0, 0], [0, 60], [179.5, 0]])
    ends = np.array([[1.0, 0], [1, 60], [-179.5, 0]])
    assert distances(starts, ends, True) == pytest.approx([111_195, 55_597, 111_195], abs=1)


def test_an_edge_is_measured_through_its_bends():
    ends = np.array([[4.0, 0], [4, 0], [6, 0]])
    assert edge_lengths(np.zeros((3, 2)), ends, BENDS, False).tolist() == [10, 4, 10]


def test_bends_follow_edges_that_are_dropped_or_turned():
    taken = take_bends(BENDS, np.array([0, 1, 0]), np.array([True, True, False]))
    assert taken.first.tolist() == [0, 2, 2, 4]
    assert taken.points.tolist() == [[4, 3], [0, 3], [0, 3], [4, 3]]
