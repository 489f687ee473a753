"""Covariances weighted around each particle: (3.9)–(3.12) of Article III.

The J×J matrix of weights is never stored. In one or two dimensions a grid stands between the
particles, which takes O(J) operations; in more, matrix products take a block of columns at a time.
"""

import math

import numpy as np

from rare_events._jit import cached_njit
from rare_events._types import Array
from rare_events.densities.base import squared_norms

_BLOCK_ENTRIES = 2**18

# exp(−(a − b)²/2) is a constant times ∫ exp(−(a − t)²) exp(−(t − b)²) dt. With this spacing and
# this many nodes t about each particle, the trapezoidal rule gives it to 2e-7.
_SPACING, _NODES = 0.55, 16
_MAX_GRID_NODES = 2**20
_POWERS = 3  # each node holds weighted sums of 1, g and g²
_OFFSETS = _SPACING * (np.arange(_NODES) - (_NODES // 2 - 1))
_BELL = np.exp(-(_OFFSETS**2))
# Counting the references to each slice would take as long as the arithmetic.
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
    x -= x[centres].min() - _NODES
    y -= y[centres].min() - _NODES
    width, height = x[centres].max() + 2 * _NODES, y[centres].max() + 2 * _NODES
    if not width * height < _MAX_GRID_NODES:
        return None
    grid, moments = np.zeros((int(width), _POWERS * int(height))), np.empty((len(centres), 3))
    bells, rows = np.empty((2, _NODES)), np.empty((2, _POWERS * _NODES))
    _spread(grid, x, y, g, bells[0], bells[1], rows[0])
    _gather(grid, x[centres], y[centres], bells[0], bells[1], rows[0], rows[1], moments)
    return moments


@_without_allocation
def _spread(
    grid: Array, x: Array, y: Array, g: Array, along_x: Array, along_y: Array, row: Array
) -> None:
    """Add each particle's powers of g to the nodes about it. The last three arrays are scratch."""
    for j in range(len(x)):
        if 0 <= x[j] < len(grid) - _NODES and 0 <= y[j] < grid.shape[1] // _POWERS - _NODES:
            left, bottom = _fill_bell(along_x, x[j]), _POWERS * _fill_bell(along_y, y[j])
            value = g[j]
            for n in range(_NODES):
                weight = along_y[n]
                row[3 * n], row[3 * n + 1], row[3 * n + 2] = (
                    weight,
                    weight * value,
                    weight * value**2,
                )
            for n in range(0, _NODES, 2):
                first, second = grid[left + n, bottom:], grid[left + n + 1, bottom:]
                a, b = along_x[n], along_x[n + 1]
                for i in range(len(row)):
                    entry = row[i]
                    first[i] += a * entry
                    second[i] += b * entry


@_without_allocation
def _gather(
    grid: Array,
    x: Array,
    y: Array,
    along_x: Array,
    along_y: Array,
    sums: Array,
    slopes: Array,
    moments: Array,
) -> None:
    """Write the moments about each point. Cov(u, g) is the gradient of the weighted mean of g."""
    for j in range(len(x)):
        left, bottom = _fill_bell(along_x, x[j]), _POWERS * _fill_bell(along_y, y[j])
        sums[:] = slopes[:] = 0.0
        for n in range(0, _NODES, 4):
            r0, r1 = grid[left + n, bottom:], grid[left + n + 1, bottom:]
            r2, r3 = grid[left + n + 2, bottom:], grid[left + n + 3, bottom:]
            a, b, c, d = along_x[n], along_x[n + 1], along_x[n + 2], along_x[n + 3]
            e, f, k, m = (
                a * _OFFSETS[n],
                b * _OFFSETS[n + 1],
                c * _OFFSETS[n + 2],
                d * _OFFSETS[n + 3],
            )
            for i in range(len(sums)):
                p, q, r, s = r0[i], r1[i], r2[i], r3[i]
                sums[i] += a * p + b * q + c * r + d * s
                slopes[i] += e * p + f * q + k * r + m * s
        total = mean = square = 0.0
        for n in range(_NODES):
            total += along_y[n] * sums[3 * n]
            mean += along_y[n] * sums[3 * n + 1]
            square += along_y[n] * sums[3 * n + 2]
        mean /= total
        cross_x = cross_y = 0.0
        for n in range(_NODES):
            cross_x += along_y[n] * (slopes[3 * n + 1] - mean * slopes[3 * n])
            cross_y += _OFFSETS[n] * along_y[n] * (sums[3 * n + 1] - mean * sums[3 * n])
        moments[j, 0], moments[j, 1] = 2 * cross_x / total, 2 * cross_y / total
        moments[j, 2] = square / total - mean**2


@cached_njit(inline="always")
def _fill_bell(weights: Array, position: float) -> int:
    """Write exp(−(t − position)²) at the nodes t about a position; return the first's index."""
    first = int(position)
    shift = _SPACING * (position - first)
    factor, growth = math.exp(shift * (2 * _OFFSETS[0] - shift)), math.exp(2 * _SPACING * shift)
    for n in range(_NODES):
        weights[n] = factor * _BELL[n]
        factor *= growth
    return first
