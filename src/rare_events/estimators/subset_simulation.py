"""Subset simulation (Au and Beck, 2001) and its multilevel form (Ullmann and Papaioannou, 2015)."""

import math
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from rare_events._steps.assumptions.diagnostics import (
    few_chains,
    few_effective_samples,
    interval_of_certain_failure,
    report,
)
from rare_events._steps.assumptions.missed_modes import missed_mode
from rare_events._steps.run import MAX_EVALUATIONS, Run, Stalled, check_not_vanished
from rare_events._steps.sampling.kernels import Kernel, make_kernel
from rare_events._steps.sampling.particles import Particles, extended
from rare_events._steps.sampling.targets import Subset
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.densities.base import standard_normal
from rare_events.problem import Hierarchy, Problem, finest_level
from rare_events.results.failures import WeightedFailures
from rare_events.results.result import Result


def subset_simulation(
    problem: Problem | Hierarchy,
    *,
    samples: int = 1000,
    conditional_probability: float = 0.1,
    kernel: str = "acs",
    components: int = 1,
    burn_in: int = 0,
    check: bool = True,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """P_f as a product of conditional probabilities near p₀ (Article I, Section 2.2).

    Args:
        problem: The problem, or a hierarchy whose finest level is taken.
        samples: The number of samples in each subset.
        conditional_probability: p₀, the share of the samples that seed the next subset's chains.
        kernel: The chains' proposals: "acs", adaptive conditional sampling; or "vmfn" or
            "gaussian", independent draws from a fitted mixture.
        components: The number of densities in that mixture.
        burn_in: The steps that each chain discards at its start.
        check: Whether to spend 300 or more further solves on a search for failure modes that the
            run has missed. A run in doubt then gives no answer.
        seed: An integer or a NumPy generator, to repeat a run.
        max_evaluations: The most solves that the run may take.
        progress: Whether to show a progress bar; by default on long runs in a terminal.

    Returns:
        A result whose `cov` allows for the correlation within each chain and between
        consecutive subsets.

    Example:
        >>> from rare_events import Problem, subset_simulation
        >>> result = subset_simulation(Problem(lambda u: 3 - u[:, 0], dimension=2), seed=0)
        >>> 7e-4 < result.probability < 3e-3  # the true value is 1.35e-3
        True
    """
    check = checks.choice("check", check, (True, False))
    doubt = None
    with Run("subset_simulation", finest_level(problem), seed, max_evaluations, progress) as run:
        mover = make_kernel(kernel, components)
        doubt = _simulate(run, mover, samples, conditional_probability, burn_in, check)
    return report(run, doubt, check)


def multilevel_subset_simulation(
    problem: Problem | Hierarchy,
    *,
    samples: int = 1000,
    conditional_probability: float = 0.1,
    kernel: str = "acs",
    components: int = 1,
    burn_in: int = 20,
    check: bool = True,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """Subset simulation with each subset on the next finer level: estimator (2.4) of Article I.

    If the levels run out first, the remaining subsets lie on the finest. If the threshold
    reaches 0 first, the remaining levels are visited at threshold 0. Subsets on different
    levels are not nested, so without `burn_in` the estimate runs low where levels differ much.

    Args:
        problem: A hierarchy, coarsest level first.
        samples: The number of samples in each subset.
        conditional_probability: p₀, the share of the samples that seed the next subset's chains.
        kernel: The chains' proposals: "acs", adaptive conditional sampling; or "vmfn" or
            "gaussian", independent draws from a fitted mixture.
        components: The number of densities in that mixture.
        burn_in: The steps that each chain discards on reaching a new level.
        check: Whether to spend 300 or more further solves on a search for failure modes that the
            run has missed. A run in doubt then gives no answer.
        seed: An integer or a NumPy generator, to repeat a run.
        max_evaluations: The most solves that the run may take.
        progress: Whether to show a progress bar; by default on long runs in a terminal.

    Returns:
        A result without `cov` and `interval`, unless there is only one level.

    Example:
        >>> from rare_events import Hierarchy, Problem, multilevel_subset_simulation
        >>> coarse, fine = (Problem(lambda u, b=b: b - u[:, 0], dimension=2) for b in (2.9, 3))
        >>> result = multilevel_subset_simulation(Hierarchy([coarse, fine], [1, 8]), seed=0)
        >>> 7e-4 < result.probability < 3e-3  # the true value is 1.35e-3
        True
    """
    check = checks.choice("check", check, (True, False))
    doubt = None
    with Run("multilevel_subset_simulation", problem, seed, max_evaluations, progress) as run:
        mover = make_kernel(kernel, components)
        doubt = _simulate(run, mover, samples, conditional_probability, burn_in, check)
    return report(run, doubt, check)


class _Generation(NamedTuple):
    """The samples of one subset: which fell into the next, and the index of each one's seed."""

    inside: Array
    parents: Array


def _simulate(
    run: Run, kernel: Kernel, samples: int, p0: float, burn_in: int, check: bool
) -> str | None:
    """Finish the run, and return the doubt about it."""
    samples = checks.count("samples", samples, 10)
    burn_in = checks.count("burn_in", burn_in, 0)
    chains = checks.share_of("conditional_probability", p0, samples)
    if chains == samples:
        raise ValueError(f"conditional_probability={p0} keeps all {samples} samples: lower it")
    finest = len(run.levels) - 1
    previous = Subset(0, math.inf)
    run.require(samples)
    particles = previous.evaluate(run, standard_normal(samples, run.levels[0].dimension, run.rng))
    level, log_probability, parents, generations = 0, 0.0, np.arange(samples), []
    fewest_seeds = samples

    while True:
        outcome: dict[str, Any] = {"samples": particles.points, "values": particles.g}
        run.keep(math.exp(log_probability) * float(np.mean(particles.g <= 0)), **outcome)
        subset = Subset(level, _next_threshold(particles.g, chains))
        inside = particles.g <= subset.threshold
        generations.append(_Generation(inside, parents))
        fewest_seeds = min(fewest_seeds, len(np.unique(particles.points[inside, 0])))
        log_probability += math.log(inside.mean())
        check_not_vanished(log_probability)
        details = {"threshold": subset.threshold, "conditional_probability": float(inside.mean())}
        last = subset.threshold == 0 and level == finest

        if level == previous.level:  # nested: the seeds follow the target already
            if not last:
                kernel.fit(particles.points, subset.log_likelihood(particles.values), run.rng)
                skipped = burn_in if finest == 0 else 0
                particles, parents = _grow(run, kernel, subset, particles, inside, skipped)
        else:
            kernel.fit(particles.points, subset.log_likelihood(particles.values), run.rng)
            seeds = particles[run.rng.permutation(np.flatnonzero(inside))[:chains]]
            particles = kernel.move(run, subset, seeds, samples, burn_in)
            parents = np.arange(samples) % len(seeds)
            details["overlap"] = overlap = _overlap(run, previous, particles)
            log_probability -= math.log(overlap)
            if not last:  # a second run, so that numerator and denominator share no samples
                particles = kernel.move(run, subset, particles[-len(seeds) :], samples)
        run.record("subset", level, **details)
        if last:
            break

        previous = subset
        if level < finest:
            level += 1
            points = extended(particles.points, run.levels[level].dimension, run.rng)
            particles = Subset(level, math.inf).evaluate(run, points)

    cov = _coefficient_of_variation(generations) if finest == 0 else None
    failed = particles.g <= 0
    chain = _ancestors(generations) if finest == 0 else parents
    failures = WeightedFailures(particles.points[failed], np.ones(failed.sum()), chain[failed])
    outcome = {"samples": particles.points, "values": particles.g, "failures": failures}
    if cov == 0:
        outcome["interval"] = interval_of_certain_failure(samples)
    outcome |= {"probability": math.exp(log_probability), "cov": cov}
    doubt = few_chains(samples, chains, fewest_seeds, cov)
    if len(generations) == 1:  # plain Monte Carlo, which misses no mode
        doubt = few_effective_samples(failed.sum(), samples, cov or 0.0, "samples")
    elif check and not doubt:
        doubt = missed_mode(run, outcome)
    run.finish(**outcome)
    return doubt


def _ancestors(generations: list[_Generation]) -> Array:
    """For each of the last samples, the first sample from which it descends."""
    return reduce(lambda earlier, parents: earlier[parents], (g.parents for g in generations))


def _next_threshold(g: Array, chains: int) -> float:
    """The threshold, at least 0, that keeps closest to `chains` samples but not all of them."""
    cut = np.partition(g, chains)[chains]
    if cut <= 0:
        return 0.0
    below, up_to = np.count_nonzero(g < cut), np.count_nonzero(g <= cut)
    if up_to < len(g) and below * up_to < chains**2:  # many ties at the cut: keep them
        return float(cut)
    if below == 0:
        raise Stalled(f"G equals {cut:.6g} on every sample: a plateau, or no failure domain")
    # Stopping just short of the next value makes below/N an unbiased factor.
    return float(np.nextafter(cut, -np.inf))


def _grow(
    run: Run, kernel: Kernel, subset: Subset, particles: Particles, inside: Array, burn_in: int
) -> tuple[Particles, Array]:
    """Refill a nested subset, and name each sample's seed. Without burn-in the seeds stay."""
    origins = run.rng.permutation(np.flatnonzero(inside))
    seeds, parents = particles[origins], np.resize(origins, len(particles))
    if burn_in:
        return kernel.move(run, subset, seeds, len(particles), burn_in), parents
    if len(seeds) == len(particles):
        return seeds, parents
    grown = kernel.move(run, subset, seeds, len(particles) - len(seeds))
    return Particles.join([seeds, grown]), parents


def _overlap(run: Run, previous: Subset, particles: Particles) -> float:
    """The denominator P[B_(j−1) | B_j] of (2.4)."""
    overlap = np.mean(run.evaluate(particles.points, previous.level) <= previous.threshold)
    if overlap == 0:
        raise Stalled(f"levels {previous.level} and {previous.level + 1} differ too much to link")
    return float(overlap)


def _coefficient_of_variation(generations: list[_Generation]) -> float:
    """From each chain's share of the relative error, and its covariance with its offspring's."""
    size = len(generations[0].inside)
    errors = [(g.inside / g.inside.mean() - 1) / size for g in generations]
    by_chain = [np.bincount(g.parents, e, size) for g, e in zip(generations, errors, strict=True)]
    within = sum(float(error @ error) for error in by_chain)
    between = sum(
        float(own @ np.bincount(generation.parents, offspring, size))
        for generation, (own, offspring) in zip(generations, pairwise(by_chain), strict=False)
    )
    return math.sqrt(within + 2 * max(between, 0.0))
