"""Covariances weighted around each particle: (3.9)–(3.12) of Article III.

The J×J matrix of weights is never stored. In one or two dimensions a grid stands between the
particles, which takes O(J) operations; in more, matrix products take a block of columns at a time.
"""

import math

import numpy as np

from rare_events._compiled.jit import cached_njit
from rare_events._compiled.lanes import LANES, Lanes, line_at, total
from rare_events._util.types import Array
from rare_events.densities.base import squared_norms

_BLOCK_ENTRIES = 2**18

# exp(−(a − b)²/2) is a constant times ∫ exp(−(a − t)²) exp(−(t − b)²) dt. With this spacing and
# this many nodes t about each particle, the trapezoidal rule gives it to 2e-7.
_SPACING, _NODES = 0.55, LANES
_MAX_GRID_NODES = 2**20
_POWERS = 3  # each node holds weighted sums of 1, g and g²
_OFFSETS = _SPACING * (np.arange(_NODES) - (_NODES // 2 - 1))
_BELL = np.exp(-(_OFFSETS**2))
# Counting the references to each array would take as long as the arithmetic.
_without_allocation = cached_njit(error_model="numpy", fastmath={"contract"}, _nrt=False)


def local_covariances(points: Array, g: Array, centres: Array) -> tuple[Array, Array]:
    """Cov(u, g), shape (M, n), and Var(g), shape (M,), around the particles `centres`.

    Particle i has the weight exp(−‖uᵢ − u_centre‖²/2): scale the points to set the bandwidth.
    """
    size = np.abs(g).max() or 1.0
    moments = _in_the_plane(points, g / size, centres) if points.shape[1] <= 2 else None
    if moments is None:
        cross, variance = _by_blocks(points - points[centres[0]], g / size, centres)
    else:
        cross, variance = moments[:, : points.shape[1]], moments[:, 2]
    return cross * size, np.maximum(variance, 0.0) * size**2


def _by_blocks(points: Array, g: Array, centres: Array) -> tuple[Array, Array]:
    dimension, half_norms = points.shape[1], squared_norms(points) / 2
    terms = np.column_stack([points * g[:, None], points, g, g**2])
    means = np.empty((len(centres), terms.shape[1]))
    width = max(_BLOCK_ENTRIES // len(points), 1)
    for start in range(0, len(centres), width):
        block = centres[start : start + width]
        exponents = points[block] @ points.T - half_norms
        weights = np.exp(exponents - exponents.max(axis=1, keepdims=True))
        means[start : start + width] = weights @ terms / weights.sum(axis=1, keepdims=True)
    mean_ug, mean_u, mean_g = means[:, :dimension], means[:, dimension:-2], means[:, -2]
    return mean_ug - mean_u * mean_g[:, None], means[:, -1] - mean_g**2


def _in_the_plane(points: Array, g: Array, centres: Array) -> Array | None:
    """Cov(x, g), Cov(y, g) and Var(g) at each centre; None if they lie too far apart for a grid."""
    x, y = points[:, 0] / _SPACING, points[:, -1] * ((points.shape[1] - 1) / _SPACING)
    # The margins hold every particle whose nodes overlap those of a centre.
    width, height = _shift(x, centres) + 2 * _NODES, _shift(y, centres) + 2 * _NODES
    if not width * height < _MAX_GRID_NODES:
        return None
    grid, moments = np.zeros((_POWERS, int(width), int(height))), np.empty((len(centres), 3))
    bells = np.empty((2, _NODES))
    _spread(grid, x, y, g, bells)
    _gather(grid, x, y, centres, bells, moments)
    return moments


@_without_allocation
def _shift(x: Array, centres: Array) -> float:
    """Move the lowest centre to `_NODES`, and return where the highest then lies."""
    lowest, highest = math.inf, -math.inf
    for centre in centres:
        if not math.isfinite(x[centre]):
            return math.inf
        lowest, highest = min(lowest, x[centre]), max(highest, x[centre])
    for j in range(len(x)):
        x[j] = x[j] - lowest + _NODES
    return highest - lowest + _NODES


@_without_allocation
def _spread(grid: Array, x: Array, y: Array, g: Array, bells: Array) -> None:
    """Add each particle's powers of g to the nodes about it. `bells` is scratch."""
    _, width, height = grid.shape
    for j in range(len(x)):
        if 0 <= x[j] < width - _NODES and 0 <= y[j] < height - _NODES:
            corner = _fill_bells(bells, x[j], y[j], height)
            row = line_at(bells, 0)[1]
            for power in range(_POWERS):
                for n in range(_NODES):
                    line_at(grid, corner + (power * width + n) * height)[0] += bells[0, n] * row
                row = row * g[j]


@_without_allocation
def _gather(grid: Array, x: Array, y: Array, centres: Array, bells: Array, moments: Array) -> None:
    """Write the moments about each centre. Cov(u, g) is the gradient of the weighted mean of g."""
    _, width, height = grid.shape
    for j, centre in enumerate(centres):
        corner = _fill_bells(bells, x[centre], y[centre], height)
        ones, one_slopes = _sum_along_x(grid, corner, bells)
        values, value_slopes = _sum_along_x(grid, corner + width * height, bells)
        squares, _ = _sum_along_x(grid, corner + 2 * width * height, bells)
        along_y = line_at(bells, 0)[1]
        share = 1 / total(along_y * ones)
        mean = share * total(along_y * values)
        moments[j, 0] = 2 * share * total(along_y * (value_slopes - mean * one_slopes))
        moments[j, 1] = (
            2 * share * total(along_y * line_at(_OFFSETS, 0)[0] * (values - mean * ones))
        )
        moments[j, 2] = share * total(along_y * squares) - mean**2


@cached_njit(forceinline=True, _nrt=False)
def _sum_along_x(grid: Array, corner: int, bells: Array) -> tuple[Lanes, Lanes]:
    """The nodes from `corner` on, weighted by the bell in x, and by that times the offset."""
    sums = bells[0, 0] * line_at(grid, corner)[0]
    slopes = _OFFSETS[0] * sums
    for n in range(1, _NODES):
        row = line_at(grid, corner + n * grid.shape[2])[0]
        sums += bells[0, n] * row
        slopes += (bells[0, n] * _OFFSETS[n]) * row
    return sums, slopes


@cached_njit(forceinline=True, _nrt=False)
def _fill_bells(bells: Array, x: float, y: float, height: int) -> int:
    """Write exp(−(t − x)²) and exp(−(t − y)²) at the nodes t; return the first node's index."""
    for axis, position in enumerate((x, y)):
        shift = _SPACING * (position - int(position))
        factor, growth = math.exp(shift * (2 * _OFFSETS[0] - shift)), math.exp(2 * _SPACING * shift)
        for n in range(_NODES):
            bells[axis, n] = factor * _BELL[n]
            factor *= growth
    return int(x) * height + int(y)
