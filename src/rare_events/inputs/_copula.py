"""The correlation of the normal variables that gives the physical inputs the one asked for."""

import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import hermite_e, polynomial
from scipy.optimize import brentq
from scipy.special import ndtr, owens_t

from rare_events._util.types import Array
from rare_events.inputs.marginal import Marginal

NODES, _WEIGHTS = hermite_e.hermegauss(64)
_LONG_SERIES = 500
_LARGEST_JUMPS = 150


def normal_correlation(
    target: Array,
    marginals: Sequence[Marginal],
    names: Sequence[str],
    expand: "Callable[[Marginal], Expansion] | None" = None,
) -> Array:
    """Solve Mehler's formula ρ = Σₖ aₖ bₖ rᵏ for the normal correlation r of every pair."""
    rows, columns = np.nonzero(np.triu(target, 1))
    expand = expand or cache(Expansion)
    coefficients, smooth = np.zeros((len(NODES), len(target))), np.ones(len(target), dtype=bool)
    for k in sorted({*rows, *columns}):
        if not marginals[k].has_variance():
            raise ValueError(f"correlation: {names[k]} has no finite variance")
        expansion = expand(marginals[k])
        coefficients[:, k], smooth[k] = expansion.short, expansion.is_smooth

    wanted, easy = target[rows, columns], smooth[rows] & smooth[columns]
    r, least, most = np.zeros((3, len(wanted)))
    series = coefficients[:, rows[easy]] * coefficients[:, columns[easy]]
    r[easy], least[easy], most[easy] = _solve_short_series(series, wanted[easy])
    solved: dict[tuple[Marginal, Marginal, float], tuple[float, float, float]] = {}
    for k in np.flatnonzero(~easy):
        first, second = marginals[rows[k]], marginals[columns[k]]
        if (pair := (first, second, wanted[k])) not in solved:
            solved[pair] = _solve_pair(expand(first), expand(second), wanted[k])
        r[k], least[k], most[k] = solved[pair]

    for k in np.flatnonzero(~((least < wanted) & (wanted < most))):
        raise ValueError(
            f"correlation of {names[rows[k]]} and {names[columns[k]]} is impossible: their "
            f"distributions allow {least[k]:.3f} to {most[k]:.3f}, not {wanted[k]:g}"
        )
    normal = np.eye(len(target))
    normal[rows, columns] = normal[columns, rows] = r
    return normal


def hermite_coefficients(x: Array) -> Array:
    """The standardised function with the values `x` at `NODES`, in the orthonormal basis."""
    norms = np.sqrt([float(math.factorial(k)) for k in range(len(NODES))])
    coefficients = (_WEIGHTS * (x - np.median(x))) @ hermite_e.hermevander(NODES, len(norms) - 1)
    coefficients[0] = 0
    return coefficients / norms / np.linalg.norm(coefficients / norms)


class Expansion:
    """An input's Hermite coefficients: a few if it is smooth in z, else those of its staircase."""

    def __init__(self, marginal: Marginal) -> None:
        self._marginal = marginal
        self.short, self.is_smooth = np.zeros(len(NODES)), False
        x = marginal._within_reach(NODES)
        if not marginal.discrete and np.ptp(x) > 0:
            self.short = hermite_coefficients(x)
            spread = np.sqrt(np.cov(x, aweights=_WEIGHTS, ddof=0))
            converged = np.sum(self.short[-16:] ** 2) < 1e-8
            self.is_smooth = bool(converged and math.isclose(spread, marginal.std, rel_tol=1e-4))

    @cached_property
    def jumps(self) -> tuple[Array, Array]:
        """Where the standardised input rises, and by how much."""
        steps = self._marginal._steps
        sizes = np.diff(steps.levels) / self._marginal.std
        return steps.edges[sizes > 0], sizes[sizes > 0]

    @cached_property
    def long(self) -> Array:
        if self.is_smooth:
            return np.pad(self.short, (0, _LONG_SERIES - len(self.short)))
        return _staircase_coefficients(*self.jumps)

    @cached_property
    def largest_jumps(self) -> tuple[Array, Array, Array]:
        """The places, sizes and coefficients of the jumps that the long series misses most."""
        places, sizes = self.jumps
        missed = sizes**2 * np.exp(-(places**2) / 2)
        largest = np.argsort(-missed, kind="stable")[:_LARGEST_JUMPS]
        largest = largest[missed[largest] > 1e-12]
        places, sizes = places[largest], sizes[largest]
        return places, sizes, _staircase_coefficients(places, sizes)


def _staircase_coefficients(places: Array, sizes: Array) -> Array:
    """A unit step at a has the coefficients φ(a) Heₖ₋₁(a) / √(k!)."""
    coefficients = np.zeros(_LONG_SERIES)
    previous, current = np.zeros(len(places)), np.exp(-(places**2) / 2) / math.sqrt(2 * math.pi)
    for k in range(1, _LONG_SERIES):
        coefficients[k] = sizes @ current / math.sqrt(k)
        previous, current = current, (places * current - math.sqrt(k - 1) * previous) / math.sqrt(k)
    return coefficients


def _solve_short_series(series: Array, wanted: Array) -> tuple[Array, Array, Array]:
    """r for each column of `series`, and the least and the greatest ρ."""
    least, most = polynomial.polyval(np.array([-1.0, 1.0]), series).T
    r = np.zeros(len(wanted))
    for step in 0.5 ** np.arange(1, 50):
        r += step * np.sign(wanted - polynomial.polyval(r, series, tensor=False))
    return r, least, most


def _solve_pair(first: Expansion, second: Expansion, wanted: float) -> tuple[float, float, float]:
    """As `_solve_short_series`, but the range is only wide enough to show that it holds ρ."""
    series, powers = first.long * second.long, np.arange(_LONG_SERIES)

    def pearson(r: float) -> float:
        rho = series @ r**powers
        # With jumps on both sides the series is slow near |r| = 1; their part has a closed form.
        if abs(r) > 0.97 and not (first.is_smooth or second.is_smooth):
            a, a_sizes, a_series = first.largest_jumps
            b, b_sizes, b_series = second.largest_jumps
            rho += a_sizes @ _step_covariance(a[:, None], b, r) @ b_sizes
            rho -= (a_series * b_series) @ r**powers
        return float(rho)

    for end in (0.97, 1 - 1e-12):
        least, most = pearson(-end), pearson(end)
        if least < wanted < most:
            return brentq(lambda r: pearson(r) - wanted, -end, end, xtol=1e-14), least, most
    return math.nan, least, most


def _step_covariance(a: Array, b: Array, r: float) -> Array:
    """Cov(Z₁ > a, Z₂ > b) for standard normals with correlation r, by Owen's T function."""
    # Mirrored into the lower tails, where small probabilities keep their digits.
    sign = np.where(a > 0, -1, 1) * np.where(b > 0, -1, 1)
    a, b, mirrored = -np.abs(a) - 1e-100, -np.abs(b) - 1e-100, sign * r
    root = math.sqrt((1 - r) * (1 + r))
    both = (ndtr(a) + ndtr(b)) / 2
    both -= owens_t(a, (b - mirrored * a) / (a * root)) + owens_t(
        b, (a - mirrored * b) / (b * root)
    )
    return sign * (both - ndtr(a) * ndtr(b))
