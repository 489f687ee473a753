"""The unit of work: G on some points, in this process or in a worker."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import numpy as np

from rare_events._util.types import Array
from rare_events.evaluation.arguments import Call
from rare_events.evaluation.errors import FailedSolveError, LimitStateError, ShapeError, listed
from rare_events.evaluation.values import (
    ONE_POINT_HINT,
    Labels,
    batch_values,
    point_values,
    row_order,
)

# Below this size, the keys of a table lookup can be a shuffle of 0 to N − 1 by chance.
_FEWEST_ROWS_TO_TRUST_AN_INDEX = 20


class OnFailure(Enum):
    STOP = auto()  # at the first failed solve
    CONTINUE = auto()  # a failed solve is NaN
    FORGIVE = auto()  # so is an exception from G


@dataclass
class TaskOutcome:
    """G at some points. NaN marks a failed solve, and every solve after it if the task stopped."""

    values: Array
    labels: Labels = None
    failure: FailedSolveError | None = None  # why it stopped, if G said so
    forgiven: list[int] = field(default_factory=list)  # rows at which G raised an exception


class LimitState:
    """G with the way to call it. It pickles if the user's function does."""

    def __init__(self, ways: tuple[Call, ...], system: bool) -> None:
        self._ways = ways
        self.system = system

    def on_batch(self, x: Array, on_failure: OnFailure) -> TaskOutcome:
        try:
            return self._call(x, self._read_batch)
        except LimitStateError:
            raise
        except Exception as error:
            # With fewer rows than inputs, x[k] runs out of rows before the shape can be seen.
            if isinstance(error, IndexError) and len(x) < x.shape[1] and _lacks_row(error, x):
                raise ShapeError(
                    f"G indexes the rows of its input, of shape {x.shape}, in place of its "
                    f"columns ({error}); {ONE_POINT_HINT}",
                    x,
                ) from error
            if on_failure is not OnFailure.FORGIVE:
                if isinstance(error, TypeError | ValueError):
                    error.add_note(f"G was called with {len(x):,} points at once; {ONE_POINT_HINT}")
                raise
        unsolved = np.full((len(x), 1) if self.system else len(x), np.nan)
        return TaskOutcome(unsolved, forgiven=list(range(len(x))))

    def on_each(self, x: Array, on_failure: OnFailure) -> TaskOutcome:
        table = ValueTable(len(x), self.system)
        failure, forgiven = None, []
        for row, point in enumerate(x):
            try:
                value, labels = self._call(point.copy(), self._read_point)
            except FailedSolveError as error:
                if on_failure is OnFailure.STOP:
                    failure = error
                    break
                error._discard()
            except LimitStateError:
                raise
            except Exception as error:
                if on_failure is not OnFailure.FORGIVE:
                    error.add_note(f"G was called with the input {point.tolist()}")
                    raise
                forgiven.append(row)
            else:
                table.fill(row, value, labels)
                failed = np.isnan(value).any() if self.system else value != value
                if failed and on_failure is OnFailure.STOP:
                    break
        return TaskOutcome(table.values, table.labels, failure, forgiven)

    def _call(self, x: Array, read: Callable[[Call, Array], Any]) -> Any:
        ways = self._ways
        if len(ways) == 1:
            return read(ways[0], x)
        errors = []
        for way in ways:
            try:
                values = read(way, x.copy())
            except FailedSolveError:
                raise
            except Exception as error:
                errors.append(error)
            else:
                self._ways = (way,)
                return values
        errors[0].add_note(
            f"G may take an array or its inputs by name; the other way: {errors[1]!r}"
        )
        raise errors[0]

    def _read_point(self, call: Call, point: Array) -> tuple[Any, Labels]:
        returned = call(point)
        if isinstance(returned, float) and not self.system:
            return returned, None
        return point_values(returned, point, self.system)

    def _read_batch(self, call: Call, x: Array) -> TaskOutcome:
        spare = x.copy() if len(x) < _FEWEST_ROWS_TO_TRUST_AN_INDEX else None  # G may write to x
        returned = call(x)
        values, labels = batch_values(returned, x, self.system)
        if (rows := row_order(returned)) is None:
            return TaskOutcome(values, labels)
        table = ValueTable(len(x), self.system)
        if spare is None:
            table.fill(rows, values, labels)
        else:
            for row, point in enumerate(spare[:, None]):
                table.fill([row], *batch_values(call(point), point, self.system))
        return TaskOutcome(table.values, table.labels)


class ValueTable:
    """Values of G, filled in any order. A system's width and labels are those seen first."""

    def __init__(
        self, size: int, system: bool, width: int | None = None, labels: Labels = None
    ) -> None:
        self.values = np.full((size, width or 1) if system else size, np.nan)
        self.width, self.labels = width, labels

    def fill(self, rows: Any, values: Any, labels: Labels = None) -> None:
        if self.values.ndim == 2:
            if values.shape[-1] == 1 and np.isnan(values).all():
                return  # a failed solve need not say how many components there are
            values = self._aligned(values, labels)
        self.values[rows] = values

    def _aligned(self, values: Array, labels: Labels) -> Array:
        width = values.shape[-1]
        if self.width is None:
            self.width, self.values = width, np.full((len(self.values), width), np.nan)
        if width != self.width:
            raise ShapeError(f"G returned {width} components, but {self.width} before")
        self.labels = self.labels or labels
        if labels is None or self.labels is None or labels == self.labels:
            return values
        if sorted(labels) != sorted(set(self.labels)):
            raise ShapeError(
                f"G returned the components {listed(labels)}, but {listed(self.labels)} before"
            )
        return values[..., [labels.index(name) for name in self.labels]]


def _lacks_row(error: IndexError, x: Array) -> bool:
    return str(error).endswith(f"axis 0 with size {len(x)}")
