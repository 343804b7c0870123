"""Section 5 of the paper: NSGA-II measured against the exact radius."""

from solver.studies.experiment.measure import Measurement

__all__ = ["Measurement"]
