"""Moved."""

from solver.studies.experiment.design import *  # noqa: F403
