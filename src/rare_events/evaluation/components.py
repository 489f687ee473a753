"""Systems: G from its components' values, and a memory of those values at failed points."""

from collections import deque
from numbers import Real
from typing import Any, Literal

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array

System = Literal["series", "parallel"] | int | None

_MOST_NEIGHBOURS, _FEWEST_NEIGHBOURS, _CHUNK = 1000, 10, 2000
_FLATTEST = 0.02  # a direction in which the solved failures hardly spread gives no trend


def checked_system(system: Any) -> System:
    if system is None or (isinstance(system, str) and system in ("series", "parallel")):
        return system  # type: ignore[return-value]
    if isinstance(system, Real):
        return checks.count("system", system)
    raise ValueError(
        "system must be 'series', 'parallel' or the number of components that must fail, "
        f"not {system!r}"
    )


def numbered(width: int) -> tuple[str, ...]:
    """The names of components to which G gives none."""
    return tuple(f"G[{k}]" for k in range(width))


def kth_smallest(components: Array, k: int) -> Array:
    return np.partition(components, k - 1, axis=1)[:, k - 1]


class ComponentMemory:
    """The components' values at the failed points of a run, from the finest level solved there."""

    def __init__(self) -> None:
        self._rows: dict[int, tuple[int, Array]] = {}
        self._width = 0
        self._latest: deque[Array] = deque(maxlen=_MOST_NEIGHBOURS)

    def remember(self, points: Array, components: Array, level: int) -> None:
        self._width = max(self._width, components.shape[1])
        self._latest.extend(points[-_MOST_NEIGHBOURS:].copy())
        for point, row in zip(points, components, strict=True):
            key = hash(point.tobytes())
            if level >= self._rows.get(key, (level,))[0]:
                self._rows[key] = level, row

    def at(self, points: Array) -> Array:
        components = np.full((len(points), self._width), np.nan)
        for index, point in enumerate(np.asarray(points, dtype=float)):
            known = self._rows.get(hash(point.tobytes()))
            if known is not None and len(known[1]) == self._width:
                components[index] = known[1]
        return components

    def near(self, points: Array) -> Array:
        """The components at the nearest solved failure, moved along their linear trends.

        NaN if too few failures were solved.
        """
        solved = np.array([point for point in self._latest if len(point) == points.shape[1]])
        values = self.at(solved)
        if np.count_nonzero(finite := np.isfinite(values).all(axis=1)) < _FEWEST_NEIGHBOURS:
            return np.full((len(points), self._width), np.nan)
        solved, values = solved[finite], values[finite]
        slopes = np.linalg.lstsq(solved - solved.mean(axis=0), values, rcond=_FLATTEST)[0]
        half_squares = (solved**2).sum(axis=1) / 2
        chunks = np.array_split(points, 1 + len(points) // _CHUNK)
        nearest = np.concatenate([(part @ solved.T - half_squares).argmax(1) for part in chunks])
        return values[nearest] + (points - solved[nearest]) @ slopes
