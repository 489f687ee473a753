"""Quantiles of a discrete input, from sums of its probabilities that start at each end."""

import numpy as np

from rare_events._util.types import Array
from rare_events.inputs._bisection import Bisection
from rare_events.inputs._density_table import DensityTable, scan
from rare_events.inputs._family import Family
from rare_events.inputs._panels import DEEPEST_TAIL

_FIRST_BLOCK = 256
_LONGEST_LIST = 2**17  # values on each side of the median


def discrete_quantiles(family: Family) -> "Listed | Bisection":
    if family.has_density:
        listed = Listed(family)
        if abs(listed.mass - 1) < 1e-4:
            return listed
        if not family.has_cdf:
            raise family.refusal(f"its probabilities add up to {listed.mass:.6g}, not 1")
    return Bisection(family)


class Listed:
    """Called like `ContinuousQuantiles`.

    The values around the median are listed. A tail too long for that changes so little from one
    value to the next that it can be integrated instead.
    """

    def __init__(self, family: Family) -> None:
        self._family = family
        self._far: dict[int, DensityTable] = {}
        if hasattr(family.classic, "xk"):
            values, masses = family.classic.xk.astype(float), family.classic.pk
        else:
            own = family.has_inverse
            median = np.asarray(family.ppf(0.5) if own else scan(family)[0][1], dtype=float)
            if median.ndim or not np.isfinite(median):
                raise family.invalid()
            values, masses = self._list(float(median))
        self._values, masses = values[masses > 0], masses[masses > 0]
        far = {side: self._far[side].mass if side in self._far else 0.0 for side in (-1, 1)}
        self.mass = float(masses.sum() + sum(far.values()))
        # The tail beyond each value, from the outermost inwards.
        self._tails = {
            side: np.cumsum(np.append(far[side], masses[::-side]))[:-1] / self.mass
            for side in (-1, 1)
        }
        self.smallest_tail = dict.fromkeys((-1, 1), 0.0)
        for side, table in self._far.items():
            self.smallest_tail[side] = table.smallest_tail[side] * table.mass

    def __call__(self, tail: Array, side: int) -> Array:
        # A tail that equals a sum, up to rounding, gives the smaller value, as SciPy's ppf does.
        place = np.searchsorted(self._tails[side], tail * (1 + side * 1e-13)) - 1
        x = self._values[::-side][place.clip(0)]
        if side in self._far and (far := place < 0).any():
            table, outer = self._far[side], tail[far] * self.mass
            inner = np.maximum(table.mass - outer, 1e-16 * outer)
            found = table(inner, outer) if side > 0 else table(outer, inner)
            found = np.clip(x[far] + np.round(found - x[far]), -1e300, 1e300)
            x[far] = np.clip(found, self._family.lower, self._family.upper)
        return x

    def _masses(self, values: Array) -> Array:
        return np.nan_to_num(np.asarray(self._family.density(values), dtype=float), posinf=0)

    def _list(self, median: float) -> tuple[Array, Array]:
        values = np.array([median])
        masses = self._masses(values)
        ends, size = {-1: median, 1: median}, _FIRST_BLOCK
        while ends:
            for side, end in list(ends.items()):
                bound = self._family.upper if side > 0 else self._family.lower
                block = end + side * np.arange(1, min(size, side * (bound - end)) + 1)
                new = self._masses(block) if len(block) else block
                values, masses = np.append(values, block), np.append(masses, new)
                ends[side] = end = end + side * len(block)
                # While mass is missing, an empty stretch is only a gap.
                exhausted = new[size // 2 :].sum() < DEEPEST_TAIL and masses.sum() > 1 - 1e-11
                if side * (bound - end) < 1 or exhausted:
                    del ends[side]
                elif abs(end - median) >= _LONGEST_LIST - _FIRST_BLOCK:
                    self._integrate_beyond(ends.pop(side), bound, side)
            size *= 2
        order = np.argsort(values)
        return values[order], masses[order]

    def _integrate_beyond(self, end: float, bound: float, side: int) -> None:
        def density(x: Array) -> Array:
            whole = end + np.floor(x - end)
            pair = np.clip(np.append(whole, whole + 1), self._family.lower, self._family.upper)
            left, right = np.split(self._masses(pair), 2)
            return left + (right - left) * np.clip(x - whole, 0, 1)

        lower, upper = sorted((end + side / 2, bound + side / 2))
        landmarks = end + side * min(_LONGEST_LIST, upper - lower) * np.array([0.25, 0.5, 0.75])
        if np.isfinite(bound):
            landmarks = np.append(landmarks, (lower + upper) / 2)
        table = DensityTable(density, (lower, upper), landmarks, np.empty(0))
        if table.mass > DEEPEST_TAIL:
            self._far[side] = table
