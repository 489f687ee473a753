"""The particle's way from (0, ½) to the boundary, in cells, through the field curl ψ."""

import math

from rare_events._compiled.jit import cached_njit
from rare_events._util.types import Array

# No path is this many times longer than the square is wide, unless it is caught.
_LONGEST_PATH = 50


@cached_njit(error_model="numpy")
def euler_time(values: Array, rows: Array, stride: int) -> tuple[float, float]:
    """Forward Euler steps of half a cell, the last one cut at the boundary.

    φ(i, j) is `values[rows[j] + stride * i]`. Returns the travel time for E = 1, and the mean
    of 1/|∇ψ| over that time, which says how much an error in ψ is magnified.
    """
    cells = len(rows) - 1
    h = 1 / cells
    x, y = 0.0, cells / 2
    time = weighted = 0.0
    for _ in range(2 * _LONGEST_PATH * cells):
        i, j = int(x), int(y)
        bottom, top = rows[j] + stride * i, rows[j + 1] + stride * i
        # The right-angled corner of the triangle, and the diagonal's two ends.
        lower = x - i > y - j
        corner = values[bottom + stride if lower else top]
        before, after = corner - values[bottom], values[top + stride] - corner
        vx, vy = h + (after if lower else before), -(before if lower else after)
        duration = 0.5 / math.sqrt(vx * vx + vy * vy)
        new_x, new_y = x + duration * vx, y + duration * vy
        if not (0 <= new_x < cells and 0 < new_y < cells):
            last = min(_time_to_wall(x, vx, cells), _time_to_wall(y, vy, cells))
            if not math.isfinite(duration):
                break
            time += last
            return time * h * h, 2 * h * (weighted + last * duration) / time
        x, y = new_x, new_y
        time += duration
        weighted += duration * duration
    return math.nan, math.nan


@cached_njit(error_model="numpy")
def _time_to_wall(position: float, velocity: float, cells: int) -> float:
    return (
        (cells - position if velocity > 0 else position) / abs(velocity) if velocity else math.inf
    )
