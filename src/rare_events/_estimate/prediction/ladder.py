"""The levels that are worth solving, and what the budget still allows on them."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from rare_events._results.run import Run
from rare_events._types import Array
from rare_events.problem import Hierarchy

# A point must be solved on every rung below too, so a level that saves less than the first factor
# costs more than it tells. Beyond the second its cost is slight, and only its error still grows.
_LEAST_SAVING, _AMPLE_SAVING = 4, 16
_CHEAP = 1 / 8  # below such a rung, another would save less than its regression loses
_MOST_COMPONENTS = 12  # each has a process of its own; a larger system is predicted as one G
_ROUNDING = 1.001


def paying_levels(levels: Hierarchy) -> list[int]:
    """Coarsest first, and always ending with the finest.

    The effect of an input that a level lacks must be learned, so levels that lack none are best.
    """
    costs, chosen = levels.costs, [len(levels) - 1]
    while costs[above := chosen[0]] > _CHEAP:
        savings = {level: costs[above] / costs[level] for level in range(above)}
        paying = [level for level in savings if savings[level] * _ROUNDING >= _LEAST_SAVING]
        if not paying:
            break
        complete = [
            level
            for level in paying
            if levels[level].dimension == levels[above].dimension
            and savings[level] <= _AMPLE_SAVING * _ROUNDING
        ]
        chosen.insert(0, complete[0] if complete else paying[-1])
    return chosen


@contextmanager
def limited(run: Run, evaluations: float) -> Iterator[None]:
    """Inside, the run stalls rather than make more than so many further solves."""
    limit = run.max_evaluations
    run.max_evaluations = math.floor(min(limit, run.evaluations + evaluations))
    try:
        yield
    finally:
        run.max_evaluations = limit


class Ladder:
    """Solves on the rungs, which are the paying levels. `budget` is in finest-level solves."""

    def __init__(self, run: Run, budget: float) -> None:
        self._run, self._budget = run, budget
        self.levels = paying_levels(run.levels)
        self.problems = [run.levels[level] for level in self.levels]
        self.costs = np.array([run.levels.costs[level] for level in self.levels])
        self._width = 0

    def __len__(self) -> int:
        return len(self.levels)

    @property
    def left(self) -> float:
        # Sums of coarse costs are rounded, and must not pass the budget even by a last digit.
        return self._budget - self._run.cost - 1e-9 * (len(self) > 1)

    def affordable(self, ratios: Array) -> int:
        """How many finest solves are left, if each takes `ratios` solves on the rungs."""
        most = min(self.left / (ratios @ self.costs), self._run.remaining / ratios.sum())
        return max(math.floor(most), 0)

    def solve(self, stage: str, rung: int, points: Array) -> Array:
        """The values (N, m) of a system's components, or (N, 1) of G."""
        level, problem = self.levels[rung], self.problems[rung]
        values = self._run.evaluate_components(points, level)
        if not self._width:  # the first batch decides; if all its solves failed it has one column
            is_one = len(self) > 1 or values.shape[1] > _MOST_COMPONENTS
            self._width = 1 if is_one else values.shape[1]
        if values.shape[1] > self._width:
            values = deciding(values, problem.failures_needed(values.shape[1]))[:, None]
        self._run.record(stage, level, solves=len(points))
        return values

    def failures_needed(self, components: int) -> int:
        return 1 if components == 1 else self.problems[-1].failures_needed(components)


def deciding(components: Array, needed: int) -> Array:
    """The value of the component whose failure would make `needed` failures."""
    return np.partition(components, needed - 1, axis=1)[:, needed - 1]
