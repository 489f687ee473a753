"""Where to solve while the predictor learns."""

import math

import numpy as np
from scipy.spatial.distance import cdist

from rare_events._estimate.prediction.contest import MANY_INPUTS
from rare_events._estimate.prediction.correction import choose
from rare_events._estimate.prediction.pool import Pool
from rare_events._estimate.prediction.predictor import Predictor
from rare_events._types import Array
from rare_events.densities.base import squared_norms

_DEVIATIONS_TO_REACH = 2.2  # then 1.4% of the scouts fall in a given half-space at the reach
# Many inputs that are all extreme at once make a field that no solver was built for.
_WIDENING = 30.0
_CANDIDATES = 5  # for each point taken
_CANDIDATES_IN_BAND = 3  # fewer: among many inputs, the farthest candidates are the least likely
_BAND = 0.7  # deviations; a wider band drifts towards the origin, where the weights are vast
_HEAVY_TAIL = 1.5  # times as far out as a normal input would be, in its value or its logarithm
_TRIED = 1.0  # a solve this near has already shown what happens there


def scout_deviation(reach: float, dimension: int) -> float:
    return max(min(reach / _DEVIATIONS_TO_REACH, 1 + _WIDENING / dimension), 1.0)


def scatter(size: int, dimension: int, reach: float, rng: np.random.Generator) -> Array:
    """Uniform points of a ball, wide enough to meet a half-space at the distance `reach`."""
    radius = max(reach, scout_deviation(reach, dimension) * math.sqrt(dimension))
    points = rng.standard_normal((size, dimension))
    radii = radius * rng.random(size) ** (1 / dimension)
    return np.clip(points * (radii / np.sqrt(squared_norms(points)))[:, None], -reach, reach)


def first_points(size: int, dimension: int, reach: float, rng: np.random.Generator) -> Array:
    """The origin, and scouts that keep their distance from each other."""
    origin = np.zeros((1, dimension))
    candidates = scatter(_CANDIDATES * size, dimension, reach, rng)
    return np.vstack([origin, farthest_first(candidates, origin, size - 1)])


def scouts(size: int, predictor: Predictor, reach: float, rng: np.random.Generator) -> Array:
    """Points far from all solves that the predictor calls safe: a mode may hide there."""
    solved = predictor.solved[0]
    candidates = scatter(4 * _CANDIDATES * size, solved.shape[1], reach, rng)
    safe = candidates[predictor.combined(predictor.means(candidates)) > 0]
    tails = _untried_tails(predictor, reach)[: (size + 1) // 2]
    others = farthest_first(safe if len(safe) >= size else candidates, solved, size - len(tails))
    return np.vstack([tails, others])


def _untried_tails(predictor: Predictor, reach: float) -> Array:
    """Points with one input far out in a heavy tail, where it may cause failure on its own."""
    solved, n = predictor.solved[0], predictor.solved[0].shape[1]
    if n > MANY_INPUTS:
        return solved[:0]
    points = (reach + 1) * np.vstack([np.eye(n), -np.eye(n)])
    extents = abs(np.hstack(predictor.rungs[-1].features(points))).max(axis=1)
    is_wanted = (extents > _HEAVY_TAIL * (reach + 1)) & (cdist(points, solved).min(axis=1) > _TRIED)
    is_wanted &= predictor.combined(predictor.means(points)) > 0
    return points[is_wanted][np.argsort(-extents[is_wanted])]


def doubtful_points(
    size: int, pool: Pool, centres: Array, solved: Array, rng: np.random.Generator
) -> Array:
    """Likely points of the predicted boundary, far from each other.

    The `centres` of the modes are candidates too, since one that seems slight may be underrated.
    """
    nearness = np.exp(-((pool.margins / _BAND) ** 2) / 2)
    shares = pool.weights * nearness + 1e-300
    count = min(_CANDIDATES_IN_BAND * size, len(shares))
    rows, _ = choose(shares, count, pool.margins, rng)
    return farthest_first(np.vstack([pool.points[rows], centres]), solved, size)


def farthest_first(candidates: Array, taken: Array, size: int) -> Array:
    """Each next point is the farthest from those before, so any leading part is spread out too."""
    distances, rows = cdist(candidates, taken, "sqeuclidean").min(axis=1), []
    for _ in range(min(size, len(candidates))):
        rows.append(row := int(np.argmax(distances)))
        distances = np.minimum(distances, squared_norms(candidates - candidates[row]))
        distances[row] = -1
    return candidates[rows]
