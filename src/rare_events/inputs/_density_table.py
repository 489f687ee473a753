"""Quantiles from a density alone: integrate it once, then interpolate the inverse."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev
from scipy.interpolate import PPoly

from rare_events._util.types import Array
from rare_events.inputs._family import Family
from rare_events.inputs._panels import DEEPEST_TAIL, TO_COEFFICIENTS, Axis, Panels

_KNOTS = np.linspace(-1, 1, 33)  # in each panel
_HEIGHT_AT_KNOTS = chebyshev.chebval(_KNOTS, TO_COEFFICIENTS.T)
_MASS_BEFORE_KNOTS = chebyshev.chebval(_KNOTS, chebyshev.chebint(TO_COEFFICIENTS.T, lbnd=-1)) / 2
_MASS_AFTER_KNOTS = _MASS_BEFORE_KNOTS[:, -1:] - _MASS_BEFORE_KNOTS


class DensityTable:
    """x as a function of the log odds, ln(mass below x / mass above x).

    `landmarks` are values of x in the bulk of the distribution, and `seeds` any others that the
    quadrature should visit. `mass` is the density's integral. On each side, -1 and +1, quantiles
    can be trusted down to a tail of `smallest_tail[side]`.
    """

    def __init__(
        self,
        density: Callable[[Array], Array],
        support: tuple[float, float],
        landmarks: Array,
        seeds: Array,
        mass_between: Callable[[Array, Array], Array] | None = None,
    ) -> None:
        centre = float(np.median(landmarks))
        scale = float(np.ptp(landmarks)) or abs(centre) * 1e-3 or 1.0
        self._support, self._axis = support, Axis(*support, centre, scale)
        panels = Panels(density, self._axis, np.append(landmarks, seeds), mass_between)
        self.mass = panels.total
        self.smallest_tail = dict.fromkeys((-1, 1), 1.0)
        if self.mass > DEEPEST_TAIL:
            self._inverse = _inverse(panels)
            self.smallest_tail = _smallest_tails(panels, self._axis.x(panels.edges), scale)

    def __call__(self, below: Array, above: Array) -> Array:
        s = self._inverse(np.log(below) - np.log(above))
        return np.clip(self._axis.x(np.clip(s, -700, 700)), *self._support)


def _inverse(panels: Panels) -> PPoly:
    """Monotone cubics for s against the log odds, continued by straight lines."""
    used = np.minimum(panels.below, panels.above) + panels.mass > DEEPEST_TAIL
    values, widths = panels.values[used], np.diff(panels.edges)[used, None]
    s = panels.edges[:-1][used, None] + widths * (_KNOTS + 1) / 2
    below = panels.below[used, None] + widths * (values @ _MASS_BEFORE_KNOTS)
    above = panels.above[used, None] + widths * (values @ _MASS_AFTER_KNOTS)
    slopes = below * above / panels.total / (values @ _HEIGHT_AT_KNOTS)
    inside = (below > 0) & (above > 0)
    s, slopes, odds = s[inside], slopes[inside], np.log(below[inside]) - np.log(above[inside])
    # Rounding may make the odds dip; mend each half from the middle outwards.
    middle = int(np.argmin(np.abs(odds)))
    odds[middle:] = np.maximum.accumulate(odds[middle:])
    odds[middle::-1] = np.minimum.accumulate(odds[middle::-1])

    # Where there is no mass the odds stand still and s jumps.
    k = np.flatnonzero(np.diff(odds) > 0)
    step = odds[k + 1] - odds[k]
    secant = (s[k + 1] - s[k]) / step
    start, end = (np.fmin(np.fmax(slopes[j], 0), 3 * secant) for j in (k, k + 1))
    cubics = [(start + end - 2 * secant) / step**2, (3 * secant - 2 * start - end) / step, start]
    first, last = odds[0], odds[-1]
    s_first, s_last = s[k[0]], s[k[-1] + 1]
    rise_first = np.interp(first + 1, odds, s) - s_first
    rise_last = s_last - np.interp(last - 1, odds, s)
    pieces = np.column_stack(
        [[0, 0, rise_first, s_first - rise_first], [*cubics, s[k]], [0, 0, rise_last, s_last]]
    )
    return PPoly(pieces, np.concatenate([[first - 1], odds[k], [last, last + 1]]))


def _smallest_tails(panels: Panels, x: Array, scale: float) -> dict[int, float]:
    """The tail inside which no panel is uncertain both in its probability and in its place."""
    smallest = {}
    for side, outer, inner in ((-1, panels.below, panels.above), (1, panels.above, panels.below)):
        error = np.cumsum(panels.error[::-side])[::-side]
        tail = outer + panels.mass
        shift = np.diff(x) * np.fmin(error / panels.mass, 1)
        uncertain = (error > 1e-4 * tail) & (shift > 1e-7 * np.maximum(np.abs(x[1:]), scale))
        smallest[side] = float(tail[uncertain & (outer <= inner)].max(initial=0)) / panels.total
    return smallest


def scan(family: Family) -> tuple[Array, Array]:
    """Rough quartiles and the peaks of a density that could lie anywhere, on any scale."""
    distances = np.geomspace(1e-15, 1e15, 4000)
    origins = {0.0, *filter(np.isfinite, (family.lower, family.upper))}
    x = np.concatenate([origin + side * distances for origin in origins for side in (-1, 1)])
    x = np.unique(np.round(x) if family.discrete else x)
    x = x[(family.lower <= x) & (x <= family.upper)]
    height = np.nan_to_num(np.asarray(family.density(x), dtype=float), posinf=0).clip(0)
    if not height.any():
        raise family.refusal("its density is zero wherever it was tried; set its support")
    mass = np.cumsum(height * (np.gradient(x) if len(x) > 1 else 1))
    quartiles = x[np.searchsorted(mass, mass[-1] * np.array([0.25, 0.5, 0.75]))]
    neighbours = np.maximum(height[:-2], height[2:])
    peaks = 1 + np.flatnonzero(height[1:-1] > 1.000001 * neighbours)
    return quartiles, x[peaks[np.argsort(-height[peaks], kind="stable")[:100]]]
