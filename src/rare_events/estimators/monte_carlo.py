"""Crude Monte Carlo, estimator (2.2) of Article I."""

import math
from typing import Any

import numpy as np
from scipy.special import betaincinv

from rare_events._steps.run import Run, Stalled
from rare_events._steps.sampling.particles import Particles
from rare_events._util import checks
from rare_events._util.types import Seed
from rare_events.densities.base import standard_normal
from rare_events.problem import Hierarchy, Problem, finest_level
from rare_events.results.outcome import WeightedFailures
from rare_events.results.result import Result

_NUMBERS_PER_BATCH = 2**16
_KEPT_FAILURES = 1000


def monte_carlo(
    problem: Problem | Hierarchy,
    *,
    samples: int = 100_000,
    seed: Seed = None,
    max_evaluations: int = 10**9,
    progress: bool | None = None,
) -> Result:
    """The share of failures among random samples, streamed in constant memory.

    Args:
        problem: the problem; of a hierarchy, the finest level is used.
        samples: the number of solves.
        seed: an integer or a NumPy generator, for a repeatable run.
        max_evaluations: the most solves that the run may spend.
        progress: whether to show a progress bar; by default, on long runs in a terminal.

    Returns:
        The estimate, with the Clopper–Pearson interval and the first 1,000 failures as its samples.

    Example:
        >>> from rare_events import models, monte_carlo
        >>> result = monte_carlo(models.linear(2, 2.0), seed=1)
        >>> 0.018 < result.probability < 0.028  # the truth is 0.0228
        True
    """
    samples = checks.count("samples", samples)
    with Run("monte_carlo", finest_level(problem), seed, max_evaluations, progress) as run:
        batch = max(_NUMBERS_PER_BATCH // run.dimension, 1)
        failures, kept = 0, Particles(np.empty((0, run.dimension)), np.empty((0, 1)))
        while size := min(batch, samples - run.evaluations, run.remaining):
            points = standard_normal(size, run.dimension, run.rng)
            values = run.evaluate(points)
            failed = np.flatnonzero(values <= 0)
            failures += len(failed)
            if len(first := failed[: _KEPT_FAILURES - len(kept)]):
                kept = Particles.join([kept, Particles(points[first], values[first, None])])

        drawn = run.evaluations
        outcome: dict[str, Any] = {
            "probability": failures / drawn,
            "cov": math.sqrt(1 / failures - 1 / drawn) if failures else None,
            "interval": _clopper_pearson(failures, drawn),
            "samples": kept.points,
            "values": kept.g,
            "failures": WeightedFailures(kept.points, np.ones(len(kept))),
        }
        run.keep(**outcome)
        run.require(samples - drawn)
        if not failures:
            raise Stalled(
                f"none of {drawn:,} samples failed, so the probability is likely below "
                f"{outcome['interval'][1]:.2g}; raise samples or use `estimate`"
            )
        run.finish(**outcome)
    return run.result


def _clopper_pearson(failures: int, drawn: int) -> tuple[float, float]:
    lower = betaincinv(failures, drawn - failures + 1, 0.025) if failures else 0.0
    upper = betaincinv(failures + 1, drawn - failures, 0.975) if failures < drawn else 1.0
    return float(lower), float(upper)
