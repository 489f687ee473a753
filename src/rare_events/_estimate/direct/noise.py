"""Notice a G that is not repeatable, and find its modes without differences."""

import math

import numpy as np
from numpy.linalg import norm
from scipy.special import log_ndtr

from rare_events._estimate.direct.design_points import Mode, Planes
from rare_events._estimate.direct.facets import fit_facets
from rare_events._results.run import Run
from rare_events._types import Array
from rare_events.densities.base import standard_normal
from rare_events.sampling.particles import Particles

_REPEATS_TO_NOTICE, _REPEATS_TO_MEASURE = 8, 40  # the second measures it to about 11%
_NUDGE = 1e-7  # changes no smooth G, but a journal or a cache will not answer from memory
# Times the range of G near failure, over √n. Less noise turns a gradient by about 0.1 radians.
_HARMLESS = 0.001
_RELEVANT = 4  # a G of more standard deviations of the noise counts for less than 1 in 30,000
_CLOUDS, _CLOUD_SPREAD = 4, 0.6  # a wider cloud would reach into other modes
_CLOUD_PER_INPUT, _SMALLEST_CLOUD = 4, 30  # a few solves for each unknown of a plane
_SETTLED = 0.5  # a step this short is within the reach of a unit Gaussian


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


def log_relevance(g: Array, noise: float) -> Array:
    """How much a sample with this G counts in a fit: 1 if it failed and 0 if not, without noise.

    If a point fails with the chance p, the best importance density is φₙ√p, not φₙp. Blurring G
    by its own noise once more gives about √p on average.
    """
    if not noise:
        return np.where(g <= 0, 0.0, -np.inf)
    return np.where(g <= _RELEVANT * noise, log_ndtr(-g / noise), -np.inf)


def _solve_again(run: Run, points: Array) -> Array:
    return run.evaluate(points + _NUDGE * standard_normal(len(points), points.shape[1], run.rng))


def _spread(first: Array, second: Array) -> float:
    """Of one value, from pairs."""
    finite = np.isfinite(first) & np.isfinite(second)
    differences = np.append(first[finite] - second[finite], 0.0)
    return math.hypot(*differences) / math.sqrt(2 * max(finite.sum(), 1))


def follow_through_noise(run: Run, start: Array, noise: float, bound: float) -> tuple[Mode, Planes]:
    """As `DesignPointSearch.follow`, with each tangent plane fitted to a cloud of solves."""
    centre, size = start, _CLOUD_PER_INPUT * run.dimension + _SMALLEST_CLOUD
    planes = around = Planes(np.empty((0, len(start))), np.empty(0))
    for _ in range(_CLOUDS):
        points = centre + _CLOUD_SPREAD * standard_normal(size, len(start), run.rng)
        facets = fit_facets(points, run.evaluate(points)[:, None], noise, splits=0)
        if not len(facets.offsets):
            break
        normal, offset, width = facets.normals[0], facets.offsets[0], facets.widths[0]
        # The noise is one more input, which does part of the work of reaching failure.
        planes = Planes(facets.normals, facets.offsets / (1 + width**2) - width)
        if not len(around.offsets):
            around = Planes(facets.normals, facets.normals @ start)
        previous, centre = centre, np.clip(max(offset, 0) / (1 + width**2) * normal, -bound, bound)
        if norm(centre - previous) < _SETTLED:
            break
    return Mode(centre, planes), around
