"""SciPy distributions from the parameters that engineers quote: a mean and a standard deviation."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats
from scipy.optimize import brentq

from rare_events._util import checks

_GUMBEL_SCALE = math.sqrt(6) / math.pi  # for a standard deviation of 1


def lognormal(mean: float, std: float) -> Any:
    """`mean` and `std` are those of the variable itself, not of its logarithm."""
    variance = math.log1p((std / checks.positive("mean", mean)) ** 2)
    return stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2))


def gumbel(mean: float, std: float) -> Any:
    """The distribution of largest values."""
    return stats.gumbel_r(mean - np.euler_gamma * _GUMBEL_SCALE * std, _GUMBEL_SCALE * std)


def gumbel_min(mean: float, std: float) -> Any:
    return stats.gumbel_l(mean + np.euler_gamma * _GUMBEL_SCALE * std, _GUMBEL_SCALE * std)


def gamma(mean: float, std: float) -> Any:
    return stats.gamma((checks.positive("mean", mean) / std) ** 2, scale=std**2 / mean)


def weibull(mean: float, std: float) -> Any:
    """With two parameters: bounded below by 0."""
    cov = std / checks.positive("mean", mean)
    if not 1e-4 <= cov <= 100:
        raise ValueError(f"std must lie between 0.0001 and 100 times the mean, not {cov:g} times")

    def excess(shape: float) -> float:
        return math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape) - math.log1p(cov**2)

    shape = brentq(excess, 0.1, 2e4)
    return stats.weibull_min(shape, scale=mean / math.gamma(1 + 1 / shape))


def uniform_between(lower: float, upper: float) -> Any:
    if not lower < upper:
        raise ValueError(f"lower must be less than upper, not {lower:g} and {upper:g}")
    return stats.uniform(lower, upper - lower)


def uniform(mean: float, std: float) -> Any:
    return uniform_between(mean - math.sqrt(3) * std, mean + math.sqrt(3) * std)


def _by_moments(build: Callable[[float, float], Any]) -> dict[tuple[str, ...], Callable[..., Any]]:
    def by_cov(mean: float, cov: float) -> Any:
        if mean == 0:
            raise ValueError("cov means nothing where the mean is 0: give std")
        return build(mean, checks.positive("cov", cov) * abs(mean))

    return {
        ("mean", "std"): lambda mean, std: build(mean, checks.positive("std", std)),
        ("mean", "cov"): by_cov,
    }


# For each family, the sets of parameters that define it.
FAMILIES: dict[str, dict[tuple[str, ...], Callable[..., Any]]] = {
    "normal": _by_moments(stats.norm),
    "lognormal": _by_moments(lognormal),
    "gumbel": _by_moments(gumbel),
    "gumbel_min": _by_moments(gumbel_min),
    "gamma": _by_moments(gamma),
    "weibull": _by_moments(weibull),
    "uniform": {("lower", "upper"): uniform_between, **_by_moments(uniform)},
    "exponential": {
        ("mean",): lambda mean: stats.expon(scale=checks.positive("mean", mean)),
        ("rate",): lambda rate: stats.expon(scale=1 / checks.positive("rate", rate)),
    },
}
SYNONYMS = {"gaussian": "normal", "log_normal": "lognormal", "gumbel_max": "gumbel"}
