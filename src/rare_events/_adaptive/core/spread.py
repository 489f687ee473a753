"""Points that keep their distance from each other."""

import numpy as np

from rare_events._util.types import Array
from rare_events.densities.base import squared_norms


def farthest_first(candidates: Array, taken: Array, size: int) -> Array:
    """Each next point is the farthest from those before, so any leading part is spread out too."""
    squares, rows = squared_norms(candidates), []
    distances = squares + (squared_norms(taken) - 2 * candidates @ taken.T).min(axis=1)
    for _ in range(min(size, len(candidates))):
        rows.append(row := int(np.argmax(distances)))
        distances = np.minimum(distances, squares + squares[row] - 2 * candidates @ candidates[row])
        distances[row] = -1
    return candidates[rows]
