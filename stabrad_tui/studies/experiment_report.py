"""Moved."""

from stabrad_tui.studies.experiment.report import *  # noqa: F403
