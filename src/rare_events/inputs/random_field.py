"""A Gaussian random field as a function of a few standard normal inputs."""

import copy
from collections.abc import Callable, Sized
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.inputs._covariance import Covariance
from rare_events.inputs._nystroem import KarhunenLoeve

_MOST_POINTS, _MOST_TERMS = 5_000_000, 5000
_MOST_VALUES = 250_000_000  # points times terms: 2 GB of modes
_NO_VARIANCE = 1e-9  # relative to the largest, as at a point where the field was observed


class RandomField:
    """A Gaussian random field on any points, as a truncated Karhunen–Loève expansion.

    Args:
        points: their coordinates, of shape (n,) or (n, d) with d up to 3.
        covariance: for a distance r in correlation lengths, "exponential" is exp(−r), "gaussian"
            is exp(−r²/2), and "matern" lies between them. It may also be a function of an array
            of such distances, or a function that maps points of shapes (n, d) and (m, d) to an
            (n, m) matrix.
        correlation_length: one number, or one for each axis.
        terms: the number of standard normal inputs; at most 5,000, and at most 250 million
            divided by the number of points.
        smoothness: ν of the Matérn covariance; 1.5 by default.
        mean: a number added to the field.
        std: a factor on the field, and so its standard deviation if the covariance is named.
        weights: the length, area or volume that each point stands for; equal by default.

    Attributes:
        terms: the number of inputs.
        modes: shape (terms, n). The field is `mean + u @ modes`.
        captured_variance: the share of the field's variance that the terms hold, over all points.
        captured_by_point: the same share at each point.

    Example:
        >>> import numpy as np
        >>> from rare_events import RandomField
        >>> field = RandomField(np.linspace(0, 1, 200), correlation_length=0.3, terms=20)
        >>> round(field.captured_variance, 2)
        0.97
        >>> u = np.zeros((5, 20))
        >>> field(u).shape, field.at([0.25, 0.75])(u).shape
        ((5, 200), (5, 2))
    """

    def __init__(
        self,
        points: ArrayLike,
        covariance: str | Callable[..., ArrayLike] = "exponential",
        correlation_length: ArrayLike | None = None,
        terms: int = 50,
        *,
        smoothness: float | None = None,
        mean: float = 0.0,
        std: float = 1.0,
        weights: ArrayLike | None = None,
    ) -> None:
        self.terms = self._all_terms = checks.count("terms", terms)
        points = _coordinates(points, self.terms)
        self._axes = points.shape[1]
        self._mean, self._std = checks.finite("mean", mean), checks.positive("std", std)
        shares = _shares(weights, len(points))
        kernel = Covariance(covariance, correlation_length, smoothness, self._axes)
        self._expansion = KarhunenLoeve(kernel, points, shares, self.terms)
        self._place(points, shares)

    def __call__(self, u: ArrayLike) -> Array:
        """The field for standard normal inputs: (N, terms) → (N, n), or (terms,) → (n,)."""
        u = np.asarray(u, dtype=float)
        if u.ndim not in (1, 2) or u.shape[-1] != self.terms:
            raise ValueError(f"u must have shape (N, {self.terms}), not {u.shape}")
        return self._mean + u @ self.modes

    def at(self, points: ArrayLike, terms: int | None = None) -> Self:
        """The same field on other points: the same inputs give the same value at the same place.

        Args:
            points: their coordinates.
            terms: keep only this many leading terms, as a coarse mesh may.

        Returns:
            A field whose `captured_variance` is the plain mean over these points.
        """
        points, field = _coordinates(points, self._all_terms), copy.copy(self)
        if points.shape[1] != self._axes:
            raise ValueError(f"points must have shape (n, {self._axes}), not {points.shape}")
        field.terms = self.terms if terms is None else checks.count("terms", terms)
        if field.terms > self.terms:
            raise ValueError(f"terms may be at most the field's {self.terms}, not {terms}")
        field._place(points, _shares(None, len(points)))
        return field

    def __repr__(self) -> str:
        return (
            f"RandomField({self.modes.shape[1]:,} points, {self.terms} terms, "
            f"{self.captured_variance:.1%} of the variance)"
        )

    def _place(self, points: Array, shares: Array) -> None:
        modes = self._expansion.modes(points)[:, : self.terms]
        held, whole = np.sum(modes**2, axis=1), self._expansion.covariance.variance(points)
        self.modes = np.ascontiguousarray(self._std * modes.T)
        held = np.minimum(held, whole)  # only rounding makes it more
        varies = whole > max(_NO_VARIANCE * whole.max(), self._expansion.noise)
        self.captured_by_point = np.divide(held, whole, out=np.ones(len(held)), where=varies)
        total = shares @ whole
        self.captured_variance = float(shares @ held / total) if total > 0 else 1.0


def _numbers(name: str, values: ArrayLike) -> Array:
    try:
        array: Array = np.ma.array(values, dtype=float).filled(np.nan)
    except (TypeError, ValueError):
        array = np.empty(0)
    if not (array.size and np.isfinite(array).all()):
        raise ValueError(f"{name} must be a non-empty array of finite numbers")
    return np.asarray(array)


def _check_size(points: int, terms: int) -> None:
    if points > _MOST_POINTS or terms > _MOST_TERMS or points * terms > _MOST_VALUES:
        raise ValueError(
            f"a field of {points:,} points and {terms:,} terms is too large: the limits are "
            f"{_MOST_POINTS:,} points, {_MOST_TERMS:,} terms, and {_MOST_VALUES:,} for "
            "their product"
        )


def _coordinates(points: ArrayLike, terms: int) -> Array:
    # Before they are copied.
    _check_size(len(points) if isinstance(points, Sized) and np.iterable(points) else 1, terms)
    array = _numbers("points", points)
    if array.ndim == 1:
        return array[:, None]
    if array.ndim != 2 or array.shape[1] > 3:
        hint = "; transpose them" if array.ndim == 2 and len(array) <= 3 else ""
        raise ValueError(f"points must have shape (n, d) with d up to 3, not {array.shape}{hint}")
    return array


def _shares(weights: ArrayLike | None, count: int) -> Array:
    array = np.ones(count) if weights is None else _numbers("weights", weights)
    if array.shape != (count,) or not (array > 0).all():
        raise ValueError(f"weights must hold a positive number for each of the {count} points")
    return array / array.sum()
