"""Independent samples from one fixed density, and what their weights say about the error."""

import math

import numpy as np

from rare_events._estimate.diagnostics import Estimate
from rare_events._results.failures import WeightedFailures
from rare_events._results.run import Run
from rare_events._types import Array
from rare_events.densities.base import Density, log_likelihood_ratio
from rare_events.evaluation.components import kth_smallest
from rare_events.sampling.particles import Particles
from rare_events.sampling.weights import (
    coefficient_of_variation,
    effective_sample_size,
    log_mean,
    normalised,
)

NUMBERS_KEPT = 2_000_000  # coordinates in memory; beyond them only the weights are kept
# An error bar needs this many effective samples behind the mean, and behind the variance.
_FEWEST_FOR_MEAN, _FEWEST_FOR_VARIANCE = 100, 6
_SPARE = 1.1  # times the size that seems needed, so that one more batch is usually the last
_MOST_GROWTH = 3  # at once, since one heavy weight can ask for far too many


class ImportanceSample:
    """A growing importance sample on the finest level."""

    def __init__(self, run: Run, density: Density) -> None:
        self._run = run
        self.density = density
        self.kept = Particles(np.empty((0, run.dimension)), np.empty((0, 1)))
        self.components: list[Array] = []  # of the points that it drew and kept, by batch
        self.log_weights = np.empty(0)

    def __len__(self) -> int:
        return len(self.log_weights)

    def draw(self, size: int) -> None:
        """Add `size` samples, or as many as the budget still covers."""
        self._run.require(1)
        most = max(NUMBERS_KEPT // self._run.dimension, 1)
        whole, rest = divmod(min(size, self._run.remaining), most)
        for batch in [most] * whole + [rest] * (rest > 0):
            points = self.density.sample(batch, self._run.rng)
            values = self._run.evaluate_components(points)
            if self._has_room:
                self.components.append(values)
            g = kth_smallest(values, self._run.levels[-1].failures_needed(values.shape[1]))
            self.add(Particles(points, g[:, None]))

    def add(self, drawn: Particles) -> None:
        log_weights, failed = np.full(len(drawn), -np.inf), drawn.g <= 0
        log_weights[failed] = log_likelihood_ratio(self.density, drawn.points[failed])
        self.log_weights = np.append(self.log_weights, log_weights)
        if self._has_room:
            self.kept = Particles.join([self.kept, drawn])

    @property
    def _has_room(self) -> bool:
        return self.kept.points.size < NUMBERS_KEPT

    def report(self, kind: str) -> None:
        """Record a step, and leave the estimate so far with the run in case it stalls."""
        self._run.record(kind, cov=self.cov, probability=self.probability, samples=len(self))
        if self.probability > 0:
            self._run.keep(**self.estimate().fields())

    def complete(self, kind: str, target_cov: float, limit: float, has_budget: bool) -> bool:
        """Draw until the target is met or a budget spent; false if it takes more than `limit`."""
        if not len(self):
            self.draw(_FEWEST_FOR_MEAN * 10)
        while (needed := self.needed(target_cov)) > len(self):
            if needed > limit or (has_budget and not self._run.remaining):
                return False
            self.draw(math.ceil(min(_SPARE * needed, _MOST_GROWTH * len(self))) - len(self))
            self.report(kind)
        return True

    @property
    def probability(self) -> float:
        return math.exp(min(log_mean(self.log_weights), 0.0))

    @property
    def relative_variance(self) -> float:
        """Of a single weight."""
        return coefficient_of_variation(self.log_weights) ** 2

    @property
    def cov(self) -> float:
        return math.sqrt(self.relative_variance / max(len(self) - 1, 1))

    @property
    def shortfall(self) -> float:
        """By what factor the sample is too small for its own error bar to be believed."""
        if self.probability == 0:
            return math.inf
        return max(
            _FEWEST_FOR_MEAN / effective_sample_size(self.log_weights),
            _FEWEST_FOR_VARIANCE / effective_sample_size(2 * self.log_weights),
        )

    def needed(self, target_cov: float) -> float:
        """The sample size that would meet the target with a sound error bar."""
        return len(self) * max((self.cov / target_cov) ** 2, self.shortfall)

    def unseen_share(self, failures: Array) -> float:
        """The share of independently found failures that lie where this sample cannot reach.

        One draw there would outweigh half the sample, so the estimate lacks that share of the
        probability and its error bar cannot know (Chatterjee and Diaconis, 2018).
        """
        if not len(failures):
            return 0.0
        half = log_mean(self.log_weights) + math.log(len(self) / 2)
        return float(np.mean(log_likelihood_ratio(self.density, failures) > half))

    def estimate(self) -> Estimate:
        """With an error bar only if the weights support one."""
        points, g, failures = self.kept.points, self.kept.g, None
        if (failed := g <= 0).any():
            weights = normalised(self.log_weights[: len(failed)][failed])
            failures = WeightedFailures(points[failed], weights)
        # The variance rests on fewer samples than the mean, and Student's t allows for that.
        freedom, size = (effective_sample_size(k * self.log_weights) for k in (2, 1))
        cov = self.cov if self.shortfall <= 1 else None
        return Estimate(self.probability, cov, freedom, failures, points, g, None, size)
