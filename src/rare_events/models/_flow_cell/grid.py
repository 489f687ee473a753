"""Where the fast solver keeps its numbers: all meshes of one sample in one float32 array.

The square is cut into 16 horizontal strips, one for each lane. Line k holds row k of every
strip, from left to right: lane l of its entry i belongs to node (i, l · depth + k). So a node's
neighbours are whole entries, in the same lane, on every mesh down to 16 × 16. The line above a
strip's last is its first, read one lane further on, and likewise below.

The unknown is φ = ψ − y, which vanishes at the bottom and the top; the zeros of the bottom row
stand in for the top row too. Each line has an entry at either end that stays zero.
"""

import numpy as np

from rare_events._compiled.lanes import LANES, Lanes, Line, kernel, line_at, ones_between
from rare_events._util.types import Array

# The weights of the edges that leave a node eastwards and northwards, the linear system, and the
# resistivities of the cell's triangles. NumPy integers: Numba compiles anew for each literal.
EAST, NORTH, SOLUTION, LOAD, RESIDUAL, LOWER, UPPER, _QUANTITIES = np.arange(8)

# The array starts with the factors of the coarsest mesh: one 16 × 16 block a column, and a spare.
_FACTORS = (LANES + 2) * LANES * LANES


def aligned_zeros(*shape: int) -> Array:
    """Float32 zeros that start on a cache line, so that no entry straddles two."""
    size = int(np.prod(shape))
    padded = np.zeros(size + LANES, np.float32)
    start = -(padded.ctypes.data // padded.itemsize) % LANES
    return padded[start : start + size].reshape(shape)


def new_workspace(cells: int) -> Array:
    return aligned_zeros(_FACTORS + 2 * int(_QUANTITIES) * max(cells, LANES) * (cells + 3))


def row_offsets(cells: int) -> Array:
    """Where φ(0, j) stands in the workspace, for j = 0 … n; φ(i, j) is 16 i further on."""
    rows = max(cells // LANES, 1)
    lane, k = np.divmod(np.arange(cells + 1) % cells, rows)
    index = (_QUANTITIES + SOLUTION) * rows + k
    return _FACTORS + LANES * (index * (cells + 3) + 1) + lane


@kernel
def depth(cells: int) -> int:
    """The number of rows in a strip."""
    return max(cells // LANES, 1)


@kernel
def offset(cells: int, quantity: int, k: int) -> int:
    """Where line k starts, for −1 ≤ k ≤ depth. A mesh leaves room before it for the coarser."""
    rows = depth(cells)
    shift = (k >= rows) - (k < 0)
    index = (_QUANTITIES + quantity) * rows + k - shift * rows
    return _FACTORS + LANES * (index * (cells + 3) + 1) + shift


@kernel
def line(work: Array, cells: int, quantity: int, k: int) -> Line:
    return line_at(work, offset(cells, quantity, k))


@kernel
def unknowns(cells: int, k: int) -> Lanes:
    """1 in the lanes of line k that are neither the bottom row nor beyond a small mesh."""
    return ones_between(k == 0, cells)
