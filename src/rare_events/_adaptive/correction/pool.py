"""Weighted points from an importance density, each with its predicted chance of failure."""

from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr

from rare_events._adaptive.surrogate import Surrogate
from rare_events._steps.sampling.weights import effective_sample_size
from rare_events._util.types import Array
from rare_events.densities.base import Density, log_likelihood_ratio

REPLICATES = 8  # independent parts of a pool; their spread gives its error
# Beyond this score each further deviation counts thrice. A normal tail would leave more doubt near
# the origin, where the density is vast, than a rare failure has probability, and draw solves there.
_PROBABLY_SAFE = 1.5


class Pool(NamedTuple):
    """Points that cost no solve, with their importance weights and G in deviations (`scores`).

    Row i belongs to replicate i mod `REPLICATES`. The weights include the factor 1/N.
    """

    points: Array
    weights: Array
    scores: Array
    surrogate: Surrogate | None
    density: Density

    @classmethod
    def of(cls, points: Array, density: Density, surrogate: Surrogate | None = None) -> Self:
        """Without a surrogate, no point is predicted to fail."""
        weights = np.exp(log_likelihood_ratio(density, points)) / len(points)
        return cls(points, weights, _scores(surrogate, points), surrogate, density)

    def scores_at(self, points: Array) -> Array:
        return _scores(self.surrogate, points)

    @property
    def probability(self) -> float:
        """As predicted."""
        return float(self.weights @ failure_chance(self.scores))

    @property
    def effective_size(self) -> float:
        """The number of equal points that would predict the probability as well."""
        terms = self.weights * failure_chance(self.scores)
        return effective_sample_size(np.log(terms + 1e-300))

    @property
    def doubt(self) -> float:
        """The relative error that the prediction expects to be left after one correcting solve."""
        error = float(self.weights @ spread(self.scores))
        return error / max(self.probability, error / 1e6, 1e-300)


def _scores(surrogate: Surrogate | None, points: Array) -> Array:
    return surrogate.scores(points) if surrogate else np.full(len(points), np.inf)


def stretched(scores: Array) -> Array:
    return np.maximum(scores, 3 * scores - 2 * _PROBABLY_SAFE)


def failure_chance(scores: Array) -> Array:
    return ndtr(-stretched(scores))


def spread(scores: Array) -> Array:
    """√(p(1 − p)): the deviation of the failure indicator from its prediction."""
    return np.sqrt(failure_chance(scores) * ndtr(stretched(scores)))
