import pytest


@pytest.fixture
def town(tmp_path):
    """Ash to Elm costs 20 along the bottom, 23 by Cedar, and 26 by Dell."""
    (tmp_path / "town.csv").write_text(
        "from,to,time\nAsh,Birch,10\nBirch,Elm,10\nAsh,Cedar,6\nCedar,Birch,7\n"
        "Birch,Dell,8\nDell,Elm,8\nElm,Fir,30\n"
    )
    (tmp_path / "places.csv").write_text(
        "node,x,y\nAsh,1000,1000\nBirch,2000,1000\nElm,3000,1000\nCedar,1500,1400\n"
        "Dell,2500,600\nFir,9000,1000\n"
    )
    return {"file": "town.csv", "coordinates": "places.csv", "method": ("exact",)}
