"""The problem of Article II, Section 5.2: −(exp(U₁/3 − 3) y′)′ = 1 − x, y(0) = 0, y(1) = U₂."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import quad
from scipy.special import ndtr

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.models._interval import Mesh, mesh_hierarchy
from rare_events.models._interval_reference import line_basis, solve
from rare_events.problem import Hierarchy, Problem

_X = 1 / 3
THRESHOLD = -1 / 3


def two_parameter_bvp(degree: int = 1, levels: int = 9, threshold: float = THRESHOLD) -> Hierarchy:
    """G = y_h(1/3) − threshold on the meshes h = 1/2, 1/4, …, with elements of degree 1 or 2.

    Args:
        degree: that of the finite elements.
        levels: the number of meshes.
        threshold: the value y(1/3) below which the model fails.

    Example:
        >>> from rare_events import models
        >>> models.two_parameter_bvp(levels=3)
        Hierarchy(3 levels, dimensions [2, 2, 2])
    """
    checks.choice("degree", degree, (1, 2))
    threshold = checks.finite("threshold", threshold)

    def level(mesh: Mesh) -> Problem:
        basis = line_basis(mesh.elements, degree)
        w = solve(basis, np.ones_like, lambda x: 1 - x, left=0, right=0)
        return Problem(LimitState((basis.probes(np.array([[_X]])) @ w).item(), threshold), 2)

    return mesh_hierarchy(2, levels, level)


@dataclass(frozen=True)
class LimitState:
    """y = U₂ x + exp(3 − U₁/3) w, where −w″ = 1 − x and w vanishes at both ends.

    The finite element solution splits in the same way, so one solve for w serves all samples.
    `deflection` is w(1/3), by default the exact one.
    """

    deflection: float = _X**3 / 6 - _X**2 / 2 + _X / 3
    threshold: float = THRESHOLD

    def __call__(self, u: Array) -> Array:
        return _X * (u[:, 1] - self.surface(u[:, 0]))

    def surface(self, u1: Array) -> Array:
        """The u₂ at and below which the system fails."""
        with np.errstate(over="ignore"):
            return (self.threshold - self.deflection * np.exp(3 - u1 / 3)) / _X

    def probability(self) -> float:
        """P(G ≤ 0) by quadrature."""

        def integrand(u1: Array) -> Array:
            return np.exp(-(u1**2) / 2) / np.sqrt(2 * np.pi) * ndtr(self.surface(u1))

        return quad(integrand, -15, 15, epsabs=0, epsrel=1e-13)[0]
