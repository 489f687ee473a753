"""`estimate` without a budget on systems, noise, discrete inputs and very many modes."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr
from statistics_helpers import assert_unbiased, repeat

from rare_events import Problem, estimate
from rare_events._adaptive.sampled.descent import cost_of_repeating

THREE_OF_EIGHT = stats.binom.sf(2, 8, ndtr(-2.5))


def assert_covers(results, truth):
    held = sum(result.interval[0] <= truth <= result.interval[1] for result in results)
    assert held >= stats.binom.ppf(1e-4, len(results), 0.95)


def with_noise(g, size):
    rng = np.random.default_rng(0)
    return lambda u: g(u) + size * rng.standard_normal(len(u))


def test_the_components_of_a_system_save_solves():
    results = repeat(estimate, Problem(lambda u: 2.5 - u, 8, system=3), 12)
    assert_unbiased(results, THREE_OF_EIGHT, control=1.1)
    assert_covers(results, THREE_OF_EIGHT)
    assert all(result.evaluations < 6000 and not result.message for result in results)
    assert sorted(results[0].standard_design_point) == pytest.approx([0] * 5 + [2.5] * 3, abs=0.01)


def test_a_system_says_which_components_and_inputs_matter():
    betas = np.array([3.5, 3.8, 4.1])
    result = estimate(Problem(lambda u: betas - u, 3, system="series"), seed=0)
    shares, failures = ndtr(-betas) / ndtr(-betas).sum(), result.effective_sample_size
    standard_error = np.sqrt(0.25 / failures)
    assert result.component_shares == pytest.approx(shares, abs=4 * standard_error)
    first, second, third = result.importance.values()
    assert first > second > third


def test_a_flat_limit_state_gets_even_weights():
    """With the Gaussians alone, the relative variance of a weight is about 1."""
    result = estimate(Problem(lambda u: 4 - u[:, 0], 5), seed=0)
    assert result.cov**2 * len(result.samples) < 0.8


def test_three_of_eight_is_affordable_without_its_components():
    results = repeat(estimate, Problem(lambda u: 2.5 - np.sort(u)[:, -3], 8), 8)
    assert_unbiased(results, THREE_OF_EIGHT, control=1.2)
    assert np.mean([result.evaluations for result in results]) < 22_000


@pytest.mark.parametrize(
    ("g", "system", "truth"),
    [
        (lambda u: np.sign(2 - u), 2, stats.binom.sf(1, 3, ndtr(-2))),
        (lambda u: 3 - abs(u), "parallel", (2 * ndtr(-3)) ** 3),
        (lambda u: np.where([True, False, False], np.inf, 4 - u), "series", 1 - ndtr(4) ** 2),
        (lambda u: np.where([True, False, False], -1.0, 4 - u), 2, 1 - ndtr(4) ** 2),
    ],
    ids=["pass or fail", "two-sided", "one never fails", "one always fails"],
)
def test_components_that_are_no_planes_cannot_bias(g, system, truth):
    assert_unbiased(repeat(estimate, Problem(g, 3, system=system), 6), truth, control=1.25)


@pytest.mark.filterwarnings("ignore:estimate.*very uneven")
def test_noise_is_reported_and_counted_in_the_probability():
    results = repeat(estimate, Problem(with_noise(lambda u: 4 - u[:, 0], 0.5), 3), 12)
    truth = ndtr(-4 / np.hypot(1, 0.5))
    assert all("not repeatable" in result.message for result in results)
    assert_unbiased(results, truth, control=1.1)
    assert_covers(results, truth)


DISCRETE = {
    "a rare load": (
        lambda x: x[:, 0] - x[:, 1] * x[:, 2],
        [stats.norm(12, 2), stats.bernoulli(0.02), stats.norm(8, 1.5)],
        0.98 * ndtr(-6) + 0.02 * ndtr(-4 / 2.5),
    ),
    "a Poisson load": (
        lambda x: x[:, 0] - x[:, 1],
        [stats.norm(12, 1), stats.poisson(2)],
        stats.poisson(2).pmf(np.arange(60)) @ ndtr(np.arange(60) - 12),
    ),
    "a count": (lambda x: 16 - x[:, 0], [stats.binom(20, 0.2)], stats.binom.sf(15, 20, 0.2)),
}


@pytest.mark.parametrize("case", DISCRETE)
def test_discrete_inputs(case):
    g, inputs, truth = DISCRETE[case]
    results = repeat(estimate, Problem(g, inputs=inputs), 10)
    assert_unbiased(results, truth, control=1.15)
    assert not any(result.message for result in results)


def test_fifty_brittle_fibres():
    def g(strengths):
        return (np.sort(strengths) * np.arange(50, 0, -1)).max(axis=1) - 22

    result = estimate(Problem(g, inputs=[stats.weibull_min(5)] * 50), seed=0)
    assert result.probability == pytest.approx(5.54e-8, rel=4 * result.cov)
    assert result.evaluations < 100_000


def test_too_many_modes_cost_little_more_than_subset_simulation():
    """As in a first passage: 400 modes, along no axis, and each gradient takes 200 solves."""
    rotation = stats.ortho_group.rvs(200, random_state=0)
    result = estimate(Problem(lambda u: 4.5 - abs(u @ rotation).max(axis=1), 200), seed=0)
    truth = 1 - (1 - 2 * ndtr(-4.5)) ** 200
    assert result.probability == pytest.approx(truth, rel=4 * result.cov)
    assert result.evaluations < 1.5 * cost_of_repeating(truth, 0.05)
