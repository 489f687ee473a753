"""Block elimination on a mesh of at most 16 × 16, where a column of nodes is one `Lanes` value."""

from rare_events._compiled.lanes import LANES, Lanes, Line, kernel, line_at, ones_between, zeros
from rare_events._util.types import Array
from rare_events.models._flow_cell.grid import EAST, NORTH, RESIDUAL, SOLUTION, line


@kernel
def factorise(work: Array, cells: int) -> None:
    """Invert each column's Schur complement Sᵢ = Aᵢ − Wᵢ₋₁ Sᵢ₋₁⁻¹ Wᵢ₋₁, from left to right."""
    east, north = line(work, cells, EAST, 0), line(work, cells, NORTH, 0)
    south = line(work, cells, NORTH, -1)
    inside = ones_between(1, cells)
    for i in range(cells + 1):
        block, previous = _block(work, i), _block(work, i - 1)
        west, up, down = east[i - 1], north[i], south[i]
        diagonal = west + east[i] + up + down
        for j in range(1, cells):
            row = diagonal * ones_between(j, j + 1)
            row -= up * ones_between(j - 1, j) + down * ones_between(j + 1, j + 2)
            block[j] = inside * (row - west[j] * west * previous[j])
        _invert(work, i, cells)


@kernel
def correct(work: Array, cells: int) -> None:
    """Replace the residual r by A⁻¹r, and add that to the solution."""
    east, solution = line(work, cells, EAST, 0), line(work, cells, SOLUTION, 0)
    change = line(work, cells, RESIDUAL, 0)
    for i in range(cells + 1):
        change[i] = _multiply(_block(work, i), change[i] + east[i - 1] * change[i - 1], cells)
    for i in range(cells, -1, -1):
        change[i] += _multiply(_block(work, i), east[i] * change[i + 1], cells)
        solution[i] += change[i]


@kernel
def _block(work: Array, column: int) -> Line:
    return line_at(work, (column + 1) * LANES * LANES)


@kernel
def _invert(work: Array, column: int, size: int) -> None:
    """Gauss–Jordan in place. Row and column 0 belong to the bottom and stay zero."""
    block, start = _block(work, column), (column + 1) * LANES * LANES
    for p in range(1, size):
        unit = ones_between(p, p + 1)
        others = 1 - unit
        pivot_row = (block[p] * others + unit) / line_at(work, start + p)[p][0]
        for j in range(1, size):
            block[j] = block[j] * others - line_at(work, start + p)[j][0] * pivot_row
        block[p] = pivot_row


@kernel
def _multiply(block: Line, vector: Lanes, size: int) -> Lanes:
    # Two sums halve the wait for the previous addition.
    even = odd = zeros()
    for j in range(0, size, 2):
        even += vector[j] * block[j]
        odd += vector[j + 1] * block[j + 1]
    return even + odd
