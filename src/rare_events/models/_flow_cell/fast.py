"""Travel times in float32, one sample after another, so that none depends on its batch."""

import inspect
import math
import threading
import zlib
from collections.abc import Callable

import numpy as np

from rare_events._compiled import lanes, simd
from rare_events._compiled.jit import cached_njit
from rare_events._compiled.lanes import LANES
from rare_events._util.types import Array
from rare_events.models._flow_cell import coarsest, field, grid, multigrid, particle
from rare_events.models._flow_cell.field import Factors
from rare_events.models._karhunen_loeve import SquareExpansion

# Where the particle is this much slower than the mean flow, ψ's errors are magnified too far.
_MAX_SLOWNESS = 30.0


class FastSolver:
    """Maps (N, n) samples to travel times; NaN marks one that float32 cannot be trusted with."""

    def __init__(self, expansion: SquareExpansion, cells: int) -> None:
        self._arguments = expansion, cells
        self._cells = cells
        self._factors = field.tabulate(expansion, cells)
        self._rows = grid.row_offsets(cells)
        # Fresh work arrays would cost more in page faults than a small batch takes to solve.
        self._of_thread = threading.local()

    def __call__(self, u: Array) -> Array:
        own = self._of_thread
        if not hasattr(own, "sums"):
            own.work = grid.new_workspace(self._cells)
            own.sums = grid.aligned_zeros(*self._factors.fixed.shape[1:])
        times = np.empty(len(u))
        samples = np.require(u, float, ["C", "W"])
        _solve_each(samples, self._cells, *self._factors, self._rows, own.work, own.sums, times)
        return times

    def __reduce__(self) -> tuple[type, tuple[SquareExpansion, int]]:
        return FastSolver, self._arguments


def _compile(version: int) -> Callable[..., int]:
    """Numba's cache watches one file and the closure, so `version` stands in for the others."""

    @cached_njit(nogil=True, error_model="numpy")
    def solve_each(
        u: Array,
        cells: int,
        fixed: Array,
        profiles: Array,
        targets: Array,
        rows: Array,
        work: Array,
        sums: Array,
        times: Array,
    ) -> int:
        for sample in range(len(u)):
            field.fill_resistivity(work, cells, Factors(fixed, profiles, targets), u[sample], sums)
            times[sample] = math.nan
            if multigrid.solve(work, cells):
                time, slowness = particle.euler_time(work, rows, LANES)
                if slowness < _MAX_SLOWNESS:
                    times[sample] = time * multigrid.energy(work, cells)
        return version

    return solve_each


_SOURCES = map(inspect.getsource, (lanes, simd, coarsest, field, grid, multigrid, particle))
_solve_each = _compile(zlib.crc32("".join(_SOURCES).encode()))
