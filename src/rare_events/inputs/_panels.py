"""Integrate a density from both ends, so that each tail is right relative to its own size."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev
from scipy.special import expit

from rare_events._util.types import Array

DEEPEST_TAIL = 1e-100  # |z| = 21
_DEGREE = 12
# Just inside the panel, so that a jump at a known edge is not seen, and any other jump is.
_NODES = chebyshev.chebpts2(_DEGREE + 1) * (1 - 1e-10)
TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_WEIGHTS = chebyshev.chebval(1, chebyshev.chebint(TO_COEFFICIENTS.T, lbnd=-1)) / 2
_TOLERANCE = 1e-10
_NOISE_TOLERANCE = 1e-7  # where a higher degree would not help
_ROUNDS = 100
_SPLITS = 5000
_SPLITS_PER_ROUND = 250
_SEARCHES_PER_ROUND = 4
_LIGHTEST_PEAK = 1e-15  # less may be the rounding of 1 − cdf


class Axis:
    """A coordinate s for the support, logarithmic towards each end, where powers become lines."""

    def __init__(self, lower: float, upper: float, centre: float, scale: float) -> None:
        # Measured from a very distant bound, the bulk would lose its digits.
        self._lower = lower if centre - lower < 1e6 * scale else -math.inf
        self._upper = upper if upper - centre < 1e6 * scale else math.inf
        self._centre, self._scale = centre, scale
        self._bounded = (math.isfinite(self._lower), math.isfinite(self._upper))
        ends = np.clip([self._lower, self._upper], -1e290, 1e290)
        margin = np.maximum(256 * np.spacing(np.abs(ends)), 1e-290)
        self.limits = np.clip(self.s(ends + margin * [1, -1]), -680, 680)

    def x(self, s: Array) -> Array:
        match self._bounded:
            case True, True:
                gap = (self._upper - self._lower) * expit(-np.abs(s))
                return np.where(s < 0, self._lower + gap, self._upper - gap)
            case True, False:
                return self._lower + self._scale * np.exp(s)
            case False, True:
                return self._upper - self._scale * np.exp(-s)
        return self._centre + self._scale * np.sinh(s)

    def s(self, x: Array) -> Array:
        match self._bounded:
            case True, True:
                return np.log(x - self._lower) - np.log(self._upper - x)
            case True, False:
                return np.log((x - self._lower) / self._scale)
            case False, True:
                return -np.log((self._upper - x) / self._scale)
        return np.arcsinh((x - self._centre) / self._scale)

    def slope(self, s: Array) -> Array:
        """dx/ds."""
        match self._bounded:
            case True, True:
                return (self._upper - self._lower) * expit(s) * expit(-s)
            case True, False:
                return self._scale * np.exp(s)
            case False, True:
                return self._scale * np.exp(-s)
        return self._scale * np.cosh(s)

    def blur(self, s: Array) -> Array:
        """How far s is uncertain because x and s are rounded."""
        return 4 * (np.spacing(np.abs(self.x(s))) / self.slope(s) + np.spacing(np.abs(s)))


class Panels:
    """Adaptive Chebyshev panels of the density per unit of s.

    Panel k spans `edges[k]` to `edges[k + 1]` and holds `mass[k]`, give or take `error[k]`, with
    `below[k]` and `above[k]` on either side. `seeds` are values of x that should be edges.
    `mass_between`, the family's own idea of a panel's mass, is never believed; it only points to
    narrow peaks that lie between the nodes.
    """

    def __init__(
        self,
        density: Callable[[Array], Array],
        axis: Axis,
        seeds: Array,
        mass_between: Callable[[Array, Array], Array] | None = None,
    ) -> None:
        self._density, self._axis, self._mass_between = density, axis, mass_between
        self.edges = self._first_edges(axis.s(seeds))
        self._beyond = self._remainder(self.edges[0], -1), self._remainder(self.edges[-1], +1)
        left, right = self.edges[:-1], self.edges[1:]
        self.values, self._expected = self._sample(left, right, np.ones(len(left), dtype=bool))
        splits = 0
        for _ in range(_ROUNDS):
            self._add_up()
            chosen = self._worst()
            if not len(chosen) or (splits := splits + len(chosen)) > _SPLITS:
                return
            self._split(np.sort(chosen))
        self._add_up()

    def _height(self, s: Array) -> Array:
        height = self._density(self._axis.x(s).ravel()).reshape(s.shape) * self._axis.slope(s)
        return np.where(np.isfinite(height) & (height > 0), height, 0.0)

    def _first_edges(self, seeds: Array) -> Array:
        seeds = np.clip(seeds[~np.isnan(seeds)], *self._axis.limits)
        steps = np.array([0.5, 1, 2, 3, 4, 6, 8, 12, 16])
        edges = [seeds, seeds.min() - steps, seeds.max() + steps]
        # Go no further than needed: many densities are nonsense at 1e300.
        for side, limit, end in zip((-1, 1), self._axis.limits, edges[1:], strict=True):
            s = end[-1:]
            while side * (limit - s[0]) > 0 and self._height(s)[0] > DEEPEST_TAIL / 1e3:
                edges.append(s := s + side * 16)
        return np.unique(np.clip(np.concatenate(edges), *self._axis.limits))

    def _remainder(self, end: float, side: int) -> float:
        """The mass beyond the last edge, where the density is taken to follow a power law."""
        outer, inner = self._height(np.array([end, end - 2 * side]))
        return 2 * outer / math.log(inner / outer) if inner > outer > 0 else 0.0

    def _sample(self, left: Array, right: Array, ask: Array) -> tuple[Array, Array]:
        """The panels' values and, where `ask` is true, the mass that the family expects."""
        values = self._height(left[:, None] + np.outer(right - left, (_NODES + 1) / 2))
        expected = np.zeros(len(left))
        if self._mass_between is not None and ask.any():
            expected[ask] = self._mass_between(self._axis.x(left[ask]), self._axis.x(right[ask]))
        return values, expected

    def _add_up(self) -> None:
        widths = np.diff(self.edges)
        self.mass = self.values @ _WEIGHTS * widths
        self.below = np.cumsum([self._beyond[0], *self.mass[:-1]])
        self.above = np.cumsum([self._beyond[1], *self.mass[:0:-1]])[::-1]
        self.total = float(self.mass.sum() + sum(self._beyond))
        coefficients = np.abs(self.values @ TO_COEFFICIENTS)
        self.error = coefficients[:, -2:].max(axis=1) * widths
        self._levelled_off = self.error > 0.05 * coefficients[:, -6:-4].max(axis=1) * widths

    def _worst(self) -> Array:
        """The panels to halve next."""
        outer = np.minimum(self.below, self.above)
        tail, highest = outer + self.mass, self.values.max(axis=1)
        blur = np.maximum(self._axis.blur(self.edges[:-1]), self._axis.blur(self.edges[1:]))
        tolerance = np.where(self._levelled_off, _NOISE_TOLERANCE, _TOLERANCE)
        rough = self.error > tolerance * tail + highest * blur
        # The table inverts each panel with cubics, which needs them to be nearly straight.
        uneven = (highest > 8 * self.values.min(axis=1)) & (self.mass > 1e-9 * outer)
        divisible = np.diff(self.edges) > 8 * blur
        wanted = divisible & (tail > DEEPEST_TAIL) & (rough | uneven | (self.mass > 4 * outer))
        missed = np.where(divisible & ~wanted, self._expected - 1.001 * self.mass, 0.0)
        noise = max(_LIGHTEST_PEAK, -10 * self._expected.min())  # no true mass is negative
        return np.concatenate(
            [
                _largest(tail, wanted, _SPLITS_PER_ROUND),
                _largest(missed, missed > noise, _SEARCHES_PER_ROUND),
            ]
        )

    def _split(self, chosen: Array) -> None:
        left, right = self.edges[chosen], self.edges[chosen + 1]
        middle = (left + right) / 2
        ask = np.tile(self._expected[chosen] > _LIGHTEST_PEAK, 2)
        halves = self._sample(np.append(left, middle), np.append(middle, right), ask)
        self.edges = np.insert(self.edges, chosen + 1, middle)
        for name, new in zip(("values", "_expected"), halves, strict=True):
            old = getattr(self, name)
            old[chosen], second = np.split(new, 2)
            setattr(self, name, np.insert(old, chosen + 1, second, axis=0))


def _largest(size: Array, among: Array, count: int) -> Array:
    candidates = np.flatnonzero(among)
    return candidates[np.argsort(-size[candidates], kind="stable")[:count]]
