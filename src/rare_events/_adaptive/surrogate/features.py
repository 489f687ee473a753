"""The coordinates in which G is likely to be simple."""

import copy
import math
from typing import NamedTuple, Self

import numpy as np

from rare_events._adaptive.surrogate.gradients import GradientModel
from rare_events._util.types import Array
from rare_events.densities.base import squared_norms
from rare_events.problem import Problem

# The marginals are tabulated, since SciPy takes longer over a quantile than the surrogate over G.
_EXTENT, _NODES_PER_UNIT = 12, 64
_BISECTIONS = 12  # then one point in 100,000 lies on the wrong side of a step
_LARGEST = 1e3  # deviations; the far tail of a Cauchy input would swamp every other distance
_NEAR_ZERO = 0.01  # of an input's usual least size: below it the logarithm turns linear
_SMALLEST_GROUP = 4


class Coordinates(NamedTuple):
    """Three forms (N, d) of each input, sums (N, k) over similar inputs, and how far out (N,).

    An input of either sign has no logarithm, and its normal score stands in.
    """

    normal: Array
    logarithmic: Array
    physical: Array
    sums: Array
    excess: Array


class Features:
    """Maps points to coordinates with a median of 0 and a spread of about 1.

    A point is standard normal but for its last `constants` columns. Those, and the terms of a
    `gradient_model`, are further inputs. Inputs of one `band` are expected to matter about equally.
    """

    def __init__(self, problem: Problem, constants: int = 0) -> None:
        self._inputs, self._constants = problem.dimension, constants
        self.gradient_model: GradientModel | None = None
        self._factor = problem._correlation_factor
        scores = np.linspace(-_EXTENT, _EXTENT, 2 * _EXTENT * _NODES_PER_UNIT + 1)
        x = problem.to_physical(np.outer(scores, equal_scores(problem)))
        usual = x[abs(scores) <= 3]
        has_one_sign = (usual > 0).all(axis=0) | (usual < 0).all(axis=0)
        knee = np.where(has_one_sign, _NEAR_ZERO * abs(usual).min(axis=0), 1.0)
        with np.errstate(over="ignore"):
            logarithm = np.where(has_one_sign, np.arcsinh(x / knee), scores[:, None])
        self._tables = [_standardised(table, scores) for table in (logarithm, x)]
        self._discrete = np.flatnonzero((np.diff(usual, axis=0) == 0).any(axis=0))
        self._steps = self._find_steps(problem, scores, x)[:, self._discrete]
        self._is_normal = all(np.allclose(table.T, scores) for table in self._tables)
        self._bands, self._groups = _similar_inputs(usual[::_NODES_PER_UNIT])

    @property
    def bands(self) -> Array:
        """A label for each column of the coordinates."""
        columns = self.gradient_model.columns if self.gradient_model else 0
        further = np.repeat([1, 2], [self._constants, columns]) + self._bands.max()
        return np.unique(np.append(self._bands, further), return_inverse=True)[1]

    def including(self, model: GradientModel) -> Self:
        other = copy.copy(self)
        other.gradient_model = model
        return other

    def __call__(self, points: Array) -> Coordinates:
        u = points[:, : self._inputs]
        scores = u if self._factor is None else u @ self._factor.T
        forms = [scores] * 3
        if not self._is_normal:
            forms[1:] = self._interpolated(scores)
            if len(self._discrete):
                forms[0] = scores.copy()
                forms[0][:, self._discrete] = forms[2][:, self._discrete]
        if self._constants or self.gradient_model:
            constants = points[:, points.shape[1] - self._constants :]
            projections = self.gradient_model(u) if self.gradient_model else u[:, :0]
            forms = [np.hstack([form, constants, projections]) for form in forms]
        squares = scores * scores
        hermite = (scores, (squares - 1) / math.sqrt(2), scores * (squares - 3) / math.sqrt(6))
        sums = np.hstack([polynomial @ self._groups for polynomial in hermite])
        excess = np.maximum(squared_norms(u) / _usual_square(self._inputs) - 1, 0)
        return Coordinates(forms[0], forms[1], forms[2], sums, excess)

    def _interpolated(self, scores: Array) -> list[Array]:
        position = (np.clip(scores, -_EXTENT, _EXTENT - 1e-9) + _EXTENT) * _NODES_PER_UNIT
        node = position.astype(np.intp)
        fraction = position - node
        steps = np.take_along_axis(self._steps, node[:, self._discrete], axis=0)
        fraction[:, self._discrete] = fraction[:, self._discrete] > steps
        index = node * self._inputs + np.arange(self._inputs)
        ends = [(table.take(index), table.take(index + self._inputs)) for table in self._tables]
        return [left + fraction * (right - left) for left, right in ends]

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


def is_remote(points: Array) -> Array:
    """Whether each point lies farther out than likely failures do."""
    return squared_norms(points) > _usual_square(points.shape[1])


def equal_scores(problem: Problem) -> Array:
    """The standard normal point at which every input has the normal score 1."""
    factor, ones = problem._correlation_factor, np.ones(problem.dimension)
    return ones if factor is None else np.linalg.solve(factor, ones)


def _similar_inputs(quantiles: Array) -> tuple[Array, Array]:
    """Each input's band, and a unit column for each group of inputs whose sums may matter.

    Inputs whose distributions differ only in scale form a group. Its bands hold 4, 4, 8, 16, …
    of them, since the terms of a random field lose weight in order.
    """
    shapes = np.round(quantiles / np.maximum(abs(quantiles).max(axis=0), 1e-300), 6)
    labels = np.unique(shapes, axis=1, return_inverse=True)[1].ravel()
    bands, groups = np.zeros(len(labels), dtype=int), [np.ones(len(labels), dtype=bool)]
    for label in np.flatnonzero(np.bincount(labels) >= _SMALLEST_GROUP):
        groups.append(members := labels == label)
        ranks = np.arange(members.sum()) // _SMALLEST_GROUP
        bands[members] = bands.max() + 1 + np.ceil(np.log2(ranks + 1))
    columns = np.unique(groups, axis=0).T
    columns = columns[:, columns.sum(axis=0) >= _SMALLEST_GROUP]
    return bands, columns / np.sqrt(columns.sum(axis=0))


def _standardised(table: Array, scores: Array) -> Array:
    def spread(score: float) -> Array:
        return np.ptp(table[abs(scores) <= score], axis=0) / (2 * score)

    # A discrete input may keep one value over most of its range.
    scale = np.where(spread(1) > 0, spread(1), np.where(spread(6) > 0, spread(6), 1.0))
    with np.errstate(over="ignore"):
        return np.clip((table - table[len(table) // 2]) / scale, -_LARGEST, _LARGEST)


def _usual_square(inputs: int) -> float:
    """Few likely failures have a larger squared distance, if the reliability index is about 5."""
    return inputs + 3 * math.sqrt(inputs) + 25
