"""What the user asked for, and what that leaves of the budget."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rare_events._estimate.explore.leads import Leads
from rare_events._estimate.explore.search import Search
from rare_events._estimate.levels import Solves
from rare_events._estimate.surrogate import Surrogate
from rare_events._results.run import Run
from rare_events._types import Array

USUAL_COV = 0.05
SAMPLING_COST = 6000  # solves that an ordinary problem needs without a surrogate


@dataclass(frozen=True)
class Request:
    """The arguments of `estimate`. `known` maps a level of the hierarchy to earlier solves.

    Their points have a further column for each of the `constants`, which are this problem's own
    values. The `witnesses` among them were solved again. A `surrogate` that is already fitted to
    them saves the first fit. The requests of one curve share the `search`, the `leads` and the
    budget that was `given`.
    """

    budget: float
    target_cov: float
    samples: int = 500
    rounds: float = math.inf
    gradient: Callable[..., Any] | None = None
    known: Mapping[int, Solves] = field(default_factory=dict)
    constants: Array = field(default_factory=lambda: np.empty(0))
    surrogate: Surrogate | None = None
    witnesses: Array = field(default_factory=lambda: np.empty(0))
    search: Search | None = None
    leads: Leads | None = None
    given: float = 0

    def can_sample(self, run: Run) -> bool:
        """Whether what is left would do without a surrogate."""
        left = min(self.budget - run.cost, run.remaining)
        return left >= SAMPLING_COST and self.rounds == math.inf

    def whole_budget(self, run: Run) -> float:
        """What advice must exceed: the budget as the user gave it, or else what was spent."""
        return self.given or (self.budget if self.budget < math.inf else run.cost)

    def ends_by_budget(self, run: Run) -> bool:
        """Whether the run meets its budget before it meets `max_evaluations`."""
        return self.budget - run.cost <= run.remaining

    def limit(self, run: Run) -> str:
        """The name of the bound that the run meets first."""
        if self.ends_by_budget(run):
            return f"the budget of {self.budget:,g}"
        return f"the budget max_evaluations={run.max_evaluations:,}"
