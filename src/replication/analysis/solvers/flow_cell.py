"""The flow cell as the article states it, with scikit-fem: slow, plain and independent."""

from dataclasses import dataclass

import numpy as np
import skfem
from skfem.helpers import div, dot

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.models._karhunen_loeve import SquareExpansion


@dataclass(frozen=True)
class Solution:
    """One sample's flow. Triangle n·i + j is the lower one of cell (i, j); the upper ones follow.

    `nodes` is (P, 2), `triangles` (T, 3), `permeability` (T,), `velocity` (T, 2), `path` (S, 2).
    """

    nodes: Array
    triangles: Array
    permeability: Array
    velocity: Array
    path: Array
    travel_time: float

    @property
    def centroids(self) -> Array:
        return self.nodes[self.triangles].mean(axis=1)


def solve(u: Array, cells: int = 128, correlation_length: float = 0.5) -> Solution:
    """Permeability, RT0/P0 velocity and Euler path of one sample `u`, for h = 1/cells."""
    mesh = square_mesh(checks.count("cells", cells))
    centroids = mesh.p[:, mesh.t].mean(axis=1)
    permeability = np.exp(u @ SquareExpansion(correlation_length, len(u)).modes(*centroids))
    velocity = darcy_velocity(mesh, permeability)
    path, travel_time = _follow(velocity.reshape(2, cells, cells, 2))
    return Solution(mesh.p.T, mesh.t.T, permeability, velocity, path, travel_time)


def square_mesh(cells: int) -> skfem.MeshTri:
    ticks = np.linspace(0, 1, cells + 1)
    nodes = np.reshape(np.meshgrid(ticks, ticks, indexing="ij"), (2, -1))
    node = np.arange(nodes.shape[1]).reshape(cells + 1, cells + 1)
    lower = np.reshape([node[:-1, :-1], node[1:, :-1], node[1:, 1:]], (3, -1))
    upper = np.reshape([node[:-1, :-1], node[1:, 1:], node[:-1, 1:]], (3, -1))
    return skfem.MeshTri(nodes, np.hstack([lower, upper]))


def darcy_velocity(mesh: skfem.MeshTri, permeability: Array) -> Array:
    """q = −a∇v with div q = 0; v is 1 on the left and 0 on the right; the rest is sealed."""
    fluxes = skfem.Basis(mesh, skfem.ElementTriRT0(), intorder=2)
    pressures = fluxes.with_element(skfem.ElementTriP0())
    inlet = fluxes.boundary(mesh.facets_satisfying(lambda x: x[0] == 0))
    walls = fluxes.get_dofs(lambda x: (x[1] == 0) | (x[1] == 1))

    mass = skfem.BilinearForm(lambda q, r, _: dot(q, r) / permeability[:, None]).assemble(fluxes)
    divergence = skfem.BilinearForm(lambda q, v, _: -div(q) * v).assemble(fluxes, pressures)
    load = skfem.LinearForm(lambda r, w: -dot(r, w.n)).assemble(inlet)
    matrix = skfem.bmat([[mass, divergence.T], [divergence, None]], "csr")
    unknowns = skfem.solve(
        *skfem.condense(matrix, np.concatenate([load, pressures.zeros()]), D=walls)
    )
    # Without divergence, an RT0 field is constant on each triangle.
    return np.asarray(fluxes.interpolate(unknowns[: fluxes.N])).mean(axis=2).T


def _follow(velocity: Array) -> tuple[Array, float]:
    """Euler steps of length h/2 through `velocity[lower or upper, i, j]`; the last one is cut."""
    cells = velocity.shape[1]
    path, time = [np.array([0, 0.5])], 0.0
    for _ in range(100 * cells):
        position = path[-1]
        cell, within = np.divmod(position * cells, 1)
        q = velocity[int(within[1] >= within[0]), int(cell[0]), int(cell[1])]
        step = 1 / (2 * cells * np.linalg.norm(q))
        with np.errstate(divide="ignore"):
            to_boundary = np.min(np.where(q >= 0, 1 - position, position) / np.abs(q))
        path.append(position + min(step, to_boundary) * q)
        time += min(step, to_boundary)
        if to_boundary <= step or path[-1].max() >= 1:
            return np.array(path), float(time)
    raise RuntimeError("the particle does not reach the boundary")
