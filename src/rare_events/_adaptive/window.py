"""The part of a very wide range in which a constant matters, from solves at the inputs' medians.

A surrogate resolves about a hundredth of its range. Every probability that a design can aim at
lies within a few dozen of G's standard deviations from the value at which the medians fail.
"""

import math
from collections.abc import Callable

import numpy as np

from rare_events._util.types import Array

_WIDE = 60  # times G's least spread among the scouting points, which lie 2.5 deviations out
_BEHIND, _AHEAD = 3, 40  # in the constant's change that moves G by a standard deviation
_PROBES, _MOST_STEPS = 3, 24
_NEAREST, _NARROW = 1e-12, 1.05  # shares of the range, and the ratio of two that bracket a value


def window(
    g: Callable[[float, Array], Array],
    scouted: dict[float, Array],
    dimension: int,
    is_rare: bool,
    rng: np.random.Generator,
) -> tuple[float, float]:
    """`scouted` holds G at both bounds, with the origin first; `g(value, points)` solves anew."""
    ends = min(scouted), max(scouted)
    centres = {value: float(own[0]) for value, own in scouted.items()}
    unsafe, safe = sorted(ends, key=centres.__getitem__)
    finite = (own[np.isfinite(own)] for own in scouted.values())
    least = min((float(own.std()) for own in finite if len(own) > 1), default=0.0)
    if centres[safe] <= 0 or centres[safe] - centres[unsafe] <= _WIDE * least:
        return ends

    def centre(value: float) -> float:
        if value not in centres:
            centres[value] = float(g(value, np.zeros((1, dimension)))[0])
        return centres[value]

    edge = unsafe
    if centres[unsafe] < 0:
        near, far = sorted(ends, key=abs)
        edge = _where(centre, near, far, 0.0, least)
    changes = g(edge, rng.standard_normal((_PROBES, dimension))) - centre(edge)
    spread = float(np.sqrt(np.mean(changes**2)))
    if not 0 < spread < centres[safe] - centre(edge):
        return ends
    unit = _where(centre, edge, safe, centre(edge) + spread, spread / 2) - edge
    behind = _BEHIND if is_rare else _AHEAD
    low, high = sorted(np.clip([edge - behind * unit, edge + _AHEAD * unit], *ends).tolist())
    return (low, high) if low < high else ends


def _where(
    f: Callable[[float], float], start: float, end: float, level: float, tolerance: float
) -> float:
    """Where `f` passes `level`. Chords alternate with halving the decades from `start`."""

    def value_at(share: float) -> float:
        return start + float(f"{share * (end - start):.6g}")  # a journal must know it again

    shares, gaps = [_NEAREST, 1.0], [f(start) - level, f(end) - level]
    for step in range(_MOST_STEPS):
        share, is_narrow = math.sqrt(shares[0] * shares[1]), shares[1] < _NARROW * shares[0]
        if (step % 3 == 0 or is_narrow) and math.isfinite(gaps[0] - gaps[1]):
            share = shares[0] + (shares[1] - shares[0]) * gaps[0] / (gaps[0] - gaps[1])
        gap = f(value_at(share)) - level
        if abs(gap) <= tolerance or is_narrow:
            break
        side = int((gap > 0) == (gaps[1] > 0))
        shares[side], gaps[side] = share, gap
    return value_at(share)
