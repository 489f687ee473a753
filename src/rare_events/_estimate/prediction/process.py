"""A Gaussian process for the values of one function on one level."""

import math

import numpy as np
from scipy.linalg import blas, lapack
from scipy.optimize import Bounds, minimize

from rare_events._estimate.prediction import warp
from rare_events._estimate.prediction.features import Coordinates
from rare_events._estimate.prediction.likelihood import (
    CONSTANT,
    Covariance,
    Data,
    Parameters,
    Prior,
    correlation,
    negative_log_posterior,
    posterior_misfit,
)
from rare_events._estimate.prediction.regression import Regression
from rare_events._estimate.prediction.warp import Warp
from rare_events._types import Array

_CAPACITY = 300  # a fit takes the cube of its points in time
_CENTRE_UNIT = 0.2  # of the distance to the nearest value; about as steep as the other parameters
_LOG_NOISES = (-7.0, -4.5, -2.0)  # from a trace of roughness to a tenth of G's variance
_WITHIN_WIDTH = 0.15  # of the values: a narrower warp amid them is a step, fitted to a few
_NUDGE = 0.05  # a direction of length 0 has no gradient, and would stay lost
_REMOTENESS_OF_INFINITY = 10.0  # like a value of a dozen times the typical size


class Process(Regression):
    """Its parameters are the most probable ones, found by L-BFGS."""

    capacity = _CAPACITY

    def __init__(self, dimension: int, rng: np.random.Generator) -> None:
        super().__init__()
        self._rng, self._is_fitted = rng, False
        self._prior = Prior.of(dimension)
        self._vector = self._prior.mean.copy()
        self._parameters = Parameters.view(self._vector, dimension)

    def fit(self, coordinates: Coordinates, below: Array, values: Array, steps: int) -> None:
        g, may_warp = self._scaled(values)
        # Judged by the last fit: a noisy value that is 0 by chance must not count as exact.
        guess = (
            self._warp.inverse(self._unit * self.mean(coordinates, below)) if self._is_fitted else g
        )
        remoteness = np.where(np.isinf(values), _REMOTENESS_OF_INFINITY, np.arcsinh(guess) ** 2)
        self._is_fitted = True
        self._usual_below = below.mean()
        data = Data(coordinates, below - self._usual_below, g, remoteness)
        if steps:
            self._optimise(data, steps, may_warp)
        self._condition(data)

    def predict(self, coordinates: Coordinates, below: Array) -> tuple[Array, Array]:
        linear, curved = self._parameters.embed(coordinates, below - self._usual_below)
        cross = correlation(curved, self._curved)[0]
        cross *= self._amplitude
        cross += linear @ self._linear.T
        cross += CONSTANT
        mean = self._offset + cross @ self._weights
        whitened = blas.dtrmm(1.0, self._inverse_factor, cross.T, lower=True, overwrite_b=True)
        prior = self._amplitude + CONSTANT + np.einsum("ij,ij->i", linear, linear)
        left = np.maximum(prior - np.einsum("ij,ij->j", whitened, whitened), 0) + self._noise
        return mean, self.calibration * np.sqrt(self._variance * left)

    def mean(self, coordinates: Coordinates, below: Array) -> Array:
        linear, curved = self._parameters.embed(coordinates, below - self._usual_below)
        bent = correlation(curved, self._curved)[0] @ self._weights * self._amplitude
        trend = linear @ (self._weights @ self._linear) + CONSTANT * self._weights.sum()
        return self._offset + trend + bent

    def _optimise(self, data: Data, steps: int, may_warp: bool) -> None:
        at, lower, upper = self._parameters, self._prior.lower.copy(), self._prior.upper.copy()
        at.directions[:] += _NUDGE * self._rng.standard_normal(at.directions.shape)
        if not may_warp:
            at.warp[:] = lower[:2] = upper[:2] = 0.0
        else:
            covariance = Covariance(at, data)
            warps = [Warp(*at.warp), *warp.candidates(data.g)]
            at.warp[:] = min(warps, key=lambda option: covariance.misfit(option, data.g)[0])
        self._choose_noise(data)
        if may_warp and data.g.min() < at.warp[0] < data.g.max():
            least = np.quantile(abs(data.g - at.warp[0]), _WITHIN_WIDTH)
            lower[1] = np.clip(math.log(least + 1e-300), lower[1], upper[1])
            at.warp[1] = max(at.warp[1], lower[1])
        if at.warp[0] <= 0 < data.g.min():  # or the logarithm would put failure out of reach
            upper[0] = 0.0
        # A logarithm is steep near its centre. In larger units, the first step would overshoot.
        units = np.ones(len(self._vector))
        centre, log_width = at.warp
        units[0] = min(_CENTRE_UNIT * np.hypot(data.g - centre, math.exp(log_width)).min(), 1.0)

        def objective(scaled: Array) -> tuple[float, Array]:
            value, gradient = negative_log_posterior(scaled * units, data, self._prior)
            return value, gradient * units

        bounds = Bounds(lower / units, upper / units)
        options = {"maxfun": steps, "maxcor": 20, "ftol": 1e-5}
        start = self._vector / units
        found = minimize(
            objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options
        )
        self._vector[:] = found.x * units

    def _choose_noise(self, data: Data) -> None:
        """The likelihood is flat in a noise that is far too small, so no gradient leads out."""
        for noise in (self._parameters.remote_noise, self._parameters.noise):
            misfits = {}
            for option in (noise[0], *_LOG_NOISES):
                noise[0] = option
                misfits[option] = posterior_misfit(self._vector, data, self._prior)[0]
            noise[0] = min(misfits, key=misfits.__getitem__)

    def _condition(self, data: Data) -> None:
        covariance = Covariance(self._parameters, data)
        self._offset = self._set_warp(Warp(*self._parameters.warp), data.g).mean()
        _, weights, variance = covariance.misfit(self._warp, data.g)
        self._weights = weights / self._unit
        self._variance = variance / self._unit**2
        self._linear, self._curved = covariance.linear, covariance.curved
        self._amplitude, self._noise = covariance.amplitude, covariance.noise
        self._inverse_factor = lapack.dtrtri(covariance.factor, lower=True)[0]
        self.slope_on_below = float(
            self._weights @ self._linear[:, -1] * math.exp(self._parameters.below[0])
        )
