"""Moved."""

from stabrad_tui.studies.survey.report import *  # noqa: F403
from stabrad_tui.studies.survey.report import sentences

builder = sentences
