"""Quantiles of a continuous input: the family's own as far as they hold, then a substitute."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from rare_events._util.types import Array
from rare_events.inputs._bisection import Bisection
from rare_events.inputs._density_table import DensityTable, scan
from rare_events.inputs._family import Family, private_hint

PROMISED_TAIL = float(ndtr(-10))
# In stages, so that a family that fails early is not asked about 1e-300.
_PROBES = (np.arange(0, 5, 0.25), np.arange(5, 10.5, 0.25), np.arange(11, 22), np.arange(22, 38))
_QUARTILES = np.array([0.25, 0.5, 0.75])


class ContinuousQuantiles:
    """The value with a given `tail` of probability below it (`side` -1) or above it (+1).

    On each side, tails smaller than `smallest_tail[side]` cannot be computed.
    """

    def __init__(self, family: Family) -> None:
        self._family = family
        self._own_down_to = {side: self._own_limit(side) for side in (-1, 1)}
        self.smallest_tail = dict.fromkeys((-1, 1), 0.0)
        for side, limit in self._own_down_to.items():
            if limit > PROMISED_TAIL:
                self.smallest_tail[side] = min(limit, self._substitute.smallest_tail[side])

    def __call__(self, tail: Array, side: int) -> Array:
        inverse, limit = self._family.inverse(side), self._own_down_to[side]
        if self._family.exact:
            return inverse(tail)
        x = np.full(len(tail), np.nan)
        if (own := tail >= limit).any():
            x[own] = inverse(tail[own])
        if (missing := ~np.isfinite(x)).any():
            x[missing] = self._substitute(tail[missing], side)
            if limit < 0.5:  # keep the joint monotone
                x[~own] = side * np.maximum(side * x[~own], side * inverse(np.array([limit])))
        return np.clip(x, -1e300, 1e300)

    def _own_limit(self, side: int) -> float:
        """The smallest tail down to which the family's quantile and tail function agree."""
        family = self._family
        if family.exact:
            return 0.0
        if not family.has_inverse or (family.has_density and not family.has_cdf):
            return math.inf
        if not family.has_cdf:
            # Nothing to check against, but a generic `isf` is known to round 1 − tail.
            return 1e-12 if side > 0 and not family.defines("isf") else 0.0
        limit = math.inf
        for tail in (ndtr(-z) for z in _PROBES):
            try:
                x = np.asarray(family.inverse(side)(tail), dtype=float)
                rounding = 4 * side * np.spacing(np.abs(x))
                most, least = family.tail(side)(x - rounding), family.tail(side)(x + rounding)
            except Exception:  # SciPy 1.17 even raises a TypeError for some tiny tails
                break
            agrees = (least <= tail * (1 + 1e-8)) & (most >= tail * (1 - 1e-8))
            limit = tail[np.logical_and.accumulate(agrees)].min(initial=limit)
            if not agrees.all():
                break
        return float(limit)

    @cached_property
    def _substitute(self) -> "_Integrated | Bisection":
        family = self._family
        if family.has_density:
            integrated = _Integrated(family)
            # A density is often written with a rounded constant, but has to match a given cdf.
            if abs(integrated.mass - 1) < (1e-6 if family.has_cdf else 1e-3):
                if max(integrated.smallest_tail.values()) < PROMISED_TAIL or not family.has_cdf:
                    return integrated
                both: list[_Integrated | Bisection] = [integrated, Bisection(family)]
                return min(both, key=lambda each: max(each.smallest_tail.values()))
            if not family.has_cdf:
                raise family.refusal(f"its density integrates to {integrated.mass:.6g}, not 1")
        if not (family.has_cdf or family.has_inverse):
            raise family.refusal(
                "it defines no density, distribution function or quantile function"
            )
        return Bisection(family)


class _Integrated:
    """Quantiles from the density, which keeps its relative accuracy where 1 − cdf has none."""

    def __init__(self, family: Family) -> None:
        mass_between: Callable[[Array, Array], Array] | None = None
        quartiles = np.full(3, np.nan)
        if family.has_cdf or family.has_inverse:
            quartiles = np.asarray(family.ppf(_QUARTILES), dtype=float)
        edges = private_hint(family.classic, "_hbins")  # a histogram's
        seeds = np.asarray(() if edges is None else edges, dtype=float)
        if not np.isfinite(quartiles).all():
            quartiles, seeds = scan(family)
        elif family.has_cdf:

            def mass_between(left: Array, right: Array) -> Array:
                mass, upper = np.empty(len(left)), left > quartiles[1]
                for side, chosen in ((-1, ~upper), (1, upper)):
                    tails = family.tail(side)(np.append(left[chosen], right[chosen]))
                    mass[chosen] = side * np.subtract(*np.split(tails, 2))
                return np.nan_to_num(mass)

        support = family.lower, family.upper
        self._table = DensityTable(family.density, support, quartiles, seeds, mass_between)
        self.mass, self.smallest_tail = self._table.mass, self._table.smallest_tail

    def __call__(self, tail: Array, side: int) -> Array:
        return self._table(1 - tail, tail) if side > 0 else self._table(tail, 1 - tail)
