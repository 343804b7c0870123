from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from solver.paths import search

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of public networks and reference answers beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs ../shared")
    return folder


@pytest.fixture(params=["python", "compiled"])
def either_search(request, monkeypatch):
    """Runs a test on both forms of the search, however small its graph."""
    if request.param == "compiled":
        monkeypatch.setattr(search, "COMPILED_FROM_EDGES", 0)
