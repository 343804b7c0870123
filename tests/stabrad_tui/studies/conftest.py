import pytest


@pytest.fixture
def grid(stabrad, tmp_path):
    """A file of 20 nodes and so 380 pairs, some of them ties."""
    assert stabrad("generate", "grid", "--size", "4x5", "--cost-range", "2:9", "-o", "g.csv").ok
    return tmp_path / "g.csv"


@pytest.fixture
def labelled(tmp_path):
    """A triangle whose nodes have labels and places beside their ids."""
    nodes = [("Aalst", 50.9, 4.0), ("Brugge", 51.2, 3.2), ("Ciney", 50.3, 5.1)]
    lines = [
        f'node [ id {n} label "{name}" Latitude {north} Longitude {east} ]'
        for n, (name, north, east) in enumerate(nodes)
    ]
    edges = (0, 1, 2), (1, 2, 3), (0, 2, 9)
    lines += [f"edge [ source {tail} target {head} km {km} ]" for tail, head, km in edges]
    (tmp_path / "towns.gml").write_text("\n".join(["graph [", *lines, "]"]))
    return tmp_path / "towns.gml"
