"""The EnKF on a hierarchy of meshes, which the thesis proposes in its outlook."""

import numpy as np

from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events._steps.sampling.particles import extended
from rare_events._util.types import Seed
from rare_events.densities.base import Density, log_likelihood_ratio
from rare_events.densities.mixture import fit_mixture
from rare_events.estimators.enkf import evolve
from rare_events.problem import Hierarchy
from rare_events.results.result import Result


def multilevel_enkf(
    levels: Hierarchy,
    *,
    samples: int,
    weight_cov: float,
    ensemble_level: int,
    telescoping: bool = True,
    seed: Seed = None,
) -> Result:
    """Move the ensemble on a coarse level, and correct for that in the importance sampling step.

    With the density q that is fitted to the ensemble on level k, and the weights w = φₙ/q,

        P = E_q[w 1{G_k ≤ 0}] + Σ_{ℓ>k} E_q[w (1{G_ℓ ≤ 0} − 1{G_ℓ₋₁ ≤ 0})].

    The first term takes as many samples as the ensemble has, and each other as many as cost the
    same on its level. Without `telescoping` there is one term, on the finest level. Either way
    the sum is unbiased for the finest level; a negative one is reported as 0.
    """
    with Run("multilevel_enkf", levels, seed, MAX_EVALUATIONS, progress=False) as run:
        coarse = Run(run.method, levels[ensemble_level], run.rng, MAX_EVALUATIONS, progress=False)
        try:
            ensemble = evolve(coarse, samples, weight_cov)
        finally:  # an ensemble that stalls has still cost its solves
            run.evaluations += coarse.evaluations
            run.cost += coarse.evaluations * levels.costs[ensemble_level]
            for step in coarse.steps:
                run.record(step.kind, ensemble_level)
        density = fit_mixture("vmfn", ensemble, np.ones(samples), 1, run.rng)

        first = ensemble_level if telescoping else len(levels) - 1
        probability = 0.0
        for level in range(first, len(levels)):
            size = max(round(samples * levels.costs[first] / levels.costs[level]), 1)
            probability += _term(run, density, size, level, is_correction=level > first)
        run.finish(max(probability, 0.0))
    return run.result


def _term(run: Run, density: Density, size: int, level: int, is_correction: bool) -> float:
    """Inputs that the ensemble's level lacks are standard normal, and so carry no weight."""
    points = density.sample(size, run.rng)
    weights = np.exp(log_likelihood_ratio(density, points))
    points = extended(points, run.levels[level].dimension, run.rng)
    mean = weights @ (run.evaluate(points, level) <= 0)
    if is_correction:
        mean -= weights @ (run.evaluate(points, level - 1) <= 0)
    return float(mean / size)
