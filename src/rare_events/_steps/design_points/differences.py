"""Derivatives of a batched function, and the rounding errors that spoil them."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from rare_events._util.types import Array

Batched = Callable[[Array], Array]

# A batch holds at most this many coordinates (16 MB), or else two points.
_BATCH_ENTRIES = 2**21
# Irregular, so that no step of a rounded function falls in with them.
_NODES = chebyshev.chebpts1(15)
_SMOOTH_DEGREE = 4


def central_differences(
    function: Batched, point: Array, step: float, then: Batched = np.asarray
) -> Array:
    """Row i is the derivative along coordinate i. `then` shrinks each block of rows as it comes."""
    dimension = len(point)
    size = max(_BATCH_ENTRIES // (2 * dimension), 1)
    blocks = []
    for first in range(0, dimension, size):
        shifts = step * np.eye(min(size, dimension - first), dimension, first)
        ahead, behind = np.split(function(np.concatenate([point + shifts, point - shifts])), 2)
        with np.errstate(invalid="ignore", over="ignore"):
            blocks.append(then((ahead - behind) / (2 * step)))
    return np.concatenate(blocks)


def scatter(function: Batched, point: Array, reach: Array) -> float:
    """The standard deviation about a smooth curve on point ± reach; NaN if not finite there."""
    values = function(point + np.outer(_NODES, reach))
    if not np.isfinite(values).all():
        return np.nan
    smooth = chebyshev.chebval(_NODES, chebyshev.chebfit(_NODES, values, _SMOOTH_DEGREE))
    return float(np.std(values - smooth, ddof=_SMOOTH_DEGREE + 1))


def step_for(roughness: float) -> float:
    """The difference step that balances the errors of rounding and of truncation."""
    return 2 * roughness ** (1 / 3)
