"""Cross-entropy importance sampling and its multilevel form (Riedl 2018, Chapters 2 and 4)."""

import math
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from rare_events._steps.assumptions.degeneracy import outcome_unless_degenerate
from rare_events._steps.assumptions.diagnostics import report
from rare_events._steps.assumptions.missed_modes import missed_mode
from rare_events._steps.run import MAX_EVALUATIONS, Run, Stalled, check_not_vanished
from rare_events._steps.sampling.refinement import checked_bounds, evaluate_selectively
from rare_events._steps.sampling.weights import log_mean, normalised
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.densities.base import Density, log_likelihood_ratio
from rare_events.densities.family import Family, Padded
from rare_events.densities.gaussian import Gaussian
from rare_events.problem import Hierarchy, Problem, as_hierarchy, finest_level
from rare_events.results.result import Result

# A level stalls when this many steps have not halved the probability below the threshold.
_PATIENCE = 10


def cross_entropy(
    problem: Problem | Hierarchy,
    *,
    samples: int = 1000,
    quantile: float = 0.1,
    min_step: float = 0.0,
    family: str = "gaussian",
    components: int = 1,
    variance_floor: float = 0.5,
    floor_rule: str = "clip",
    degrees_of_freedom: float | None = None,
    check: bool = True,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """Importance sampling (2.22) from a density fitted along falling thresholds (Algorithm 1).

    Args:
        problem: the problem; of a hierarchy, the finest level is used.
        samples: the number of samples in each step.
        quantile: the share ρ of the samples that lie below the next threshold.
        min_step: the least fall δ of the threshold, in the units of G.
        family: the fitted density, "gaussian" or "vmfn".
        components: the size of its mixture; use one for each failure mode.
        variance_floor: the least variance in any direction. Under ½, a Gaussian can give the
            estimate an infinite variance.
        floor_rule: a narrower fit is widened to the floor ("clip") or keeps the previous covariance
            ("hold").
        degrees_of_freedom: turns each Gaussian into a Student's t.
        check: whether to spend 300 or more further solves on a search for failure modes that the
            run has missed. A run in doubt then gives no answer.
        seed: an integer or a NumPy generator, for a repeatable run.
        max_evaluations: the most solves that the run may spend.
        progress: whether to show a progress bar; by default, on long runs in a terminal.

    Returns:
        The estimate from fresh samples of the last density, with its error.

    Example:
        >>> from rare_events import cross_entropy, models
        >>> result = cross_entropy(models.linear(2, 2.0), seed=1)
        >>> 0.018 < result.probability < 0.028  # the truth is 0.0228
        True
    """
    check = checks.choice("check", check, (True, False))
    densities = Family(family, components, variance_floor, floor_rule, degrees_of_freedom)
    doubt = None
    with Run("cross_entropy", finest_level(problem), seed, max_evaluations, progress) as run:
        outcome = _estimate(run, densities, samples, quantile, min_step, bounds=None)
        doubt = missed_mode(run, outcome) if check else None
        run.finish(**outcome)
    return report(run, doubt, check)


def multilevel_cross_entropy(
    problem: Problem | Hierarchy,
    *,
    samples: int = 1000,
    quantile: float = 0.1,
    min_step: float = 0.0,
    family: str = "gaussian",
    components: int = 1,
    variance_floor: float = 0.5,
    floor_rule: str = "clip",
    degrees_of_freedom: float | None = None,
    error_bounds: Iterable[float] | None = None,
    check: bool = True,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """`cross_entropy` on each level in turn, from the coarser level's density (Algorithm 3).

    Args:
        problem: a hierarchy.
        samples: the number of samples in each step.
        quantile: the share ρ of the samples that lie below the next threshold.
        min_step: the least fall δ of the threshold, in the units of G.
        family: the fitted density, "gaussian" or "vmfn".
        components: the size of its mixture; use one for each failure mode.
        variance_floor: the least variance in any direction. Under ½, a Gaussian can give the
            estimate an infinite variance.
        floor_rule: a narrower fit is widened to the floor ("clip") or keeps the previous covariance
            ("hold").
        degrees_of_freedom: turns each Gaussian into a Student's t.
        error_bounds: a bound on each level's error in G. With them, a sample is solved on a finer
            level only while its side of the threshold is in doubt (Algorithm 2).
        check: whether to spend 300 or more further solves on a search for failure modes that the
            run has missed. A run in doubt then gives no answer.
        seed: an integer or a NumPy generator, for a repeatable run.
        max_evaluations: the most solves that the run may spend.
        progress: whether to show a progress bar; by default, on long runs in a terminal.

    Returns:
        The estimate for the finest level, with its error.

    Example:
        >>> from rare_events import Hierarchy, models, multilevel_cross_entropy
        >>> levels = Hierarchy([models.linear(2, 1.9), models.linear(2, 2.0)], costs=[1, 10])
        >>> 0.014 < multilevel_cross_entropy(levels, seed=1).probability < 0.032
        True
    """
    check = checks.choice("check", check, (True, False))
    densities = Family(family, components, variance_floor, floor_rule, degrees_of_freedom)
    bounds = checked_bounds(error_bounds, as_hierarchy(problem))
    doubt = None
    with Run("multilevel_cross_entropy", problem, seed, max_evaluations, progress) as run:
        outcome = _estimate(run, densities, samples, quantile, min_step, bounds)
        doubt = missed_mode(run, outcome) if check else None
        run.finish(**outcome)
    return report(run, doubt, check)


def _estimate(
    run: Run,
    family: Family,
    samples: int,
    quantile: float,
    min_step: float,
    bounds: list[float] | None,
) -> dict[str, Any]:
    samples = checks.count("samples", samples, 2)
    rank = math.ceil(round(checks.fraction("quantile", quantile) * samples, 6)) or 1
    if checks.finite("min_step", min_step) < 0:
        raise ValueError(f"min_step must be at least 0, not {min_step!r}")

    density: Density = Gaussian(np.zeros(run.levels[0].dimension))
    for level, problem in enumerate(run.levels):
        if level and (added := problem.dimension - run.levels[level - 1].dimension):
            density = Padded(density, added)
        threshold, log_probabilities = math.inf, []
        while threshold > 0:
            # Even δ = 0 lowers the threshold a little, which steps over ties and plateaus.
            ceiling = math.nextafter(threshold - min_step, -math.inf)
            next_threshold = partial(_threshold, rank=rank, ceiling=ceiling)
            run.require(samples)
            points = density.sample(samples, run.rng)
            values = evaluate_selectively(run, points, level, bounds, next_threshold)
            threshold = next_threshold(values)

            elite = _below(threshold, points, values)
            log_weights = log_likelihood_ratio(density, elite)
            log_probabilities.append(log_mean(log_weights) + math.log(len(elite) / samples))
            _check_progress(log_probabilities, threshold)
            density = family.fit(elite, normalised(log_weights), run.rng)  # (2.20)
            run.record("threshold", level, threshold=threshold, density=density)

    run.require(samples)
    points = density.sample(samples, run.rng)
    values = evaluate_selectively(run, points, len(run.levels) - 1, bounds)
    advice = 'raise samples or variance_floor, or in many dimensions use family="vmfn"'
    return outcome_unless_degenerate(run, density, points, values, advice)


def _threshold(values: Array, rank: int, ceiling: float) -> float:
    """Lines 5 to 9: the sample quantile, at most `ceiling` and at least 0."""
    return max(min(float(np.partition(values, rank - 1)[rank - 1]), ceiling), 0.0)


def _below(threshold: float, points: Array, values: Array) -> Array:
    elite = points[values <= threshold]
    if len(elite) == 0:
        raise Stalled(
            f"no sample lies below the next threshold {threshold:.6g}: the density has "
            "degenerated or G is flat; raise variance_floor or samples, set degrees_of_freedom, "
            "or lower min_step"
        )
    return elite


def _check_progress(log_probabilities: list[float], threshold: float) -> None:
    check_not_vanished(log_probabilities[-1])
    if threshold == 0 or len(log_probabilities) <= _PATIENCE:
        return
    if log_probabilities[-1] > log_probabilities[-1 - _PATIENCE] - math.log(2):
        raise Stalled(
            f"the threshold stalls at {threshold:.6g}: G may never fail, or the family does not "
            "fit; use more components for several modes, a lower variance_floor for a narrow "
            "failure domain, or a higher one if the density has collapsed"
        )
