"""Consensus-based sampling (Carrillo et al., 2022), and CBREE's control of its time step.

The particles follow dU = (m_β − U) dt + √2 c_β dW. Their mean and covariance then obey
m′ = −m + m_β and C′ = −2C + 2c_β², on which the time step is controlled.
"""

import math
from collections.abc import Callable

import numpy as np

from rare_events._steps.sampling.weights import normalised, step_for_cov
from rare_events._util.types import Array
from rare_events.densities.gaussian import Gaussian

_HALF_THE_ENSEMBLE = 1.0  # weights with this CoV have the effective sample size J/2
_LARGEST_BETA = 1e3
_TIME_STEP_RANGE = (1e-5, 100.0)
_SAFETY = 0.9


def inverse_temperature(energy: Array) -> float:
    """The β at which the weights exp(−βf) keep half of the ensemble."""
    return step_for_cov(
        lambda beta: -beta * energy, _HALF_THE_ENSEMBLE, guess=1.0, largest=_LARGEST_BETA
    )


def consensus(points: Array, energy: Array, beta: float) -> Gaussian:
    """N(m_β, c_β²), to which the ensemble is drawn."""
    weighted = Gaussian.fit(points, normalised(-beta * energy))
    return Gaussian(weighted.mean, (1 + beta) * weighted.covariance)


def exponential_euler_maruyama(
    points: Array, goal: Gaussian, h: float, rng: np.random.Generator
) -> Array:
    """The exact solution over a time h, with the consensus `goal` frozen."""
    decay = math.exp(-h)
    noise = goal.sample(len(points), rng) - goal.mean
    return goal.mean + decay * (points - goal.mean) + math.sqrt(1 - decay**2) * noise


class TimeStep:
    """The step `h`, which keeps the local error of the moments at `tolerance`.

    With y the mean and covariance in one vector, both equations read y′ = rate × (goal − y).
    """

    def __init__(
        self,
        points: Array,
        energy: Callable[[Array], Array],
        tolerance: float,
        rng: np.random.Generator,
    ) -> None:
        """The usual starting step of ODE solvers (Hairer, Nørsett and Wanner, Section II.4)."""
        n = points.shape[1]
        self._tolerance, self._rates = tolerance, np.repeat([1.0, 2.0], [n, n * n])
        self._pair: list[tuple[Array, Array]] = []
        beta = inverse_temperature(energy(points))
        goal, y = consensus(points, energy(points), beta), _moments_of(points)
        slope = self._rates * (_flat(goal) - y)
        trial = 0.01 * self._norm(y, y) / self._norm(slope, y)
        moved = exponential_euler_maruyama(points, goal, trial, rng)
        later = self._rates * (_flat(consensus(moved, energy(moved), beta)) - _moments_of(moved))
        change = max(self._norm(slope, y), self._norm(later - slope, y) / trial)
        self.h = float(np.clip(min(100 * trial, math.sqrt(0.01 / change)), *_TIME_STEP_RANGE))

    def update(self, before: Array, goal: Gaussian, after: Array) -> None:
        """Note a step. Every second one, compare both with one second-order step of 2h."""
        self._pair.append((before, _flat(goal)))
        if len(self._pair) == 2:
            (start, first), (_, middle) = self._pair
            reached = _moments_of(after)
            sharper = exponential_midpoint(
                _moments_of(start), first, middle, 2 * self.h * self._rates
            )
            error = self._norm(reached - sharper, np.maximum(np.abs(reached), np.abs(sharper)))
            self.h = float(np.clip(_SAFETY * self.h / math.sqrt(error), *_TIME_STEP_RANGE))
            self._pair.clear()

    def _norm(self, change: Array, size: Array) -> float:
        scaled = change / (self._tolerance * (1 + np.abs(size)))
        return max(math.sqrt(np.mean(scaled**2)), 1e-100)


def exponential_midpoint(y: Array, first: Array, middle: Array, z: Array) -> Array:
    """y′ = goal − y over the time z, with the goal linear from `first` through `middle` at z/2."""
    risen = -np.expm1(-z)
    return y + risen * (first - y) + 2 * (1 - risen / z) * (middle - first)


def _moments_of(points: Array) -> Array:
    return _flat(Gaussian.fit(points, np.ones(len(points))))


def _flat(density: Gaussian) -> Array:
    return np.concatenate([density.mean, density.covariance.ravel()])
