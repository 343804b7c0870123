"""Moved."""

from solver.studies.experiment.scores import *  # noqa: F403
