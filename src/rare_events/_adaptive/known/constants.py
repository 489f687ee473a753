"""Constants that differ from solve to solve, as further inputs of the surrogate."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from rare_events._adaptive.core.solves import Solves
from rare_events._adaptive.known.table import Batch
from rare_events._util.types import Array

_CLOSE = 0.1  # a distance in standard normal space
_CURVED = 1.1  # over a smaller ratio of its ends, a constant's logarithm is all but linear


class VaryingConstants:
    """Each gives a column from −2 to 2. A positive one gives its logarithm too, for power laws.

    They range over their values in the `batches` and the `wanted` ones.
    """

    def __init__(self, batches: Sequence[Batch], wanted: Mapping[str, ArrayLike]) -> None:
        self._ranges: list[tuple[str, bool, float, float]] = []
        for name, own in wanted.items():
            values = np.concatenate([np.ravel(own), *(batch.constants[name] for batch in batches)])
            low, high = values.min(), values.max()
            if low < high:
                self._ranges.append((name, False, low, high))
            if 0 < _CURVED * low < high:
                self._ranges.append((name, True, np.log(low), np.log(high)))

    def __len__(self) -> int:
        return len(self._ranges)

    def __call__(self, constants: Mapping[str, ArrayLike]) -> Array:
        """Shape (k,) for numbers, and (N, k) for columns."""
        columns = [
            4 * ((np.log if is_log else np.asarray)(constants[name]) - low) / (high - low) - 2
            for name, is_log, low, high in self._ranges
        ]
        return np.array(columns, dtype=float).T

    def solves(self, batches: Iterable[Batch]) -> dict[int, Solves]:
        """By level, with these columns after the points."""
        solves: dict[int, Solves] = {}
        for batch in batches:
            points = np.hstack([batch.points, self(batch.constants).reshape(len(batch), len(self))])
            earlier = solves.get(batch.level, Solves.none(0))
            solves[batch.level] = earlier + Solves(points, batch.values)
        return {level: _without_differences(own) for level, own in solves.items()}


def _without_differences(solves: Solves) -> Solves:
    """The close points with which a search measured a failure's gradient would crowd a fit."""
    steps = abs(np.diff(solves.points, axis=0, prepend=np.inf))
    moved = (steps > 1e-6).sum(axis=1)
    is_difference = (moved <= 2) & (steps.max(axis=1) < _CLOSE)
    is_kept = ~is_difference | (solves.values.min(axis=1) > 0) | (steps.shape[1] < 5)
    return Solves(solves.points[is_kept], solves.values[is_kept])
