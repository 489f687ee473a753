"""Solving on the levels that pay, and keeping the solves."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rare_events._adaptive.core.budget import Budget
from rare_events._adaptive.core.solves import Solves
from rare_events._util.types import Array
from rare_events.problem.gradient import physical_gradient, standard_gradients

_MOST_GRADIENTS = 300  # more no longer turn the leading directions


class Levels:
    """Solves on the paying levels, which it numbers from 0."""

    def __init__(self, budget: Budget, gradient: Callable[..., Any] | None = None) -> None:
        self.budget, self.indices, self.costs = budget, budget.levels, budget.costs
        self._run = run = budget.run
        self.problems = [run.levels[level] for level in self.indices]
        self.solves = [Solves.none(run.dimension) for _ in self.indices]
        self._gradient = gradient and physical_gradient(gradient, self.problems[-1]._layout)
        self._remembered: dict[tuple[int, bytes], Array] = {}

    def __len__(self) -> int:
        return len(self.indices)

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
        self.budget.repeats[level] += len(points) - len(fresh)
        everywhere = np.array(np.broadcast_arrays(*(self._remembered[key] for key in keys)))
        return Solves(fresh, values), Solves(points, everywhere)

    def _gradients(self, solves: Solves) -> Array:
        assert self._gradient is not None
        problem = self.problems[-1]
        room = max(_MOST_GRADIENTS - len(self.solves[-1].gradients), 0)
        points = solves.points[np.isfinite(solves.g(problem))][:room]
        gradients = standard_gradients(problem, self._gradient, points)
        sizes = abs(gradients).max(axis=1, keepdims=True)
        is_usable = (np.isfinite(sizes) & (sizes > 0))[:, 0]
        return np.stack([points[is_usable], gradients[is_usable] / sizes[is_usable]], axis=1)
