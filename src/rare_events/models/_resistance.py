"""The hot spot of the one-dimensional models: Σ_e h load / ā_e for a lognormal coefficient."""

import math
from collections.abc import Callable

import numpy as np

from rare_events._compiled.jit import cached_njit
from rare_events._compiled.lanes import LANES, kernel, line_at, zeros
from rare_events._compiled.simd import exp32
from rare_events._util.types import Array
from rare_events.models._interval import GAUSS_WEIGHTS, LognormalField, Mesh, in_blocks

# A standard normal point lies this far beyond the radius √n with probability below 1e-31.
_TAME_MARGIN = 12.0
_ELEMENTS_PER_BLOCK = 2**20
_OUTER, _CENTRE = GAUSS_WEIGHTS[:2].astype(np.float32)
_ONE = np.float32(1)


class LogResistance:
    """u ↦ log Σ_e h load(midpoint_e) / ā_e, (N, n) → (N,), to about 1e-7.

    Three things make it fast, besides the vector code of `_sum_modes`:
    - The summand is a smooth function of the midpoint, so a Gauss rule replaces the sum over a
      fine mesh. It has `resolution` nodes for each radian of the highest mode, and 16 more.
    - The modes are alternately even and odd about x = ½, so a matrix product for half of the
      domain gives the field on all of it.
    - The field is in single precision. The sum is not, so rounding errors average out.

    Points far in the tails, whose fields are too rough for this, get the plain sum.
    """

    def __init__(
        self, field: LognormalField, mesh: Mesh, load: Callable[[Array], Array], resolution: float
    ) -> None:
        self._field, self._mesh = field, mesh
        self._log_loads = np.log(mesh.size * load(mesh.midpoints))
        pairs = round(resolution * field.expansion.frequencies[-1] / 2) + 8
        nodes, weights = (part[: len(part) // 2] for part in mesh.summation_rule(2 * pairs))
        modes = field.modes(mesh.gauss_points(nodes))
        modes = np.pad(modes, [(0, field.dimension % 2), (0, 0), (0, 0)])
        self._modes = modes.reshape(-1, 2, 3, len(nodes)).transpose(3, 0, 1, 2).astype("f4", "C")
        self._weights = np.column_stack([weights * load(nodes), weights * load(1 - nodes)])
        self._tame_radius = math.sqrt(field.dimension) + _TAME_MARGIN

    def __call__(self, u: Array) -> Array:
        sums = _by_rule(np.ascontiguousarray(u), self._modes, self._weights, self._tame_radius)
        values = np.log(sums) - self._field.mean
        if (wild := np.isnan(values)).any():
            rows = _ELEMENTS_PER_BLOCK // self._mesh.elements
            values[wild] = in_blocks(self._by_elements, u[wild], rows)
        return values

    def _by_elements(self, u: Array) -> Array:
        terms = self._log_loads - self._field.log_element_means(u, self._mesh)
        return np.logaddexp.reduce(terms, axis=1)


@cached_njit(error_model="numpy", fastmath={"contract"})
def _by_rule(u: Array, modes: Array, weights: Array, radius: float) -> Array:
    """Σ weights/ā over the nodes and their mirror images; NaN for points beyond `radius`.

    `modes` has shape (nodes, n/2, parity, Gauss point) and `weights` (nodes, 2).
    """
    totals = np.zeros(len(u) + LANES)
    inputs, sums = _aligned_zeros(modes.shape[1], 2), _aligned_zeros(2, 3)
    left, right = np.empty(LANES, np.float32), np.empty(LANES, np.float32)
    for start in range(0, len(u), LANES):
        total = totals[start : start + LANES]
        _load(u[start : start + LANES], inputs.reshape(-1, LANES), total, radius)
        for node in range(len(modes)):
            _sum_modes(modes, node, inputs, sums)
            for i in range(LANES):
                e0, e1, e2 = sums[0, 0, i], sums[0, 1, i], sums[0, 2, i]
                o0, o1, o2 = sums[1, 0, i], sums[1, 1, i], sums[1, 2, i]
                left[i] = _reciprocal_mean(e0 + o0, e1 + o1, e2 + o2)
                right[i] = _reciprocal_mean(e0 - o0, e1 - o1, e2 - o2)
            # A loop of its own: double precision above would halve the width of the vectors.
            left_weight, right_weight = weights[node, 0], weights[node, 1]
            for i in range(LANES):
                total[i] += left_weight * left[i] + right_weight * right[i]
    return totals[: len(u)]


@kernel
def _sum_modes(modes: Array, node: int, inputs: Array, sums: Array) -> None:
    """sums[parity, g] = Σ_k modes[node, k, parity, g] · inputs[k, parity].

    The six sums fill 12 of the 16 registers of AVX2; any more would spill to memory.
    """
    u, result = line_at(inputs, 0), line_at(sums, 0)
    e0 = e1 = e2 = o0 = o1 = o2 = zeros()
    for k in range(len(inputs)):
        even, odd = u[2 * k], u[2 * k + 1]
        e0 += modes[node, k, 0, 0] * even
        e1 += modes[node, k, 0, 1] * even
        e2 += modes[node, k, 0, 2] * even
        o0 += modes[node, k, 1, 0] * odd
        o1 += modes[node, k, 1, 1] * odd
        o2 += modes[node, k, 1, 2] * odd
    result[0], result[1], result[2], result[3], result[4], result[5] = e0, e1, e2, o0, o1, o2


@cached_njit()
def _aligned_zeros(first: int, second: int) -> Array:
    """Shape (first, second, LANES), with no vector astride two 64-byte cache lines."""
    size = first * second * LANES
    memory = np.zeros(size + 16, np.float32)
    skip = -np.int64(memory.ctypes.data) % 64 // 4
    return memory[skip : skip + size].reshape(first, second, LANES)


@cached_njit(fastmath={"contract", "reassoc"})
def _load(u: Array, columns: Array, total: Array, radius: float) -> None:
    """Copy each point into a column, and spoil the total of those beyond `radius`."""
    for i in range(len(u)):
        squared_norm = 0.0
        for k in range(u.shape[1]):
            squared_norm += u[i, k] ** 2
        if squared_norm > radius**2:
            total[i] = np.nan
    for k in range(u.shape[1]):
        for i in range(len(u)):
            columns[k, i] = u[i, k]


@cached_njit(forceinline=True, error_model="numpy", fastmath={"contract"})
def _reciprocal_mean(first: float, centre: float, last: float) -> np.float32:
    """1/ā from log a at the Gauss points."""
    return _ONE / (_OUTER * (exp32(first) + exp32(last)) + _CENTRE * exp32(centre))
