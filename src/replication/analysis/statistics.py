"""Error measures of repeated runs, and their table for a study."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from math import ceil, floor
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from rare_events._util.types import Array
from replication.runs.rows import MEASUREMENTS

REPLICATES = 1000
_WITH_INTERVAL = ("mean", "cost", "rmse", "trimmed_rmse")


class Reference(NamedTuple):
    value: float
    standard_error: float


class Runs(NamedTuple):
    """The runs of one setting, and the reference that errors refer to.

    Each row of `counts` says how often a bootstrap replicate holds each run, and a statistic has
    one value for each row. Without `counts` it has one value. The reference may differ by row.
    """

    estimate: Array
    cost: Array
    steps: Array
    reference: Array
    counts: Array | None = None

    def mean(self, values: Array) -> Array:
        return values.mean() if self.counts is None else self.counts @ values / len(values)


def _variance(runs: Runs) -> Array:
    deviations = runs.estimate - np.median(runs.estimate)
    return np.maximum(runs.mean(deviations**2) - runs.mean(deviations) ** 2, 0)


def _spread(runs: Runs) -> Array:
    size = len(runs.estimate)
    return np.sqrt(_variance(runs) * size / max(size - 1, 1))


def _empirical_cov(runs: Runs) -> Array:
    return _spread(runs) / np.maximum(runs.mean(runs.estimate), 1e-300)


def _mse(runs: Runs) -> Array:
    return (_variance(runs) + (runs.mean(runs.estimate) - runs.reference) ** 2) / runs.reference**2


def _ranked(runs: Runs) -> tuple[Array, Array]:
    """The estimates from the largest down, and how often each is held."""
    order = np.argsort(-runs.estimate)
    counts = np.ones(len(order)) if runs.counts is None else runs.counts.take(order, axis=-1)
    return runs.estimate[order], counts


def _quantile(estimates: Array, counts: Array, share: float) -> Array:
    """`np.quantile` of each replicate of ranked estimates."""
    place, held = round((1 - share) * (len(estimates) - 1), 9), counts.cumsum(axis=-1)
    upper, lower = (estimates[(held > k).argmax(axis=-1)] for k in (floor(place), ceil(place)))
    return upper + (lower - upper) * (place - floor(place))


def _trimmed_mse(runs: Runs) -> Array:
    """Without the estimates above the 99th percentile, as in Article III, Section 5."""
    estimates, counts = _ranked(runs)
    kept = counts * (estimates <= _quantile(estimates, counts, 0.99)[..., None])
    errors = (estimates / runs.reference[..., None] - 1) ** 2
    return np.einsum("...i,...i", kept, errors) / kept.sum(axis=-1)


def _far_out_share(runs: Runs) -> Array:
    """The share beyond Tukey's outer fence (Article III, footnote 1)."""
    estimates, counts = _ranked(runs)
    lower, upper = (_quantile(estimates, counts, share)[..., None] for share in (0.25, 0.75))
    return (counts * (estimates > upper + 3 * (upper - lower))).mean(axis=-1)


STATISTICS: dict[str, Callable[[Runs], Array]] = {
    "mean": lambda runs: runs.mean(runs.estimate),
    "sd": _spread,
    "empirical_cov": _empirical_cov,
    "cost": lambda runs: runs.mean(runs.cost),
    "steps": lambda runs: runs.mean(runs.steps),
    "far_out_share": _far_out_share,
    "mean_over_reference": lambda runs: runs.mean(runs.estimate) / runs.reference,
    "bias": lambda runs: np.abs(runs.mean(runs.estimate) / runs.reference - 1),
    "bias_over_sd": lambda runs: (
        np.abs(runs.mean(runs.estimate) - runs.reference) / np.maximum(_spread(runs), 1e-100)
    ),
    "rmse": lambda runs: np.sqrt(_mse(runs)),
    "trimmed_rmse": lambda runs: np.sqrt(_trimmed_mse(runs)),
    # The cost of an error of 100%. Ratios of it compare costs at equal error.
    "work": lambda runs: _mse(runs) * runs.mean(runs.cost),
    "trimmed_work": lambda runs: _trimmed_mse(runs) * runs.mean(runs.cost),
}


def by_setting(runs: pd.DataFrame) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Each setting (its variant included) with its runs, in the record's order."""
    names = [name for name in runs if name not in (*MEASUREMENTS, "run")]
    for values, group in runs.groupby(names, sort=False, dropna=False):
        yield dict(zip(names, values, strict=True)), group


def mean_with_error(runs: pd.DataFrame) -> Reference:
    """The mean estimate. With few runs, their own CoVs give a steadier error than their spread."""
    estimates, own_errors = runs["estimate"], runs["estimate"] * runs["cov"]
    if len(runs) < 10 and own_errors.notna().all():
        return Reference(estimates.mean(), float(np.linalg.norm(own_errors)) / len(runs))
    return Reference(estimates.mean(), estimates.sem() if len(runs) > 1 else 0.0)


def resample(runs: pd.DataFrame, reference: float | Array, seed: int) -> Runs:
    """One setting's runs as the first replicate, and then its bootstrap replicates."""
    return _runs(runs, reference)._replace(counts=_counts(len(runs), seed))


def _runs(runs: pd.DataFrame, reference: float | Array) -> Runs:
    estimate, cost, steps = (runs[name].to_numpy(float) for name in ("estimate", "cost", "steps"))
    return Runs(estimate, cost, steps, np.array(reference))


@lru_cache(maxsize=4)
def _counts(size: int, seed: int) -> Array:
    rng, counts = np.random.default_rng(seed), np.ones((1 + REPLICATES, size))
    for row in counts[1:]:
        row[:] = np.bincount(rng.integers(size, size=size), minlength=size)
    return counts


def interval(replicates: ArrayLike, risk: float = 0.05) -> tuple[float, float]:
    """The range that holds all but the share `risk` of a quantity's bootstrap replicates."""
    lower, upper = np.quantile(np.asarray(replicates), [risk / 2, 1 - risk / 2])
    return float(lower), float(upper)


def _intervals(replicates: Runs) -> dict[str, float]:
    """The 95% intervals that figures draw."""
    ends = {}
    for name in _WITH_INTERVAL:
        ends[f"{name}_lower"], ends[f"{name}_upper"] = interval(STATISTICS[name](replicates)[1:])
    return ends


def summarise(runs: pd.DataFrame, reference: Reference | None) -> pd.DataFrame:
    """One row a setting. Unconverged runs are counted, and stay in every statistic.

    A study with a reference also gets intervals for its mean, cost and errors. A setting that has
    the name of a statistic, such as `mean`, gets the column `setting_mean`.
    """
    value, error = reference or (np.nan, np.nan)
    rows = []
    for setting, group in by_setting(runs):
        sample = _runs(group, value)
        statistics = (
            {"runs": len(group), "unconverged": int((~group["converged"]).sum())}
            | {name: float(statistic(sample)) for name, statistic in STATISTICS.items()}
            | {"standard_error": mean_with_error(group).standard_error}
            | {"reference": value, "reference_error": error}
            | (_intervals(resample(group, value, seed=0)) if reference else {})
        )
        columns = {f"setting_{k}" if k in statistics else k: v for k, v in setting.items()}
        rows.append(columns | statistics)
    return pd.DataFrame(rows)
