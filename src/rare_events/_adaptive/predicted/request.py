"""What the user asked for, and what a run may build on."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rare_events._adaptive.core.budget import Budget
from rare_events._adaptive.core.solves import Solves
from rare_events._adaptive.predicted.leads import Leads
from rare_events._adaptive.predicted.search import Search
from rare_events._adaptive.surrogate import Surrogate
from rare_events._steps.run import Run
from rare_events._util.types import Array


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

    def budget_of(self, run: Run) -> Budget:
        return Budget(run, self.budget, self.rounds, self.given)
