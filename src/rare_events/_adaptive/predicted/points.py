"""Where to solve, away from the predicted boundary."""

import math

import numpy as np

from rare_events._adaptive.core.spread import farthest_first
from rare_events._adaptive.predicted.proposal import wide_deviation
from rare_events._adaptive.surrogate import Surrogate
from rare_events._util.types import Array
from rare_events.densities.base import squared_norms

_CANDIDATES = 5  # for each point taken
_DEVIATIONS_TO_REACH = 1.6  # then one check point in 11 falls in a mode that matters
_PREDICTED_SAFE = 0.2  # of G at the origin
_BEYOND = 1.3  # times a design point: well inside its mode


def first_points(size: int, dimension: int, reach: float, rng: np.random.Generator) -> Array:
    """The origin, and points of a wide ball that keep their distance from each other."""
    radius = max(reach, wide_deviation(reach, dimension) * math.sqrt(dimension))
    radii = radius * rng.random(_CANDIDATES * size) ** (1 / dimension)
    origin, candidates = np.zeros((1, dimension)), _at_radii(radii, dimension, reach, rng)
    return np.vstack([origin, farthest_first(candidates, origin, size - 1)])


def reflections(
    size: int, surrogate: Surrogate, centre: Array, reach: float, rng: np.random.Generator
) -> Array:
    """Opposite a design point, and where else its reversed signs give the least predicted G.

    Many limits are two-sided, and a random field fails as readily in a mirror image.
    """
    signs = rng.choice([-1.0, 1.0], (2 * _CANDIDATES * size, len(centre)))
    signs[0] = -1
    candidates = _BEYOND * centre * signs[signs @ centre**2 < centre @ centre / (2 * _BEYOND)]
    chosen = candidates[np.argsort(surrogate.mean(candidates))[: size - 1]]
    points = np.vstack([-_BEYOND * centre, chosen + rng.standard_normal(chosen.shape)])
    return np.clip(points, -reach - 1, reach + 1)


def check_candidates(
    size: int, surrogate: Surrogate, n: int, reach: float, rng: np.random.Generator
) -> Array:
    """For so many check points of n inputs: far out where the surrogate expects no failure."""
    radius = max(reach + 0.5, reach / _DEVIATIONS_TO_REACH * math.sqrt(n))
    shares = np.minimum(rng.uniform(0.3, 1.3, 4 * _CANDIDATES * size + 1), 1)
    candidates = _at_radii(radius * shares, n, reach + 0.5, rng)
    means = surrogate.mean(candidates)
    return candidates[means >= min(_PREDICTED_SAFE, np.quantile(means, 0.9))]


def _at_radii(radii: Array, dimension: int, bound: float, rng: np.random.Generator) -> Array:
    """Clipped, to spare the model inputs far more extreme than any that matter."""
    points = rng.standard_normal((len(radii), dimension))
    return np.clip(points * (radii / np.sqrt(squared_norms(points)))[:, None], -bound, bound)
