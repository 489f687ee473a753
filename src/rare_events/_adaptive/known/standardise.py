"""From physical inputs back to standard normal points, under a problem's own distributions."""

from collections.abc import Callable

import numpy as np

from rare_events._util.types import Array
from rare_events.problem import Problem

_SCORES = np.linspace(-9, 9, 18 * 32 + 1)  # a solve farther out says nothing of any probability
_STEPS = 4  # of regula falsi; each gains about two digits
_SAME = 1e-6  # of an input's spread


def to_standard(problem: Problem, x: Array) -> Array:
    """Rows that these distributions cannot give are NaN."""
    scores, transform = x.copy(), problem._transform
    for marginal, columns in getattr(transform, "_groups", ()):
        scores[:, columns] = _scores(marginal._within_reach, x[:, columns], marginal.discrete)
    is_possible = (abs(scores) <= _SCORES[-1]).all(axis=1)
    if (factor := problem._correlation_factor) is not None:
        scores[is_possible] = np.linalg.solve(factor, scores[is_possible].T).T
    scores[~is_possible] = np.nan
    return scores


def _scores(quantile: Callable[[Array], Array], x: Array, is_discrete: bool) -> Array:
    table = quantile(_SCORES)
    tolerance = _SAME * np.ptp(table[abs(_SCORES) <= 3])
    with np.errstate(all="ignore"):
        if is_discrete:  # the middle of the scores that give this value
            ends = (np.searchsorted(table, x + side * tolerance) for side in (-1, 1))
            z = _SCORES[np.clip((sum(ends) - 1) // 2, 0, len(table) - 1)]
            return np.where(abs(quantile(z) - x) <= tolerance + _SAME * abs(x), z, np.nan)
        node = np.clip(np.searchsorted(table, x), 1, len(table) - 1)
        low, high, below, above = _SCORES[node - 1], _SCORES[node], table[node - 1], table[node]
        for _ in range(_STEPS):
            z = low + (high - low) * np.nan_to_num((x - below) / (above - below)).clip(0, 1)
            is_low = (value := quantile(z)) < x
            low, below = np.where(is_low, z, low), np.where(is_low, value, below)
            high, above = np.where(is_low, high, z), np.where(is_low, above, value)
        return np.where(abs(value - x) <= tolerance + _SAME * abs(x), z, np.nan)
