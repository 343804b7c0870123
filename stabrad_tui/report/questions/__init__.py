"""A module for each question, with its sentence, tables, JSON, CSV and what it puts on a map."""

from solver import Result
from stabrad_tui.report.questions import groups, odds, rivals, tolerances, why_not, worst_case
from stabrad_tui.report.section import Section

#: In the order in which they are read.
SECTIONS = (
    groups.SECTION,
    why_not.SECTION,
    odds.SECTION,
    rivals.SECTION,
    worst_case.SECTION,
    tolerances.SECTION,
)


def sections_of(result: Result) -> list[Section]:
    """Those of the questions that the result answers."""
    return [section for section in SECTIONS if getattr(result, section.field) is not None]
