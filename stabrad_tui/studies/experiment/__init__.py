"""An experiment as a plan, as rows and as a report."""

from stabrad_tui.studies.experiment.plan import Plan
from stabrad_tui.studies.experiment.study import Experiment

__all__ = ["Experiment", "Plan"]
