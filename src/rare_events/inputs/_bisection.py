"""Quantiles by bisection of the tail functions: the last resort, slow but free of assumptions."""

import numpy as np
from scipy.special import ndtr

from rare_events._util.types import Array
from rare_events.inputs._family import Family

_HALVINGS = 64
_PROBES = ndtr(-np.arange(0.25, 10.5, 0.25))


class Bisection:
    """Called like `ContinuousQuantiles`."""

    def __init__(self, family: Family) -> None:
        self._family = family
        self._quartiles = np.asarray(family.ppf(np.array([0.25, 0.5, 0.75])), dtype=float)
        if self._quartiles.shape != (3,) or not np.isfinite(self._quartiles).all():
            raise family.invalid()
        self.smallest_tail = {side: self._limit(side) for side in (-1, 1)}

    def __call__(self, tail: Array, side: int) -> Array:
        family, median = self._family, self._quartiles[1]
        if not family.has_cdf:
            return family.inverse(side)(np.maximum(tail, 1e-16))

        # Floats are ordered like their bit patterns, so 64 halvings reach the last digit.
        def decode(rank: Array) -> Array:
            x = side * np.copysign(np.abs(rank).view(float), rank)
            return median + np.round(x - median) if family.discrete else x

        largest = np.array(1e300).view(np.int64)
        inner, outer = np.full(len(tail), -largest), np.full(len(tail), largest)
        # P(X ≤ k) counts k itself, so a discrete lower tail is read one step further out.
        shift = float(family.discrete and side < 0)
        for _ in range(_HALVINGS):
            middle = inner // 2 + outer // 2
            x = decode(middle)
            beyond = (side * (x - median) >= 0) & ~(family.tail(side)(x - shift) > tail)
            inner, outer = np.where(beyond, inner, middle), np.where(beyond, middle, outer)
        return np.clip(decode(outer), family.lower, family.upper)

    def _limit(self, side: int) -> float:
        """Where the tail function, if it is 1 − something, runs out of digits."""
        family = self._family
        if not family.has_cdf:
            return 1.0
        x = self(_PROBES, side)
        reached = family.tail(side)(x - float(family.discrete and side < 0))
        # A jump is an atom while the tail is large, and rounding once it is tiny.
        step = 0.9 if family.discrete else 1e-3
        resolved = (np.abs(reached / _PROBES - 1) < step) | (_PROBES > 1e-9)
        bound = family.upper if side > 0 else family.lower
        resolved |= np.abs(x - bound) <= 1e-9 * np.ptp(self._quartiles)
        resolved &= np.abs(x) < 1e299
        if resolved.all():
            return 0.0
        return float(_PROBES[np.logical_and.accumulate(resolved)].min(initial=1))
