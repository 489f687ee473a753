"""Weighted points that stand for the distribution of the inputs given failure."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from rare_events._util.types import Array

_NODES_PER_LINE = 4


@dataclass(frozen=True)
class WeightedFailures:
    """Standard normal points whose weighted means estimate expectations given failure.

    The weights need not sum to one, and a correction term may make some negative. Points of one
    `group`, such as a Markov chain, depend on each other; by default all are independent.
    `components` are a system's values at the points, needed only if the run did not solve them.
    """

    points: Array
    weights: Array
    groups: Array | None = None
    components: Array | None = None

    @classmethod
    def along_lines(cls, feet: Array, direction: Array, distances: Array) -> Self:
        """The half-lines that fail from `distances` on, each as a few quadrature nodes."""
        depths, shares = np.polynomial.laguerre.laggauss(_NODES_PER_LINE)
        log_tails = log_ndtr(-np.minimum(distances, 40.0))[:, None]
        along = -ndtri_exp(log_tails - depths)
        points = feet[:, None] + along[..., None] * direction
        return cls(
            points.reshape(-1, len(direction)),
            (np.exp(log_tails) * shares).ravel(),
            np.repeat(np.arange(len(feet)), _NODES_PER_LINE),
        )


class FailureMeans:
    """Means given failure, with the standard error of a ratio of sums over independent groups."""

    def __init__(self, failures: WeightedFailures) -> None:
        labels = np.arange(len(failures.weights)) if failures.groups is None else failures.groups
        counted = np.flatnonzero(failures.weights)
        self.rows = counted[np.argsort(labels[counted], kind="stable")]
        self.weights = failures.weights[self.rows] / failures.weights.sum()
        self._starts = np.unique(labels[self.rows], return_index=True)[1]
        self.effective_size = float(1 / np.sum(np.add.reduceat(self.weights, self._starts) ** 2))

    def __call__(self, values: Array) -> tuple[Array, Array]:
        """The mean and the standard error of each column of `values`, which are those of `rows`."""
        variance = self._squares(values).sum(axis=0) / (1 - 1 / self.effective_size)
        return self.weights @ values, np.sqrt(variance)

    def terms_of_variance(self, values: Array) -> Array:
        """How many equal groups the standard error of each column rests on."""
        squares = self._squares(values) + 1e-300
        return 1 / np.sum((squares / squares.sum(axis=0)) ** 2, axis=0)

    def _squares(self, values: Array) -> Array:
        deviations = self.weights[:, None] * (values - self.weights @ values)
        return np.add.reduceat(deviations, self._starts) ** 2
