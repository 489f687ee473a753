"""An importance density for the predicted failure domain, and pools of points drawn from it."""

import math
from typing import NamedTuple, cast

import numpy as np
from numpy.linalg import norm
from scipy.special import log_ndtr, ndtr, ndtri, softmax
from scipy.stats import qmc

from rare_events._estimate import modes
from rare_events._estimate.mixture import Part, refit, with_wider_copies
from rare_events._estimate.surrogate import Surrogate
from rare_events._estimate.threads import one_thread
from rare_events._types import Array
from rare_events.densities.base import log_likelihood_ratio
from rare_events.densities.spiked import SpikedGaussian, SpikedMixture
from rare_events.sampling.weights import effective_sample_size

REPLICATES = 8  # independent shifts of one Sobol' set; their spread gives the pool's error
_FIRST_REACH, _LONGEST_REACH = 5.5, 12.0  # the first suits probabilities near 1e-5
_FARTHER = 2.5  # than the nearest mode: negligible even if the surrogate is far off
_FEWEST_HEAVY, _LOG_WEIGHT_RANGE = 20, 12.0  # lighter points do not move a fit
_MOST_PARTS, _FRESH_PARTS, _FRESH_MASS = 12, 4, 0.1
_TRIALS = 1024  # points to which a density is fitted
_MOST_FITS, _AMPLE_POINTS = 3, 60  # a fit to fewer effective points is repeated from its result
_START_NUMBERS, _STARTS = 400, (3, 32)  # a search costs a prediction for each input
_SAFETY_SHARE = 0.03  # each for φₙ and for a wide density, so that no weight is unbounded
# Beyond this score each further deviation counts twice. A normal tail would leave more doubt near
# the origin, where the density is vast, than a rare failure has probability, and draw solves there.
_PROBABLY_SAFE = 1.5


class Pool(NamedTuple):
    """Points that cost no solve, with their importance weights and G in deviations (`scores`).

    Row i belongs to replicate i mod `REPLICATES`. The weights include the factor 1/N.
    """

    points: Array
    weights: Array
    scores: Array
    surrogate: Surrogate
    density: SpikedMixture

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


def _stretched(scores: Array) -> Array:
    return np.maximum(scores, 2 * scores - _PROBABLY_SAFE)


def failure_chance(scores: Array) -> Array:
    return ndtr(-_stretched(scores))


def spread(scores: Array) -> Array:
    """√(p(1 − p)): the deviation of the failure indicator from its prediction."""
    return np.sqrt(failure_chance(scores) * ndtr(_stretched(scores)))


def wide_deviation(reach: float, dimension: int) -> float:
    """Less with many inputs: all extreme at once, they say little about the likely failures."""
    return max(min(reach / 2.2, 1 + 30 / dimension), 1.0)


class Proposal:
    """Follows a surrogate as it learns. No mode beyond the distance `reach` matters."""

    def __init__(self, dimension: int, rng: np.random.Generator) -> None:
        self._rng, self._origin = rng, np.zeros(dimension)
        self.centres = np.empty((0, dimension))
        self._parts: list[Part] = []
        self.reach = _FIRST_REACH

    @one_thread()
    def update(self, surrogate: Surrogate, failures: Array) -> Pool:
        """Fit the density to φₙ √p, which serves both terms of the estimate; returns a small pool.

        The search for modes also starts from the solved `failures`.
        """
        self._surrogate = surrogate
        centres = modes.rough_design_points(surrogate.mean, self._starts(failures))
        betas = norm(centres, axis=1)
        is_near = betas < betas.min(initial=np.inf) + _FARTHER
        self.centres = centres[is_near]
        masses = softmax(log_ndtr(-betas[is_near])) if is_near.any() else []
        parts = [
            Part(SpikedGaussian.round(centre), centre[None], max(mass, modes.NEGLIGIBLE))
            for centre, mass in zip(self.centres, masses, strict=True)
        ]
        for _ in range(_MOST_FITS):
            pool, effective_size = self._fit(parts)
            if effective_size >= _AMPLE_POINTS:
                break
            parts = []
        # Until a solve has failed, a large predicted probability is no reason to look less far.
        needed = max(modes.reach_for(pool.probability), 0 if len(failures) else _FIRST_REACH)
        self.reach = min(needed, self.reach + 1, _LONGEST_REACH)
        return pool

    @one_thread()
    def draw(self, size: int) -> Pool:
        """At least `size` evenly spread points, each of which follows the density."""
        density, n = self._density(self._parts), len(self._origin)
        exponent = math.ceil(math.log2(size / REPLICATES))
        net = qmc.Sobol(n + 1, scramble=False).random_base2(exponent)
        shifts = self._rng.integers(2**30, size=(REPLICATES, n + 1))
        uniform = ((net[:, None] * 2**30).astype(np.int64) ^ shifts).reshape(-1, n + 1)
        uniform = (uniform + 0.5) / 2**30
        labels = np.searchsorted(np.cumsum(density.shares)[:-1], uniform[:, 0])
        points = ndtri(uniform[:, 1:])
        for label, part in enumerate(cast(tuple[SpikedGaussian, ...], density.components)):
            noise, scale = points[labels == label], math.sqrt(part.bulk)
            stretch = (noise @ part.axes.T * (np.sqrt(part.variances) - scale)) @ part.axes
            points[labels == label] = part.mean + scale * noise + stretch
        return self._pool(points, density)

    def design_point(self) -> Array | None:
        if not len(self.centres):
            return None
        return modes.design_point(
            self._surrogate.mean, self.centres[: 1 + 50 // len(self._origin)][:3]
        )

    def _pool(self, points: Array, density: SpikedMixture) -> Pool:
        weights = np.exp(log_likelihood_ratio(density, points)) / len(points)
        return Pool(points, weights, self._surrogate.scores(points), self._surrogate, density)

    def _fit(self, parts: list[Part]) -> tuple[Pool, float]:
        """One step of the cross-entropy method. Returns its points and their effective number."""
        trial = self._density(self._parts + parts)
        pool = self._pool(points := trial.sample(_TRIALS, self._rng), trial)
        log_weights = np.log(pool.weights + 1e-300) + log_ndtr(-_stretched(pool.scores)) / 2
        lightest = np.sort(log_weights)[-_FEWEST_HEAVY]
        heavy = log_weights >= min(log_weights.max() - _LOG_WEIGHT_RANGE, lightest)
        if not parts:  # the search fails at corners; the last fit is then the best start
            kept = sorted(self._parts, key=lambda part: -part.mass)[:_MOST_PARTS]
            heaviest = points[np.argsort(-log_weights)[:_FEWEST_HEAVY]]
            fresh = modes.farthest_first(heaviest, self._origin[None], _FRESH_PARTS)
            parts = kept + [Part(SpikedGaussian.round(x), x[None], _FRESH_MASS) for x in fresh]
        self._parts = refit(parts, points[heavy], log_weights[heavy], steps=2)
        return pool, effective_sample_size(log_weights)

    def _starts(self, failures: Array) -> Array:
        """The last design points, each component's, and failures that lie far from each other."""
        count = int(np.clip(_START_NUMBERS // len(self._origin), *_STARTS))
        scattered = self._wide.sample(20 * count, self._rng)
        lowest = scattered[np.argsort(self._surrogate.mean(scattered))[: 2 * count]]
        others = np.vstack([lowest, failures[-1000:]])
        kept = np.vstack([self.centres[: max(count // 2, 3)], self._origin])
        fresh = modes.farthest_first(others, kept, max(count - len(kept), 1))
        own = [modes.rough_design_points(part.mean, kept[-1:]) for part in self._surrogate.series]
        return np.vstack([kept, fresh, *own])

    @property
    def _wide(self) -> SpikedGaussian:
        deviation = wide_deviation(self.reach, len(self._origin))
        return SpikedGaussian.round(self._origin, deviation**2)

    def _density(self, parts: list[Part]) -> SpikedMixture:
        safety = [SpikedGaussian.round(self._origin), self._wide]
        if not parts:
            return SpikedMixture([1, 1], safety)
        shares, components = with_wider_copies(parts)
        return SpikedMixture([*shares, _SAFETY_SHARE, _SAFETY_SHARE], components + safety)
