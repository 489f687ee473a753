import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statistics_helpers import assert_unbiased, repeat

from rare_events import ConvergenceWarning, Problem, cbree, models
from rare_events._steps.sampling.consensus import (
    exponential_euler_maruyama,
    exponential_midpoint,
    inverse_temperature,
)
from rare_events._steps.sampling.weights import coefficient_of_variation
from rare_events.densities.gaussian import Gaussian
from rare_events.estimators.cbree import _is_diverging, _log_smoothed_indicator, _smoothing_increase


@pytest.mark.parametrize(
    ("problem", "family", "truth"),
    [
        (models.convex(), "gaussian", 4.207306e-3),
        (models.linear(10), "gaussian", stats.norm.cdf(-3.5)),
        (models.oscillator(), "gaussian", 6.394e-6),
        (models.linear(50, 3.5), "vmfn", stats.norm.cdf(-3.5)),
    ],
)
def test_unbiased(problem, family, truth):
    assert_unbiased(repeat(cbree, problem, 10, family=family), truth, control=1.2)


def test_the_gaussian_form_gives_up_on_many_inputs_and_names_the_other():
    with pytest.warns(ConvergenceWarning, match="vmfn"):
        assert not cbree(models.linear(50, 3.5), samples=500, seed=0).converged


@given(failed=st.integers(0, 99), h=st.floats(1e-5, 100), s=st.floats(0, 1e3))
def test_the_smoothing_rises_by_at_most_the_time_step(failed, h, s):
    values = np.arange(100.0) - failed + 0.5
    increase = _smoothing_increase(values, s, h, weight_cov=0.5)
    assert 0 < increase <= h
    if failed <= 33:
        assert increase == pytest.approx(h * np.sqrt(1 - 3 * failed / 100))


def test_with_enough_failures_the_smoothing_meets_the_target():
    values = np.random.default_rng(0).standard_normal(1000)
    increase = _smoothing_increase(values, 0.0, 100.0, weight_cov=0.5)
    ratios = _log_smoothed_indicator(values, increase)
    assert coefficient_of_variation(ratios) == pytest.approx(0.5, rel=0.01)


def test_a_rising_cov_ends_the_run_only_once_a_third_fails():
    assert _is_diverging([3, 2.9, 3.5], [0.3, 0.4, 0.5])
    assert not _is_diverging([3, 2.9, 3.5], [0.2, 0.3, 0.4])
    assert not _is_diverging([3, 3.1, 2.5], [0.3, 0.4, 0.5])


def test_the_time_step_changes_every_second_step_and_grows_with_the_tolerance():
    def time_steps(tolerance):
        result = cbree(models.convex(), step_tolerance=tolerance, seed=0)
        return [step["time_step"] for step in result.steps[:4]]

    tight, loose = time_steps(0.1), time_steps(2)
    assert tight[0] == tight[1] != tight[2] == tight[3]
    assert all(np.less(tight, loose))


@pytest.mark.filterwarnings("ignore::rare_events.ConvergenceWarning")
@pytest.mark.parametrize("patience", [1, 3])
def test_the_released_keywords_still_work(patience):
    settings = {"weight_cov": 1.0, "step_tolerance": 0.3, "patience": patience}
    result = cbree(models.convex(), seed=0, progress=False, max_evaluations=10**6, **settings)
    assert result.probability == pytest.approx(4.207306e-3, rel=4 * result.cov)


def test_the_smoothed_indicator_is_the_printed_one_and_keeps_its_tail():
    g = np.linspace(-5, 5, 21)
    printed = (1 - 3 * g / np.sqrt(1 + 9 * g**2)) / 2
    assert np.allclose(np.exp(_log_smoothed_indicator(g, 3.0)), printed)
    far = _log_smoothed_indicator(np.array([1e12, np.inf, -np.inf]), 1.0)
    assert np.allclose(far, [-np.log(4e24), -np.inf, 0])


def test_the_inverse_temperature_meets_the_closed_form_of_a_gaussian():
    # In two dimensions the effective share is (1 + 2β)/(1 + β)², which is ½ at 1 + √2.
    points = np.random.default_rng(0).standard_normal((200_000, 2))
    beta = inverse_temperature((points**2).sum(axis=1) / 2)
    assert beta == pytest.approx(1 + np.sqrt(2), rel=0.02)


def test_a_step_has_the_moments_of_the_ornstein_uhlenbeck_process():
    rng, size = np.random.default_rng(0), 100_000
    moved = exponential_euler_maruyama(np.zeros((size, 1)), Gaussian([2.0], 3.0), 0.5, rng)
    variance = 3 * (1 - np.exp(-1))
    assert moved.mean() == pytest.approx(2 * (1 - np.exp(-0.5)), abs=4 * np.sqrt(variance / size))
    assert moved.var() == pytest.approx(variance, rel=4 * np.sqrt(2 / size))


def test_the_second_order_step_is_exact_for_a_linear_goal():
    # y′ = 2 + 3t − y with y(0) = 5 has the solution 3t − 1 + 6 exp(−t).
    t = np.array([0.01, 1.0, 50.0])
    assert np.allclose(exponential_midpoint(5, 2, 2 + 3 * t / 2, t), 3 * t - 1 + 6 * np.exp(-t))


@pytest.mark.parametrize(
    "limit_state", [lambda u: 1 + u[:, 0] ** 2, lambda u: np.full(len(u), np.inf)]
)
def test_no_failure_domain_is_reported(limit_state):
    with pytest.warns(ConvergenceWarning):
        result = cbree(Problem(limit_state, dimension=2), samples=200, seed=0)
    assert (result.converged, result.probability) == (False, 0)


@pytest.mark.parametrize(
    "settings",
    [{"samples": 20}, {"weight_cov": 0}, {"step_tolerance": -1}, {"patience": 0}, {"family": "t"}],
)
def test_a_bad_argument_is_named(settings):
    with pytest.raises(ValueError, match=next(iter(settings))):
        cbree(models.linear(), **settings)
