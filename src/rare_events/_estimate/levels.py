"""The levels that are worth solving, their solves, and what the budget still allows on them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from rare_events._results.run import Run
from rare_events._types import Array
from rare_events.evaluation.components import kth_smallest
from rare_events.problem import Hierarchy, Problem
from rare_events.problem.gradient import physical_gradient

# A point must be solved on every level below too, so one that saves less than the first factor
# costs more than it tells. Beyond the second its cost is slight, and only its error still grows.
_LEAST_SAVING, _AMPLE_SAVING = 4, 16
_CHEAP = 1 / 8  # below such a level, another would save less than its regression loses
_ROUNDING = 1.001
_MOST_GRADIENTS = 300  # more no longer turn the leading directions


@dataclass(frozen=True)
class Solves:
    """Of one level: standard normal `points` (N, n), and G (N, 1) or its components (N, m).

    The `gradients` (K, 2, n) pair some points with the direction of G's standard normal gradient.
    """

    points: Array
    values: Array
    gradients: Array = field(default_factory=lambda: np.empty((0, 0)))

    @classmethod
    def none(cls, columns: int) -> "Solves":
        return cls(np.empty((0, columns)), np.empty((0, 1)))

    def __len__(self) -> int:
        return len(self.points)

    def __add__(self, other: "Solves") -> "Solves":
        if not len(self):
            return other
        # Until one solve has succeeded, a system's failed solves have a single column.
        width = max(self.values.shape[1], other.values.shape[1])
        values = [np.broadcast_to(part.values, (len(part), width)) for part in (self, other)]
        gradients = np.array([*self.gradients, *other.gradients])
        return Solves(np.vstack([self.points, other.points]), np.vstack(values), gradients)

    def at(self, constants: Array) -> "Solves":
        """With these values as further columns of each point."""
        if not len(constants):
            return self
        return replace(self, points=np.hstack([self.points, np.tile(constants, (len(self), 1))]))

    def find(self, points: Array) -> Array:
        """The row of each point, or −1."""
        rows = {point.tobytes(): row for row, point in enumerate(self.points)}
        return np.array([rows.get(point.tobytes(), -1) for point in points], dtype=int)

    def g(self, problem: Problem) -> Array:
        width = self.values.shape[1]
        return kth_smallest(self.values, 1 if width == 1 else problem.failures_needed(width))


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


class Levels:
    """Solves on the paying levels, which it numbers from 0. `budget` is in finest-level solves."""

    def __init__(self, run: Run, budget: float, gradient: Callable[..., Any] | None = None) -> None:
        self._run, self._budget = run, budget
        self.indices = paying_levels(run.levels)
        self.problems = [run.levels[level] for level in self.indices]
        self.costs = np.array([run.levels.costs[level] for level in self.indices])
        self.solves = [Solves.none(run.dimension) for _ in self.indices]
        self._gradient = gradient and physical_gradient(gradient, self.problems[-1]._layout)
        self._remembered: dict[tuple[int, bytes], Array] = {}
        self._saved = np.zeros(len(self.indices))

    def __len__(self) -> int:
        return len(self.indices)

    @property
    def left(self) -> float:
        """A repeated input costs nothing but still counts here, so that every run ends."""
        # Sums of coarse costs are rounded, and must not pass the budget even by a last digit.
        return self._budget - self._run.cost - self._saved @ self.costs - 1e-9 * (len(self) > 1)

    def affordable(self, ratios: Array) -> int:
        """How many finest solves are left, if each takes `ratios` solves on the levels."""
        evaluations = self._run.remaining - self._saved.sum()
        return max(
            math.floor(min(self.left / (ratios @ self.costs), evaluations / ratios.sum())), 0
        )

    def solve(
        self, stage: str, level: int, points: Array, checks: int = 0, teaches: bool = True
    ) -> Solves:
        """One batch that ends with so many check points. If it `teaches`, it joins `solves`."""
        problem, index = self.problems[level], self.indices[level]
        if len(problem.discrete_inputs) < problem.dimension:
            new = batch = Solves(points, self._run.evaluate_components(points, index))
        else:
            new, batch = self._solve_distinct(level, points)
        if teaches and self._gradient and level == len(self) - 1:
            new = Solves(new.points, new.values, self._gradients(new))
        if teaches:
            self.solves[level] += new
        self._run.record(stage, index, solves=len(new), checks=min(checks, len(new)))
        return batch

    def _solve_distinct(self, level: int, points: Array) -> tuple[Solves, Solves]:
        """Discrete inputs recur. Returns the solves that were needed, and those of all points."""
        problem = self.problems[level]
        keys = [(level, x.tobytes()) for x in problem.to_physical(points[:, : problem.dimension])]
        rows = {key: row for row, key in enumerate(keys) if key not in self._remembered}
        fresh = points[list(rows.values())]
        values = self._run.evaluate_components(fresh, self.indices[level])
        self._remembered.update(zip(rows, values, strict=True))
        self._saved[level] += len(points) - len(fresh)
        everywhere = np.array(np.broadcast_arrays(*(self._remembered[key] for key in keys)))
        return Solves(fresh, values), Solves(points, everywhere)

    def _gradients(self, solves: Solves) -> Array:
        assert self._gradient is not None
        problem, step = self.problems[-1], 2.0**-14
        room = max(_MOST_GRADIENTS - len(self.solves[-1].gradients), 0)
        points = solves.points[np.isfinite(solves.g(problem))][:room]
        factor = getattr(problem._transform, "_factor", None)
        factor = np.eye(problem.dimension) if factor is None else factor
        shift = np.linalg.solve(factor, np.full(problem.dimension, step))  # moves every score alike
        stretch = problem.to_physical(points + shift) - problem.to_physical(points - shift)
        slopes = np.array([self._gradient(x) for x in problem.to_physical(points)])
        gradients = slopes.reshape(points.shape) * stretch @ factor
        sizes = abs(gradients).max(axis=1, keepdims=True)
        is_usable = (np.isfinite(sizes) & (sizes > 0))[:, 0]
        return np.stack([points[is_usable], gradients[is_usable] / sizes[is_usable]], axis=1)
