"""The Karhunen–Loève expansion of any covariance on any points, by Nyström's method.

Each factor of the expansion is a weighted sum of the field's values at some anchor points, and its
mode is the field's covariance with that sum. So a mode can be evaluated anywhere, and the expansion
never has more variance than the field.
"""

import math
from contextlib import suppress

import numpy as np
from scipy import linalg

from rare_events._util.types import Array
from rare_events.inputs._covariance import Covariance

_ANCHORS = 2000
_SPARE_TERMS = 50
_BLOCK = 2**20  # covariances in memory at once
_NEGLIGIBLE = 1e-12  # an eigenvalue, relative to the first
_TIE = 1e-7  # a relative gap between eigenvalues
# A conditioned covariance is a small difference of large numbers, with few digits left. These are
# the errors, relative to its largest entry, that still count as rounding.
_MOST_ASYMMETRY, _MOST_NOISE = 1e-3, 1e-4
_LEAST_NOISE = 1e-9


class KarhunenLoeve:
    def __init__(self, covariance: Covariance, points: Array, weights: Array, terms: int) -> None:
        self.covariance = covariance
        # Sorted and without repeats, so that the numbering of a mesh's nodes does not matter.
        points, place = np.unique(points, axis=0, return_inverse=True)
        weights = np.bincount(place.ravel(), weights)
        if terms > len(points):
            raise ValueError(f"terms is {terms}, but there are only {len(points)} distinct points")
        chosen, nearest = _spread_out(points / covariance.lengths, max(_ANCHORS, 2 * terms))
        self._anchors = points[chosen]
        self._sums = self._factors(np.bincount(nearest, weights), terms + _SPARE_TERMS)
        # Rotate the factors, to make the modes orthogonal on all points and not only the anchors.
        weighted = np.sqrt(weights)[:, None] * self.modes(points)
        variances, rotation = linalg.eigh(weighted.T @ weighted)
        sums = _in_a_fixed_basis(self._sums @ rotation[:, ::-1], variances[::-1])
        self._sums = np.pad(sums[:, :terms], [(0, 0), (0, max(terms - sums.shape[1], 0))])

    def modes(self, points: Array) -> Array:
        """Shape (len(points), terms)."""
        blocks = np.array_split(points, math.ceil(len(points) * len(self._anchors) / _BLOCK))
        return np.vstack([self.covariance(block, self._anchors) @ self._sums for block in blocks])

    def _factors(self, weights: Array, count: int) -> Array:
        """Columns of coefficients that turn the anchors' values into independent unit normals."""
        self.covariance(self._anchors[:1], self._anchors)  # a square matrix can hide a wrong shape
        matrix, size = self.covariance(self._anchors, self._anchors), len(weights)
        self.noise = _rounding_error(matrix)  # a variance below it cannot be told from none
        matrix = (matrix + matrix.T) / 2
        roots = np.sqrt(weights)
        eigenvalues, vectors = linalg.eigh(
            roots[:, None] * matrix * roots, subset_by_index=(max(size - count, 0), size - 1)
        )
        noise = self.noise * weights.max()
        kept = eigenvalues > max(_NEGLIGIBLE * eigenvalues[-1], noise)
        return roots[:, None] * vectors[:, kept] / np.sqrt(eigenvalues[kept])


def _spread_out(points: Array, count: int) -> tuple[Array, Array]:
    """Choose points, each the farthest from those before. Also give every point's nearest."""
    if len(points) <= count:
        return np.arange(len(points)), np.arange(len(points))
    axes, chosen = np.ascontiguousarray(points.T), np.zeros(count, dtype=int)
    nearest, gaps = np.zeros(len(points), dtype=int), np.full(len(points), np.inf)
    for k in range(count):
        chosen[k] = np.argmax(gaps)
        distances = sum((axis - axis[chosen[k]]) ** 2 for axis in axes)
        nearest[distances < gaps] = k
        np.minimum(gaps, distances, out=gaps)
    return chosen, nearest


def _rounding_error(matrix: Array) -> float:
    """How far rounding may have moved the eigenvalues. A matrix that is further off is refused."""
    largest, size = np.abs(matrix).max(), len(matrix)
    asymmetry = np.abs(matrix - matrix.T).max()
    advice = "; if it is conditioned on observations, solve with their matrix and do not invert it"
    if asymmetry > _MOST_ASYMMETRY * largest:
        raise ValueError(f"covariance must be symmetric in its two arguments{advice}")
    with suppress(linalg.LinAlgError):
        linalg.cholesky(matrix + _LEAST_NOISE * size * largest * np.eye(size))
        return float(asymmetry)
    lowest = linalg.eigvalsh((matrix + matrix.T) / 2, subset_by_index=(0, 0))[0]
    if largest == 0 or -lowest > math.sqrt(size) * _MOST_NOISE * largest + size * asymmetry:
        raise ValueError(
            "covariance is not positive definite on these points, so no random field has it"
        )
    return float(max(-2 * lowest, asymmetry))


def _in_a_fixed_basis(sums: Array, variances: Array) -> Array:
    """Settle the signs, and the basis of equal eigenvalues, which LAPACK leaves to rounding."""
    probes = np.cos(np.outer(np.arange(1, len(sums) + 1) ** 2, np.arange(1, len(variances) + 1)))
    distinct = 1 + np.flatnonzero(-np.diff(variances) > _TIE * variances[:-1])
    blocks = []
    for block in np.split(sums, distinct, axis=1):
        rotation, triangle = np.linalg.qr(block.T @ probes[:, : block.shape[1]])
        blocks.append(block @ rotation * np.copysign(1, np.diag(triangle)))
    return np.hstack(blocks)
