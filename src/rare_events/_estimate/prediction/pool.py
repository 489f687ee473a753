"""Many points that cost no solve, with their importance weights and predicted margins."""

import math
from typing import NamedTuple, cast

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import qmc

from rare_events._types import Array
from rare_events.densities.base import log_likelihood_ratio
from rare_events.densities.mixture import Mixture
from rare_events.densities.spiked import SpikedGaussian

REPLICATES = 8  # independent shifts of one Sobol' set; their spread gives the pool's error
# Beyond this margin a prediction counts as certain. A remote chance times the large weight of a
# point near the origin would only add noise to both terms of the estimate.
CERTAIN = 3.5
# Beyond this margin each further deviation counts twice. A normal tail would leave more doubt near
# the origin, where the density is vast, than a rare failure has probability, and draw solves there.
PROBABLY_SAFE = 1.5
_MOST_DISAGREEMENT = 1e6  # keeps it finite where no failure at all is predicted


class Pool(NamedTuple):
    """Row i belongs to replicate i mod `REPLICATES`. The weights include the factor 1/N."""

    points: Array
    weights: Array
    margins: Array

    @property
    def probability(self) -> float:
        """As predicted."""
        return float(self.weights @ failure_chance(self.margins))

    @property
    def disagreement(self) -> float:
        """The relative error that the prediction expects to be left after one correction."""
        error = float(self.weights @ spread(self.margins))
        return error / max(self.probability, error / _MOST_DISAGREEMENT, 1e-300)


def failure_chance(margins: Array) -> Array:
    return np.where(abs(margins) < CERTAIN, ndtr(-margins), margins <= 0)


def spread(margins: Array) -> Array:
    """√(p(1 − p)): the deviation of the failure indicator from its prediction."""
    return np.sqrt(ndtr(margins) * ndtr(-margins))


def quasi_random(density: Mixture, size: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """At least `size` evenly spread points that each follow `density`, and their weights."""
    components = cast(tuple[SpikedGaussian, ...], density.components)
    n = len(components[0].mean)
    exponent = math.ceil(math.log2(size / REPLICATES))
    net = qmc.Sobol(n + 1, seed=rng).random_base2(exponent)
    uniform = ((net[:, None] + rng.random((REPLICATES, n + 1))) % 1).reshape(-1, n + 1)
    labels = np.searchsorted(np.cumsum(density.shares)[:-1], uniform[:, 0])
    points = ndtri(np.maximum(uniform[:, 1:], 1e-16))
    for label, part in enumerate(components):
        noise, scale = points[labels == label], math.sqrt(part.bulk)
        stretch = (noise @ part.axes.T * (np.sqrt(part.variances) - scale)) @ part.axes
        points[labels == label] = part.mean + scale * noise + stretch
    return points, np.exp(log_likelihood_ratio(density, points)) / len(points)
