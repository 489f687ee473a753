"""The stream function by a direct solve in float64: for small meshes and for extreme fields."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from rare_events._util.types import Array
from rare_events.models._karhunen_loeve import SquareExpansion
from rare_events.problem import LimitStateError

_VERTICES = np.array([[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 1], [0, 1]]])
# Equally weighted points in a cell of side 1, shape (lower or upper triangle, point, axis).
QUADRATURES = {
    "centroid": _VERTICES.mean(axis=1, keepdims=True),
    "edge_midpoints": (_VERTICES + np.roll(_VERTICES, 1, axis=1)) / 2,
    "vertices": _VERTICES,
}

# Beyond these, pivots lose their digits and products leave the range of float64.
_MAX_CONTRAST = 1e13
_MAX_LOG_PERMEABILITY = 300
_MAX_RELATIVE_ERROR = 1e-5
_MAX_REFINEMENTS = 6
# The band of a finer mesh would fill a gigabyte.
_WIDEST_BAND = 128


class Flow(NamedTuple):
    """For each sample: ψ[i, j], the energy E, and an estimate of the largest error in ψ."""

    stream: Array
    energy: Array
    error: Array


class PreciseSolver:
    """Maps (N, n) samples to their `Flow`, or refuses."""

    def __init__(self, expansion: SquareExpansion, cells: int, quadrature: str) -> None:
        self._expansion, self.cells = expansion, cells
        points = QUADRATURES[quadrature][..., None]
        # Shape (axis, triangle, point, cell, mode).
        self._modes = expansion.line.modes((np.arange(cells) + points) / cells).transpose(
            3, 1, 2, 4, 0
        )

    def __call__(self, u: Array) -> Flow:
        east, north = _edge_weights(self._resistivity(u))
        solve = _factorise(east, north)
        stream = np.zeros_like(north, shape=(len(u), east.shape[2], east.shape[2]))
        stream[:, :, -1] = 1
        for _ in range(1 + _MAX_REFINEMENTS):
            residual = _residual(east, north, stream)
            change = solve(residual.ravel()).reshape(residual.shape)
            stream[:, :, 1:-1] += change
            error = np.abs(change).max(axis=(1, 2)) + np.finfo(float).eps
            if error.max() < 1e-14:
                break
        energy = (east * np.diff(stream, axis=1) ** 2).sum(axis=(1, 2))
        energy += (north * np.diff(stream, axis=2) ** 2).sum(axis=(1, 2))
        return Flow(stream, energy, error)

    def _resistivity(self, u: Array) -> Array:
        """The mean of 1/a over each triangle, shape (N, triangle, i, j)."""
        _refuse_unless(np.abs(u).max(axis=1) < 1e100, u, "the input is too large or not finite")
        in_x, in_y = self._modes
        table = np.zeros((len(u), 1, 1, in_x.shape[-1], in_x.shape[-1]))
        table[:, 0, 0, self._expansion.x_index, self._expansion.y_index] = u
        field = in_x @ table @ in_y.mT
        low, high = field.min(axis=(1, 2, 3, 4)), field.max(axis=(1, 2, 3, 4))
        moderate = np.maximum(-low, high) < _MAX_LOG_PERMEABILITY
        moderate &= high - low < np.log(_MAX_CONTRAST)
        _refuse_unless(moderate, u, "the permeability is too extreme for double precision")
        return np.exp(-field).mean(axis=2)


def check_resolved(flow: Flow, slowness: Array | float, u: Array) -> None:
    """Refuse if the mean of 1/|∇ψ| on the path magnifies ψ's error into the travel time."""
    cells = flow.stream.shape[1] - 1
    resolved = flow.error * cells * slowness < _MAX_RELATIVE_ERROR
    _refuse_unless(resolved, u, "the particle is caught, or too slow for double precision")


def _refuse_unless(accepted: Array, u: Array, reason: str) -> None:
    if not accepted.all():
        raise LimitStateError(f"the flow cannot be solved: {reason}", u[~accepted][0])


def _edge_weights(resistivity: Array) -> tuple[Array, Array]:
    """Of the edges that leave node (i, j) eastwards, (N, n, n + 1), and northwards."""
    lower, upper = resistivity[:, 0] / 2, resistivity[:, 1] / 2
    none, before, after = (0, 0), (1, 0), (0, 1)
    east = np.pad(lower, (none, none, after)) + np.pad(upper, (none, none, before))
    north = np.pad(upper, (none, after, none)) + np.pad(lower, (none, before, none))
    return east, north


def _residual(east: Array, north: Array, stream: Array) -> Array:
    """At the nodes off the bottom and the top; from differences, which keeps it accurate."""
    along = np.diff(east * np.diff(stream, axis=1), axis=1, prepend=0, append=0)
    return along[:, :, 1:-1] + np.diff(north * np.diff(stream, axis=2), axis=2)


def _factorise(east: Array, north: Array) -> Callable[[Array], Array]:
    """One block-diagonal system for all samples, with j running fastest."""
    band = east.shape[2] - 2
    right = np.pad(east[:, :, 1:-1], ((0, 0), (0, 1), (0, 0)))
    up = np.pad(north[:, :, 1:-1], ((0, 0), (0, 0), (0, 1)))
    diagonal = right + np.roll(right, 1, axis=1) + north[:, :, :-1] + north[:, :, 1:]
    if band > _WIDEST_BAND:
        half = sparse.diags_array(
            [diagonal.ravel() / 2, -up.ravel()[:-1], -right.ravel()[:-band]], offsets=[0, 1, band]
        )
        return splu((half + half.T).tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0).solve
    matrix = np.zeros((band + 1, diagonal.size), order="F")
    matrix[0], matrix[1] = diagonal.ravel(), -up.ravel()
    matrix[band] -= right.ravel()
    factor = linalg.cholesky_banded(matrix, overwrite_ab=True, lower=True, check_finite=False)
    return partial(linalg.cho_solve_banded, (factor, True), check_finite=False)
