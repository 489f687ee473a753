"""Sequential importance sampling, on one level or many (Article I, Sections 2.4 and 3)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from rare_events._steps.assumptions.diagnostics import few_chains, report
from rare_events._steps.assumptions.missed_modes import missed_mode
from rare_events._steps.run import MAX_EVALUATIONS, Run, Stalled, check_not_vanished
from rare_events._steps.sampling.kernels import Kernel, make_kernel
from rare_events._steps.sampling.particles import Particles, extended
from rare_events._steps.sampling.targets import Bridge, Target, Tempered, smooth_log_indicator
from rare_events._steps.sampling.weights import (
    coefficient_of_variation,
    log_mean,
    resample,
    step_for_cov,
    typical_size,
)
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.densities.base import standard_normal
from rare_events.problem import Hierarchy, Problem, finest_level
from rare_events.results.outcome import WeightedFailures
from rare_events.results.result import Result

_MAX_STEPS = 2000


def sis(
    problem: Problem | Hierarchy,
    *,
    samples: int = 1000,
    weight_cov: float = 0.5,
    kernel: str = "acs",
    components: int = 1,
    seed_fraction: float = 0.1,
    burn_in: int = 0,
    check: bool = True,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """Sequential importance sampling, estimator (2.11): `mlsis` on the finest level alone.

    Args:
        problem: the problem; of a hierarchy, the finest level is used.
        samples: the number N of samples in each step.
        weight_cov: the coefficient of variation that each step's weights may have (δ).
        kernel: how samples move: "acs" (adaptive conditional sampling), or "vmfn" or "gaussian"
            for proposals from a fitted mixture, which are biased unless N far exceeds the inputs.
        components: the size of that mixture.
        seed_fraction: the share c of the samples that start a Markov chain.
        burn_in: the steps that each chain discards.
        check: whether to spend 300 or more further solves on a search for failure modes that the
            run has missed. A run in doubt then gives no answer.
        seed: an integer or a NumPy generator, for a repeatable run.
        max_evaluations: the most solves that the run may spend.
        progress: whether to show a progress bar; by default, on long runs in a terminal.

    Returns:
        The estimate. One run gives no sound error, so `cov` and `interval` are None.

    Example:
        >>> from rare_events import models, sis
        >>> 1e-4 < sis(models.linear(10, 3.5), seed=1).probability < 5e-4  # the truth is 2.33e-4
        True
    """
    check = checks.choice("check", check, (True, False))
    doubt = None
    with Run("sis", finest_level(problem), seed, max_evaluations, progress) as run:
        moves = make_kernel(kernel, components)
        sampler = _Sampler(run, moves, samples, weight_cov, seed_fraction, burn_in)
        doubt = _run_scheme(sampler, check=check)
    return report(run, doubt, check)


def mlsis(
    problem: Problem | Hierarchy,
    *,
    samples: int = 1000,
    weight_cov: float = 0.25,
    kernel: str = "acs",
    components: int = 1,
    seed_fraction: float = 0.1,
    burn_in: int = 0,
    probe_fraction: float = 0.1,
    level_tolerance: float | None = None,
    check: bool = True,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """Multilevel sequential importance sampling, Algorithm 3.2.

    The default `weight_cov` is lower than that of `sis`: with 0.5, σ can fall below the error
    between levels before the probe notices, and bridging then misses part of the failure domain.

    Args:
        problem: a hierarchy; a single problem gives `sis`.
        samples: the number N of samples in each step.
        weight_cov: the coefficient of variation that each step's weights may have (δ).
        kernel: how samples move: "acs" (adaptive conditional sampling), or "vmfn" or "gaussian"
            for proposals from a fitted mixture, which are biased unless N far exceeds the inputs.
        components: the size of that mixture.
        seed_fraction: the share c of the samples that start a Markov chain.
        burn_in: the steps that each chain discards.
        probe_fraction: the share of the samples that is tried on the next level, to choose
            between tempering and bridging.
        level_tolerance: ends the run early on a level whose tempering is finished and whose
            probe has a coefficient of variation below this (Remark 3.1).
        check: whether to spend 300 or more further solves on a search for failure modes that the
            run has missed. A run in doubt then gives no answer.
        seed: an integer or a NumPy generator, for a repeatable run.
        max_evaluations: the most solves that the run may spend.
        progress: whether to show a progress bar; by default, on long runs in a terminal.

    Returns:
        The estimate. One run gives no sound error, so `cov` and `interval` are None.

    Example:
        >>> from rare_events import Hierarchy, mlsis, models
        >>> levels = Hierarchy([models.linear(2, 3.4), models.linear(2, 3.5)], costs=[1, 10])
        >>> result = mlsis(levels, seed=1)
        >>> result.cost < result.evaluations
        True
    """
    check = checks.choice("check", check, (True, False))
    checks.fraction("probe_fraction", probe_fraction, allow_one=True)
    if level_tolerance is not None:
        checks.positive("level_tolerance", level_tolerance)
    doubt = None
    with Run("mlsis", problem, seed, max_evaluations, progress) as run:
        moves = make_kernel(kernel, components)
        sampler = _Sampler(run, moves, samples, weight_cov, seed_fraction, burn_in)
        doubt = _run_scheme(sampler, probe_fraction, level_tolerance, check)
    return report(run, doubt, check)


def _run_scheme(
    sampler: "_Sampler",
    probe_fraction: float = 0.1,
    level_tolerance: float | None = None,
    check: bool = False,
) -> str | None:
    """Finish the run by Algorithm 3.2, and return the doubt about it.

    Once tempering is finished it stays finished, on every finer level.
    """
    run, finest, message = sampler.run, len(sampler.run.levels) - 1, ""
    sampler.temper()
    tempered = sampler.is_tempered()
    while not tempered or sampler.level < finest:
        if tempered and level_tolerance is None:
            sampler.bridge(sampler.probe(0.0))
        elif not tempered and (sampler.level == finest or run.steps[-1].kind == "bridging"):
            sampler.temper()
        else:
            probe = sampler.probe(probe_fraction)
            if tempered and level_tolerance is not None and probe.cov < level_tolerance:
                message = f"ended on level {sampler.level}: the next is within level_tolerance"
                break
            if tempered or probe.cov > sampler.weight_cov:
                sampler.bridge(probe)
            else:
                sampler.temper()
        tempered = tempered or sampler.is_tempered()
    if not (sampler.particles.g <= 0).any():
        raise Stalled("tempering ended on a coarse level, and no sample fails on the finest")
    outcome, doubt = sampler.outcome(), sampler.doubt()
    if check and not doubt:
        doubt = missed_mode(run, outcome)
    run.finish(**outcome, message=message)
    return doubt


@dataclass(frozen=True)
class _Probe:
    """The samples in the next level's dimension, and that level's G at some of them."""

    points: Array
    tried: Array
    values: Array
    cov: float


class _Sampler:
    """N samples of Φ(−G_level/σ) φₙ, and the estimate of that density's normalising constant."""

    def __init__(
        self,
        run: Run,
        kernel: Kernel,
        samples: int,
        weight_cov: float,
        seed_fraction: float,
        burn_in: int,
    ) -> None:
        self.run, self.kernel = run, kernel
        self.size = checks.count("samples", samples, 10)
        self.weight_cov = checks.weight_cov(weight_cov, self.size)
        self.chains = checks.share_of("seed_fraction", seed_fraction, self.size)
        self.burn_in = checks.count("burn_in", burn_in, 0)
        self.level, self.sigma, self.log_constant = 0, math.inf, 0.0
        self.fewest_seeds = self.chains
        run.require(self.size)
        points = standard_normal(self.size, run.levels[0].dimension, run.rng)
        self._settle(Tempered(0, self.sigma).evaluate(run, points))

    def temper(self) -> None:
        """Algorithm 2.1: lower σ until the weights (2.8) reach the target CoV."""
        g, precision = self.particles.g, 1 / self.sigma

        @cache
        def log_weights(step: float) -> Array:
            return smooth_log_indicator(g, 1 / (precision + step)) - self.log_indicator

        guess = self.weight_cov * (0.5 * precision or 1 / typical_size(g))
        step = self._step(log_weights, guess, largest=2.0**30 * guess)
        weights = log_weights(step)
        self.sigma = 1 / (precision + step)
        self._settle(
            self._move("tempering", Tempered(self.level, self.sigma), self.particles, weights)
        )

    def probe(self, fraction: float) -> _Probe:
        """The subset decision of Section 3.2: try the next level on a share of the samples."""
        run, level = self.run, self.level + 1
        points = extended(self.particles.points, run.levels[level].dimension, run.rng)
        if not fraction:
            return _Probe(points, np.empty(0, dtype=int), np.empty(0), math.inf)
        tried = run.rng.choice(self.size, max(2, round(fraction * self.size)), replace=False)
        values = run.evaluate(points[tried], level)
        weights = smooth_log_indicator(values, self.sigma) - self.log_indicator[tried]
        return _Probe(points, tried, values, coefficient_of_variation(weights))

    def bridge(self, probe: _Probe) -> None:
        """Algorithm 3.1: raise β from 0 to 1, which takes the samples to the next level."""
        level, fine = self.level + 1, np.full(self.size, np.nan)
        fine[probe.tried] = probe.values
        untried = np.isnan(fine)
        fine[untried] = self.run.evaluate(probe.points[untried], level)
        particles = Particles(probe.points, np.column_stack([self.particles.g, fine]))
        beta = 0.0
        while beta < 1:
            coarse, fine = smooth_log_indicator(particles.values, self.sigma).T
            log_ratio, rest = fine - coarse, 1 - beta
            step = self._step(log_ratio.__mul__, rest, largest=rest)
            beta = beta + step if step < rest else 1.0
            target: Target = Bridge(level, self.sigma, beta)
            if beta == 1:  # the coarse level has no weight left, so it is not evaluated
                target = Tempered(level, self.sigma)
                particles = Particles(particles.points, particles.values[:, 1:])
            particles = self._move("bridging", target, particles, step * log_ratio, beta=beta)
        self.level = level
        self._settle(particles)

    def is_tempered(self) -> bool:
        return coefficient_of_variation(self.optimal_log_weights) <= self.weight_cov

    def doubt(self) -> str | None:
        return few_chains(self.size, self.chains, self.fewest_seeds)

    def outcome(self) -> dict:
        """The estimate (2.11) or (3.6), with every tempering and bridging ratio in it."""
        log_probability = self.log_constant + log_mean(self.optimal_log_weights)
        return {
            "probability": math.exp(min(log_probability, 0.0)),
            "samples": self.particles.points,
            "values": self.particles.g,
            "failures": WeightedFailures(
                self.particles.points,
                np.exp(self.optimal_log_weights),
                groups=np.arange(self.size) % self.chains,
            ),
        }

    def _step(self, log_weights: Callable[[float], Array], guess: float, largest: float) -> float:
        return step_for_cov(log_weights, self.weight_cov, guess=guess, largest=largest)

    def _settle(self, particles: Particles) -> None:
        self.particles = particles
        self.log_indicator = Tempered(self.level, self.sigma).log_likelihood(particles.values)
        self.optimal_log_weights = np.where(particles.g <= 0, -self.log_indicator, -np.inf)
        self.run.keep(**self.outcome())

    def _move(
        self, kind: str, target: Target, particles: Particles, log_weights: Array, **details: float
    ) -> Particles:
        """Estimate the ratio of normalising constants, resample, and move to `target`."""
        run, log_ratio = self.run, log_mean(log_weights)
        self.log_constant += log_ratio
        check_not_vanished(self.log_constant)
        if len(run.steps) >= _MAX_STEPS:
            raise Stalled(f"no end after {_MAX_STEPS} steps; raise weight_cov or samples")
        self.kernel.fit(particles.points, log_weights, run.rng)
        seeds = particles[resample(log_weights, self.chains, run.rng)]
        self.fewest_seeds = min(self.fewest_seeds, len(np.unique(seeds.points[:, 0])))
        moved = self.kernel.move(run, target, seeds, self.size, self.burn_in)
        details |= {"log_ratio": log_ratio, "acceptance": self.kernel.acceptance}
        run.record(kind, target.level, sigma=self.sigma, **details)
        return moved
