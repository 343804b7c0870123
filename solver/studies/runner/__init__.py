"""Independent tasks, run here, on local cores or on a cluster, with their results in order."""

from solver.studies.runner.choice import check_runner, open_runner, run_tasks
from solver.studies.runner.pool import TaskRunner, Work

__all__ = ["TaskRunner", "Work", "check_runner", "open_runner", "run_tasks"]
