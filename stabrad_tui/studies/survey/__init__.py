"""A survey as rows and as a report."""

from stabrad_tui.studies.survey.study import Survey

__all__ = ["Survey"]
