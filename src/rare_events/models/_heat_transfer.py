"""Heat transfer (Riedl 2018, Section 5.1): −(a T′)′ = 1 with T(0) = 0 and T′(1) = 0."""

import math
from functools import partial

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.models._interval import (
    GAUSS_WEIGHTS,
    Mesh,
    in_blocks,
    mesh_hierarchy,
    unit_source_flux,
)
from rare_events.problem import Hierarchy, Problem

_CENTRES = {2: (0.3, 0.8), 5: (0.28, 0.37, 0.78, 0.84, 0.98)}
MEAN, DEVIATION = 1.0, math.sqrt(0.1)
_BLOCK = 256


def heat_transfer(dimension: int = 2, levels: int = 5, threshold: float = 62.0) -> Hierarchy:
    """G = T_h(1) − threshold on the meshes h = 1/16, 1/32, …; `dimension` is 2 or 5.

    The conductivity is a sum of `dimension` peaks with the heights exp(Z_i), Z = 1 + √0.1 u.

    Args:
        dimension: the number of inputs.
        levels: the number of meshes.
        threshold: the end temperature below which the model fails.

    Example:
        >>> from rare_events import models
        >>> models.heat_transfer(levels=3)
        Hierarchy(3 levels, dimensions [2, 2, 2])
    """
    dimension = int(checks.choice("dimension", dimension, _CENTRES))
    threshold = checks.finite("threshold", threshold)

    def level(mesh: Mesh) -> Problem:
        peak_means = GAUSS_WEIGHTS @ peaks(dimension, mesh.gauss_points(mesh.midpoints))
        loads = mesh.size * unit_source_flux(mesh.midpoints)
        on_block = partial(_limit_state, peak_means, loads, threshold)
        return Problem(partial(in_blocks, on_block, rows=_BLOCK), dimension)

    return mesh_hierarchy(16, levels, level)


def peaks(dimension: int, x: Array) -> Array:
    """The conductivity's terms at unit height, shape (dimension, *x.shape)."""
    return np.exp(-(2**5 + dimension) * np.abs(np.subtract.outer(_CENTRES[dimension], x)))


def _limit_state(peak_means: Array, loads: Array, threshold: float, u: Array) -> Array:
    # Far in the tails a conductivity of 0 or inf gives the right limit.
    with np.errstate(over="ignore", divide="ignore"):
        return np.reciprocal(np.exp(MEAN + DEVIATION * u) @ peak_means) @ loads - threshold
