"""log Φ on long arrays, from a table: SciPy's `log_ndtr` would take a fifth of a run of SIS."""

import math
from functools import cache

import numpy as np
from scipy.special import log_ndtr

from rare_events._util.types import Array

_LOWEST, _HIGHEST, _PIECES_PER_UNIT = -40, 9, 128  # log Φ(9) is −1e-19
_SHORTEST = 1000  # below this, the overhead of NumPy's calls outweighs the gain


def log_normal_cdf(x: Array) -> Array:
    """log Φ(x), with an absolute error below 3e-12: the relative error of a weight."""
    if x.size < _SHORTEST:
        return log_ndtr(x)
    # fmax also replaces NaN, which must not become an index.
    position = np.minimum(np.fmax(x, _LOWEST), _HIGHEST) * _PIECES_PER_UNIT
    start = np.floor(position)
    position -= start
    pieces = start.astype(np.intp)
    pieces -= _LOWEST * _PIECES_PER_UNIT
    cubic, *others = _coefficients()
    values = cubic.take(pieces)
    for coefficient in others:
        values *= position
        values += coefficient.take(pieces)
    if not x.min() >= _LOWEST:
        beyond = ~(x >= _LOWEST)
        values[beyond] = log_ndtr(x[beyond])
    return values


@cache
def _coefficients() -> tuple[Array, ...]:
    """The cubics that match log Φ and its slope at both ends of each piece, highest power first."""
    x = np.arange(_LOWEST * _PIECES_PER_UNIT, _HIGHEST * _PIECES_PER_UNIT + 2) / _PIECES_PER_UNIT
    values = log_ndtr(x)
    slopes = np.exp(-(x**2) / 2 - values) / math.sqrt(2 * math.pi) / _PIECES_PER_UNIT
    rise, left, right = np.diff(values), slopes[:-1], slopes[1:]
    return left + right - 2 * rise, 3 * rise - 2 * left - right, left, values[:-1]
