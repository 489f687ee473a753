"""The clusters from which the fit of a mixture starts: greedy weighted k-means++."""

import numpy as np

from rare_events._compiled.jit import cached_njit
from rare_events._util.types import Array

_CANDIDATES = 4


def initial_memberships(
    points: Array, weights: Array, components: int, rng: np.random.Generator
) -> Array:
    """1 where a point is nearest to a centre and 0 elsewhere, shape (K, N)."""
    draws = rng.random(1 + _CANDIDATES * (components - 1))
    return _assign(np.ascontiguousarray(points.T), weights, components, draws)


@cached_njit(fastmath={"contract", "reassoc"})
def _assign(columns: Array, weights: Array, components: int, draws: Array) -> Array:
    """Draw candidates far from the known centres, and keep the one that helps most."""
    size = len(weights)
    labels, nearest = np.zeros(size, np.int64), np.full(size, np.inf)
    trial, best, odds = np.empty(size), np.empty(size), weights
    for component in range(components):
        cumulative = np.cumsum(odds)
        if cumulative[-1] <= 1e-12:  # every point lies on a centre already
            break
        least, last = np.inf, 1 + _CANDIDATES * component
        for draw in draws[max(last - _CANDIDATES, 0) : last]:
            candidate = np.searchsorted(cumulative, draw * cumulative[-1])
            trial[:] = 0.0
            for column in range(len(columns)):
                centre = columns[column, candidate]
                for i in range(size):
                    trial[i] += (columns[column, i] - centre) ** 2
            potential = 0.0
            for i in range(size):
                potential += weights[i] * (trial[i] if trial[i] < nearest[i] else nearest[i])
            if potential < least:
                least, best, trial = potential, trial, best
        for i in range(size):
            is_nearer = best[i] < nearest[i]
            labels[i] = component if is_nearer else labels[i]
            nearest[i] = best[i] if is_nearer else nearest[i]
        odds = weights * nearest
    memberships = np.zeros((components, size))
    for i in range(size):
        memberships[labels[i], i] = 1.0
    return memberships
