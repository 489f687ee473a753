"""Planes with soft edges that follow where G, or each component of a system, changes sign.

They come from regression, so noise does not mislead them, and one set of solves serves every
component. They only shape the importance density: a poor plane costs solves and biases nothing.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.linalg import norm
from scipy.special import ndtri

from rare_events._steps.sampling.weights import typical_size
from rare_events._util.types import Array

_LOCAL_STEPS = 3  # each weights the points by their distance from the plane of the last
_SPLITS = 2  # a component may fail on up to 2 ** _SPLITS sides
_CLOSE_FIT = 0.1  # a misfit of this distance costs less than further planes would
_BETTER = 0.6  # more planes must shrink the misfit by this factor, since they multiply cut sets
_WIDTHS_OF_SLACK = 2  # a failure this near a soft edge is one that the density reaches
_OUTLYING = 1e3  # times the typical value: beyond it the size of G says nothing
_MOST_OPERATIONS = 2e9  # for one weighted regression of every component: about a second in all
_FARTHEST = -float(ndtri(1e-300))  # the chance beyond a farther plane underflows
_FLAT = 1e-6  # a slope this small, in typical values of G, is rounding
_FAR = 3  # standard deviations, of the inputs or of the noise: beyond, only the side matters
_NEAR_SHARE = 0.2  # of the points: those with the lowest values show on which sides G fails
_EXTREMES = (0.02, 0.98)  # quantiles between which to cut, so that no stray point moves the cut


class Facets(NamedTuple):
    """Component `owners[i]` fails about where `normals[i]` · u ≥ `offsets[i]`.

    The normals have unit length. `widths` are the standard deviations of the true edges about
    the planes, from noise and from curvature.
    """

    normals: Array
    offsets: Array
    widths: Array
    owners: Array

    def select(self, index: Array) -> Self:
        return type(self)(*(field[index] for field in self))

    def count_failed(self, points: Array, slack: float) -> Array:
        """How many components fail at each point, or come within `slack` of it."""
        beyond = points @ self.normals.T >= self.offsets - slack - _WIDTHS_OF_SLACK * self.widths
        firsts = np.flatnonzero(np.diff(self.owners, prepend=-1))
        return np.logical_or.reduceat(beyond, firsts, axis=1).sum(axis=1)


def fit_facets(points: Array, values: Array, noise: float = 0.0) -> Facets:
    """From the components' `values` (N, m), whose noise has the standard deviation `noise`.

    A component that is flat, or has too few finite values, gets no plane.
    """
    design = np.column_stack([np.ones(len(points)), points])
    scales = np.array([typical_size(column) for column in values.T])
    usable = np.isfinite(values)
    with np.errstate(over="ignore"):
        values = np.clip(values / scales, -_OUTLYING, _OUTLYING)
    everywhere = _regress(design, values, np.ones(len(points)))
    is_affordable = values.size * design.shape[1] ** 2 <= _MOST_OPERATIONS
    rows = [np.empty((0, points.shape[1] + 3))]
    for owner, (column, finite) in enumerate(zip(values.T, usable.T, strict=True)):
        sample = _Sample(design, column, noise / scales[owner])
        planes = everywhere[None, :, owner]
        misfit = sample.misfit(planes)
        if is_affordable and finite.any() and misfit > _CLOSE_FIT / 10:
            planes, misfit = sample.select(finite).best_planes()
        if np.isfinite(misfit):
            scaled = planes / norm(planes[:, 1:], axis=1, keepdims=True)
            rows.append(np.column_stack([scaled, np.tile([misfit, owner], (len(planes), 1))]))
    table = np.vstack(rows)
    table = table[np.abs(table[:, 0]) < _FARTHEST]
    return Facets(-table[:, 1:-2], table[:, 0], table[:, -2], table[:, -1].astype(int))


class _Sample(NamedTuple):
    """One component's values. A plane is a row of coefficients for the columns of `design`."""

    design: Array
    values: Array
    noise: float

    def select(self, index: Array) -> "_Sample":
        return _Sample(self.design[index], self.values[index], self.noise)

    def best_planes(self) -> tuple[Array, float]:
        """The fewest planes whose minimum follows the values near 0, and their misfit."""
        cells, planes = [self], self._local_plane()[None]
        best, least = planes, self.misfit(planes)
        for _ in range(_SPLITS):
            slope = norm(best[:, 1:], axis=1).max()
            if least < np.inf and least < _CLOSE_FIT + self.noise / slope:
                break
            cells = [half for cell in cells for half in cell._halves()]
            planes = np.array([cell._local_plane() for cell in cells])
            if self.misfit(planes) == np.inf:
                break
            lowest = self._distances(planes)[0].argmin(axis=1)
            planes = np.array([self.select(lowest == i)._local_plane() for i in np.unique(lowest)])
            if (misfit := self.misfit(planes)) < _BETTER * least:
                best, least = planes, misfit
        return best, least

    def misfit(self, planes: Array) -> float:
        """The spread of the true edge about that of the planes, as a distance."""
        freedom = 1 - planes.size / max(len(self.values), 1)
        if freedom <= 0 or not (norm(planes[:, 1:], axis=1) > _FLAT).all():
            return np.inf
        predicted, actual = self._distances(planes)
        predicted = predicted.min(axis=1)
        # Unlike the fit, this counts failures that the planes put far from the edge.
        errors = np.clip(predicted, -_FAR, _FAR) - np.clip(actual, -_FAR, _FAR)
        weights = _nearness(np.where(predicted * actual < 0, 0, predicted))
        return float(np.sqrt(weights @ errors**2 / weights.sum() / freedom))

    def _distances(self, planes: Array) -> tuple[Array, Array]:
        """From each plane (N, k), and from the true edge by the slope of the nearest (N,)."""
        slopes = norm(planes[:, 1:], axis=1)
        predicted = self.design @ planes.T / slopes
        return predicted, self.values / slopes[predicted.argmin(axis=1)]

    def _local_plane(self) -> Array:
        """All zeros if the values do not determine one."""
        size, unknowns = self.design.shape
        if size < 2 * unknowns:
            return np.zeros(unknowns)
        plane = _regress(self.design, self.values, np.ones(size))
        for _ in range(_LOCAL_STEPS):
            if (slope := norm(plane[1:])) < _FLAT:
                return np.zeros(unknowns)
            # Weights that followed the noise would flatten the plane.
            far = np.maximum(np.abs(self.design @ plane), np.abs(self.values) - _FAR * self.noise)
            plane = _regress(self.design, self.values, _nearness(far / slope))
        return plane

    def _halves(self) -> list["_Sample"]:
        """Cut across the direction in which the points nearest to failure spread most."""
        low = self.design[self.values <= np.quantile(self.values, _NEAR_SHARE), 1:]
        axis = np.linalg.svd(low - low.mean(axis=0), full_matrices=False)[2][0]
        along = low @ axis
        side = self.design[:, 1:] @ axis > np.quantile(along, _EXTREMES).mean()
        return [self.select(side), self.select(~side)]


def _nearness(distances: Array) -> Array:
    """Falls slowly, so that a component that never comes near failure still gets a plane."""
    return 1 / (1 + distances**2) ** 2


def _regress(design: Array, values: Array, weights: Array) -> Array:
    weighted = design.T * (weights / weights.sum())
    return np.linalg.solve(weighted @ design + 1e-10 * np.eye(len(weighted)), weighted @ values)
