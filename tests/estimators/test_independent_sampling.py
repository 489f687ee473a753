"""Crude Monte Carlo and importance sampling."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr
from statistics_helpers import STANDARD_ERRORS, assert_unbiased, repeat

from rare_events import ConvergenceWarning, Problem, importance_sampling, models, monte_carlo
from rare_events.densities import Gaussian
from replication.recipes.polar_quadrature import polar_quadrature


@pytest.mark.parametrize("dimension", [1, 2, 150, 1000])
@pytest.mark.parametrize(("estimator", "beta"), [(monte_carlo, 1.0), (importance_sampling, 4.0)])
def test_linear_problem(estimator, beta, dimension):
    results = repeat(estimator, models.linear(dimension, beta), 10, samples=500)
    assert_unbiased(results, ndtr(-beta))


@pytest.mark.parametrize(
    ("model", "truth"),
    [
        (models.convex, 4.207306e-3),
        (models.parabolic, 3.016312e-3),
        (models.series_system, 2.222795e-3),
    ],
)
def test_problems_in_the_plane(model, truth):
    assert polar_quadrature(model()).probability == pytest.approx(truth, rel=1e-6)
    assert_unbiased(repeat(monte_carlo, model(), 10), truth, control=1.2)


def test_monte_carlo_streams_and_gives_the_exact_binomial_interval():
    batches = []
    problem = Problem(lambda u: batches.append(u.size) or 2 - u[:, 0], 10)
    result = monte_carlo(problem, samples=200_000, seed=0)
    assert max(batches) < 100_000
    assert len(result.samples) == 1000
    failures = round(result.probability * result.evaluations)
    assert result.interval == pytest.approx(stats.binomtest(failures, 200_000).proportion_ci())


def test_monte_carlo_without_a_failure_gives_a_bound():
    with pytest.warns(ConvergenceWarning, match="none of 1,000"):
        result = monte_carlo(models.linear(beta=8), samples=1000, seed=0)
    assert (result.probability, result.cov, result.converged) == (0, None, False)
    assert result.interval == pytest.approx((0, 1 - 0.025**0.001))


def test_importance_sampling_error_and_sample_size_match_the_closed_form():
    beta, size = 3.0, 100_000
    problem = models.linear(1, beta)
    result = importance_sampling(problem, density=stats.norm(beta), samples=size, seed=0)
    second_moment = np.exp(beta**2) * ndtr(-2 * beta) / ndtr(-beta) ** 2
    assert result.cov == pytest.approx(np.sqrt((second_moment - 1) / size), rel=0.02)
    assert result.effective_sample_size == pytest.approx(size / second_moment, rel=0.02)


def test_self_normalised_sampling_needs_no_constant():
    class Unnormalised(Gaussian):
        def log_pdf(self, points):
            return super().log_pdf(points) + 3

    settings = {"density": Unnormalised([1.0], 4), "self_normalised": True}
    results = repeat(importance_sampling, models.linear(1), 200, **settings)
    assert_unbiased(results, ndtr(-3.5), control=1.1)
    spread = np.std([result.probability for result in results]) / ndtr(-3.5)
    reported = np.mean([result.cov for result in results])
    assert abs(reported / spread - 1) < STANDARD_ERRORS / np.sqrt(2 * 200)


@pytest.mark.parametrize("density", [Gaussian([0, 0, 0]), "normal"])
def test_an_unusable_density_is_named(density):
    with pytest.raises(ValueError, match="density"):
        importance_sampling(models.linear(2), density=density)
