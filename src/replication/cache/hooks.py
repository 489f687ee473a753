"""What must happen between Snakemake's planning and its first job, and after its last."""

import atexit
import compileall
import logging
from collections.abc import Callable
from typing import Any

from replication.cache import lock
from replication.cache.plan import Plan
from replication.keys.fingerprint import SOURCE
from replication.runs.files import visible


class WhenPlanned(logging.Handler):
    """Acts when Snakemake lists its jobs. It skips `onstart` in a module and in a dry run."""

    def __init__(self, name: str, action: Callable[[], None]) -> None:
        super().__init__()
        self.name, self._action = name, action

    def emit(self, record: logging.LogRecord) -> None:
        if getattr(record, "event", None) == "run_info" and hasattr(record, "stats"):
            self._action()


def start_build(workflow: Any, plan: Plan, build_before_planning: str) -> None:
    dag = workflow.dag
    if lock.hold(plan.lock, plan.invocation.name, build_before_planning):
        for job in dag.jobs:  # they were judged by files that the other build has since changed
            dag.reason(job).clear()
        workflow.async_run(dag.check_incomplete())
        workflow.async_run(dag.postprocess())
    plan.invocation.hand_down()
    compileall.compile_dir(SOURCE, quiet=2)  # once, and not in each job
    atexit.register(_mark_failed_jobs, workflow)
    # For this limit each job leaves a timer that wakes the scheduler for ever. Unless the user
    # has chosen one, a long local build would spend a whole core on that.
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def forget_runs(plan: Plan, study: str, key: str) -> None:
    """A forced job would else take its runs from the study's other parts."""
    for file in visible(plan.prefix / "parts" / plan.scale / study, f"*.{key}-*"):
        file.unlink()


def _mark_failed_jobs(workflow: Any) -> None:
    """With --keep-incomplete, Snakemake records the outputs of a failed job as finished."""
    for job in workflow.scheduler.failed:
        for member in job if job.is_group() else [job]:
            workflow.persistence.started(member)
