"""A module for each question, with its sentence, tables, JSON, CSV and what it puts on a map."""

from dataclasses import replace

from solver import Result
from stabrad_tui.report.questions import (
    advice,
    groups,
    odds,
    rivals,
    tolerances,
    why_not,
    worst_case,
)
from stabrad_tui.report.section import Section

#: In the order in which they are read.
SECTIONS = (
    advice.SECTION,
    groups.SECTION,
    why_not.SECTION,
    odds.SECTION,
    rivals.SECTION,
    worst_case.SECTION,
    tolerances.SECTION,
)


def sections_of(result: Result) -> list[Section]:
    """Those of the questions that the result answers."""
    sections = [section for section in SECTIONS if getattr(result, section.field) is not None]
    return [_summed_up(section) if result.advice else section for section in sections]


def _summed_up(section: Section) -> Section:
    """Advice speaks for the rivals and the odds, which then keep only their data."""
    if section.field not in ("rivals", "odds"):
        return section
    return replace(
        section,
        sentence=lambda result: "",
        tables=lambda result, most: [],
        routes=lambda result: [each for each in section.routes(result) if each.role == "route"],
    )
