"""Linear finite elements for −(a v′)′ = f on a uniform mesh of (0, 1), without a linear solve.

The stiffness matrix sees a only through its element means ā, and the load alone fixes the flux
through each element. So every quantity of interest is a sum Σ_e h load(midpoint_e) / ā_e.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh_tridiagonal

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.models._karhunen_loeve import IntervalExpansion
from rare_events.problem import Hierarchy, Problem

# Three-point Gauss quadrature on an element of length one, centred at zero.
GAUSS_OFFSETS = math.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
GAUSS_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18

_MOST_ELEMENTS = 2**16


@dataclass(frozen=True)
class Mesh:
    elements: int

    @property
    def size(self) -> float:
        return 1 / self.elements

    @property
    def midpoints(self) -> Array:
        return (np.arange(self.elements) + 0.5) * self.size

    def gauss_points(self, midpoints: Array) -> Array:
        """The quadrature points of elements with these midpoints, shape (3, len(midpoints))."""
        return midpoints + self.size * GAUSS_OFFSETS[:, None]

    def summation_rule(self, nodes: int) -> tuple[Array, Array]:
        """Nodes and weights of the Gauss rule for Σ_e h f(midpoint_e), symmetric about ½.

        It is exact for polynomials of degree below 2·nodes. The Jacobi matrix is that of the
        discrete Chebyshev polynomials.
        """
        if nodes >= self.elements:
            return self.midpoints, np.full(self.elements, self.size)
        k = np.arange(1.0, nodes)
        couplings = k / 2 * np.sqrt((1 - (k * self.size) ** 2) / (4 * k**2 - 1))
        points, vectors = eigh_tridiagonal(np.full(nodes, 0.5), couplings)
        return points, vectors[0] ** 2


def mesh_hierarchy(coarsest: int, levels: int, level: Callable[[Mesh], Problem]) -> Hierarchy:
    """`level` on meshes of coarsest, 2·coarsest, … elements, at a cost proportional to those."""
    most = int(math.log2(_MOST_ELEMENTS / coarsest)) + 1
    if (levels := checks.count("levels", levels)) > most:
        raise ValueError(f"levels must be at most {most}, not {levels}")
    meshes = [Mesh(coarsest * 2**k) for k in range(levels)]
    costs, sizes = [mesh.elements for mesh in meshes], [mesh.size for mesh in meshes]
    return Hierarchy(map(level, meshes), costs, mesh_sizes=sizes)


def unit_source_flux(x: Array) -> Array:
    """a v′ for the source f = 1 with no flux through x = 1."""
    return 1 - x


@dataclass(frozen=True)
class LognormalField:
    """a = exp(mean + deviation · Σ u_k √ν_k θ_k)."""

    mean: float
    deviation: float
    expansion: IntervalExpansion

    @property
    def dimension(self) -> int:
        return len(self.expansion.frequencies)

    def modes(self, x: Array) -> Array:
        """log a = mean + Σ u_k modes[k], shape (n, *x.shape)."""
        return self.deviation * self.expansion.modes(x)

    def __call__(self, u: Array, x: Array) -> Array:
        """a(x) for one point u."""
        return np.exp(self.mean + np.tensordot(u, self.modes(x), 1))

    def log_element_means(self, u: Array, mesh: Mesh) -> Array:
        """log ā, shape (N, elements); finite however large u is."""
        modes = self.modes(mesh.gauss_points(mesh.midpoints))
        return self.mean + log_gauss_mean(u @ modes.swapaxes(0, 1))


def log_gauss_mean(logarithms: Array) -> Array:
    """log of the quadrature mean of exp(logarithms) over the first axis, of length 3."""
    largest = logarithms.max(axis=0)
    return largest + np.log(np.einsum("g,g...", GAUSS_WEIGHTS, np.exp(logarithms - largest)))


def in_blocks(function: Callable[[Array], Array], u: Array, rows: int) -> Array:
    """`function` on `rows` points at a time, so that its work arrays stay in the cache."""
    values = np.empty(len(u))
    for start in range(0, len(u), rows):
        values[start : start + rows] = function(u[start : start + rows])
    return values
