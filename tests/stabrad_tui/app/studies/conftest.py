from tests.stabrad_tui.studies.conftest import grid

__all__ = ["grid"]
