"""The covariance of the Gaussian process, and the likelihood that chooses its parameters.

    k(z, z′) = constant + Σ cᵢ² zᵢ z′ᵢ + c² b b′ + a · correlation(distance) + noise

z are the blended coordinates and b the value on the level below. The distance counts each input
by a relevance of its own, and adds a few learned directions: a product of inputs, or a failure
mode, varies along one direction however many inputs it holds.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve, lapack

from rare_events._estimate.prediction import warp
from rare_events._estimate.prediction.features import Coordinates
from rare_events._estimate.prediction.warp import Warp
from rare_events._types import Array
from rare_events.densities.base import squared_norms

CONSTANT = 10.0  # variance of the mean, wide beside a trend of variance 1
_JITTER = 1e-10  # of the amplitude: keeps the Cholesky factor in reach of double precision
_DIRECTIONS = 3  # enough for a few modes, or for a quotient of two sums
_MOST_INPUTS_FOR_DIRECTIONS = 12  # beyond, free directions fit the solves but not G
_DIRECTION_UNIT = 0.05  # brings the optimiser's steps in the directions to the size of the others


class Data(NamedTuple):
    """`g` is scaled G; `remoteness` says how little each value tells about the boundary."""

    coordinates: Coordinates
    below: Array
    g: Array
    remoteness: Array


class Parameters(NamedTuple):
    """Views into the optimiser's vector. Scalars have shape (1,); variances are logarithms."""

    warp: Array
    amplitude: Array
    noise: Array
    remote_noise: Array
    below: Array
    common_relevance: Array
    common_share: Array
    trend: Array
    relevance: Array
    shares: Array
    directions: Array

    @classmethod
    def view(cls, vector: Array, dimension: int) -> "Parameters":
        ends = np.cumsum([2, 1, 1, 1, 1, 1, 1, dimension, dimension, dimension]).tolist()
        parts = [vector[start:end] for start, end in zip([0, *ends], ends, strict=False)]
        return cls._make([*parts, vector[ends[-1] :].reshape(dimension, -1)])

    @property
    def slopes(self) -> Array:
        return np.exp(self.trend) / math.sqrt(len(self.trend))

    @property
    def inverse_lengths(self) -> Array:
        return np.exp(self.common_relevance + self.relevance) * self.slopes

    def embed(self, coordinates: Coordinates, below: Array) -> tuple[Array, Array]:
        """The points as the trend sees them, and as the correlation does."""
        z = coordinates.blend(self.common_share + self.shares)
        linear = np.column_stack([z * self.slopes, below * np.exp(self.below)])
        return linear, np.hstack([z * self.inverse_lengths, z @ self.directions * _DIRECTION_UNIT])


class Prior(NamedTuple):
    """Independent normal laws, cut off at bounds, for the entries of the vector."""

    mean: Array
    deviation: Array
    lower: Array
    upper: Array

    @classmethod
    def of(cls, dimension: int) -> "Prior":
        directions = min(_DIRECTIONS, dimension) * (1 < dimension <= _MOST_INPUTS_FOR_DIRECTIONS)
        rows = [
            (0.0, 30.0, *warp.CENTRE_BOUNDS),
            (1.0, 4.0, *warp.LOG_WIDTH_BOUNDS),
            (-1.0, 3.0, -16.0, 10.0),  # amplitude
            (-12.0, 5.0, -20.0, 3.0),  # noise
            (-9.0, 5.0, -20.0, 3.0),  # remote noise
            (0.0, 3.0, -6.0, 8.0),  # below
            (-2.0, 1.5, -8.0, 3.0),  # common relevance
            (0.5, 0.5, -0.5, 1.5),  # common share
            *[(0.0, 1.2, -7.0, 5.0)] * dimension,  # trend
            *[(0.0, 1.0, -6.0, 5.0)] * dimension,  # relevance
            *[(0.0, 0.4, -1.5, 1.5)] * dimension,  # shares
            *[(0.0, 2.0, -100.0, 100.0)] * (dimension * directions),
        ]
        return cls(*np.array(rows).T)


def correlation(first: Array, second: Array) -> tuple[Array, Array]:
    """The correlation of each pair of points, and r = 1/(1 + distance).

    It is Matérn 5/2 averaged over a gamma law of inverse lengths: as smooth, and without an exp.
    """
    left = np.column_stack([first, squared_norms(first), np.ones(len(first))])
    right = np.column_stack([-2 * second, np.ones(len(second)), squared_norms(second)])
    r = left @ right.T
    np.sqrt(np.abs(r, out=r), out=r)
    r += 1
    np.reciprocal(r, out=r)
    values = 2 * r  # r² (5 − 6r + 2r²), in place
    values -= 6
    values *= r
    values += 5
    values *= r
    values *= r
    return values, r


class Covariance:
    """The covariance of the data, up to an overall factor, and its Cholesky factor."""

    def __init__(self, parameters: Parameters, data: Data) -> None:
        self.linear, self.curved = parameters.embed(data.coordinates, data.below)
        self.amplitude = math.exp(parameters.amplitude[0])
        self.noise = math.exp(parameters.noise[0])
        self.remote_noise = math.exp(parameters.remote_noise[0]) * data.remoteness
        self.correlation, self.nearness = correlation(self.curved, self.curved)
        matrix = self.amplitude * self.correlation + self.linear @ self.linear.T + CONSTANT
        diagonal = matrix.diagonal() + self.noise + self.remote_noise + _JITTER * self.amplitude
        for safety in (0.0, 1e-12, 1e-9, 1e-6, 1e-3, 1.0):
            np.fill_diagonal(matrix, diagonal * (1 + safety))
            self.factor, has_failed = lapack.dpotrf(matrix, lower=True)
            if not has_failed:
                break

    def solve(self, y: Array) -> Array:
        return cho_solve((self.factor, True), y, check_finite=False)

    def misfit(self, transform: Warp, g: Array) -> tuple[float, Array, float]:
        """The warp's part of −log likelihood, the weights K⁻¹y, and the best overall factor."""
        y = transform(g)
        y -= y.mean()
        weights = self.solve(y)
        variance = max(float(y @ weights) / len(y), 1e-30)
        return len(y) / 2 * math.log(variance) - transform.log_jacobian(g), weights, variance


def posterior_misfit(
    vector: Array, data: Data, prior: Prior
) -> tuple[float, Covariance, Array, float]:
    """−log posterior with the overall factor profiled out; the covariance, K⁻¹y and that factor."""
    at = Parameters.view(vector, data.coordinates.physical.shape[1])
    covariance = Covariance(at, data)
    misfit, weights, variance = covariance.misfit(Warp(*at.warp), data.g)
    standardised = (vector - prior.mean) / prior.deviation
    value = misfit + np.log(covariance.factor.diagonal()).sum() + standardised @ standardised / 2
    return value, covariance, weights, variance


def negative_log_posterior(vector: Array, data: Data, prior: Prior) -> tuple[float, Array]:
    """With its gradient."""
    logarithmic, physical = data.coordinates
    at = Parameters.view(vector, physical.shape[1])
    value, covariance, weights, variance = posterior_misfit(vector, data, prior)

    lower = lapack.dpotri(covariance.factor, lower=True)[0]
    by_matrix = lower + lower.T - np.outer(weights, weights / variance)
    by_matrix[np.diag_indices(len(lower))] -= lower.diagonal()
    by_matrix /= 2
    r = covariance.nearness
    by_distance = by_matrix * np.square(r * r) * (4 * r - 5) * covariance.amplitude
    curved, n = covariance.curved, physical.shape[1]
    by_curved = 4 * (by_distance.sum(axis=1)[:, None] * curved - by_distance @ curved)
    by_linear = 2 * by_matrix @ covariance.linear
    by_log_linear = (by_linear * covariance.linear).sum(axis=0)
    by_log_curved = (by_curved * curved).sum(axis=0)[:n]
    by_z = by_linear[:, :n] * at.slopes + by_curved[:, :n] * at.inverse_lengths
    by_z += by_curved[:, n:] @ at.directions.T * _DIRECTION_UNIT
    by_shares = (by_z * (physical - logarithmic)).sum(axis=0)
    of_values, of_jacobian = Warp(*at.warp).derivatives(data.g)
    z = data.coordinates.blend(at.common_share + at.shares)

    gradient = Parameters(
        warp=of_values @ (weights - weights.mean()) / variance - of_jacobian,
        amplitude=covariance.amplitude
        * (np.vdot(by_matrix, covariance.correlation) + _JITTER * by_matrix.trace()),
        noise=covariance.noise * by_matrix.trace(),
        remote_noise=covariance.remote_noise @ by_matrix.diagonal(),
        below=by_log_linear[n],
        common_relevance=by_log_curved.sum(),
        common_share=by_shares.sum(),
        trend=by_log_linear[:n] + by_log_curved,
        relevance=by_log_curved,
        shares=by_shares,
        directions=z.T @ by_curved[:, n:] * _DIRECTION_UNIT,
    )
    return value, np.concatenate(gradient, axis=None) + (vector - prior.mean) / prior.deviation**2
