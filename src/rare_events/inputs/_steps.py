"""An input as a fine staircase in z, for integrals that jumps and kinks must not spoil."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from rare_events._util.types import Array

_SPACING = 0.02
_HALVINGS = 30
_VARIANCE_PER_STEP = 1e-8  # the share of the variance that one step may misplace


class Steps:
    """x(z) as the value `levels[k]`, taken with probability `chances[k]`, between the `edges`.

    `mean` and `std` are NaN and infinite where the tails are too heavy for them to settle.
    """

    mean: float
    std: float

    def __init__(self, quantile: Callable[[Array], Array], reach: tuple[float, float]) -> None:
        z = np.linspace(*reach, round((reach[1] - reach[0]) / _SPACING) + 1)
        x = np.clip(quantile(z), -1e150, 1e150)
        for _ in range(_HALVINGS):
            self._measure(z, x)
            misplaced = np.diff(x) ** 2 * chances_between(z)
            coarse = np.flatnonzero(misplaced > _VARIANCE_PER_STEP * self.std**2)
            if not len(coarse):
                break
            middle = (z[coarse] + z[coarse + 1]) / 2
            z, x = np.insert(z, coarse + 1, middle), np.insert(x, coarse + 1, quantile(middle))
        self._measure(z, x)
        outermost = (z < z[0] + 0.5) | (z > z[-1] - 0.5)
        distance = np.abs(x - x[np.searchsorted(z, 0)])
        settled = [
            (self.chances * distance**power)[outermost].sum()
            <= 1e-4 * self.chances @ distance**power
            for power in (1, 2)
        ]
        if not settled[0]:
            self.mean = np.nan
        if not settled[1]:
            self.std = np.inf

    def _measure(self, z: Array, x: Array) -> None:
        self.z, self.levels, self.edges = z, x, (z[:-1] + z[1:]) / 2
        self.chances = chances_between(np.concatenate([[-np.inf], self.edges, [np.inf]]))
        self.mean = float(self.chances @ x)
        self.std = float(np.sqrt(self.chances @ (x - self.mean) ** 2))


def chances_between(edges: Array) -> Array:
    return np.where(edges[:-1] > 0, -np.diff(ndtr(-edges)), np.diff(ndtr(edges)))
