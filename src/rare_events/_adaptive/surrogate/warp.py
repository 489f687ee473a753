"""An increasing transform of G that keeps its sign and makes it easier to predict."""

import math
from typing import NamedTuple

import numpy as np

from rare_events._util.types import Array

CENTRE_BOUNDS, LOG_WIDTH_BOUNDS = (-1e3, 1e3), (-9.0, 5.0)


class Warp(NamedTuple):
    """asinh((g − centre)/width), shifted and scaled to the value 0 and the slope 1 at g = 0.

    A large width leaves g as it is. A small one, with the centre beyond all values, gives the
    logarithm of a response from which a limit was subtracted, and so turns products into sums.
    """

    centre: float
    log_width: float

    def __call__(self, g: Array) -> Array:
        width = math.exp(self.log_width)
        bent = np.arcsinh((g - self.centre) / width) + math.asinh(self.centre / width)
        return bent * math.hypot(self.centre, width)

    def inverse(self, y: Array) -> Array:
        width = math.exp(self.log_width)
        bent = y / math.hypot(self.centre, width) - math.asinh(self.centre / width)
        return self.centre + width * np.sinh(np.clip(bent, -30, 30))

    def slopes(self, g: Array) -> Array:
        width = math.exp(self.log_width)
        return math.hypot(self.centre, width) / np.sqrt((g - self.centre) ** 2 + width**2)

    def derivatives(self, g: Array) -> tuple[Array, Array]:
        """By centre and log-width, up to a shift and a scale: of the values and the log-slopes."""
        width, offset = math.exp(self.log_width), g - self.centre
        of_log_slopes = np.stack([offset, np.full(len(g), -(width**2))]) / (offset**2 + width**2)
        return -self.slopes(g) * np.stack([np.ones(len(g)), offset]), of_log_slopes


def candidates(g: Array) -> list[Warp]:
    """Starting points: the likelihood has a maximum on either side of the values and 0."""
    gaps = np.logspace(-3, 1, 13)
    centres = np.clip(
        np.concatenate([g.min(initial=0) - gaps, g.max(initial=0) + gaps]), *CENTRE_BOUNDS
    )
    logarithms = [
        Warp(centre, math.log(gap / 3)) for centre, gap in zip(centres, [*gaps, *gaps], strict=True)
    ]
    return logarithms + [Warp(0.0, log_width) for log_width in (-3.0, -1.0, 0.0, 1.0, 3.0)]
