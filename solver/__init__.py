"""How wrong may my costs be before another route wins?

The names exported here are the public interface. Every module below is internal.
"""

from solver import result as _result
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

__all__ = [
    "CertificateError",
    "Event",
    "GenerationFinished",
    "Graph",
    "InputError",
    "MethodStarted",
    "NoRouteError",
    "NotOptimalError",
    "Nsga2Params",
    "RouteFound",
    "RoutesListed",
    "SearchFinished",
    "StageProgressed",
    "StageStarted",
    "StoppedError",
    "__version__",
    "certify",
    "from_networkx",
    "from_table",
    "load",
    "stability_radius",
    "verify",
]
__all__ += _result.__all__
