"""The most probable parameters of a Gaussian process, and what censored values add to its data."""

import math

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import Bounds, minimize
from scipy.special import log_ndtr

from rare_events._adaptive.surrogate import warp
from rare_events._adaptive.surrogate.likelihood import (
    FEW_INPUTS,
    MANY_INPUTS,
    Covariance,
    Data,
    Parameters,
    Prior,
    may_warp,
    negative_log_posterior,
)
from rare_events._adaptive.surrogate.warp import Warp
from rare_events._util.types import Array

_CENTRE_UNIT = 0.2  # of the distance to the nearest value; about as steep as the other parameters
_NUDGE = 0.05  # a direction of length 0 has no gradient, and would stay lost
_POINTS_PER_FREE_INPUT = 3  # directions in more inputs would fit the solves but not G
_PRICE = 3.0  # of one of their parameters, in log likelihood
# Left-out errors, relative to the spread of the values.
_SLIGHT_ERROR, _POOR_FIT = 0.01, 0.2
_PRUNING = 0.3  # the chance that the rival has one direction fewer, where it might have one more
_SWEEPS, _DAMPING = 5, 0.6  # of expectation propagation
_SURE = 4.0  # deviations: a bound that is foreseen so surely teaches nothing


def with_sites(at: Parameters, data: Data, sides: Array) -> Data:
    """Each bound as the noisy value that has the same effect, by expectation propagation.

    Where `sides` is 1 the function is at least `data.g`, and where it is −1 at most that.
    """
    if not (is_censored := sides != 0).any():
        return data
    transform, sides = Warp(*at.warp), sides[is_censored]
    g, noise, counts = data.g.copy(), data.site_noise.copy(), data.counts.copy()
    bounds = transform(g[is_censored])
    g[is_censored] += 0.5 * sides
    data = data._replace(g=g, site_noise=noise, counts=counts)
    covariance = Covariance(at, data)
    for sweep in range(_SWEEPS):
        if sweep:
            covariance.set_noise(at, data)
        _, weights, variance = covariance.misfit(transform, data)
        inverse_factor = lapack.dtrtri(covariance.factor, lower=True)[0][:, is_censored]
        total = 1 / np.einsum("ij,ij->j", inverse_factor, inverse_factor)
        site, old_noise = transform(g[is_censored]), noise[is_censored]
        cavity = site - weights[is_censored] * total
        spread = np.maximum(total - old_noise, 1e-6 * total)
        z = np.clip(sides * (cavity - bounds) / np.sqrt(variance * spread), -_SURE, _SURE)
        hazard = np.exp(-(z**2) / 2 - log_ndtr(z)) / math.sqrt(2 * math.pi)
        shrinkage = hazard * (hazard + z)
        step = _DAMPING if sweep else 1.0
        new, old = step * shrinkage / (1 - shrinkage) / spread, (1 - step) / old_noise
        target = bounds + sides * np.sqrt(variance * spread) * (z + 1 / (hazard + z))
        target = np.where(z == _SURE, cavity, target)
        g[is_censored] = transform.inverse((new * target + old * site) / (new + old))
        noise[is_censored] = 1 / (new + old)
        counts[is_censored] = shrinkage
    return data


def improved(
    vector: Array, data: Data, prior: Prior, steps: int, error: float, rng: np.random.Generator
) -> Array:
    """Better parameters. Unless the last fit's relative `error` was slight, a rival competes.

    With many inputs a direction has enough parameters to fit any solves. So the rival has one
    direction more or fewer, and each parameter must pay for itself, as in Akaike's criterion.
    """
    n, vector = len(data.bands), vector.copy()
    directions = Parameters.view(vector, data).directions
    most, rank = directions.shape[1], int(directions.any(axis=0).sum())
    rank, price = (most, 0) if n <= FEW_INPUTS else (rank, _PRICE * min(_free_inputs(data), n))
    misfit = _optimise(vector, data, prior, rank, steps, rng) + price * rank
    has_room = price and (rank or (len(data.g) > 3 * n and n <= MANY_INPUTS))
    if not may_warp(data) or error < (_SLIGHT_ERROR if has_room else _POOR_FIT):
        return vector
    is_fresh = not price or (error > _POOR_FIT and not rank)
    rival = (prior.mean if is_fresh else vector).copy()
    at = Parameters.view(rival, data)
    if price and rank and (rank == most or rng.random() < _PRUNING):
        axes, lengths, _ = np.linalg.svd(directions, full_matrices=False)
        at.directions[:], rank = axes * lengths * (np.arange(most) < rank - 1), rank - 1
    else:
        fitted = Parameters.view(vector, data)
        _, residuals, _ = Covariance(fitted, data).misfit(Warp(*fitted.warp), data)
        direction = _principal_hessian_direction(data, data.g if is_fresh else residuals)
        at.directions[:, rank if price else 0], rank = 3 * direction, min(rank + 1, most)
        if is_fresh:
            at.amplitude[:], at.noise[0] = 3.0, -3.0
    is_better = _optimise(rival, data, prior, rank, steps, rng) + price * rank < misfit
    return rival if is_better else vector


def _principal_hessian_direction(data: Data, values: Array) -> Array:
    """Along which the values bend most (Li, 1992).

    A G that fails on two sides has no slope, so no gradient of the likelihood leads there.
    """
    z = data.coordinates.normal[is_exact := data.site_noise == 0]
    z = z / np.sqrt(np.mean(z**2, axis=1, keepdims=True) + 0.1)
    ranks = np.argsort(np.argsort(values[is_exact]))
    z, ranks = z - z.mean(axis=0), ranks - ranks.mean()
    hessian = z.T * ranks @ z
    free = np.argsort(-abs(hessian.diagonal()), kind="stable")[: _free_inputs(data)]
    curvatures, axes = np.linalg.eigh(hessian[np.ix_(free, free)])
    direction = np.zeros(len(hessian))
    direction[free] = axes[:, abs(curvatures).argmax()]
    return direction


def _optimise(
    vector: Array, data: Data, prior: Prior, rank: int, steps: int, rng: np.random.Generator
) -> float:
    """Improve `vector`, with `rank` directions, by L-BFGS. Returns its −log posterior."""
    at, units = Parameters.view(vector, data), np.ones(len(vector))
    limits = prior.lower.copy(), prior.upper.copy()
    lower, upper = (Parameters.view(limit, data) for limit in limits)
    held = np.argsort(-at.relevances(data.bands), kind="stable")[_free_inputs(data) :]
    at.directions[:] += _NUDGE * rng.standard_normal(at.directions.shape)
    for directions in (at.directions, lower.directions, upper.directions):
        directions[held] = directions[:, rank:] = 0.0
    if may_warp(data):
        g = data.g[data.site_noise == 0]
        warps = [Warp(*at.warp), *warp.candidates(g)]
        at.warp[:] = best = warps[np.argmin(Covariance(at, data).misfits(warps, data)[0])]
        # A logarithm is steep near its centre. In larger units, the first step would overshoot.
        gap = math.hypot(abs(g - best.centre).min(), math.exp(best.log_width))
        units[0] = min(_CENTRE_UNIT * gap, 1.0)
    else:
        lower.warp[:] = upper.warp[:] = at.warp

    def objective(scaled: Array) -> tuple[float, Array]:
        value, gradient = negative_log_posterior(scaled * units, data, prior)
        return value, gradient * units

    bounds, start = Bounds(limits[0] / units, limits[1] / units), vector / units
    options = {"maxfun": steps, "maxcor": 20, "ftol": 1e-5}
    found = minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    vector[:] = found.x * units
    return float(found.fun)


def _free_inputs(data: Data) -> int:
    return max(FEW_INPUTS, len(data.g) // _POINTS_PER_FREE_INPUT)
