"""Where to solve while the surrogate learns."""

import math

import numpy as np
from scipy.spatial.distance import cdist

from rare_events._estimate.correction import choose
from rare_events._estimate.explore.spread import farthest_first
from rare_events._estimate.pool import Pool
from rare_events._estimate.proposal.predicted import wide_deviation
from rare_events._estimate.surrogate import Surrogate
from rare_events._types import Array
from rare_events.densities.base import squared_norms

_CANDIDATES = 5  # for each point taken
_CANDIDATES_IN_BAND = 3  # fewer: among many inputs, the farthest candidates are the least likely
_BAND = 0.7  # deviations; a wider band drifts towards the origin, where the weights are vast
_DEVIATIONS_TO_REACH = 1.6  # then one check point in 12 falls in a mode that matters
_PREDICTED_SAFE = 0.2  # of G at the origin
_BEYOND = 1.3  # times a design point: well inside its mode


def first_points(size: int, dimension: int, reach: float, rng: np.random.Generator) -> Array:
    """The origin, and points of a wide ball that keep their distance from each other."""
    radius = max(reach, wide_deviation(reach, dimension) * math.sqrt(dimension))
    radii = radius * rng.random(_CANDIDATES * size) ** (1 / dimension)
    origin, candidates = np.zeros((1, dimension)), _at_radii(radii, dimension, reach, rng)
    return np.vstack([origin, farthest_first(candidates, origin, size - 1)])


def opposite_point(centres: Array, solved: Array, reach: float) -> Array:
    """One row opposite the nearest design point, as many limits are two-sided; none if tried."""
    opposite = np.clip(-_BEYOND * centres[:1], -reach - 1, reach + 1)
    gaps = cdist(opposite, solved, "sqeuclidean").min(axis=1)
    return opposite[gaps > squared_norms(opposite) / 4]


def check_points(
    size: int, surrogate: Surrogate, solved: Array, reach: float, rng: np.random.Generator
) -> Array:
    """Points far from all solves that the surrogate calls safe: a mode may hide there."""
    n = solved.shape[1]
    radius = max(reach + 0.5, reach / _DEVIATIONS_TO_REACH * math.sqrt(n))
    shares = np.minimum(rng.uniform(0.3, 1.3, 4 * _CANDIDATES * size + 1), 1)
    candidates = _at_radii(radius * shares, n, reach + 0.5, rng)
    means = surrogate.mean(candidates)
    safe = candidates[means >= min(_PREDICTED_SAFE, np.quantile(means, 0.9))]
    return farthest_first(safe, solved, size)


def boundary_points(
    size: int,
    pool: Pool,
    centres: Array,
    solved: Array,
    rng: np.random.Generator,
    depth: float = 0.0,
) -> Array:
    """Likely points that lie `depth` deviations beyond the predicted boundary, far from each other.

    Some lie around the `centres` of the modes, since one that seems slight may be underrated.
    """
    shares = pool.weights * np.exp(-(((pool.scores + depth) / _BAND) ** 2) / 2) + 1e-300
    rows, _ = choose(shares, min(_CANDIDATES_IN_BAND * size, len(shares)), pool.scores, rng)
    candidates = np.vstack([pool.points[rows], centres])
    if len(centres) > 1 and (count := size // 4):
        around = centres[rng.integers(len(centres), size=4 * _CANDIDATES * count)]
        around = around + rng.standard_normal(around.shape)
        nearest = np.argsort(abs(pool.scores_at(around)))[:count]
        others = farthest_first(candidates, np.vstack([solved, around[nearest]]), size - count)
        return np.vstack([others, around[nearest]])
    return farthest_first(candidates, solved, size)


def _at_radii(radii: Array, dimension: int, bound: float, rng: np.random.Generator) -> Array:
    """Clipped, to spare the model inputs far more extreme than any that matter."""
    points = rng.standard_normal((len(radii), dimension))
    return np.clip(points * (radii / np.sqrt(squared_norms(points)))[:, None], -bound, bound)
