"""What every density offers."""

import math
from typing import Protocol, runtime_checkable

import numpy as np

from rare_events._util.types import Array


@runtime_checkable
class Density(Protocol):
    """A probability density on Rⁿ: any object with the methods `sample` and `log_pdf`.

    Example:
        >>> from rare_events.densities import Density, Gaussian
        >>> isinstance(Gaussian([0.0]), Density)
        True
    """

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        """Independent draws, shape (size, n)."""

    def log_pdf(self, points: Array) -> Array:
        """(N, n) → (N,)."""


def squared_norms(points: Array) -> Array:
    return np.einsum("ij,ij->i", points, points)


def standard_normal_log_pdf(points: Array) -> Array:
    """log φₙ, (N, n) → (N,)."""
    return -0.5 * (squared_norms(points) + points.shape[1] * math.log(2 * math.pi))


def log_likelihood_ratio(density: Density, points: Array) -> Array:
    """log(φₙ / density): the importance weight of points drawn from `density`."""
    return standard_normal_log_pdf(points) - density.log_pdf(points)


def standard_normal(size: int, dimension: int, rng: np.random.Generator) -> Array:
    """Draws from φₙ, shape (size, dimension).

    In high dimension the draws cost more than the fast models, and Box–Muller on whole arrays is
    three times faster than NumPy's ziggurat. It works in single precision, for which NumPy has
    vector code. The radius starts from a double, whose smallest values keep the tails. With
    one input it stays a double: there, draws of 24 bits would tie, and have no trailing digits.
    """
    pairs = (size * dimension + 1) // 2
    if pairs < 500:
        return rng.standard_normal((size, dimension))
    precision = np.float32 if dimension > 1 else np.float64
    radii = np.subtract(1, rng.random(pairs), out=np.empty(pairs, precision))
    radii = np.sqrt(np.float32(-2) * np.log(radii, out=radii), out=radii)
    angles = rng.random(pairs, dtype=np.float32)
    angles *= np.float32(2 * math.pi)
    draws = np.empty((2, pairs), precision)
    np.cos(angles, out=draws[0])
    np.sin(angles, out=draws[1])
    draws *= radii
    return draws.ravel()[: size * dimension].reshape(size, dimension).astype(float)
