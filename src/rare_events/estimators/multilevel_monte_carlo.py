"""Multilevel Monte Carlo for a probability (Riedl 2018, Chapter 3)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events._steps.sampling.particles import extended
from rare_events._steps.sampling.refinement import checked_bounds, refinements
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.densities.base import standard_normal
from rare_events.problem import Hierarchy, Problem, as_hierarchy
from rare_events.results.failures import WeightedFailures
from rare_events.results.result import Result

_NUMBERS_PER_BATCH = 2**16
_NUMBERS_KEPT = 2**19  # of each term, for the sensitivities


def multilevel_monte_carlo(
    problem: Problem | Hierarchy,
    *,
    target_cov: float = 0.1,
    samples: int = 1000,
    error_bounds: Iterable[float] | None = None,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """The telescoping sum (3.2), with sample sizes (3.7) that meet `target_cov` at least cost.

    The cost grows like 1/P, so this is a method for moderately rare events.

    Args:
        problem: a hierarchy.
        target_cov: the coefficient of variation at which to stop.
        samples: the number of points with which each term starts.
        error_bounds: a bound on each level's error in G. With them, a sample is solved on a finer
            level only while its side of the threshold is in doubt (Algorithm 2).
        seed: an integer or a NumPy generator, for a repeatable run.
        max_evaluations: the most solves that the run may spend.
        progress: whether to show a progress bar; by default, on long runs in a terminal.

    Returns:
        The estimate for the finest level, with its error.

    Example:
        >>> from rare_events import Hierarchy, models, multilevel_monte_carlo
        >>> levels = Hierarchy([models.linear(2, 1.9), models.linear(2, 2.0)], costs=[1, 10])
        >>> 0.014 < multilevel_monte_carlo(levels, seed=1).probability < 0.032
        True
    """
    target_cov = checks.positive("target_cov", target_cov)
    samples = checks.count("samples", samples, minimum=2)
    bounds = checked_bounds(error_bounds, as_hierarchy(problem))

    with Run("multilevel_monte_carlo", problem, seed, max_evaluations, progress) as run:
        terms = [_Term(level) for level in range(len(run.levels))]
        sizes = [samples] * len(terms)
        while True:
            for term, size in zip(terms, sizes, strict=True):
                term.grow(run, size, bounds)
            probability = max(sum(term.mean for term in terms), 0.0)
            error = math.sqrt(sum(term.variance / term.size for term in terms))
            cov = error / probability if probability else None
            run.record("allocation", probability=probability, sizes=tuple(sizes))
            if cov is not None and cov <= target_cov:
                break
            run.keep(probability, cov=cov)
            sizes = _next_sizes(terms, target_cov * probability)
        last, failures = terms[-1], _failures(run, terms)
        run.finish(probability, cov=cov, samples=last.points, values=last.values, failures=failures)
    return run.result


@dataclass
class _Term:
    """Running sums of one correction 1{G_ℓ ≤ 0} − 1{G_ℓ₋₁ ≤ 0}, and its latest batch."""

    level: int
    size: int = 0
    total: int = 0
    nonzero: int = 0
    cost: float = 0.0
    kept: list[tuple[Array, Array]] = field(default_factory=list)  # points and nonzero corrections

    @property
    def mean(self) -> float:
        return self.total / self.size

    @property
    def variance(self) -> float:
        # One imagined event is added: a term that has seen none yet is not known to vanish.
        return (self.nonzero + 1) / self.size - self.mean**2

    def grow(self, run: Run, size: int, bounds: list[float] | None) -> None:
        while self.size < size:
            batch = min(size - self.size, max(_NUMBERS_PER_BATCH // run.dimension, 1))
            cost_before = run.cost
            self.points = standard_normal(batch, run.levels[self.level].dimension, run.rng)
            *coarser, self.values = _last_two_levels(run, self.points, self.level, bounds)
            corrections = (self.values <= 0).astype(int) - (coarser[0] <= 0 if coarser else 0)
            if corrections.any() and self.nonzero * run.dimension < _NUMBERS_KEPT:
                self.kept.append((self.points[corrections != 0], corrections[corrections != 0]))
            self.size += batch
            self.total += int(corrections.sum())
            self.nonzero += int(np.count_nonzero(corrections))
            self.cost += run.cost - cost_before


def _failures(run: Run, terms: list[_Term]) -> WeightedFailures:
    """The same telescoping sum gives any other mean over the failure domain."""
    rng = np.random.default_rng(run.evaluations)  # leaves the run's own generator where it is
    points, weights = [], []
    for term in filter(lambda term: term.kept, terms):
        kept, corrections = map(np.concatenate, zip(*term.kept, strict=True))
        points.append(extended(kept, run.dimension, rng))
        weights.append(corrections * term.nonzero / (len(kept) * term.size))
    joined = np.concatenate(weights)
    # The terms miss a change of the failing component between levels, so there are no shares.
    unknown = np.full((len(joined), 1), np.nan)
    return WeightedFailures(np.vstack(points), joined, components=unknown)


def _last_two_levels(
    run: Run, points: Array, level: int, bounds: list[float] | None
) -> list[Array]:
    """G_ℓ₋₁ and G_ℓ at the same points; only G₀ on the coarsest level."""
    first = max(level - 1, 0)
    if bounds is None:
        return [run.evaluate(points, index) for index in range(first, level + 1)]
    return list(islice(refinements(run, points, bounds), first, level + 1))


def _next_sizes(terms: list[_Term], standard_error: float) -> list[int]:
    """Equation (3.7) with the measured costs; the sizes at most double, as early sums are rough."""
    sizes = np.array([term.size for term in terms])
    if standard_error**2 == 0:
        return (2 * sizes).tolist()
    variances = np.array([term.variance for term in terms])
    costs = np.array([term.cost for term in terms]) / sizes
    optimal = np.sqrt(variances / costs) * np.sqrt(variances * costs).sum() / standard_error**2
    return np.clip(np.floor(optimal) + 1, sizes, 2 * sizes).astype(int).tolist()
