"""Any frozen SciPy distribution, given that it lies between two bounds."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rare_events._util.types import Array


def truncated(parent: Any, lower: float, upper: float) -> Any:
    """`scipy.stats.truncate` takes no discrete family, and older SciPy lacks it."""
    if not lower < upper:
        raise ValueError(f"lower must be less than upper, not {lower:g} and {upper:g}")
    return (_Continuous if hasattr(parent.dist, "pdf") else _Discrete)(parent, lower, upper)


class _Truncated:
    """Both bounds belong to it. Masses come from the nearer tail, where they keep their digits."""

    def __init__(self, parent: Any, lower: float, upper: float, below: float) -> None:
        self._parent, self._median = parent, parent.median()
        self._lower, self._upper = np.clip((lower, upper), *parent.support())
        self._below = below  # the parent's values up to here are cut off
        self._mass = float(self._between(below, upper))
        if not self._mass > 0:
            raise ValueError(f"the distribution has no values from {lower:g} to {upper:g}")

    def support(self) -> tuple[float, float]:
        return self._lower, self._upper

    def cdf(self, x: ArrayLike) -> Array:
        return self._between(self._below, np.clip(x, self._below, self._upper)) / self._mass

    def sf(self, x: ArrayLike) -> Array:
        return self._between(np.clip(x, self._below, self._upper), self._upper) / self._mass

    def ppf(self, q: ArrayLike) -> Array:
        return self._quantile(self._below, self._mass * np.asarray(q))

    def isf(self, q: ArrayLike) -> Array:
        return self._quantile(self._upper, -self._mass * np.asarray(q))

    def _between(self, start: Any, end: Any) -> Array:
        parent = self._parent
        from_above = np.asarray(start) >= self._median
        return np.where(
            from_above, parent.sf(start) - parent.sf(end), parent.cdf(end) - parent.cdf(start)
        )

    def _quantile(self, start: float, mass: Array) -> Array:
        below, above = self._parent.cdf(start) + mass, self._parent.sf(start) - mass
        x = np.where(below < above, self._parent.ppf(below), self._parent.isf(above))
        return np.clip(x, self._lower, self._upper)

    def _rescaled(self, density: Array, x: Any) -> Array:
        return np.where((self._lower <= x) & (x <= self._upper), density / self._mass, 0.0)


class _Continuous(_Truncated):
    def __init__(self, parent: Any, lower: float, upper: float) -> None:
        super().__init__(parent, lower, upper, below=lower)

    def pdf(self, x: ArrayLike) -> Array:
        return self._rescaled(self._parent.pdf(x), np.asarray(x))


class _Discrete(_Truncated):
    def __init__(self, parent: Any, lower: float, upper: float) -> None:
        if hasattr(parent.dist, "xk"):
            raise ValueError("leave the unwanted values out of the table instead")
        # The values lie one apart, so the bounds move inward to the nearest of them.
        offset = parent.median() % 1
        lower, upper = np.ceil(lower - offset) + offset, np.floor(upper - offset) + offset
        super().__init__(parent, lower, upper, below=lower - 1)

    def pmf(self, x: ArrayLike) -> Array:
        return self._rescaled(self._parent.pmf(x), np.asarray(x))
