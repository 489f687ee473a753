"""The covariance of a random field between two sets of points."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist
from scipy.special import gammaln, kve

from rare_events._util import checks
from rare_events._util.signature import signature_of
from rare_events._util.types import Array

_SMOOTHEST = 20.0  # the Bessel function overflows soon after


def _exponential(r: Array) -> Array:
    return np.exp(-r)


def _gaussian(r: Array) -> Array:
    return np.exp(-(r**2) / 2)


class _Matern:
    """Tabulated in ln r, because the Bessel function is too slow for millions of distances."""

    def __init__(self, smoothness: float) -> None:
        self._stretch = math.sqrt(2 * smoothness)
        log_s = np.arange(-28, 5.5, 0.004)
        s = np.exp(log_s)
        factor = smoothness * log_s - s + (1 - smoothness) * math.log(2) - gammaln(smoothness)
        self._table = CubicSpline(log_s, np.exp(factor + np.log(kve(smoothness, s))))

    def __call__(self, r: Array) -> Array:
        s = np.clip(self._stretch * r, *np.exp(self._table.x[[0, -1]]))
        return np.where(r > 0, self._table(np.log(s)), 1.0)


class Covariance:
    """Maps points of shapes (n, d) and (m, d) to an (n, m) matrix."""

    def __init__(
        self, covariance: Any, length: ArrayLike | None, smoothness: float | None, axes: int
    ) -> None:
        if smoothness is not None and covariance != "matern":
            raise ValueError("smoothness belongs to covariance='matern' alone")
        self._function = covariance if callable(covariance) else _named(covariance, smoothness)
        self._takes_points = _needs_two_arguments(self._function)
        if length is None and not callable(covariance):
            raise ValueError(f"covariance={covariance!r} needs a correlation_length")
        if length is not None and self._takes_points:
            raise ValueError("correlation_length does not apply to a function of two points")
        lengths = np.ravel(np.array(1.0 if length is None else length, dtype=object))
        if len(lengths) not in (1, axes):
            raise ValueError(f"correlation_length must be one number, or {axes}: one for each axis")
        self.lengths = np.array([checks.positive("correlation_length", each) for each in lengths])

    def __call__(self, x: Array, y: Array) -> Array:
        arguments = (x, y) if self._takes_points else (cdist(x / self.lengths, y / self.lengths),)
        matrix = np.asarray(self._function(*arguments), dtype=float)
        if matrix.shape != (len(x), len(y)):
            raise ValueError(
                f"covariance must return shape {len(x), len(y)} for arguments of shape "
                f"{' and '.join(str(each.shape) for each in arguments)}, not {matrix.shape}"
            )
        if not np.isfinite(matrix).all():
            raise ValueError("covariance must return finite numbers, at distance 0 too")
        return matrix

    def variance(self, points: Array) -> Array:
        if not self._takes_points:
            return np.full(len(points), self(points[:1], points[:1])[0, 0])
        blocks = np.array_split(points, math.ceil(len(points) / 100))
        return np.concatenate([np.diag(self(block, block)) for block in blocks])


def _named(name: Any, smoothness: float | None) -> Callable[[Array], Array]:
    if not isinstance(name, str) or name not in ("exponential", "gaussian", "matern"):
        raise ValueError(
            f"covariance must be 'exponential', 'gaussian', 'matern' or a function, not {name!r}"
        )
    if name != "matern":
        return _exponential if name == "exponential" else _gaussian
    smoothness = 1.5 if smoothness is None else checks.positive("smoothness", smoothness)
    if smoothness > _SMOOTHEST:
        raise ValueError(f"smoothness may be at most {_SMOOTHEST:g}; use covariance='gaussian'")
    return _Matern(smoothness)


def _needs_two_arguments(function: Callable[..., Any]) -> bool:
    try:
        signature_of(function).bind(None)
    except TypeError:
        return True
    except ValueError:  # a compiled function has no signature
        pass
    return False
