"""One problem's G on batches of physical points, and what earlier batches have shown of it."""

import copy
import warnings
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from rare_events._util.types import Array
from rare_events.evaluation.arguments import ExternalSolver, Layout, ways_to_call
from rare_events.evaluation.batch import run_tasks, split
from rare_events.evaluation.errors import FailedSolveError, described
from rare_events.evaluation.task import LimitState, OnFailure, TaskOutcome, ValueTable
from rare_events.evaluation.values import Labels

_ON_NAN_HINT = "to count such points instead, set on_nan to 'fail' or 'safe'"


@dataclass(frozen=True)
class Schedule:
    """How a batch is solved: the keywords of `Problem` of the same names."""

    vectorized: bool
    executor: Executor | None
    tasks: int | None


class Evaluator:
    def __init__(self, function: Callable[..., Any], layout: Layout, system: bool) -> None:
        self.function = function
        self.width: int | None = None  # of a system, once G has shown it
        self.labels: Labels = None
        self._layout = layout
        self._g = LimitState(ways_to_call(function, layout, system), system)
        self._shape_is_confirmed = isinstance(function, ExternalSolver)
        self._doubtful_point: Array | None = None

    def for_layout(self, layout: Layout) -> Self:
        """With other values of the constants; what is known of G's shape still holds."""
        other = copy.copy(self)
        with warnings.catch_warnings(action="ignore"):  # of unused inputs, which has been said
            ways = ways_to_call(self.function, layout, self._g.system)
        other._layout, other._g = layout, LimitState(ways, self._g.system)
        return other

    def learn_from(self, other: "Evaluator") -> None:
        """What the same G has shown of its shape at other constants."""
        self.width, self.labels = self.width or other.width, self.labels or other.labels
        self._shape_is_confirmed |= other._shape_is_confirmed

    def solve(
        self,
        x: Array,
        schedule: Schedule,
        on_failure: OnFailure,
        known: tuple[Array, Array] | None = None,
        keep: Callable[[Array, Array], None] | None = None,
    ) -> TaskOutcome:
        """G at the rows of `x`, except at the rows whose values are `known` already.

        `keep(rows, values)` is called as soon as a task has ended.
        """
        table = ValueTable(len(x), self._g.system, self.width, self.labels)
        parts = split(
            len(x),
            vectorized=schedule.vectorized,
            parallel=schedule.executor is not None,
            journalled=keep is not None,
            tasks=schedule.tasks,
        )
        if known is not None and len(known[0]):
            table.fill(*known)
            wanted = np.ones(len(x), dtype=bool)
            wanted[known[0]] = False
            parts = [left for rows in parts if len(left := rows[wanted[rows]])]
        forgiven: list[int] = []
        failures: list[FailedSolveError] = []

        def take(rows: Array, solves: TaskOutcome) -> None:
            table.fill(rows, solves.values, solves.labels)
            self.labels = table.labels
            if solves.forgiven:
                forgiven.extend(rows[solves.forgiven])
            elif schedule.vectorized and not self._shape_is_confirmed:
                self._note_shape(x[rows[0]], len(rows), table.width)
            if keep is not None:
                finished = np.delete(rows, solves.forgiven)
                keep(finished, table.values[finished])
            if on_failure is OnFailure.STOP and (failed := unsolved(solves.values)).any():
                failures.append(self._failure(x[rows[failed.argmax()]], solves.failure))
                raise failures[-1]

        task = partial(
            self._g.on_batch if schedule.vectorized else self._g.on_each, on_failure=on_failure
        )
        try:
            run_tasks(task, x, parts, schedule.executor, take, journalled=keep is not None)
        except BaseException as error:
            for failure in failures:
                if failure is not error:
                    failure._discard()
            raise
        self.width, self.labels = table.width, table.labels
        return TaskOutcome(table.values, table.labels, forgiven=forgiven)

    def solve_at_once(
        self, x: Array, on_failure: OnFailure, again: Callable[[], Array]
    ) -> TaskOutcome:
        """The short way for one call of a vectorized G, which gets `x` itself and may change it.

        `again()` gives the points as they were, for an error's message.
        """
        first = None if self._shape_is_confirmed else x[0].copy()
        solves = self._g.on_batch(x, on_failure)
        if first is not None and not solves.forgiven:
            self._note_shape(first, len(x), None)
        if on_failure is OnFailure.STOP and np.count_nonzero(failed := np.isnan(solves.values)):
            raise self._failure(again()[failed.argmax()], None)
        return solves

    def confirm_shape(self, schedule: Schedule) -> None:
        """If G has only had square batches, solve one point again, alone.

        On a square batch, a G that mistakes rows for columns returns the right shape.
        """
        point, self._doubtful_point = self._doubtful_point, None
        if point is not None and not self._shape_is_confirmed:
            self.solve(point[None], schedule, OnFailure.CONTINUE)

    def _note_shape(self, point: Array, rows: int, width: int | None) -> None:
        columns = (len(self._layout.declared), len(self._layout.random), width)
        if rows not in columns:
            self._shape_is_confirmed = True
        elif rows > 1:
            self._doubtful_point = point.copy()

    def _failure(self, point: Array, cause: FailedSolveError | None) -> FailedSolveError:
        if cause is not None:
            cause.point = point
            cause.add_note(f"This is a failed solve; {_ON_NAN_HINT}")
            return cause
        inputs = described(self._layout.by_name(point))
        return FailedSolveError(f"G returned NaN for the input {inputs}; {_ON_NAN_HINT}", point)


def unsolved(values: Array) -> Array:
    """Which rows are failed solves."""
    return np.isnan(values) if values.ndim == 1 else np.asarray(np.isnan(values).any(axis=1))
