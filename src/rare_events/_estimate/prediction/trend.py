"""A quadratic trend for many inputs, where a Gaussian process is slow and learns nothing more.

Bayesian linear regression, in which each term has a prior variance of its own (MacKay's automatic
relevance determination). Neighbouring inputs borrow from each other, since the terms of a random
field lose weight in order. A fit is linear in the number of solves, so it can use thousands.
"""

import math

import numpy as np
from scipy.linalg import blas, lapack
from scipy.optimize import nnls

from rare_events._estimate.prediction import warp
from rare_events._estimate.prediction.features import Coordinates
from rare_events._estimate.prediction.regression import Regression
from rare_events._types import Array
from rare_events.densities.base import squared_norms

_CAPACITY, _POINTS_PER_INPUT = 1500, 3  # ten solves a term leave little to gain at 150 inputs
_INTERACTING = 12  # the inputs with the largest slopes, whose products are terms too
_FIRST_STEPS, _STEPS = 8, 3  # the variances settle quickly, and the next fit goes on from them
_BORROWED = 1.0  # a term's band counts as so many observations of its variance
_FIRST_VARIANCES = (1.0, 0.01, 1e4)  # of all slopes together, all curvatures, and the level below
_VARIANCE_BOUNDS = (1e-8, 1e8)  # relative to the noise: the normal equations stay solvable
_LOCAL = 1.5  # times the usual squared distance: most solves at the boundary lie within it
_FIRST_NOISE, _LEAST_NOISE = 0.03, 1e-10  # variances of warped G
_WIDEST_WEIGHTS = 30.0  # a remote solve still counts this fraction, so the trend stays global


class Trend(Regression):
    """Its deviation is the same everywhere: the leave-one-out error near the boundary."""

    def __init__(self, dimension: int, is_normal: bool) -> None:
        super().__init__()
        self.capacity = max(_CAPACITY, _POINTS_PER_INPUT * dimension)
        self._is_normal = is_normal
        bands = np.log2(np.arange(dimension) + 2).astype(int) - 1  # of 2, 4, 8, … inputs
        self._band_starts = np.flatnonzero(np.diff(bands, prepend=-1))
        self._leading = np.arange(min(_INTERACTING, dimension))
        self._pairs = np.triu_indices(len(self._leading))
        count = len(self._band_starts)
        curvatures = [np.full(len(self._pairs[0]), count), np.full(count, count + 1)]
        curvatures += [] if is_normal else [np.full(dimension, count + 2)]
        self._products = slice(dimension, dimension + len(self._pairs[0]))
        groups = np.concatenate([bands, *curvatures, [count + 3]])
        self._groups = np.unique(groups, return_inverse=True)[1]
        sizes = [dimension, len(groups) - dimension - 1, 1]
        self._variances = np.repeat(np.divide(_FIRST_VARIANCES, sizes), sizes)
        self._noise, self._remote_noise = _FIRST_NOISE, 0.0
        self._slopes: Array | None = None

    def fit(self, coordinates: Coordinates, below: Array, values: Array, steps: int) -> None:
        g, may_warp = self._scaled(values)
        guess, steps = np.zeros(len(g)), _FIRST_STEPS
        if self._slopes is not None:
            guess, steps = self.mean(coordinates, below), _STEPS
            self._choose_leading(self._slopes)
        weights = 1 / (1 + self._remote_noise * guess**2)
        weights = np.maximum(weights, 1 / _WIDEST_WEIGHTS) * _locality(coordinates)
        terms, roots = self._terms(coordinates, below), np.sqrt(weights)[:, None]
        self._usual = weights @ terms / weights.sum()
        design = (terms - self._usual) * roots
        gram = design.T @ design

        def centred(columns: Array) -> Array:
            return (columns - weights @ columns / weights.sum()) * roots

        factor = self._inverse_factor(gram)
        options = [self._warp, *warp.candidates(g)] if may_warp else [warp.Warp(0.0, 0.0)]
        targets = centred(np.column_stack([option(g) for option in options]))
        misfits = (targets**2).sum(axis=0) - ((factor @ (design.T @ targets)) ** 2).sum(axis=0)
        jacobians = [option.log_jacobian(g) for option in options]
        best = np.argmin(len(g) / 2 * np.log(np.maximum(misfits, 1e-300)) - jacobians)
        y = self._set_warp(options[best], g)
        target = centred(y[:, None])[:, 0]
        for _ in range(steps):
            self._update_variances(factor, design, target)
            factor = self._inverse_factor(gram)
        self._slopes = factor.T @ (factor @ (target @ design))
        self._offset = weights @ y / weights.sum() - self._usual @ self._slopes
        self.slope_on_below = self._slopes[-1]

        whitened = blas.dtrmm(1.0, factor, design.T, lower=True)
        leverage = np.einsum("ij,ij->j", whitened, whitened) + weights / weights.sum()
        fitted = self._offset + terms @ self._slopes
        left_out = (y - fitted) / np.maximum(1 - leverage, 1e-6)
        self._deviation = self._weigh_errors(left_out, y - left_out, weights)

    def mean(self, coordinates: Coordinates, below: Array) -> Array:
        return self._offset + self._terms(coordinates, below) @ self._slopes

    def predict(self, coordinates: Coordinates, below: Array) -> tuple[Array, Array]:
        mean = self.mean(coordinates, below)
        return mean, np.full(len(mean), self.calibration * self._deviation)

    def _terms(self, coordinates: Coordinates, below: Array) -> Array:
        z = coordinates.logarithmic if self._is_normal else coordinates.physical
        leading = z[:, self._leading]
        products = leading[:, self._pairs[0]] * leading[:, self._pairs[1]]
        squares = np.add.reduceat(z * z, self._band_starts, axis=1)
        skews = [] if self._is_normal else [coordinates.logarithmic - z]
        return np.column_stack([z, products, squares, *skews, below])

    def _choose_leading(self, slopes: Array) -> None:
        sizes = abs(slopes[: self._products.start])
        leading = np.sort(np.argsort(-sizes)[: len(self._leading)])
        if (leading != self._leading).any():
            self._leading = leading
            self._variances[self._products] = self._variances[self._products].mean()

    def _inverse_factor(self, gram: Array) -> Array:
        """F, for which the slopes have the covariance noise · FᵀF."""
        diagonal = gram.diagonal() * 1e-12 + self._noise / self._variances
        factor = lapack.dpotrf(gram + np.diag(diagonal), lower=True)[0]
        return lapack.dtrtri(factor, lower=True)[0]

    def _update_variances(self, factor: Array, design: Array, target: Array) -> None:
        """One step of MacKay's fixed-point iteration for the evidence."""
        slopes = factor.T @ (factor @ (target @ design))
        left = self._noise * np.einsum("ij,ij->j", factor, factor) / self._variances
        determined = np.clip(1 - left, 1e-9, 1)
        of_group = np.bincount(self._groups, slopes**2) / np.bincount(self._groups, determined)
        variances = (slopes**2 + _BORROWED * of_group[self._groups]) / (determined + _BORROWED)
        residuals = target - design @ slopes
        freedom = max(len(target) - 1 - determined.sum(), 0.1)
        self._noise = max(residuals @ residuals / freedom, _LEAST_NOISE)
        self._variances = np.clip(variances, *np.multiply(self._noise, _VARIANCE_BOUNDS))

    def _weigh_errors(self, errors: Array, guesses: Array, weights: Array) -> float:
        """Fit error² = near + remote · guess², and return the error at the boundary."""
        columns = np.column_stack([weights, weights * guesses**2])
        near, remote = nnls(columns, weights * errors**2)[0]
        near = max(near, weights @ errors**2 / weights.sum() / _WIDEST_WEIGHTS, _LEAST_NOISE)
        self._remote_noise = remote / near
        return math.sqrt(near)


def _locality(coordinates: Coordinates) -> Array:
    """Weights that fall with the distance from the latest solves, as a trend's accuracy does."""
    z = np.hstack(coordinates)
    distances = squared_norms(z - np.median(z[len(z) // 2 :], axis=0)) + 1
    return np.minimum(_LOCAL * np.median(distances[len(z) // 2 :]) / distances, 1) ** 2
