"""Consensus-based rare event estimation (Althaus, Papaioannou and Ullmann, SISC 46(3), 2024)."""

import math
from functools import partial

import numpy as np

from rare_events._steps.assumptions.degeneracy import outcome_unless_degenerate
from rare_events._steps.assumptions.diagnostics import report
from rare_events._steps.assumptions.missed_modes import missed_mode
from rare_events._steps.run import MAX_EVALUATIONS, Run, Stalled
from rare_events._steps.sampling.consensus import (
    TimeStep,
    consensus,
    exponential_euler_maruyama,
    inverse_temperature,
)
from rare_events._steps.sampling.importance import failure_log_weights, weighted_outcome
from rare_events._steps.sampling.weights import coefficient_of_variation, log_mean, step_for_cov
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.densities.base import Density, standard_normal, standard_normal_log_pdf
from rare_events.densities.gaussian import Gaussian
from rare_events.densities.mixture import FAMILIES
from rare_events.densities.vmfn import VonMisesFisherNakagami
from rare_events.problem import Hierarchy, Problem, finest_level
from rare_events.results.result import Result

_ARRIVED = 1 / 3  # the failed share from which the ensemble counts as having reached failure
_MAX_STEPS = 100
_FEWEST_PARTICLES = 100
_ADVICE = (
    'raise samples, scale G up, set family="vmfn" for many inputs, '
    "or use `estimate` for very rare events and several modes"
)


def cbree(
    problem: Problem | Hierarchy,
    *,
    samples: int = 2000,
    weight_cov: float = 2.0,
    step_tolerance: float = 0.5,
    patience: int = 5,
    family: str = "gaussian",
    check: bool = True,
    seed: Seed = None,
    max_evaluations: int = MAX_EVALUATIONS,
    progress: bool | None = None,
) -> Result:
    """Move an ensemble to failure by consensus-based sampling, and use it for importance sampling.

    The adaptive rules are the authors'. After each step the ensemble is replaced by draws from
    one density fitted to it, so the method finds one failure mode only. The smoothing rises by
    at most the time step, so the number of steps depends on the units of G.

    Args:
        problem: the problem; of a hierarchy, the finest level is used.
        samples: the size J of the ensemble.
        weight_cov: the run ends when the importance weights have this coefficient of variation.
        step_tolerance: the local error allowed in the ensemble's mean and covariance.
        patience: the run also ends when that coefficient trends upward over this many steps.
        family: the fitted density: "gaussian", or "vmfn" for more than about 20 inputs.
        check: whether to spend 300 or more further solves on a search for failure modes that the
            run has missed. A run in doubt then gives no answer.
        seed: an integer or a NumPy generator, for a repeatable run.
        max_evaluations: the most solves that the run may spend.
        progress: whether to show a progress bar; by default, on long runs in a terminal.

    Returns:
        The estimate of the last ensemble, with the error of its importance weights.

    Example:
        >>> from rare_events import cbree, models
        >>> result = cbree(models.linear(50, 3.5), family="vmfn", seed=1)
        >>> 1.8e-4 < result.probability < 2.9e-4  # the truth is 2.33e-4
        True
    """
    check = checks.choice("check", check, (True, False))
    problem = finest_level(problem)
    samples = checks.count("samples", samples, max(_FEWEST_PARTICLES, 2 * problem.dimension))
    weight_cov = checks.weight_cov(weight_cov, samples)
    step_tolerance = checks.positive("step_tolerance", step_tolerance)
    window = max(checks.count("patience", patience), 2)  # a trend needs two points
    is_gaussian = checks.choice("family", family, FAMILIES) == "gaussian"
    fit = Gaussian.fit if is_gaussian else VonMisesFisherNakagami.fit

    doubt = None
    with Run("cbree", problem, seed, max_evaluations, progress) as run:
        run.require(samples)
        density: Density = Gaussian(np.zeros(run.dimension))
        points, s = standard_normal(samples, run.dimension, run.rng), 0.0
        # At s = 0 the energy does not depend on G, so the first time step costs no solve.
        step = TimeStep(points, partial(_energy, np.zeros(samples), s), step_tolerance, run.rng)
        values = run.evaluate(points)
        covs, shares = [], []
        while True:
            log_weights = failure_log_weights(density, points, values)
            run.keep(math.exp(min(log_mean(log_weights), 0.0)), samples=points, values=values)
            covs.append(coefficient_of_variation(log_weights))
            shares.append(float(np.mean(values <= 0)))
            if covs[-1] <= weight_cov:
                outcome = weighted_outcome(run, points, values, log_weights)
                break
            if len(covs) >= window and _is_diverging(covs[-window:], shares[-window:]):
                outcome = outcome_unless_degenerate(run, density, points, values, _ADVICE)
                break
            if len(run.steps) == _MAX_STEPS:
                raise Stalled(f"no usable ensemble after {_MAX_STEPS} steps; {_ADVICE}")

            h = step.h
            s += _smoothing_increase(values, s, h, weight_cov)
            energy = _energy(values, s, points)
            beta = inverse_temperature(energy)
            goal = consensus(points, energy, beta)
            density = fit(exponential_euler_maruyama(points, goal, h, run.rng), np.ones(samples))
            before, points = points, density.sample(samples, run.rng)
            step.update(before, goal, points)
            values = run.evaluate(points)
            details = {"smoothing": s, "inverse_temperature": beta, "time_step": h}
            run.record("consensus", **details, failed_share=float(np.mean(values <= 0)))
        doubt = missed_mode(run, outcome) if check else None
        run.finish(**outcome)
    return report(run, doubt, check)


def _is_diverging(covs: list[float], failed_shares: list[float]) -> bool:
    """Whether the ensemble has reached failure, and its weights grow more uneven again."""
    if np.mean(failed_shares) < _ARRIVED or not np.isfinite(covs).all():
        return False
    return bool(np.polyfit(np.arange(len(covs)), covs, 1)[0] > 0)


def _energy(values: Array, s: float, points: Array) -> Array:
    """f = −log(I(G, s) φₙ)."""
    return -_log_smoothed_indicator(values, s) - standard_normal_log_pdf(points)


def _log_smoothed_indicator(values: Array, s: float) -> Array:
    """log I(G, s). With t = sG, that is ½(1 − t/√(1 + t²)), here without its cancellation."""
    if s == 0:
        return np.full(len(values), -math.log(2))
    with np.errstate(over="ignore", divide="ignore"):  # t = ±inf gives the right limit
        t = s * values
        root = np.sqrt(1 + t * t)
        tail = 0.5 / (root * (root + np.abs(t)))
        return np.log(np.where(t > 0, tail, 1 - tail))


def _smoothing_increase(values: Array, s: float, h: float, weight_cov: float) -> float:
    """At most h: by the failed share while that is small, then by the CoV of I(G, s′)/I(G, s)."""
    failed_share = float(np.mean(values <= 0))
    if (_log_smoothed_indicator(values, s + h) == -np.inf).all():
        raise Stalled("G is infinite on every particle, so nothing leads to the failure domain")
    if failed_share < _ARRIVED:
        return h * math.sqrt(1 - failed_share / _ARRIVED)
    current = _log_smoothed_indicator(values, s)
    values, current = values[current > -np.inf], current[current > -np.inf]
    return step_for_cov(
        lambda increase: _log_smoothed_indicator(values, s + increase) - current,
        weight_cov,
        guess=h,
        largest=h,
    )
