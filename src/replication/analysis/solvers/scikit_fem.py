"""Each model with a partial differential equation, beside its G as scikit-fem computes it.

The thresholds are stated here anew, as the papers give them.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from rare_events._util.types import Array
from rare_events.models import _diffusion, _flow_rate, _heat_transfer
from rare_events.models._flow_cell.groundwater import groundwater
from rare_events.models._flow_cell.model import flow_cell
from rare_events.models._interval_reference import line_basis, outflow, solve, unit_source_solution
from rare_events.models._karhunen_loeve import SquareExpansion
from rare_events.models._two_parameter_bvp import two_parameter_bvp
from rare_events.problem import Hierarchy
from replication.analysis.solvers import flow_cell as reference

# Where a triangle samples the permeability.
BARYCENTRIC = {
    "centroid": np.full((1, 3), 1 / 3),
    "edge_midpoints": (1 - np.eye(3)) / 2,
    "vertices": np.eye(3),
}


class Pair(NamedTuple):
    """`assembled(u, cells)` is G at one point, on the mesh h = 1/cells."""

    ours: Hierarchy
    assembled: Callable[[Array, int], float]
    space_dimension: int = 1


def paired_models() -> dict[str, Pair]:
    pairs = {
        "Diffusion, level-dependent dimension": Pair(_diffusion.diffusion(), _diffusion_g),
        "Diffusion, fixed dimension": Pair(
            _diffusion.diffusion(level_dependent_dimension=False), _diffusion_g
        ),
        "Flow cell": Pair(flow_cell(), _flow_cell_g, 2),
    }
    for degree in (1, 2):
        pairs[f"Boundary value problem, elements of degree {degree}"] = Pair(
            two_parameter_bvp(degree), partial(_two_parameter_g, degree)
        )
    for length, threshold in ((0.3, 1.7), (0.1, 1.5)):
        pairs[f"Flow rate, correlation length {length}"] = Pair(
            _flow_rate.flow_rate(length), partial(_flow_rate_g, length, threshold)
        )
    for inputs in (2, 5):
        pairs[f"Heat transfer, {inputs} inputs"] = Pair(
            _heat_transfer.heat_transfer(inputs), _heat_transfer_g
        )
    for rule in BARYCENTRIC:
        pairs[f"Groundwater, permeability at the {rule.replace('_', ' ')}"] = Pair(
            groundwater(quadrature=rule), partial(_groundwater_g, rule), 2
        )
    return pairs


def _diffusion_g(u: Array, cells: int) -> float:
    field = partial(_diffusion.coefficient(len(u)), u)
    return 0.535 - unit_source_solution(line_basis(cells), field)[-1]


def _flow_cell_g(u: Array, cells: int) -> float:
    return reference.solve(u, cells).travel_time - 0.03


def _two_parameter_g(degree: int, u: Array, cells: int) -> float:
    basis, a = line_basis(cells, degree), np.exp(u[0] / 3 - 3)
    y = solve(basis, partial(np.full_like, fill_value=a), lambda x: 1 - x, left=0, right=u[1])
    return (basis.probes(np.array([[1 / 3]])) @ y).item() + 1 / 3


def _flow_rate_g(length: float, threshold: float, u: Array, cells: int) -> float:
    field = partial(_flow_rate.coefficient(len(u), length), u)
    return threshold - outflow(line_basis(cells), field)


def _heat_transfer_g(u: Array, cells: int) -> float:
    def conductivity(x: Array) -> Array:
        return np.tensordot(np.exp(1 + np.sqrt(0.1) * u), _heat_transfer.peaks(len(u), x), 1)

    return unit_source_solution(line_basis(cells), conductivity)[-1] - 62


def _groundwater_g(quadrature: str, u: Array, cells: int) -> float:
    return traced_time(u, cells, quadrature) - 0.016


def traced_time(u: Array, cells: int, quadrature: str) -> float:
    """Walk from edge to edge through scikit-fem's RT0/P0 velocity."""
    mesh = reference.square_mesh(cells)
    corners = mesh.p[:, mesh.t]
    field = np.tensordot(u, SquareExpansion(0.64, 10).modes(*BARYCENTRIC[quadrature] @ corners), 1)
    velocity = reference.darcy_velocity(mesh, 1 / np.exp(-field).mean(axis=0))
    to_barycentric = np.linalg.inv(np.insert(corners, 2, 1, axis=0).transpose(2, 0, 1))
    rates = np.einsum("tcx,tx->tc", to_barycentric[:, :, :2], velocity)
    position, time = np.array([0, 0.5]), 0.0
    while position[0] < 1 - 1e-9:
        within = to_barycentric @ [*position, 1]
        with np.errstate(divide="ignore", invalid="ignore"):
            stays = np.where(rates < 0, within / -rates, np.inf).min(axis=1)
        triangle = np.argmax(np.where(within.min(axis=1) > -1e-9, stays, 0))
        if not stays[triangle] > 1e-12:
            raise RuntimeError("the particle does not reach the boundary")
        position, time = position + stays[triangle] * velocity[triangle], time + stays[triangle]
    return time
