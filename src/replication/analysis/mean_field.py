"""The noise-free EnKF on G = u₁ − b, and its limits in Section 4 of Article III."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from rare_events._steps.sampling.kalman import global_covariances, kalman_update
from rare_events._util.types import Array


class Moments(NamedTuple):
    """Times (T,), and the ensemble's means and variances (T, 2) at those times."""

    times: Array
    means: Array
    variances: Array


def noise_free_ensemble(
    b: float, size: int, end: float, steps: int, rng: np.random.Generator
) -> Moments:
    """Small steps of (3.5) in the plane. They grow with time, as the dynamics slow down."""
    times = np.geomspace(0.5, end + 0.5, steps + 1) - 0.5
    points = np.asfortranarray(rng.standard_normal((size, 2)))
    moments = [(points.mean(axis=0), points.var(axis=0))]
    for step in np.diff(times):
        misfit = np.maximum(points[:, 0] - b, 0.0)
        points = kalman_update(points, misfit, step, 0.0, global_covariances)
        moments.append((points.mean(axis=0), points.var(axis=0)))
    return Moments(times, *np.swapaxes(moments, 0, 1))


def theorem_4_4(b: float, times: Array) -> tuple[Array, Array]:
    """Mean and variance of u₁ if no particle starts in the failure domain."""
    return b * (1 - 1 / np.sqrt(2 * times + 1)), 1 / (1 + 2 * times)


def limit_mean(b: float) -> float:
    """Theorem 4.7: (1 − P_f) u^MLFP + P_f u^opt, where P_f u^opt = −φ(b) by (4.4)."""
    return float(ndtr(-b)) * b - math.exp(-(b**2) / 2) / math.sqrt(2 * math.pi)
