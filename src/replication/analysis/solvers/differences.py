"""The difference between two solvers of one model, where it matters: near the limit state."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from rare_events._util.types import Array
from rare_events.problem import Problem
from replication.analysis.solvers.scikit_fem import Pair

# In standard deviations: the samples' scatter about the limit state, and the step of differences.
# With no scatter, a search for the root would seek out the jumps in the flow cell's G.
_SCATTER = 0.05
# A mesh of the square with this many cells takes scikit-fem so long that it gets a quarter of
# the samples.
_MANY_CELLS = 64**2


class MeshDifference(NamedTuple):
    h: float
    dimension: int
    samples: int
    median_difference: float
    largest_difference: float
    largest_shift: float
    coarser_difference: float


def differences_by_mesh(
    pair: Pair, samples: int, rng: np.random.Generator
) -> Iterator[MeshDifference]:
    coarser = None
    for level, h in zip(pair.ours, pair.ours.mesh_sizes or (), strict=True):
        cells = round(1 / h)
        is_slow = pair.space_dimension == 2 and cells**2 >= _MANY_CELLS
        u, slopes = near_limit_state(level, math.ceil(samples / 4) if is_slow else samples, rng)
        g = level(u)
        difference = np.abs(g - [pair.assembled(point, cells) for point in u])
        change = np.abs(g - coarser(u[:, : coarser.dimension])) if coarser else np.nan
        yield MeshDifference(
            h,
            level.dimension,
            len(u),
            float(np.median(difference)),
            difference.max(),
            (difference / np.abs(slopes)).max(),
            float(np.median(change)),
        )
        coarser = level


def near_limit_state(problem: Problem, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Standard normal points moved along one direction to near G = 0, and G's slope along it."""
    steps = _SCATTER * np.eye(problem.dimension)
    gradient = problem(steps) - problem(-steps)
    direction = -gradient / np.linalg.norm(gradient)
    starts = rng.standard_normal((count, problem.dimension))

    def along(distance: float, start: Array) -> float:
        return problem((start + distance * direction)[None]).item()

    def root(start: Array) -> float:
        """G falls along the line, so a safe start moves forward."""
        step = math.copysign(2, along(0, start))
        end = next(k * step for k in range(1, 100) if along(k * step, start) * step <= 0)
        return brentq(along, end - step, end, args=(start,), xtol=_SCATTER / 10)

    distances = [root(start) for start in starts] + _SCATTER * rng.standard_normal(count)
    u, step = starts + np.outer(distances, direction), _SCATTER * direction
    return u, (problem(u + step) - problem(u - step)) / (2 * _SCATTER)
