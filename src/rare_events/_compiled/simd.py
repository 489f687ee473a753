"""exp and log in float32, which Numba's loops can vectorise; NumPy's make one libm call a value.

For a loop to run on full-width vectors:
- count up from 0 over C-contiguous arrays and index by the counter alone (slice first: `a[i - 1]`
  costs a test for negative indices);
- keep every number float32, since one Python float literal widens the whole expression;
- compile with `error_model="numpy"` if it divides, and `fastmath={"contract", "reassoc"}` if it
  sums. The flags "nnan" and "ninf" of `fastmath=True` make infinities undefined;
- make it long: LLVM unrolls up to four vectors, 64 values with AVX-512, and the rest runs slower.

Numba's cache does not notice edits here: delete the callers' `__pycache__` after one.
"""

import numpy as np

from rare_events._compiled.jit import cached_njit

_LOG2_E = np.float32(1 / np.log(2))
# log 2 in two parts, the first so short that its product with any exponent is exact.
_LOG_2_HEAD = np.float32(355 / 512)
_LOG_2_TAIL = np.float32(np.log(2) - 355 / 512)
# Adding 1.5·2²³ rounds to a whole number, which then stands in the lowest bits.
_ROUNDER = np.float32(1.5 * 2**23)
_LOWEST, _HIGHEST = np.float32(-86.5), np.float32(89.0)


def _series() -> tuple[np.float32, ...]:
    """Coefficients of p, lowest first, with exp r ≈ 1 + r + r² p(r) for |r| ≤ log(2)/2."""
    nodes = np.log(2) / 2 * np.polynomial.chebyshev.chebpts2(6)
    exact = (np.expm1(nodes) - nodes) / nodes**2
    return tuple(np.polynomial.polynomial.polyfit(nodes, exact, 4).astype(np.float32))


_P0, _P1, _P2, _P3, _P4 = _series()


# Its own `fastmath` keeps a caller's "reassoc" from simplifying the rounding away.
@cached_njit(forceinline=True, fastmath={"contract"})
def exp32(argument: float) -> np.float32:
    """exp in float32, to about 1e-7 relative. 0 below −86.5, inf above 88.72, NaN for NaN."""
    given = np.float32(argument)
    x = _LOWEST if given < _LOWEST else given
    x = _HIGHEST if x > _HIGHEST else x
    rounded = np.float32(x * _LOG2_E + _ROUNDER)
    exponent = rounded - _ROUNDER
    r = x - exponent * _LOG_2_HEAD - exponent * _LOG_2_TAIL
    series = _P0 + r * (_P1 + r * (_P2 + r * (_P3 + r * _P4)))
    mantissa = np.float32(1) + (r + r * r * series)
    # Half of 2^exponent, because 2^128 is no float32 although exp(88.7) is.
    half_power = np.int32((rounded.view(np.int32) + 126) << 23).view(np.float32)
    return np.float32(0) if given < _LOWEST else (mantissa + mantissa) * half_power


_LOG_2 = np.float32(np.log(2))
_BITS_OF_ROOT_HALF = np.float32(np.sqrt(0.5)).view(np.int32)
_A1, _A3, _A5, _A7, _A9 = (2 / np.arange(1, 10, 2)).astype(np.float32)


@cached_njit(forceinline=True, error_model="numpy", fastmath={"contract"})
def log32(argument: float) -> np.float32:
    """log in float32, to about 1e-7, of a positive number, neither subnormal nor infinite."""
    bits = np.float32(argument).view(np.int32)
    exponent = np.int32(np.int32(bits - _BITS_OF_ROOT_HALF) >> 23)
    mantissa = np.int32(bits - (exponent << 23)).view(np.float32)
    s = (mantissa - np.float32(1)) / (mantissa + np.float32(1))  # the log is 2 artanh s
    square = s * s
    series = _A1 + square * (_A3 + square * (_A5 + square * (_A7 + square * _A9)))
    return np.float32(exponent) * _LOG_2 + s * series
