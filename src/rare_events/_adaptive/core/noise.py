"""Notice a G that is not repeatable."""

import math

import numpy as np

from rare_events._steps.run import Run
from rare_events._util.types import Array

_NUDGE = 1e-7  # changes no smooth G, but a journal or a cache will not answer from memory
# Times the range of G near failure, over √n. Less noise turns a gradient by about 0.1 radians.
_HARMLESS = 0.001


def measure_noise(run: Run, points: Array, g: Array, count: int) -> float:
    """The standard deviation of G, from repeating the `count` solves nearest to the boundary.

    It is 0 if it is too small to matter.
    """
    nearest = np.argsort(abs(g))[: np.isfinite(g).sum()]
    if not len(rows := nearest[:count]):
        return 0.0
    changes = run.evaluate(points[rows] + _NUDGE) - g[rows]
    noise = math.hypot(*changes[np.isfinite(changes)]) / math.sqrt(2 * len(rows))
    harmless = _HARMLESS * float(np.ptp(g[nearest[: len(nearest) // 2 + 1]]))
    return noise if noise > harmless / math.sqrt(run.dimension) else 0.0
