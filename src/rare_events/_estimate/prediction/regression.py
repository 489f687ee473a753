"""What the two regressions of G share: the warp of its values, and an honest deviation."""

import math
from abc import ABC, abstractmethod

import numpy as np

from rare_events._estimate.prediction.features import Coordinates
from rare_events._estimate.prediction.warp import Scale, Warp
from rare_events._types import Array

_RECENT = 24  # forecasts, by whose errors the deviation is calibrated
_CALIBRATION_BOUNDS = (0.7, 3.0)  # so few errors cannot justify more
_GROSS_ERROR = 6.0  # deviations; one wild forecast must not blur all the others


class Regression(ABC):
    """Predicts warped G, which is at most 0 where G is, from at most `capacity` solves.

    `below` are the warped values of the level below at the same points, or zeros. Fitted
    parameters make a regression too sure of itself. So its deviation is multiplied by
    `calibration`, the size of its recent errors on points that it had not yet seen.
    """

    capacity: int
    slope_on_below: float

    def __init__(self) -> None:
        self._scale = Scale.of(np.empty(0))
        self._warp, self._unit = Warp(0.0, 1.0), 1.0
        self._errors = np.empty((0, 2))
        self.calibration, self.recent_error = 1.0, math.inf

    @abstractmethod
    def fit(self, coordinates: Coordinates, below: Array, values: Array, steps: int) -> None:
        """Improve the parameters of the last fit in at most about `steps` steps."""

    @abstractmethod
    def mean(self, coordinates: Coordinates, below: Array) -> Array: ...

    @abstractmethod
    def predict(self, coordinates: Coordinates, below: Array) -> tuple[Array, Array]:
        """The mean and the calibrated deviation."""

    def warped(self, values: Array) -> Array:
        return self._warp(self._scale(values)) / self._unit

    def check(self, coordinates: Coordinates, below: Array, values: Array) -> None:
        """Calibrate on values near the boundary that the last fit has not seen."""
        mean, deviation = self.predict(coordinates, below)
        y = self.warped(values)
        unwarp = np.divide(self._scale(values), y, out=np.zeros_like(y), where=y != 0)
        errors = (y - mean)[:, None] * np.column_stack([self.calibration / deviation, unwarp])
        self._errors = np.vstack([self._errors, errors[np.isfinite(values)]])
        self._errors = self._errors[-max(_RECENT, len(values)) :]
        if len(self._errors):
            in_deviations, in_g = self._errors.T**2
            typical = math.sqrt(np.minimum(in_deviations, _GROSS_ERROR**2).mean())
            self.calibration = float(np.clip(typical, *_CALIBRATION_BOUNDS))
            self.recent_error = math.sqrt(in_g.mean())

    def _scaled(self, values: Array) -> tuple[Array, bool]:
        """G at a typical size of 1, and whether it may be warped.

        The first scale is kept, so that the last fit's parameters still apply.
        """
        fresh = Scale.of(values)
        if fresh.has_plateau or self._scale.has_plateau:
            self._scale = fresh
        return self._scale(values), not self._scale.has_plateau

    def _set_warp(self, warp: Warp, g: Array) -> Array:
        """The warped values, which have a root mean square of 1."""
        y = warp(g)
        self._warp, self._unit = warp, math.sqrt(np.mean(y**2)) or 1.0
        return y / self._unit
