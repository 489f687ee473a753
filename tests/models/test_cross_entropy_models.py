import numpy as np
import pytest
from scipy import integrate, stats
from statistics_helpers import assert_unbiased, repeat

from rare_events import cross_entropy, models
from rare_events.densities import StudentT
from rare_events.densities.base import standard_normal


@pytest.mark.parametrize("skewed", [False, True])
def test_each_level_adds_uniform_noise_of_its_width(skewed):
    x = np.random.default_rng(0).standard_normal(5000)
    for level, problem in enumerate(models.normal_tail(1e-4, skewed=skewed)):
        skew = 2 * 0.5**level if skewed and level < 3 else 0
        noise = problem(x[:, None]) - (x - stats.norm.ppf(1e-4)) + skew
        uniform = stats.uniform(-(0.5 ** (5 + level)), 0.5 ** (4 + level))
        assert stats.kstest(noise, uniform.cdf).pvalue > 1e-4
        assert stats.kstest(1.2 * noise, uniform.cdf).pvalue < 1e-4
        assert abs(np.corrcoef(x, noise)[0, 1]) < 4 / np.sqrt(len(x))


def test_the_oscillator_is_the_peak_of_the_integrated_motion():
    u = np.array([1.0, -2.0, 0.5, -1.0, 3.0, 1.5])
    m, c1, c2, r, force, pulse = [1, 1, 0.1, 0.5, 0.3, 1] + u * [0.05, 0.1, 0.01, 0.05, 0.2, 0.2]

    def motion(t, state):
        return state[1], (force - (c1 + c2) * state[0]) / m

    x, v = integrate.solve_ivp(motion, (0, pulse), [0, 0], rtol=1e-10, atol=1e-12).y[:, -1]
    amplitude = np.sqrt(x**2 + m * v**2 / (c1 + c2))  # all the energy in the springs
    assert models.oscillator()(u).item() == pytest.approx(3 * r - amplitude, rel=1e-7)


def test_the_oscillator_has_a_value_where_mass_and_stiffness_turn_negative():
    points = 40 * np.random.default_rng(0).standard_normal((500, 6))
    assert np.isfinite(models.oscillator()(points)).all()


@pytest.mark.parametrize(
    ("problem", "checked"),
    [
        (models.oscillator(), 6.394e-6),
        (models.heat_transfer(2), 9.685e-9),
        (models.heat_transfer(5), 1.010e-8),
    ],
)
def test_the_probability_meets_its_independent_value(problem, checked):
    results = repeat(cross_entropy, problem, 20, samples=10_000)
    assert_unbiased(results, checked, truth_cov=4e-4, control=1.04)


@pytest.mark.parametrize(("degrees_of_freedom", "cov"), [(13, 6.546), (3, 0.3006)])
def test_the_exact_cov_of_table_2_3(degrees_of_freedom, cov):
    """With ten samples. The thesis prints 0.2070 and 0.2984; see docs/findings.md."""
    density = StudentT(-3.8627, 0.011485, degrees_of_freedom)
    x = np.linspace(-14, stats.norm.ppf(1e-4), 100_001)
    second_moment = np.trapezoid(np.exp(2 * stats.norm.logpdf(x) - density.log_pdf(x[:, None])), x)
    assert np.sqrt((second_moment / 1e-8 - 1) / 10) == pytest.approx(cov, rel=1e-3)


@pytest.mark.parametrize("samples", [500, 100_000])
def test_the_noise_of_the_normal_tail_is_uniform_on_the_draws_of_the_estimators(samples):
    u = standard_normal(samples, 1, np.random.default_rng(0))
    noise = 16 * (models.normal_tail(0.5)[0](u) - u[:, 0]) + 0.5
    assert stats.kstest(noise, "uniform").pvalue > 1e-3
