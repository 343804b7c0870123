"""Moved."""

from solver.studies.survey.tally import *  # noqa: F403
