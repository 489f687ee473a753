"""Cutting a batch of points into tasks, and running them."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np

from rare_events._util.types import Array
from rare_events.evaluation.executors import spread
from rare_events.evaluation.task import LimitState, OnFailure, TaskOutcome, ValueTable

# A batch is cut by its size alone, never by the number of workers, so that G sees the same
# arrays, and rounds the same way, on any executor.
_MOST_VECTORIZED_TASKS = 64
_MOST_POINTWISE_TASKS = 1024


def split(
    size: int, *, vectorized: bool, parallel: bool, journalled: bool, tasks: int | None
) -> list[Array]:
    """The rows of each task. A journal keeps whole tasks, so with one they are single solves."""
    if not parallel or tasks is None:
        if journalled and not vectorized:
            return list(np.arange(size)[:, None])
        most = _MOST_VECTORIZED_TASKS if vectorized else _MOST_POINTWISE_TASKS
        tasks = most if parallel else 1
    return np.array_split(np.arange(size), min(size, tasks))


def run_tasks(
    task: Callable[[Array], TaskOutcome],
    x: Array,
    parts: list[Array],
    executor: Executor | None,
    take: Callable[[Array, TaskOutcome], None],
    *,
    journalled: bool = False,
) -> None:
    """Call `take(rows, task(x[rows]))` for each part; `x` itself is never handed to G."""
    if executor is None:
        for rows in parts:
            take(rows, task(x[rows]))
    else:
        chunks = (x[rows] for rows in parts)
        spread(executor, task, chunks, lambda k, done: take(parts[k], done), paced=journalled)


def evaluate(
    limit_state: Callable[[Array], Any], x: Array, vectorized: bool, executor: Executor | None
) -> Array:
    """G at the rows of `x`, as floats that may still be NaN."""
    g, table = LimitState((limit_state,), system=False), ValueTable(len(x), system=False)
    task = partial(g.on_batch if vectorized else g.on_each, on_failure=OnFailure.CONTINUE)
    parallel = executor is not None
    parts = split(
        max(len(x), 1), vectorized=vectorized, parallel=parallel, journalled=False, tasks=None
    )
    run_tasks(
        task, x, parts if len(x) else [], executor, lambda rows, s: table.fill(rows, s.values)
    )
    return table.values
