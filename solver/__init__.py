"""How wrong may my costs be before another route wins?

The names exported here are the public interface. Every module below is internal.
"""

from solver.api import stability_radius
from solver.certificate.issue import certify
from solver.certificate.verify import verify
from solver.errors import CertificateError, InputError, NoRouteError, NotOptimalError, StoppedError
from solver.events import Event
from solver.formats import load
from solver.graph import Graph
from solver.methods.nsga2.params import Nsga2Params
from solver.result import Result, Route

__all__ = [
    "CertificateError",
    "Event",
    "Graph",
    "InputError",
    "NoRouteError",
    "NotOptimalError",
    "Nsga2Params",
    "Result",
    "Route",
    "StoppedError",
    "certify",
    "load",
    "stability_radius",
    "verify",
]
