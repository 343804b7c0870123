"""How wrong may my costs be before another route wins?

The names exported here are the public interface. Every module below is internal.
"""

from typing import TYPE_CHECKING

from solver import result as _result
from solver.advising import advise
from solver.api import stability_radius
from solver.certificate.issue import certify
from solver.certificate.verify import verify
from solver.core.errors import CertificateError, InputError, NoRouteError, StoppedError
from solver.core.events import (
    Event,
    GenerationFinished,
    MethodStarted,
    RouteFound,
    RoutesListed,
    SearchFinished,
    StageProgressed,
    StageStarted,
)
from solver.core.graph import Graph
from solver.core.route import NotOptimalError
from solver.core.version import __version__
from solver.formats import load
from solver.formats.in_memory import from_networkx, from_table
from solver.methods.params import Nsga2Params
from solver.result import *  # noqa: F403

if TYPE_CHECKING:
    from solver.studies.exports import (
        DemandSummary,
        Flow,
        Link,
        LinksResult,
        LinkSteps,
        Share,
        Step,
        SurveyRow,
        links,
        survey,
    )
else:

    def __getattr__(name: str) -> object:
        """The studies load when they are first used, since a single run has no need of them."""
        if name not in __all__:
            raise AttributeError(f"module 'solver' has no attribute {name!r}")
        from solver.studies import exports

        return getattr(exports, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "CertificateError",
    "DemandSummary",
    "Event",
    "Flow",
    "GenerationFinished",
    "Graph",
    "InputError",
    "Link",
    "LinkSteps",
    "LinksResult",
    "MethodStarted",
    "NoRouteError",
    "NotOptimalError",
    "Nsga2Params",
    "RouteFound",
    "RoutesListed",
    "SearchFinished",
    "Share",
    "StageProgressed",
    "StageStarted",
    "Step",
    "StoppedError",
    "SurveyRow",
    "__version__",
    "advise",
    "certify",
    "from_networkx",
    "from_table",
    "links",
    "load",
    "stability_radius",
    "survey",
    "verify",
]
__all__ += _result.__all__
