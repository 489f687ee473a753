"""The design points of a function that costs nothing, searched from many starts at once."""

from collections.abc import Callable

import numpy as np
from numpy.linalg import norm
from scipy.special import ndtri

from rare_events._types import Array
from rare_events.densities.base import squared_norms

NEGLIGIBLE = 1e-3  # a mode with this share of the probability need not be found

# Distances in standard normal space.
_DIFFERENCE_STEP = 0.01
_LONGEST_STEP = 3.0
_FARTHEST = 14.0  # a probability of 1e-44
_ON_BOUNDARY = 0.5
_SAME_MODE = 1.0
_SETTLED = 0.02

# Whole steps suit a flat boundary; shorter ones then calm the zigzag at a curved one or a corner.
_QUICK_STEPS = (1.0, 1.0, 0.7, 0.5, 0.3)
_CAREFUL_STEPS = (0.4,) * 10 + (0.1,) * 25
_MOST_MODES = 12


def reach_for(probability: float) -> float:
    """The distance beyond which a half-space is negligible beside `probability`."""
    return -float(ndtri(NEGLIGIBLE * min(probability, 1.0)))


def rough_design_points(function: Callable[[Array], Array], starts: Array) -> Array:
    """Distinct points of the boundary that are about nearest to the origin, the nearest first."""
    points, gaps, _ = _iterate(function, starts, _QUICK_STEPS)
    points = points[gaps < _ON_BOUNDARY]
    distinct = points[:0]
    for point in points[np.argsort(norm(points, axis=1))]:
        if len(distinct) < _MOST_MODES and (norm(distinct - point, axis=1) > _SAME_MODE).all():
            distinct = np.vstack([distinct, point])
    return distinct


def design_point(function: Callable[[Array], Array], starts: Array) -> Array | None:
    """The nearest point on which a search settles, if there is one."""
    points, gaps, moves = _iterate(function, starts, _CAREFUL_STEPS)
    reached = points[gaps < _ON_BOUNDARY]
    settled = points[np.maximum(gaps, moves) < _SETTLED]
    nearest = min(settled, key=norm, default=None)
    if nearest is None or norm(nearest) > norm(reached, axis=1).min() + _ON_BOUNDARY:
        return None
    return nearest


def farthest_first(candidates: Array, taken: Array, size: int) -> Array:
    """Each next point is the farthest from those before, so any leading part is spread out too."""
    squares, rows = squared_norms(candidates), []
    distances = squares + (squared_norms(taken) - 2 * candidates @ taken.T).min(axis=1)
    for _ in range(min(size, len(candidates))):
        rows.append(row := int(np.argmax(distances)))
        distances = np.minimum(distances, squares + squares[row] - 2 * candidates @ candidates[row])
        distances[row] = -1
    return candidates[rows]


def _iterate(
    function: Callable[[Array], Array], points: Array, steps: tuple[float, ...]
) -> tuple[Array, Array, Array]:
    """Hasofer and Lind's iteration: the points, their last gaps to the boundary and last moves."""
    count, n = points.shape
    offsets = _DIFFERENCE_STEP * np.eye(n + 1, n, -1)
    for step in steps:
        values = function((points[:, None] + offsets).reshape(-1, n)).reshape(count, n + 1)
        gradients = (values[:, 1:] - values[:, :1]) / _DIFFERENCE_STEP
        slopes = np.maximum(norm(gradients, axis=1), 1e-12)
        normals, gaps = gradients / slopes[:, None], values[:, 0] / slopes
        moves = ((normals * points).sum(axis=1) - gaps)[:, None] * normals - points
        points = points + step * _shortened(moves, _LONGEST_STEP)
        points = _shortened(points, _FARTHEST)
        if norm(moves, axis=1).max() < _SETTLED:
            break
    return points, abs(gaps), step * norm(moves, axis=1)


def _shortened(vectors: Array, length: float) -> Array:
    return vectors * length / np.maximum(norm(vectors, axis=1, keepdims=True), length)
