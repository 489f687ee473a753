"""An importance density for the predicted failure domain and the doubtful band around it."""

import numpy as np
from numpy.linalg import norm
from scipy.special import log_ndtr, ndtri, softmax

from rare_events._estimate.parts import Part, defensive_mixture, refit
from rare_events._estimate.prediction import modes
from rare_events._estimate.prediction.design import farthest_first, scout_deviation
from rare_events._estimate.prediction.pool import Pool, quasi_random
from rare_events._estimate.prediction.predictor import Predictor
from rare_events._estimate.prediction.threads import one_thread
from rare_events._types import Array
from rare_events.densities.base import log_likelihood_ratio
from rare_events.densities.mixture import Mixture
from rare_events.densities.spiked import SpikedGaussian
from rare_events.sampling.weights import effective_sample_size

_FIRST_REACH, _LONGEST_REACH = 5.5, 12.0  # the first suits probabilities near 1e-5
_NEGLIGIBLE = 1e-3  # a mode with this share of the probability need not be found
_FARTHER = 2.5  # than the nearest mode: negligible even if the predictor is far off
_FEWEST_HEAVY = 20  # points that a fit always gets
_MOST_PARTS = 12  # more cannot be fitted to the trials
_FRESH_PARTS, _FRESH_MASS = 4, 0.1  # enough to take over from a fit that has missed much
_CANDIDATES = 4  # heavy points for each fresh part, so that the parts lie apart
_TRIALS = 1024  # points to which a density is fitted
_MOST_FITS, _AMPLE_POINTS = 4, 60  # a fit to fewer effective points is repeated from its result
_START_NUMBERS, _STARTS = 400, (3, 32)  # a search costs a prediction for each input
_SAFETY_SHARE = 0.03  # each for φₙ and for a wide density, so that no weight is unbounded
_LOG_WEIGHT_RANGE = 12.0  # lighter points do not move a fit


class Region:
    """Follows the predictor as it learns. No mode beyond the distance `reach` matters."""

    def __init__(self, predictor: Predictor, dimension: int, rng: np.random.Generator) -> None:
        self._predictor, self._rng = predictor, rng
        self._origin = np.zeros(dimension)
        self.centres = np.empty((0, dimension))
        self._parts: list[Part] = []
        self.reach = _FIRST_REACH

    @one_thread()
    def update(self) -> Pool:
        """Fit the density to φₙ √p, which serves both terms of the estimate."""
        self.centres = modes.rough_design_points(self._mean, self._starts())
        betas = norm(self.centres, axis=1)
        self.centres = self.centres[betas < betas.min(initial=np.inf) + _FARTHER]
        masses = softmax(log_ndtr(-norm(self.centres, axis=1))) if len(self.centres) else []
        parts = [
            Part(SpikedGaussian.round(centre), centre[None], max(mass, _NEGLIGIBLE))
            for centre, mass in zip(self.centres, masses, strict=True)
        ]
        for _ in range(_MOST_FITS):
            if self._fit(parts) >= _AMPLE_POINTS:
                break
            parts = []
        pool = self.draw(_TRIALS)
        needed = -ndtri(_NEGLIGIBLE * min(pool.probability, 1.0))
        self.reach = min(needed, self.reach + 1, _LONGEST_REACH)
        return pool

    @one_thread()
    def draw(self, size: int) -> Pool:
        points, weights = quasi_random(self._density(self._parts), size, self._rng)
        return Pool(points, weights, self._predictor.margins(points))

    def design_point(self) -> Array | None:
        return modes.design_point(self._mean, self.centres[:3]) if len(self.centres) else None

    def _fit(self, parts: list[Part]) -> float:
        """One step of the cross-entropy method. Returns the effective number of its points."""
        trial = self._density(self._parts + parts)
        points = trial.sample(_TRIALS, self._rng)
        margins = self._predictor.margins(points)
        log_weights = log_likelihood_ratio(trial, points) + log_ndtr(-margins) / 2
        lightest = np.sort(log_weights)[-_FEWEST_HEAVY]
        heavy = log_weights >= min(log_weights.max() - _LOG_WEIGHT_RANGE, lightest)
        if not parts:  # the search fails at corners; the last fit is then the best start
            kept = sorted(self._parts, key=lambda part: -part.mass)[:_MOST_PARTS]
            heaviest = points[np.argsort(-log_weights)[: _CANDIDATES * _FRESH_PARTS]]
            fresh = farthest_first(heaviest, self._origin[None], _FRESH_PARTS)
            parts = kept + [Part(SpikedGaussian.round(x), x[None], _FRESH_MASS) for x in fresh]
        self._parts = refit(parts, points[heavy], log_weights[heavy])
        return effective_sample_size(log_weights)

    def _mean(self, points: Array) -> Array:
        return self._predictor.combined(self._predictor.means(points))

    def _starts(self) -> Array:
        """The last design points, and failures both solved and predicted, far from each other."""
        n = len(self._origin)
        count = int(np.clip(_START_NUMBERS // n, *_STARTS))
        scattered = self._wide.sample(20 * count, self._rng)
        lowest = scattered[np.argsort(self._mean(scattered))[: 2 * count]]
        points, values = self._predictor.solved
        others = np.vstack([lowest, points[values <= 0][-1000:]])
        kept = np.vstack([self.centres[: count // 2], self._origin])
        return np.vstack([kept, farthest_first(others, kept, count - len(kept))])

    @property
    def _wide(self) -> SpikedGaussian:
        deviation = scout_deviation(self.reach, len(self._origin))
        return SpikedGaussian.round(self._origin, deviation**2)

    def _density(self, parts: list[Part]) -> Mixture:
        safety = [SpikedGaussian.round(self._origin), self._wide]
        if not parts:
            return Mixture([1, 1], safety)
        fitted = defensive_mixture(parts)
        shares = [*fitted.shares, _SAFETY_SHARE, _SAFETY_SHARE]
        return Mixture(shares, [*fitted.components, *safety])
