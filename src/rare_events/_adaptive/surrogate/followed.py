"""A mode that a search on G has followed to its design point, predicted by its tangent planes.

G is then the least of several margins, whose units may differ by any factor. No one process fits
that, but the planes tell which solves to keep from it.
"""

import math
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr, softmax

from rare_events._util.types import Array

NEAR = 0.3  # a distance in standard normal space, as are the next two
_SHIFTS, _WIDTHS = np.meshgrid(np.sinh(np.linspace(-5, 5, 61)) / 50, np.geomspace(0.01, 1, 9))
_OTHER_CAUSE = 0.03  # the chance that a solve near the planes fails by another mode


class FollowedMode(NamedTuple):
    """G falls at the rate `slope` into normals · u ≥ offsets + shift, give or take `width`."""

    normals: Array
    offsets: Array
    slope: float
    shift: float = 0.0
    width: float = 1.0

    def distances(self, points: Array) -> Array:
        """From the planes; positive on the safe side."""
        return (self.offsets - points @ self.normals.T).max(axis=1)

    def may_govern(self, points: Array, g: Array) -> Array:
        """Whether each value may be this mode's, and so says little about the others."""
        return self.distances(points) - np.nan_to_num(g.clip(0), posinf=0) / self.slope < NEAR

    def fit(self, points: Array, g: Array) -> Self:
        """The posterior of the edge, from the signs alone: they hold however G is bent."""
        is_near = abs(distances := self.distances(points)) < 2
        safe = ndtr((distances[is_near, None, None] + _SHIFTS) / _WIDTHS) * (1 - _OTHER_CAUSE)
        likelihoods = np.where(g[is_near, None, None] > 0, safe + 1e-9, 1 - safe)
        posterior = softmax(np.log(likelihoods).sum(axis=0) - np.log(_WIDTHS + abs(_SHIFTS)))
        shift = float(np.sum(posterior * _SHIFTS))
        width = math.sqrt(np.sum(posterior * (_WIDTHS**2 + (_SHIFTS - shift) ** 2)))
        return self._replace(shift=shift, width=width)

    def margin(self, points: Array, with_deviation: bool) -> Array:
        """In deviations, or else about 1 at the origin."""
        unit = self.width if with_deviation else self.offsets.max()
        return (self.distances(points) + self.shift) / unit


def fitted_together(modes: list[FollowedMode], points: Array, g: Array) -> list[FollowedMode]:
    """A failure counts only for the mode in which it lies deepest."""
    owners = np.argmin([mode.distances(points) for mode in modes], axis=0)
    rows = ((g > 0) | (owners == k) for k in range(len(modes)))
    return [mode.fit(points[own], g[own]) for mode, own in zip(modes, rows, strict=True)]
