import pytest

from solver.paths import search


@pytest.fixture(params=["python", "compiled"])
def either_search(request, monkeypatch):
    """Runs a test on both forms of the search, however small its graph."""
    if request.param == "compiled":
        monkeypatch.setattr(search, "COMPILED_FROM_EDGES", 0)
