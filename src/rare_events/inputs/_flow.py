"""How probability flows through one continuous input when its mean or its spread grows."""

import math

import numpy as np
from scipy.special import ndtr

from rare_events._util.types import Array
from rare_events.inputs._family import quietly
from rare_events.inputs._steps import chances_between
from rare_events.inputs.marginal import Marginal

# The parameters that follow the mean and the standard deviation while the bounds stay in place.
# Every other distribution is shifted, and stretched about its mean.
_FREE_PARAMETERS = {
    "lognorm": ("s", "scale"),
    "gamma": ("a", "scale"),
    "weibull_min": ("c", "scale"),
    "weibull_max": ("c", "scale"),
    "invweibull": ("c", "scale"),
    "beta": ("a", "b"),
}
_NUDGE = 1e-3
_SPACING, _FARTHEST = 0.01, 12.0  # of the grid in z
_UNRESOLVED_SHARE = 0.05
_WIDEST_WINDOW = 0.3


class NoDerivative(Exception):
    """Its message says why an input has no sensitivity."""


class Flow:
    """The flux f(x) ∂x/∂θ on a grid in z, in two columns: θ is the mean, then the spread.

    `neighbours` are the same input with nudged parameters, if its shape changes with θ. For any
    quantity q, the derivative in θ is q(neighbours) @ `stencil`.
    """

    def __init__(self, marginal: Marginal) -> None:
        if not marginal.has_variance():
            raise NoDerivative("it has no finite standard deviation")
        self.neighbours, self.stencil = _neighbours(marginal)
        reaches = np.array([each.reach for each in (marginal, *self.neighbours)])
        lowest, highest = np.clip([reaches[:, 0].max(), reaches[:, 1].min()], -_FARTHEST, _FARTHEST)
        z = np.arange(lowest, highest, _SPACING)
        x = marginal(z)
        # Towards a bound, neighbouring quantiles differ only in their last digits.
        resolved = np.flatnonzero(np.diff(x) > 1e5 * np.spacing(np.abs(x[1:])))
        if len(resolved) < 3:
            raise NoDerivative("its spread is lost in the rounding of its values")
        z, x = (values[resolved[0] : resolved[-1] + 2] for values in (z, x))
        if self.neighbours:
            moves = np.column_stack([each(z) for each in self.neighbours]) @ self.stencil
        else:
            moves = np.column_stack([np.ones(len(z)), (x - marginal.mean) / marginal.std])
        density = chances_between(z) / np.diff(x)
        self._z, self._flux = (z[1:] + z[:-1]) / 2, density[:, None] * (moves[1:] + moves[:-1]) / 2
        bounds = {-1: marginal._family.lower, 1: marginal._family.upper}
        self._moving_bounds = [
            s for s in bounds if math.isfinite(bounds[s]) and not self.neighbours
        ]
        self._density = density

    def velocity(self, z: Array) -> Array:
        """How fast the value at z moves, measured in z."""
        self._check_resolved(z, np.ones(len(z)))
        return self._velocity(z, self._flux)

    def fails_at_a_jump(self, z: Array, weights: Array) -> bool:
        """Whether failures lie near a moving bound at which the density does not vanish."""
        return any(
            self._density[::-side][0] > 0.01 * self._density.max()
            and weights[ndtr(-side * z) < _WIDEST_WINDOW].sum() > 0.01 * weights.sum()
            for side in self._moving_bounds
        )

    def velocity_and_score(self, z: Array, weights: Array) -> tuple[Array, Array]:
        """The velocity, and ∂ ln f / ∂θ, at failures with these weights."""
        self._check_resolved(z, weights)
        flux = self._flux - sum(self._outflow(side, z, weights) for side in self._moving_bounds)
        score = -np.diff(flux, axis=0) / chances_between(self._z)[:, None]
        return self._velocity(z, flux), _interpolate(z, self._z[1:] - _SPACING / 2, score)

    def _velocity(self, z: Array, flux: Array) -> Array:
        normal_density = np.exp(-(self._z**2) / 2) / math.sqrt(2 * math.pi)
        return _interpolate(z, self._z, flux / normal_density[:, None])

    def _check_resolved(self, z: Array, weights: Array) -> None:
        outside = (z < self._z[0]) | (z > self._z[-1])
        if np.abs(weights[outside]).sum() > _UNRESOLVED_SHARE * weights.sum():
            raise NoDerivative("it fails too far out in its tail")

    def _outflow(self, side: int, z: Array, weights: Array) -> Array:
        """The flux across a moving bound, which no sample sees, spread over a window inside it.

        This extrapolates the failures' density to the bound, exactly if it is linear in the window.
        """
        density, flux = self._density[::-side], self._flux[::-side]
        if density[0] > 1.5 * density[min(round(1 / _SPACING), len(density) - 1)]:
            raise NoDerivative("its density is infinite at a bound that would move")
        share = min(_WIDEST_WINDOW, float(np.sum(weights**2)) ** 0.2)
        edge = np.quantile(-side * z, share, weights=np.abs(weights), method="inverted_cdf")
        depth = np.minimum(ndtr(-side * self._z) / min(ndtr(edge), share), 1)
        return np.outer((1 - depth) * (1 - 3 * depth), flux[0])


def _neighbours(marginal: Marginal) -> tuple[list[Marginal], Array]:
    family = marginal._family
    if family.classic is None or family.scipy_name not in _FREE_PARAMETERS:
        return [], np.empty((0, 2))
    parameters = family.shapes | {"loc": family.loc, "scale": family.scale}
    with quietly():
        neighbours = [
            Marginal(family.name, family.classic(**parameters | {name: parameters[name] * factor}))
            for name in _FREE_PARAMETERS[family.scipy_name]
            for factor in (1 - _NUDGE, 1 + _NUDGE)
        ]
    if not all(each.has_variance() for each in neighbours):
        raise NoDerivative("its standard deviation is barely finite")
    differences = np.kron(np.eye(2), [[-1], [1]])
    moments = np.array([(each.mean, each.std) for each in neighbours]).T
    return neighbours, differences @ np.linalg.inv(moments @ differences)


def _interpolate(z: Array, grid: Array, columns: Array) -> Array:
    return np.column_stack([np.interp(z, grid, column) for column in columns.T])
