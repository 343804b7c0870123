import pytest


@pytest.fixture
def grid(stabrad, tmp_path):
    """A file of 20 nodes and so 380 pairs, some of them ties."""
    assert stabrad("generate", "grid", "--size", "4x5", "--cost-range", "2:9", "-o", "g.csv").ok
    return tmp_path / "g.csv"
