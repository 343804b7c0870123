"""The names that ``solver`` exports from the studies."""

from solver.studies.links.api import links
from solver.studies.links.figures import (
    DemandSummary,
    Flow,
    Link,
    LinksResult,
    LinkSteps,
    Share,
    Step,
)
from solver.studies.survey.answers import SurveyRow
from solver.studies.survey.api import survey

__all__ = [
    "DemandSummary",
    "Flow",
    "Link",
    "LinkSteps",
    "LinksResult",
    "Share",
    "Step",
    "SurveyRow",
    "links",
    "survey",
]
