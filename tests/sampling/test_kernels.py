"""One harness shows that each kernel leaves each kind of target invariant."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rare_events import Hierarchy, Problem
from rare_events._steps.run import Run
from rare_events._steps.sampling import kernels
from rare_events._steps.sampling.targets import Bridge, Subset, Tempered
from rare_events._steps.sampling.weights import coefficient_of_variation, resample, step_for_cov
from rare_events.densities import VonMisesFisherNakagami

CHAINS, STEPS, SIGNIFICANCE = 3000, 10, 1e-4
TARGETS = [Subset(1, 0.5), Tempered(1, 0.4), Bridge(1, 0.4, 0.3)]


def new_run(dimension):
    levels = [Problem(lambda u, beta=beta: beta - u[:, 0], dimension) for beta in (1.0, 2.0)]
    return Run("test", Hierarchy(levels), 0, 10**7, False)


def exact_samples(run, target):
    """Only u₁ feels the likelihood, so its distribution function is one quadrature."""
    grid = np.zeros((20_001, run.dimension))
    grid[:, 0] = np.linspace(-8, 8, len(grid))
    likelihood = np.exp(target.log_likelihood(target.evaluate(run, grid).values))
    cdf = np.cumsum(likelihood * stats.norm.pdf(grid[:, 0]))
    points = run.rng.standard_normal((CHAINS, run.dimension))
    points[:, 0] = grid[np.searchsorted(cdf, cdf[-1] * run.rng.random(CHAINS)), 0]
    return target.evaluate(run, points)


def stays_invariant(name, target, dimension):
    run, kernel = new_run(dimension), kernels.make_kernel(name, 1)
    # The proposal is fitted to other samples than those it moves.
    kernel.fit(exact_samples(run, target).points, np.zeros(CHAINS), run.rng)
    seeds = exact_samples(run, target)
    moved = kernel.move(run, target, seeds, CHAINS, burn_in=STEPS - 1).points
    assert (moved != seeds.points).any(axis=1).mean() > 0.5, "the chains hardly moved"
    fresh = exact_samples(run, target).points
    return all(
        stats.ks_2samp(feature(moved), feature(fresh)).pvalue > SIGNIFICANCE
        for feature in (lambda u: u[:, 0], lambda u: u[:, -1], lambda u: (u**2).sum(axis=1))
    )


@pytest.mark.parametrize("target", TARGETS, ids=lambda target: type(target).__name__)
@pytest.mark.parametrize(
    ("name", "dimension"),
    [("acs", 1), ("acs", 150), ("vmfn", 1), ("vmfn", 2), ("vmfn", 150), ("gaussian", 3)],
)
def test_kernel_leaves_its_target_invariant(name, dimension, target):
    assert stays_invariant(name, target, dimension)


@pytest.mark.parametrize("name", ["acs", "vmfn"])
def test_the_harness_notices_a_wrong_acceptance_rule(name, monkeypatch):
    monkeypatch.setattr(kernels, "_metropolis", lambda proposed, current, rng: proposed > current)
    assert not stays_invariant(name, TARGETS[1], 2)


def test_the_harness_notices_a_missing_polar_factor(monkeypatch):
    right = VonMisesFisherNakagami._radial_log_pdf
    monkeypatch.setattr(
        VonMisesFisherNakagami, "_radial_log_pdf", lambda self, a, b, _: right(self, a, b, 0)
    )
    assert not stays_invariant("vmfn", TARGETS[1], 10)


def test_conditional_sampling_steers_its_acceptance_rate():
    run, kernel, target = new_run(5), kernels.make_kernel("acs", 1), Subset(1, -1.0)
    seeds = exact_samples(run, target)
    kernel.move(run, target, seeds, CHAINS, burn_in=100)
    kernel.move(run, target, seeds, CHAINS)
    assert kernel.acceptance == pytest.approx(0.44, abs=4 * 0.5 / np.sqrt(CHAINS))


@given(
    name=st.sampled_from(["acs", "vmfn"]),
    chains=st.integers(2, 9),
    size=st.integers(1, 40),
    burn_in=st.integers(0, 3),
)
def test_a_move_gives_the_size_asked_for_and_counts_every_call(name, chains, size, burn_in):
    run, kernel, target = new_run(2), kernels.make_kernel(name, 1), TARGETS[1]
    seeds = target.evaluate(run, run.rng.standard_normal((chains, 2)))
    kernel.fit(seeds.points, np.zeros(chains), run.rng)
    moved = kernel.move(run, target, seeds, size, burn_in)
    assert (len(moved), run.evaluations) == (size, chains + burn_in * chains + size)
    np.testing.assert_array_equal(moved.g, 2 - moved.points[:, 0])


@given(scale=st.floats(-30, 30), target=st.floats(0.05, 5), seed=st.integers(0, 100))
def test_the_step_search_meets_its_target_at_any_scale(scale, target, seed):
    exponents = 10**scale * np.random.default_rng(seed).standard_normal(200)
    step = step_for_cov(exponents.__mul__, target, guess=1.0, largest=1e100)
    assert coefficient_of_variation(step * exponents) == pytest.approx(target, rel=0.02)


def test_resampling_follows_the_weights():
    log_weights = np.array([-np.inf, 1000, 1000 + np.log(3), -np.inf])
    counts = np.bincount(resample(log_weights, 4000, np.random.default_rng(0)), minlength=4)
    assert counts[0] == counts[3] == 0
    assert stats.binomtest(counts[1], 4000, 0.25).pvalue > SIGNIFICANCE
