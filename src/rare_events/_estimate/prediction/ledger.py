"""The mean of several corrections, and its error."""

import math
from statistics import median_low
from typing import Any

import numpy as np

from rare_events._estimate.prediction.correction import Correction
from rare_events._estimate.prediction.pool import Pool, failure_chance
from rare_events._estimate.tally import error_bar
from rare_events._results.failures import WeightedFailures
from rare_events._types import Array

# Solves that all agree with the prediction cannot show that it is right everywhere. So the
# coefficient of variation is at least this, over their number.
UNSEEN = 0.25
_DEGREES_OF_FREEDOM = 20  # the variance rests on the few solves that disagree
_LEAST_DISAGREEMENT = 0.1  # below it, the error of the pool matters as much
_MOST_OVERCONFIDENCE = 3.0  # beyond this factor, it is the later fit that went astray
_CONTRADICTION = 4.0  # standard errors
_FAILURES_KEPT, _ROUNDS_KEPT = 2048, 8  # rows of a pool, and pools, for the sensitivities


class Ledger:
    """Each correction counts by the precision that was expected of it, never by its own scatter."""

    def __init__(self) -> None:
        self._corrections: list[Correction] = []
        self._costs: list[float] = []
        self._forecasts: list[tuple[float, float]] = []
        self._failures: list[tuple[Array, Array]] = []

    def add(self, pool: Pool, correction: Correction, cost: float) -> None:
        self._corrections.append(correction)
        self._costs.append(cost)
        # Above 1 the doubt lies mostly near the origin, where it seldom comes true.
        doubt = min(pool.disagreement, math.sqrt(pool.disagreement))
        error = max(doubt, _LEAST_DISAGREEMENT) * pool.probability
        self._forecasts.append((pool.probability, max(error, 1e-100)))
        kept = slice(_FAILURES_KEPT)
        predicted = pool.weights[kept] * failure_chance(pool.margins[kept])
        predicted *= pool.probability / max(predicted.sum(), 1e-300)
        points = np.vstack([pool.points[kept][predicted > 0], pool.points[correction.rows]])
        weights = np.append(predicted[predicted > 0], correction.residuals)
        self._failures = [*self._failures, (points, weights)][-_ROUNDS_KEPT:]

    @property
    def solves(self) -> int:
        return sum(correction.solves for correction in self._corrections)

    @property
    def probability(self) -> float:
        return self._mean("probability", 1) if self._corrections else 0.0

    @property
    def cov(self) -> float:
        if not self.probability > 0:
            return math.inf
        # With few disagreements their sample variance is too small; the predictor's own bounds it.
        variance = max(self._mean("observed_variance", 2), self._mean("expected_variance", 2))
        deviation = math.sqrt(variance + self._mean("pool_variance", 2))
        return math.hypot(deviation / self.probability, UNSEEN / self.solves)

    @property
    def solve_variance(self) -> float:
        """The relative variance of one correcting solve, as observed."""
        return self.solves * self._mean("observed_variance", 2) / self.probability**2

    @property
    def usual_work(self) -> float:
        """The median over the corrections of relative variance times cost."""
        if not self.probability > 0:
            return math.inf
        variances = [correction.variance for correction in self._corrections]
        return median_low(np.multiply(variances, self._costs)) / self.probability**2

    def is_contradicted_by(self, correction: Correction) -> bool:
        """Whether a later predictor has found much that the corrections so far never met."""
        if not 0 < self.cov < math.inf:
            return False
        error = math.sqrt((self.cov * self.probability) ** 2 + correction.variance)
        return correction.probability - self.probability > _CONTRADICTION * error

    def outcome(self) -> dict[str, Any]:
        """The fields of a result. The probability must be positive."""
        kept = zip(self._failures, self._shares[-_ROUNDS_KEPT:], strict=True)
        scaled = [(points, weights * share) for (points, weights), share in kept]
        points, weights = map(np.concatenate, zip(*scaled, strict=True))
        probability = min(self.probability, 1.0)
        outcome = {"probability": probability, "failures": WeightedFailures(points, weights)}
        return outcome | error_bar(probability, self.cov, _DEGREES_OF_FREEDOM)

    @property
    def _shares(self) -> Array:
        predicted, own = np.transpose(self._forecasts)
        # A predictor was too sure if a later one was less so, or if the others predict otherwise.
        errors = np.minimum(np.maximum.accumulate(own[::-1])[::-1], _MOST_OVERCONFIDENCE * own)
        errors = np.hypot(errors, predicted - np.median(predicted))
        precisions = self._costs / errors**2
        return precisions / precisions.sum()

    def _mean(self, field: str, power: int) -> float:
        return float(self._shares**power @ [getattr(c, field) for c in self._corrections])
