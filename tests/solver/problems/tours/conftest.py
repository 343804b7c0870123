import sys
from random import Random

import pytest

from solver.problems.tours.local_search import LocalSearch
from solver.problems.tours.problem import TourProblem


@pytest.fixture
def or_tools():
    pytest.importorskip("ortools")


@pytest.fixture
def no_or_tools(monkeypatch):
    loaded = [name for name in sys.modules if name.startswith("ortools.")]
    for name in ("ortools", *loaded):
        monkeypatch.setitem(sys.modules, name, None)


@pytest.fixture
def no_local_search(monkeypatch):
    """Local search finds the answer to any small instance, which would leave the rest untested."""
    monkeypatch.setattr(LocalSearch, "lightest", lambda self, start, kicks: start)
    monkeypatch.setattr(TourProblem, "first_rival", lambda self: None)


@pytest.fixture(params=["whole", "no local search", "wrong floats", "CP-SAT alone"])
def any_search(request, or_tools, monkeypatch):
    """Runs a test on the exact search, and again as its aids fail. None may change an answer."""
    from solver.problems.tours.proof.relaxation import _Program

    if request.param != "whole":
        request.getfixturevalue("no_local_search")
    if request.param == "wrong floats":
        rng, price = Random(0), _Program._price
        monkeypatch.setattr(
            _Program, "_price", lambda *row: round(price(*row) * rng.uniform(0.9, 1.1))
        )
    if request.param == "CP-SAT alone":
        monkeypatch.setattr(_Program, "solve", lambda self: False)
