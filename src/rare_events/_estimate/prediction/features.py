"""The coordinates in which G is likely to be simple: its physical inputs and their logarithms."""

from typing import NamedTuple

import numpy as np

from rare_events._types import Array
from rare_events.problem import Problem

# The marginals are tabulated, since SciPy takes longer over a quantile than the predictor over G.
_EXTENT, _NODES_PER_UNIT = 12, 64
_BISECTIONS = 12  # then one point in 100,000 lies on the wrong side of a step
_LARGEST = 1e3  # deviations; the far tail of a Cauchy input would swamp every other distance
_NEAR_ZERO = 0.01  # of an input's usual least size: below it the logarithm turns linear


class Coordinates(NamedTuple):
    """Each (N, n). An input of either sign has no logarithm, and its normal score stands in."""

    logarithmic: Array
    physical: Array

    def blend(self, shares: Array) -> Array:
        """For each input, a share of 0 gives its logarithm and 1 its value."""
        return self.logarithmic + shares * (self.physical - self.logarithmic)


class Features:
    """Maps standard normal points to coordinates with a median of 0 and a spread of about 1."""

    def __init__(self, problem: Problem) -> None:
        self.dimension = n = problem.dimension
        self._factor = getattr(problem._transform, "_factor", None)
        scores = np.linspace(-_EXTENT, _EXTENT, 2 * _EXTENT * _NODES_PER_UNIT + 1)
        to_all_ones = np.ones(n)
        if self._factor is not None:
            to_all_ones = np.linalg.solve(self._factor, to_all_ones)
        x = problem.to_physical(np.outer(scores, to_all_ones))
        usual = x[abs(scores) <= 3]
        has_one_sign = (usual > 0).all(axis=0) | (usual < 0).all(axis=0)
        knee = np.where(has_one_sign, _NEAR_ZERO * abs(usual).min(axis=0), 1.0)
        with np.errstate(over="ignore"):
            logarithm = np.where(has_one_sign, np.arcsinh(x / knee), scores[:, None])
        self._tables = [_standardised(table, scores) for table in (logarithm, x)]
        self._discrete = np.flatnonzero((np.diff(usual, axis=0) == 0).any(axis=0))
        self._steps = self._find_steps(problem, scores, x)[:, self._discrete]
        self.is_normal = all(np.allclose(table.T, scores) for table in self._tables)

    def __call__(self, points: Array) -> Coordinates:
        scores = points[:, : self.dimension]
        if self._factor is not None:
            scores = scores @ self._factor.T
        if self.is_normal:
            return Coordinates(scores, scores)
        position = (np.clip(scores, -_EXTENT, _EXTENT - 1e-9) + _EXTENT) * _NODES_PER_UNIT
        node = position.astype(np.intp)
        fraction = position - node
        steps = np.take_along_axis(self._steps, node[:, self._discrete], axis=0)
        fraction[:, self._discrete] = fraction[:, self._discrete] > steps
        index = node * self.dimension + np.arange(self.dimension)
        ends = [(table.take(index), table.take(index + self.dimension)) for table in self._tables]
        return Coordinates(*(left + fraction * (right - left) for left, right in ends))

    def _find_steps(self, problem: Problem, scores: Array, x: Array) -> Array:
        """How far between each node and the next a discrete input takes its step, by bisection."""
        cells = np.flatnonzero((x[1:] != x[:-1])[:, self._discrete].any(axis=1))
        fractions = np.full(x.shape, 0.5)
        for move in 0.5 ** np.arange(2, 2 + _BISECTIONS * bool(len(cells))):
            trials = scores[cells, None] + fractions[cells] / _NODES_PER_UNIT
            if self._factor is not None:
                trials = np.linalg.solve(self._factor, trials.T).T
            fractions[cells] += np.where(problem.to_physical(trials) == x[cells], move, -move)
        return fractions


def _standardised(table: Array, scores: Array) -> Array:
    def spread(score: float) -> Array:
        return np.ptp(table[abs(scores) <= score], axis=0) / (2 * score)

    # A discrete input may keep one value over most of its range.
    scale = np.where(spread(1) > 0, spread(1), np.where(spread(6) > 0, spread(6), 1.0))
    with np.errstate(over="ignore"):
        return np.clip((table - table[len(table) // 2]) / scale, -_LARGEST, _LARGEST)
