"""Notice a G that is not repeatable."""

import math

import numpy as np

from rare_events._results.run import Run
from rare_events._types import Array
from rare_events.densities.base import standard_normal
from rare_events.sampling.particles import Particles

_REPEATS_TO_NOTICE, _REPEATS_TO_MEASURE = 8, 40  # the second measures it to about 11%
_NUDGE = 1e-7  # changes no smooth G, but a journal or a cache will not answer from memory
# Times the range of G near failure, over √n. Less noise turns a gradient by about 0.1 radians.
_HARMLESS = 0.001


def measure_noise(run: Run, particles: Particles) -> float:
    """The standard deviation of G at one input near failure; 0 if that is too small to matter."""
    particles = particles[np.isfinite(particles.g)]
    if not len(particles):
        return 0.0
    lowest = particles[np.argsort(particles.g)[: max(len(particles) // 2, 1)]]
    harmless = _HARMLESS * float(np.ptp(lowest.g)) / math.sqrt(run.dimension)
    chosen = lowest[run.rng.integers(len(lowest), size=_REPEATS_TO_MEASURE)]
    few = chosen[:_REPEATS_TO_NOTICE]
    if _spread(few.g, _solve_again(run, few.points)) <= harmless + _NUDGE * np.abs(few.g).max():
        return 0.0
    # The known values were chosen for being low, and so would overstate the noise.
    noise = _spread(_solve_again(run, chosen.points), _solve_again(run, chosen.points))
    run.record("noise", deviation=noise)
    return noise


def _solve_again(run: Run, points: Array) -> Array:
    return run.evaluate(points + _NUDGE * standard_normal(len(points), points.shape[1], run.rng))


def _spread(first: Array, second: Array) -> float:
    """Of one value, from pairs."""
    finite = np.isfinite(first) & np.isfinite(second)
    differences = np.append(first[finite] - second[finite], 0.0)
    return math.hypot(*differences) / math.sqrt(2 * max(finite.sum(), 1))
