"""The groundwater problem of Riedl's thesis, Section 5.2: the flow cell with exact streamlines."""

from functools import partial

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.models._flow_cell.precise import QUADRATURES, Flow, PreciseSolver, check_resolved
from rare_events.models._karhunen_loeve import SquareExpansion
from rare_events.problem import Hierarchy, Problem

_MAX_LEVELS = 9
# Samples are solved together until they have this many cells, which fit the cache.
_CELLS_PER_BLOCK = 2**14


def groundwater(
    levels: int = 3,
    quadrature: str = "centroid",
    threshold: float = 0.016,
    correlation_length: float = 0.64,
    dimension: int = 10,
) -> Hierarchy:
    """G = τ − threshold, where τ is the time along the streamline from (0, ½) to the boundary.

    The meshes have h = 1/2, 1/4, …. On meshes so coarse the probability depends on `quadrature`:
    each triangle takes the mean of 1/a at its "centroid", "edge_midpoints" or "vertices".

    Args:
        levels: the number of meshes.
        quadrature: where each triangle samples the permeability.
        threshold: the travel time below which the model fails.
        correlation_length: that of the field's exponential covariance.
        dimension: the number of inputs.

    Example:
        >>> from rare_events import models
        >>> models.groundwater()
        Hierarchy(3 levels, dimensions [10, 10, 10])
    """
    if checks.count("levels", levels) > _MAX_LEVELS:
        raise ValueError(f"levels must be at most {_MAX_LEVELS} (h = 1/512), not {levels!r}")
    quadrature = checks.choice("quadrature", quadrature, QUADRATURES)
    threshold = checks.positive("threshold", threshold)
    expansion = SquareExpansion(correlation_length, checks.count("dimension", dimension))
    meshes = [2 * 2**level for level in range(int(levels))]
    solvers = [PreciseSolver(expansion, cells, quadrature) for cells in meshes]
    return Hierarchy(
        [Problem(partial(_limit_state, solver, threshold), dimension) for solver in solvers],
        costs=[cells**2 for cells in meshes],
        mesh_sizes=[1 / cells for cells in meshes],
    )


def _limit_state(solver: PreciseSolver, threshold: float, u: Array) -> Array:
    size = max(_CELLS_PER_BLOCK // solver.cells**2, 1)
    blocks = np.split(u, range(size, len(u), size))
    return np.concatenate([_streamline_time(solver(block), block) for block in blocks]) - threshold


def _streamline_time(flow: Flow, u: Array) -> Array:
    """Sum the times in the triangles that the contour ψ = ψ(0, ½) crosses.

    ψ has no inner extrema, so that contour is one curve and the triangles' order does not matter.
    """
    cells = flow.stream.shape[1] - 1
    height = flow.stream - flow.stream[:, :1, cells // 2, None]
    right_angle = np.stack([height[:, 1:, :-1], height[:, :-1, 1:]], axis=1)
    corners = np.broadcast_arrays(height[:, None, :-1, :-1], right_angle, height[:, None, 1:, 1:])
    above = [corner > 0 for corner in corners]
    crossed = np.nonzero((above[0] != above[1]) | (above[1] != above[2]))
    low, middle, high = np.sort([corner[crossed] for corner in corners], axis=0)

    # Length over |∇ψ|: greatest through the middle corner, and falling linearly to the other two.
    tip = np.where(middle > 0, low, high)
    times = tip / (tip - middle) / (high - low) / cells**2
    total = partial(np.bincount, crossed[0], minlength=len(u))
    with np.errstate(invalid="ignore", over="ignore"):
        check_resolved(flow, total(times / (cells * (high - low))) / total(times), u)
    return flow.energy * total(times)
