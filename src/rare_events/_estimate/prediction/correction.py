"""The estimate: the predicted probability, corrected by solves that were chosen at random.

    P = Σ w p₀ + Σₖ Σ w (pₖ₊₁ − pₖ) / πₖ

pₖ is the predicted chance of failure before rung k is solved, and the last p is the failure
indicator itself. The inner sum runs over the points solved on rung k, and πₖ is the known chance
that a point gets there. The terms telescope, so the mean is right however poor the prediction.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rare_events._estimate.prediction.pool import (
    PROBABLY_SAFE,
    REPLICATES,
    Pool,
    failure_chance,
    spread,
)
from rare_events._types import Array

# Most solves go where they help most if the predictor knows its own error. The others insure
# against an error several times as large, and against any error at all.
_TRUSTING, _WARY, _BLIND = 0.72, 0.22, 0.06
_WARY_FACTOR = 3.0


class Correction(NamedTuple):
    """One unbiased estimate. The `residuals` are what the solves added to the pool's `rows`."""

    probability: float
    pool_variance: float
    observed_variance: float
    expected_variance: float
    rows: Array
    residuals: Array
    solves: int

    @property
    def variance(self) -> float:
        return max(self.observed_variance, self.expected_variance) + self.pool_variance


def chances(weights: Array, margins: Array) -> Array:
    """Positive shares that sum to one: how much each point deserves a solve."""
    trusting = weights * spread(margins) + 1e-300
    # The few points near the origin have vast weights, and would take all the wary solves.
    usual = np.quantile(weights, 0.8)
    modest = np.minimum(margins, (margins + PROBABLY_SAFE) / 2)
    wary = np.minimum(weights, usual) * spread(modest / _WARY_FACTOR) + 1e-300
    return _TRUSTING * trusting / trusting.sum() + _WARY * wary / wary.sum() + _BLIND / len(weights)


def choose(shares: Array, size: int, order: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """Exactly `size` distinct rows, and the chance that each had, in step with `shares` up to 1.

    Systematic sampling, which also spreads the rows evenly over the values of `order`.
    """
    certain = np.zeros(len(shares), dtype=bool)
    inclusion = shares * size / shares.sum()
    while (over := ~certain & (inclusion >= 1 - 1e-9)).any():
        certain |= over
        rest = shares[~certain].sum() or 1.0
        inclusion = np.where(certain, 1.0, shares * (size - certain.sum()) / rest)
    others = np.flatnonzero(~certain)
    others = others[np.argsort(order[others], kind="stable")]
    marks = rng.random() + np.arange(size - certain.sum())
    hit = np.searchsorted(np.cumsum(inclusion[others])[:-1], marks)
    rows = np.concatenate([np.flatnonzero(certain), others[hit]])
    return rows, inclusion[rows]


def correct(
    pool: Pool,
    counts: Sequence[int],
    solve: Callable[[int, Array], Array],
    rng: np.random.Generator,
) -> Correction:
    """Send `counts` points up the rungs.

    `solve(rung, rows)` gives the new margins of these rows of the pool: ±inf on the last rung.
    """
    rows, weights, margins = np.arange(len(pool.weights)), pool.weights, pool.margins
    residuals = np.zeros(len(rows))
    for rung, count in enumerate(counts):
        chosen, inclusion = choose(chances(weights, margins), count, margins, rng)
        rows, weights, before = (
            rows[chosen],
            weights[chosen] / inclusion,
            failure_chance(margins[chosen]),
        )
        margins = solve(rung, rows)
        terms = weights * (failure_chance(margins) - before)
        residuals[rows] += terms
    predicted = (pool.weights * failure_chance(pool.margins)).reshape(-1, REPLICATES).sum(axis=0)
    observed = float(residuals @ residuals)
    changed = np.flatnonzero(residuals)
    return Correction(
        probability=float(predicted.sum() + residuals.sum()),
        pool_variance=float(REPLICATES * predicted.var(ddof=1)),
        observed_variance=observed,
        expected_variance=observed + float(weights**2 @ (before * (1 - before)) - terms @ terms),
        rows=changed,
        residuals=residuals[changed],
        solves=len(rows),
    )
