"""One function on one level, predicted by whichever regression has lately been more accurate."""

import numpy as np

from rare_events._estimate.prediction.features import Coordinates, Features
from rare_events._estimate.prediction.process import Process
from rare_events._estimate.prediction.regression import Regression
from rare_events._estimate.prediction.trend import Trend
from rare_events._types import Array

# Up to the first a process can fit whatever a trend can. Beyond the second it has more parameters
# than its solves can fix.
_FEW_INPUTS, MANY_INPUTS = 8, 40


class Contest:
    """`inputs` is the dimension of the whole problem, which a coarse level may not reach."""

    def __init__(self, features: Features, inputs: int, rng: np.random.Generator) -> None:
        self._entrants: list[Regression] = []
        if inputs <= MANY_INPUTS:
            self._entrants.append(Process(features.dimension, rng))
        if inputs > _FEW_INPUTS:
            self._entrants.append(Trend(features.dimension, features.is_normal))
        self.leader = self._entrants[0]
        self.capacity = self.leader.capacity

    @property
    def has_upset(self) -> bool:
        """Whether another regression has lately been more accurate than the leader."""
        return self._best is not self.leader

    @property
    def _best(self) -> Regression:
        return min(self._entrants, key=lambda entrant: entrant.recent_error)

    def check(self, coordinates: Coordinates, below: Array, values: Array) -> None:
        for entrant in self._entrants:
            entrant.check(coordinates, below, values)

    def fit(
        self, coordinates: Coordinates, below: Array, values: Array, steps: int, explore: bool
    ) -> None:
        """To `explore`, the process leads: only it can suspect a mode where none was solved."""
        self.leader = self._entrants[0] if explore else self._best
        for entrant in self._entrants:
            entrant.fit(coordinates, below, values, steps if entrant is self.leader else 0)
