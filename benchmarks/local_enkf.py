"""The local EnKF update against plain NumPy, and its memory at J = 50,000.

OPENBLAS_NUM_THREADS=1 python benchmarks/local_enkf.py
"""

import time

import numpy as np
from memory import peak_megabytes

from rare_events import models
from rare_events._steps.sampling.kalman import choose_covariances, kalman_update

ALPHA, STEP = 2.0, 1.0


def ensemble(size):
    rng = np.random.default_rng(0)
    points = rng.standard_normal((size, 2))
    return points, np.maximum(models.series_system()(points), 0), rng.standard_normal(size)


def gridded(points, misfit, noise):
    covariances = choose_covariances(ALPHA, "vmfn", 1, np.random.default_rng(0))
    return kalman_update(points, misfit, STEP, noise, covariances)


def plain(points, misfit, noise):
    """(3.9)–(3.13) in float64, with matrix products wherever they help."""
    norms = (points**2).sum(axis=1)
    weights = np.exp((2 * points @ points.T - norms[:, None] - norms) / (2 * ALPHA))
    weights /= weights.sum(axis=0)
    mean_u, mean_g = weights.T @ points, misfit @ weights
    variance = misfit**2 @ weights - mean_g**2
    cross = weights.T @ (points * misfit[:, None]) - mean_u * mean_g[:, None]
    return points + cross * ((noise - misfit) / (variance + 1 / STEP))[:, None]


def timed(update, arguments, repeats):
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        moved = update(*arguments)
        seconds.append(time.process_time() - start)
    return min(seconds), moved


gridded(*ensemble(100))  # compile
seconds, _ = timed(gridded, ensemble(50_000), 1)
print(f"J = 50,000: {seconds * 1e3:.0f} ms, peak memory of the process {peak_megabytes():.0f} MB")

fast, ours = timed(gridded, ensemble(5000), 10)
slow, theirs = timed(plain, ensemble(5000), 3)
print(f"J = 5,000: gridded {fast * 1e3:.1f} ms, plain {slow * 1e3:.0f} ms, {slow / fast:.0f} times")
print(f"largest difference {np.abs(ours - theirs).max():.1e}")
