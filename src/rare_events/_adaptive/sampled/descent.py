"""Subset simulation as a tool: once to reach the failure domain, or repeated as a last resort."""

import math
from typing import NamedTuple

import numpy as np

from rare_events._adaptive.core.diagnostics import Estimate
from rare_events._adaptive.sampled.rounds import NUMBERS_KEPT
from rare_events._steps.run import Run, Stalled
from rare_events._steps.sampling.kernels import AdaptiveConditionalSampling
from rare_events._steps.sampling.particles import Particles, evaluated
from rare_events._steps.sampling.targets import Subset
from rare_events._util.types import Array
from rare_events.densities.base import standard_normal
from rare_events.estimators.subset_simulation import _grow, _next_threshold
from rare_events.results.failures import WeightedFailures

_SMALLEST_PROBABILITY = 1e-40  # ends the descent of a G that never fails
_REPETITION_SAMPLES = 1000, 3000  # the bias of one repetition falls as 1/N, and memory grows
_FEWEST_REPETITIONS = 12  # for their spread to give an error bar
_OVERRUN = 5  # then most descents miss a mode, and a few carry the mean
# Each of m steps takes 0.9 N solves and adds 9(1 + γ)/N to the squared coefficient of variation.
# The chains' correlation γ is about 2.5, so the product of the two is this number times m².
_WORK_PER_SQUARED_STEP = 28


class Descent(NamedTuple):
    """A rough probability, and the samples of the last subset."""

    probability: float
    particles: Particles


def sample_prior(run: Run, level: int, size: int) -> Particles:
    run.require(size)
    return evaluated(run, standard_normal(size, run.dimension, run.rng), level)


def descend(run: Run, level: int, particles: Particles, *, record: bool = True) -> Descent:
    """From samples of φₙ down to G ≤ 0, keeping a tenth at each step."""
    kernel, probability = AdaptiveConditionalSampling(), 1.0
    while probability > _SMALLEST_PROBABILITY:
        threshold = _next_threshold(particles.g, len(particles) // 10)
        inside = particles.g <= threshold
        probability *= float(inside.mean())
        if record:
            run.record("subset", level, threshold=threshold, probability=probability)
        if threshold == 0:
            return Descent(probability, particles)
        particles, _ = _grow(run, kernel, Subset(level, threshold), particles, inside, 0)
    raise Stalled(f"G stays positive down to a probability of {_SMALLEST_PROBABILITY:g}")


def descent_cov(probability: float, solves: float) -> float:
    """The coefficient of variation to expect of descents that take `solves` in all."""
    return _steps(probability) * math.sqrt(_WORK_PER_SQUARED_STEP / solves)


def cost_of_repeating(probability: float, target_cov: float) -> float:
    """The solves that `repeat_descents` promises to take."""
    fewest = _FEWEST_REPETITIONS * _REPETITION_SAMPLES[0] * math.ceil(_steps(probability))
    return max((descent_cov(probability, 1) / target_cov) ** 2, fewest)


def _steps(probability: float) -> float:
    return max(-math.log10(probability), 1.0)


def repeat_descents(run: Run, probability: float, target_cov: float) -> Estimate | None:
    """From independent descents: dear, but sound in any dimension.

    The rough `probability` sets their size, so that about twice the fewest meet the target.
    None if they scatter so widely that they take several times the solves promised.
    """
    promised = cost_of_repeating(probability, target_cov)
    limit = run.evaluations + _OVERRUN * promised
    per_step = promised / math.ceil(_steps(probability))
    size = int(np.clip(round(per_step / (2 * _FEWEST_REPETITIONS), -1), *_REPETITION_SAMPLES))
    estimates: list[float] = []
    failures: list[Array] = []
    while run.evaluations < limit:
        probability, particles = descend(run, -1, sample_prior(run, -1, size), record=False)
        estimates.append(probability)
        if sum(points.size for points in failures) < 2 * NUMBERS_KEPT:
            most = max(NUMBERS_KEPT // (_FEWEST_REPETITIONS * run.dimension), 1)
            failed = run.rng.permutation(np.flatnonzero(particles.g <= 0))
            failures.append(particles.points[failed[:most]])
        mean, count = float(np.mean(estimates)), len(estimates)
        cov = float(np.std(estimates, ddof=1)) / mean / math.sqrt(count) if count > 1 else None
        pooled = _pooled(failures, estimates)
        estimate = Estimate(mean, cov, count - 1, pooled, particles.points, particles.g)
        if cov is not None:
            run.record("repetition", cov=cov, probability=mean)
            if count >= _FEWEST_REPETITIONS and cov <= target_cov:
                return estimate
        run.keep(**estimate.fields())
    return None


def _pooled(failures: list[Array], estimates: list[float]) -> WeightedFailures:
    """The failures of one descent share its estimate, and depend on each other."""
    sizes = np.array([len(points) for points in failures])
    groups = np.repeat(np.arange(len(sizes)), sizes)
    return WeightedFailures(
        np.vstack(failures), np.array(estimates)[groups] / sizes[groups], groups
    )
