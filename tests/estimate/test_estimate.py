"""`estimate` against closed forms: its value, its interval and its warnings."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import ndtr
from statistics_helpers import assert_unbiased, repeat

from rare_events import Problem, estimate, models
from rare_events.densities.spiked import SpikedGaussian


def diagonal(u):
    return u.sum(axis=1) / np.sqrt(u.shape[1])


CASES = {
    "plane, 100 inputs": (models.linear(100, 5.0), ndtr(-5)),
    "two modes, 30 inputs": (Problem(lambda u: 4 - abs(diagonal(u)), 30), 2 * ndtr(-4)),
    "four modes": (models.series_system(), 2.222795e-3),
    "corner": (Problem(lambda u: 2 - u.min(axis=1), 3), ndtr(-2) ** 3),
    "pass or fail": (Problem(lambda u: np.sign(4 - diagonal(u)), 5), ndtr(-4)),
    "exponential inputs": (
        Problem(lambda x: x.sum(axis=1) - 1, inputs=[stats.expon()] * 8),
        stats.gamma.cdf(1, 8),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_mean_is_right_and_the_target_is_met(case):
    problem, truth = CASES[case]
    results = repeat(estimate, problem, 16)
    assert all(result.converged and result.cov <= 0.05 for result in results)
    assert_unbiased(results, truth, control=1.15)


def test_the_interval_covers_95_percent():
    runs, truth = 150, 4.207306e-3
    lower, upper = np.transpose([r.interval for r in repeat(estimate, models.convex(), runs)])
    fewest = stats.binom.ppf(1e-4, runs, 0.95)
    assert np.sum((lower <= truth) & (truth <= upper)) >= fewest
    assert np.sum((lower <= 1.06 * truth) & (1.06 * truth <= upper)) < fewest


def test_a_sharper_target_costs_more_and_is_met():
    rough, sharp = (estimate(models.convex(), target_cov=cov, seed=0) for cov in (0.05, 0.005))
    assert sharp.cov <= 0.005 < rough.cov
    assert sharp.evaluations > 3 * rough.evaluations
    assert sharp.probability == pytest.approx(4.207306e-3, rel=4 * sharp.cov)


def test_uneven_weights_widen_the_interval():
    """No density can aim at the noise, so even the best leaves the weights uneven."""
    rng = np.random.default_rng(0)
    problem = Problem(lambda u: 4.5 - u[:, 0] + 0.5 * rng.standard_normal(len(u)), 2)
    result = estimate(problem, seed=0)
    assert result.interval[0] < ndtr(-4.5 / np.hypot(1, 0.5)) < result.interval[1]
    assert result.interval[1] / result.probability > 1 + 3 * result.cov


def test_failure_samples_are_physical_and_fail():
    inputs = {"resistance": stats.lognorm(0.1, scale=10), "load": stats.gumbel_r(3, 0.5)}
    result = estimate(Problem(lambda x: x[:, 0] - x[:, 1], inputs=inputs), seed=0)
    resistance, load = result.failure_samples.T
    assert len(load) > 100
    assert (load >= resistance).all()
    assert resistance.min() > 5


@given(st.floats(-1, 7), st.integers(1, 12), st.integers(-100, 100), st.integers(0, 2**32))
def test_any_half_space_in_any_units(beta, dimension, exponent, seed):
    problem = Problem(lambda u: 10.0**exponent * (beta - diagonal(u)), dimension)
    result = estimate(problem, seed=seed)
    assert result.converged
    assert result.probability == pytest.approx(ndtr(-beta), rel=5 * result.cov)


def test_the_spiked_gaussian_is_the_gaussian_of_its_covariance():
    rng = np.random.default_rng(0)
    axes = np.linalg.qr(rng.standard_normal((5, 2)))[0].T
    density = SpikedGaussian(np.arange(5.0), axes, np.array([0.1, 4.0]), 1.5)
    covariance = 1.5 * np.eye(5) + axes.T * (density.variances - 1.5) @ axes
    points = density.sample(20_000, rng)
    exact = stats.multivariate_normal(density.mean, covariance)
    assert density.log_pdf(points) == pytest.approx(exact.logpdf(points))
    distances = -2 * (exact.logpdf(points) - exact.logpdf(density.mean))
    assert stats.kstest(distances, stats.chi2(5).cdf).pvalue > 1e-4
    assert stats.kstest(1.1 * distances, stats.chi2(5).cdf).pvalue < 1e-4


@pytest.mark.parametrize("settings", [{"target_cov": 0}, {"target_cov": "5%"}, {"seed": -1}])
def test_a_bad_argument_is_named(settings):
    with pytest.raises(ValueError, match=next(iter(settings))):
        estimate(models.convex(), **settings)


def test_progress_goes_to_stderr(capsys):
    estimate(models.convex(), seed=0, progress=True)
    shown = capsys.readouterr()
    assert "evaluations" in shown.err
    assert not shown.out
