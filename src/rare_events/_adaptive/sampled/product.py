"""An importance density with independent coordinates, each of any shape.

It suits failures that need several of many similar inputs to be extreme, no matter which: the
fibres of a bundle, or k members out of m. Those have too many modes for a Gaussian each.
"""

import math
from typing import Self

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.special import ndtri

from rare_events._util.types import Array
from rare_events.densities.base import standard_normal, standard_normal_log_pdf

_CELL = 0.025  # so fine that the steps of the density cost nothing, even in 1,000 coordinates
_MARGIN = 5.0  # the cells reach this far beyond the samples
_BANDWIDTH = 0.5  # times (effective samples)^(-1/5): half of Silverman's rule, since edges matter
_SPARE_SAMPLES, _SPARE_SPREAD = 2.0, 2.5  # pseudo-samples from a wide normal leave no gaps
_BIN_EDGES = ndtri([0.001, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99, 0.999])  # to compare coordinates
_NOISE_MARGIN = 1.2  # on the largest singular value that noise alone would give


class Product:
    """Coordinate j has the density `heights[groups[j]]` on equal cells that start at `lowest`.

    The coordinates are along the orthonormal rows of `axes`, and standard normal across them.
    Without `axes` they are the inputs themselves.
    """

    def __init__(self, heights: Array, groups: Array, lowest: float, axes: Array | None) -> None:
        self._heights, self.groups, self._lowest, self._axes = heights, groups, lowest, axes

    @classmethod
    def fit(
        cls,
        points: Array,
        shares: Array,
        size: float,
        *,
        independent: float = math.inf,
        axes: Array | None = None,
    ) -> Self:
        """From `size` effective samples, whose `shares` sum to one.

        Coordinates are pooled unless so many samples, or only `independent`, tell them apart.
        """
        along = points if axes is None else points @ axes.T
        groups = _similar_groups(along, shares, min(size, independent))
        lowest = float(along.min()) - _MARGIN
        centres = np.arange(lowest + _CELL / 2, along.max() + _MARGIN, _CELL)
        spare = np.exp(-((centres / _SPARE_SPREAD) ** 2) / 2)
        heights = np.empty((groups.max() + 1, len(centres)))
        for group, count in enumerate(np.bincount(groups)):
            cells = ((along[:, groups == group] - lowest) / _CELL).astype(int)
            counts = np.bincount(cells.ravel(), np.repeat(size * shares, count), len(centres))
            counts = gaussian_filter1d(counts, _BANDWIDTH * (size * count) ** -0.2 / _CELL)
            counts += _SPARE_SAMPLES * spare / spare.sum() + 1e-300
            heights[group] = counts / counts.sum() / _CELL
        return cls(heights, groups, lowest, axes)

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        along = rng.random((size, len(self.groups)))
        edges = self._lowest + _CELL * np.arange(self._heights.shape[1] + 1)
        for group, heights in enumerate(self._heights):
            own, cumulative = self.groups == group, np.append(0, np.cumsum(heights) * _CELL)
            along[:, own] = np.interp(along[:, own], cumulative, edges)
        if self._axes is None:
            return along
        points = standard_normal(size, self._axes.shape[1], rng)
        return points + (along - points @ self._axes.T) @ self._axes

    def log_pdf(self, points: Array) -> Array:
        along = points if self._axes is None else points @ self._axes.T
        table = np.pad(np.log(self._heights), ((0, 0), (1, 1)), constant_values=-np.inf)
        cells = np.clip((along - self._lowest) / _CELL + 1, 0, table.shape[1] - 1).astype(int)
        across = standard_normal_log_pdf(points) - standard_normal_log_pdf(along)
        return table[self.groups, cells].sum(axis=1) + across


def _similar_groups(along: Array, shares: Array, size: float) -> Array:
    """A label for each coordinate. Groups are cut in two until their histograms agree."""
    bins = np.searchsorted(_BIN_EDGES, along.T)
    counts = np.array([np.bincount(row, size * shares, len(_BIN_EDGES) + 1) for row in bins])
    roots = 2 * np.sqrt(counts + 3 / 8)  # Anscombe's transform: the noise has unit variance
    labels, pending = np.zeros(len(roots), dtype=int), [np.arange(len(roots))]
    while pending:
        members = pending.pop()
        deviations = roots[members] - roots[members].mean(axis=0)
        scores, strengths, _ = np.linalg.svd(deviations, full_matrices=False)
        if strengths[0] > _NOISE_MARGIN * sum(map(math.sqrt, deviations.shape)):
            order, sizes = np.argsort(scores[:, 0]), np.arange(1, len(members))
            contrasts = np.cumsum(scores[order, 0])[:-1] ** 2 / (sizes * sizes[::-1])
            pending += np.split(members[order], [contrasts.argmax() + 1])
            labels[pending[-1]] = labels.max() + 1
    return labels
