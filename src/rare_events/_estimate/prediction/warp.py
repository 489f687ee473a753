"""An increasing transform of G that keeps its sign and makes it easier to predict."""

import math
from typing import NamedTuple

import numpy as np

from rare_events._types import Array

CENTRE_BOUNDS, LOG_WIDTH_BOUNDS = (-1e3, 1e3), (-9.0, 5.0)
_TIED_SHARE = 0.1  # of the values: with more on one plateau the likelihood of a warp has no maximum
_LARGEST = 1e12  # typical values


class Scale(NamedTuple):
    """Brings G to a typical size of 1, with finite stand-ins for ±inf."""

    threshold: float
    size: float
    lowest: float
    highest: float
    has_plateau: bool

    @classmethod
    def of(cls, values: Array) -> "Scale":
        finite = values[np.isfinite(values)]
        if not len(finite):
            return cls(0.0, 1.0, -1.0, 1.0, True)
        has_plateau = np.unique(finite, return_counts=True)[1].max() > _TIED_SHARE * len(finite) + 1
        threshold = 0.0
        if has_plateau and finite.min() <= 0 < finite.max():
            # A G that only takes steps may be exactly 0 wherever it fails.
            threshold = finite[finite <= 0].max() / 2 + finite[finite > 0].min() / 2
        sizes = abs(finite - threshold)
        size = float(np.median(sizes) or sizes.max() or 1.0)
        lowest, highest = np.quantile((finite - threshold) / size, [0.1, 0.9])
        return cls(threshold, size, min(lowest, -0.5), max(highest, 0.5), bool(has_plateau))

    def __call__(self, values: Array) -> Array:
        with np.errstate(over="ignore"):
            scaled = np.clip((values - self.threshold) / self.size, -_LARGEST, _LARGEST)
        return np.where(np.isinf(values), np.where(values > 0, self.highest, self.lowest), scaled)


class Warp(NamedTuple):
    """asinh((g − centre)/width), less its value at g = 0.

    A large width leaves g as it is. A small one, with the centre beyond all values, gives the
    logarithm of a response from which a limit was subtracted, and so turns products into sums.
    """

    centre: float
    log_width: float

    def __call__(self, g: Array) -> Array:
        width = math.exp(self.log_width)
        return np.arcsinh((g - self.centre) / width) + math.asinh(self.centre / width)

    def inverse(self, y: Array) -> Array:
        width = math.exp(self.log_width)
        return self.centre + width * np.sinh(np.clip(y - math.asinh(self.centre / width), -50, 50))

    def log_jacobian(self, g: Array) -> float:
        return -float(np.log(np.hypot(g - self.centre, math.exp(self.log_width))).sum())

    def derivatives(self, g: Array) -> tuple[Array, Array]:
        """By centre and log-width: of the values up to a constant, and of the log-Jacobian."""
        width, offset = math.exp(self.log_width), g - self.centre
        slope = 1 / np.hypot(offset, width)
        of_jacobian = np.array([offset @ slope**2, -(width**2) * (slope @ slope)])
        return -np.stack([slope, offset * slope]), of_jacobian


def candidates(g: Array) -> list[Warp]:
    """Starting points: the likelihood has a maximum on either side of the values and 0."""
    gaps = np.logspace(-3, 1, 13)
    centres = np.clip(
        np.concatenate([g.min(initial=0) - gaps, g.max(initial=0) + gaps]), *CENTRE_BOUNDS
    )
    logarithms = [
        Warp(centre, math.log(gap / 3)) for centre, gap in zip(centres, [*gaps, *gaps], strict=True)
    ]
    return logarithms + [Warp(0.0, log_width) for log_width in (-1.0, 0.0, 1.0, 3.0)]
