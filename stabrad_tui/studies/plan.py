"""Moved."""

from stabrad_tui.studies.experiment.plan import *  # noqa: F403
