"""The share of a build's work that is done, and the time that is left.

Snakemake counts jobs, but one of ours may take a thousand times as long as another.
"""

import json
import statistics
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from replication.cache.plan import Task

_EVERY = 10  # seconds


class Work(NamedTuple):
    """One job. `seconds` is None while nothing is known about the time of its `runs`."""

    name: str
    seconds: float | None
    runs: float
    share_done: float


def show_progress(workflow: Any, tasks: Mapping[Any, Task], say: Callable[[str], None]) -> None:
    """`tasks` has the task of each job that is to run."""
    start = time.monotonic()

    def report() -> None:
        while not all(map(workflow.dag.finished, tasks)):
            share = share_done([_work(workflow, job, task) for job, task in tasks.items()])
            if 0 < share < 1:
                left = (time.monotonic() - start) * (1 - share) / share
                say(f"{int(100 * share)}% of the work is done; about {duration(left)} left.")
            time.sleep(_EVERY)

    timer = threading.Timer(_EVERY, report)
    timer.daemon = True
    timer.start()


def share_done(jobs: list[Work]) -> float:
    """A job of unknown time goes by the runs of its study that were timed, or else of any."""
    rates = {job.name: job.seconds / job.runs for job in jobs if job.runs and job.seconds}
    usual = statistics.median(rates.values() or [0.01])
    seconds = [rates.get(j.name, usual) * j.runs if j.seconds is None else j.seconds for j in jobs]
    done = sum(whole * job.share_done for whole, job in zip(seconds, jobs, strict=True))
    return done / (sum(seconds) or 1)


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} hours"


def _work(workflow: Any, job: Any, task: Task) -> Work:
    is_finished = workflow.dag.finished(job)
    work = Work(task.name, task.seconds, task.settings.get("lacking", 0), float(is_finished))
    if not is_finished and job not in workflow.scheduler.running:
        return work
    with suppress(OSError, ZeroDivisionError):  # it has only just started
        if work.runs:
            state = json.loads(Path(job.log.progress).read_bytes())
            share = state["done"] / state["of"]
            return Work(task.name, state["seconds"] / share, state["of"], share)
        if not is_finished and job.log and task.seconds:  # its log was made when it started
            running = time.time() - Path(job.log[0]).stat().st_mtime
            return work._replace(share_done=running / (running + task.seconds / 2))
    return work
