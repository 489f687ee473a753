"""What a run may still spend, and what to advise if that was too little. Costs are in solves of
the finest level.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from rare_events._adaptive.core.paying_levels import paying_levels
from rare_events._steps.run import Run
from rare_events._util.types import Array
from rare_events.problem import Hierarchy

USUAL_COV = 0.05
SAMPLING_COST = 6000  # solves that an ordinary problem needs without a surrogate
FEWEST_CORRECTIONS = 10  # at one value; `estimate` doubts an interval from fewer than 8


class Budget:
    """A `total` cost and a number of `rounds`, beside the run's own `max_evaluations`.

    If the total is a share of what the user has `given`, advice refers to the latter.
    """

    def __init__(
        self, run: Run, total: float = math.inf, rounds: float = math.inf, given: float = 0
    ) -> None:
        self.run, self.total, self._rounds, self._given = run, total, rounds, given
        self.levels = paying_levels(run.levels)
        self.costs = np.array([run.levels.costs[level] for level in self.levels])
        # A repeated input costs nothing but still counts, so that every run ends.
        self.repeats = np.zeros(len(self.levels))

    @property
    def left(self) -> float:
        # Sums of coarse costs are rounded, and must not pass the budget even by a last digit.
        margin = 1e-9 if len(self.levels) > 1 else 0
        return self.total - self.run.cost - self.repeats @ self.costs - margin

    def affordable(self, ratios: Array) -> int:
        """How many finest solves are left, if each takes `ratios` solves on the paying levels."""
        evaluations = self.run.remaining - self.repeats.sum()
        most = min(self.left / (ratios @ self.costs), evaluations / ratios.sum())
        return max(math.floor(most), 0)

    @property
    def is_scarce(self) -> bool:
        return min(self.total, self._rounds) < math.inf or self.run.remaining < SAMPLING_COST

    @property
    def can_sample(self) -> bool:
        """Whether what is left would do without a surrogate."""
        left = min(self.total - self.run.cost, self.run.remaining)
        return left >= SAMPLING_COST and self._rounds == math.inf

    @property
    def ends_the_run(self) -> bool:
        """Whether the run meets the total before it meets `max_evaluations`."""
        return self.total - self.run.cost <= self.run.remaining

    @property
    def first_limit(self) -> str:
        if self.ends_the_run:
            return f"the budget of {self.total:,g}"
        return f"the budget max_evaluations={self.run.max_evaluations:,}"

    def advice(self, cov: float = 0.0) -> str:
        """It exceeds the budget as the user gave it, or else what was spent."""
        whole = self._given or (self.total if self.total < math.inf else self.run.cost)
        return advised_budget(whole, self.run.dimension, cov)

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """For steps on the finest level that know only the run's `max_evaluations`."""
        run, before = self.run, self.run.max_evaluations
        run.max_evaluations = math.floor(min(before, run.evaluations + self.total - run.cost))
        try:
            yield
        finally:
            run.max_evaluations = before


def advised_budget(spent: float, inputs: int, cov: float = 0.0) -> str:
    """A surrogate needs a few solves for each input; one that had them calls for sampling."""
    enough = max(100 + 4 * inputs, 2 * spent, min(spent * (min(cov, 0.3) / 0.1) ** 2, 12_000))
    return f"{float(f'{enough:.2g}'):,.0f}"


def check_budget(levels: Hierarchy, budget: float, corrections: int, has_known: bool) -> None:
    """Before the first solve. Not even a plane can be fitted to fewer solves than inputs."""
    learning = 16 + (0 if has_known else levels.dimension)
    least = math.ceil((learning + corrections * FEWEST_CORRECTIONS) * min(len(levels), 2.5))
    if budget < least:
        raise ValueError(
            f"budget is {budget:g}, but this needs at least {least:,}, and better twice that"
        )
