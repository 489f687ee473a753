"""MLSIS with one thing changed at a time, to find where its bias on diffusion comes from."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from rare_events._steps.run import MAX_EVALUATIONS, Run, generator
from rare_events._steps.sampling.kernels import IndependentSampler, Kernel, make_kernel
from rare_events._steps.sampling.targets import smooth_log_indicator
from rare_events._steps.sampling.weights import log_mean
from rare_events._util import checks
from rare_events._util.types import Array, Seed
from rare_events.densities.base import Density, log_likelihood_ratio
from rare_events.densities.gaussian import Gaussian
from rare_events.densities.mixture import Mixture
from rare_events.estimators.form import form
from rare_events.estimators.sis import _Probe, _run_scheme, _Sampler
from rare_events.problem import Hierarchy
from rare_events.results.result import Result, Step

_EXPERIMENTS = ("published", "burn_in", "short_bridges", "early_bridges", "borrowed")
_SEED_FRACTION = 0.1
_BURN_IN = 10  # as long as a chain
_SHORT_BRIDGE_COV = 0.1
_EARLY_SIGMA = 0.003  # twice the largest standard deviation of G's change between two levels
_REFERENCE_BATCHES = 100


def mlsis_experiment(
    levels: Hierarchy,
    *,
    experiment: str,
    kernel: str,
    samples: int,
    weight_cov: float,
    seed: Seed = None,
) -> dict[str, Result]:
    """One run of an experiment. Each variant is one estimate of the failure probability."""
    rng = generator(seed)

    def mlsis(
        sampler: type[_Sampler] = _Sampler,
        scheme: Callable[..., object] = _run_scheme,
        moves: Kernel | None = None,
        burn_in: int = 0,
    ) -> Result:
        with Run("mlsis", levels, rng, MAX_EVALUATIONS, progress=False) as run:
            moves = moves or make_kernel(kernel, 1)
            scheme(sampler(run, moves, samples, weight_cov, _SEED_FRACTION, burn_in))
        return run.result

    match checks.choice("experiment", experiment, _EXPERIMENTS):
        case "published":
            return _by_source_of_error(mlsis(), levels, samples)
        case "burn_in":
            return {experiment: mlsis(burn_in=_BURN_IN)}
        case "short_bridges":
            return {experiment: mlsis(_ShortBridges)}
        case "early_bridges":
            return {experiment: mlsis(scheme=_bridge_early)}
    lender = None if kernel == "acs" else _Lender(kernel)
    follow = partial(_follow, mlsis(moves=lender).steps)
    results = {"borrowed_steps": mlsis(_Follower, follow)}
    if lender is not None:
        results["borrowed_proposals"] = mlsis(_Follower, follow, _Borrower(lender))
    return results


def _by_source_of_error(result: Result, levels: Hierarchy, samples: int) -> dict[str, Result]:
    """The run itself, and what it would give if all its bridging or tempering ratios were exact."""
    log_weights, values = _reference_sample(levels, samples)

    def log_constant(level: int, sigma: float) -> float:
        return log_mean(log_weights + smooth_log_indicator(values[level], sigma))

    bridges = [step for step in result.steps if step.kind == "bridging"]
    exact = sum(
        log_constant(level, sigma) - log_constant(level - 1, sigma)
        for level, sigma in {step.level: step["sigma"] for step in bridges}.items()
    )
    bridging_error = math.exp(sum(step["log_ratio"] for step in bridges) - exact)
    truth = float(np.mean(np.exp(log_weights) * (values[-1] <= 0)))
    return {
        "published": result,
        "tempering_alone": replace(result, probability=result.probability / bridging_error),
        "bridging_alone": replace(result, probability=truth * bridging_error),
    }


@cache
def _reference_sample(levels: Hierarchy, batch: int) -> tuple[Array, Array]:
    """Log weights, and G on each level, of one large importance sample that all runs share."""
    design_point = form(levels, check=False).standard_design_point
    rng = np.random.default_rng(0)
    assert design_point is not None
    density = Mixture([1, 3], [Gaussian(design_point / 2), Gaussian(design_point)])
    log_weights, values = [], []
    for _ in range(_REFERENCE_BATCHES):
        points = density.sample(batch, rng)
        log_weights.append(log_likelihood_ratio(density, points))
        values.append([level(points[:, : level.dimension]) for level in levels])
    return np.concatenate(log_weights), np.concatenate(values, axis=1)


class _ShortBridges(_Sampler):
    """Bridges in many small steps, at the σ that the published scheme chooses."""

    def bridge(self, probe: _Probe) -> None:
        usual, self.weight_cov = self.weight_cov, _SHORT_BRIDGE_COV
        super().bridge(probe)
        self.weight_cov = usual


def _bridge_early(sampler: _Sampler) -> None:
    """Go to the finest level while σ still exceeds the differences between the levels."""
    while sampler.sigma > _EARLY_SIGMA:
        sampler.temper()
    for _ in sampler.run.levels[1:]:
        sampler.bridge(sampler.probe(0.0))
    _run_scheme(sampler)


class _Follower(_Sampler):
    """Takes given steps, so that none is chosen from the samples that estimate its ratio."""

    steps: Iterator[float]

    def _step(self, log_weights: Callable[[float], Array], guess: float, largest: float) -> float:
        return min(next(self.steps), largest)


def _follow(path: Sequence[Step], sampler: _Follower) -> None:
    """Repeat the σ and β of an independent run."""
    for step in path:
        if step.kind == "tempering":
            sampler.steps = iter([1 / step["sigma"] - 1 / sampler.sigma])
            sampler.temper()
        elif step["beta"] == 1:
            betas = [s["beta"] for s in path if s.kind == "bridging" and s.level == step.level]
            sampler.steps = iter([*np.diff([0, *betas[:-1]]), math.inf])
            sampler.bridge(sampler.probe(0.0))
    sampler.run.finish(**sampler.outcome())


class _Lender(IndependentSampler):
    """Keeps each proposal that it fits."""

    def __init__(self, family: str) -> None:
        super().__init__(family, 1)
        self.proposals: list[Density] = []

    def fit(self, points: Array, log_weights: Array, rng: np.random.Generator) -> None:
        super().fit(points, log_weights, rng)
        self.proposals.append(self.proposal)


class _Borrower(IndependentSampler):
    """Proposes from the fits of an independent run."""

    def __init__(self, lender: _Lender) -> None:
        super().__init__(lender.family, 1)
        self._proposals = iter(lender.proposals)

    def fit(self, points: Array, log_weights: Array, rng: np.random.Generator) -> None:
        self.proposal = next(self._proposals)
