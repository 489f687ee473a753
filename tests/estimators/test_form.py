import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import minimize_scalar
from scipy.special import ndtr

from rare_events import ConvergenceWarning, LimitStateError, Problem, form, models, sorm

# These tests are of the search and the formulas; tests/assumptions/ has the warnings.
pytestmark = pytest.mark.filterwarnings("ignore::rare_events.ConvergenceWarning")


def paraboloid(beta, curvatures):
    """A surface at the distance β with these curvatures, in a rotated frame."""
    n = len(curvatures) + 1
    rotation = np.linalg.qr(np.random.default_rng(0).standard_normal((n, n)))[0]

    def g(u):
        v = u @ rotation
        return beta - v[:, 0] + v[:, 1:] ** 2 @ np.array(curvatures) / 2

    return Problem(g, n)


def test_unused_variables_stay_at_zero():
    result = form(Problem(lambda u: 3 - u[:, 0], 8))
    assert result.converged
    assert result.reliability_index == pytest.approx(3)
    assert_allclose(result.design_point, 3 * np.eye(8)[0], atol=1e-9)


def test_a_failing_origin_gives_a_negative_index():
    result = form(Problem(lambda u: -1 - u[:, 0], 1))
    assert result.reliability_index == pytest.approx(-1)
    assert result.probability == pytest.approx(0.841345, rel=1e-6)


@pytest.mark.parametrize("dimension", [1, 3])
def test_a_step_onto_nan_is_shortened(dimension):
    result = form(Problem(lambda u: np.sqrt(u[:, 0] + 2) - 0.1, dimension))
    assert result.converged
    assert result.design_point[0] == pytest.approx(-1.99, abs=1e-4)


def test_a_step_onto_infinity_is_shortened():
    problem = Problem(lambda u: np.where(u[:, 0] < 2.5, 9 - np.exp(u[:, 0]), -np.inf), 2)
    assert form(problem).reliability_index == pytest.approx(np.log(9))


@pytest.mark.parametrize("method", [form, sorm])
@pytest.mark.parametrize(
    "g",
    [
        lambda u: 1 + u[:, 0] ** 2,
        lambda u: np.exp(u[:, 0]),
        lambda u: (3 - u[:, 0]) ** 2,
        lambda u: 2 + np.sin(5 * u[:, 0]),
        lambda u: np.ones(len(u)),
        lambda u: np.full(len(u), np.inf),
    ],
)
def test_no_failure_domain_gives_no_probability(method, g):
    with pytest.warns(ConvergenceWarning):
        result = method(Problem(g, 2))
    assert (result.converged, result.probability, result.design_point) == (False, 0, None)
    assert result.message


def test_the_far_side_of_a_failure_domain_is_refused():
    band = Problem(lambda u: (u[:, 0] - 3) ** 2 - 1, 1)
    assert form(band).reliability_index == pytest.approx(2)
    with pytest.warns(ConvergenceWarning, match="nearer zero"):
        assert form(band, start=[5]).probability == 0


@given(
    beta=st.floats(-6, 12),
    dimension=st.integers(1, 30),
    exponent=st.integers(-100, 100),
    seed=st.integers(0, 100),
)
def test_form_is_exact_for_half_spaces_at_any_scale(beta, dimension, exponent, seed):
    linear = models.linear(dimension, beta)
    result = form(Problem(lambda u: 10.0**exponent * linear(u), dimension), seed=seed)
    assert result.probability == pytest.approx(ndtr(-beta), rel=1e-8)


@given(beta=st.floats(1, 5), products=st.lists(st.floats(-0.7, 10), max_size=6))
def test_form_and_sorm_on_paraboloids(beta, products):
    problem = paraboloid(beta, np.array(products) / beta)
    assert form(problem).reliability_index == pytest.approx(beta, abs=1e-5)
    breitung = ndtr(-beta) / np.sqrt(np.prod(1 + np.array(products)))
    assert sorm(problem).probability == pytest.approx(breitung, rel=1e-4)


def test_sorm_corrects_the_safe_side_if_the_origin_fails():
    problem = paraboloid(3, [0.2, 0.5])
    complement = sorm(Problem(lambda u: -problem(u), 3))
    assert 1 - complement.probability == pytest.approx(sorm(problem).probability, rel=1e-4)


def test_sorm_is_closer_than_form_to_the_quadrature_value():
    truth = 4.207306e-3
    assert abs(sorm(models.convex()).probability / truth - 1) < 0.05
    assert form(models.convex()).probability / truth > 1.4


def test_sorm_refuses_a_sphere():
    with pytest.warns(ConvergenceWarning, match="bends"):
        result = sorm(Problem(lambda u: 16 - (u**2).sum(axis=1), 3))
    assert result.probability == pytest.approx(ndtr(-4))


@pytest.mark.parametrize(
    ("g", "beta"),
    [
        (lambda u: 3 - u[:, 0] - u[:, 1] ** 2 / 2, np.sqrt(5)),
        (lambda u: 3 - u[:, 0] * u[:, 1], np.sqrt(6)),
        (lambda u: 3 - np.abs(u[:, 0]), 3),
    ],
)
def test_symmetry_does_not_trap_the_search(g, beta):
    assert form(Problem(g, 2)).reliability_index == pytest.approx(beta, abs=1e-5)


def test_the_parabola_agrees_with_direct_minimisation():
    nearest = minimize_scalar(lambda x: np.hypot(x, 5 - (x - 0.1) ** 2 / 2), bounds=(-5, 0))
    result = form(models.parabolic())
    assert result.reliability_index == pytest.approx(nearest.fun, abs=1e-6)
    assert result.design_point[0] == pytest.approx(nearest.x, abs=1e-3)


def test_a_supplied_gradient_is_in_physical_units_and_saves_evaluations():
    resistance, load = stats.lognorm(0.1, scale=5), stats.lognorm(0.3, scale=2)
    problem = Problem(lambda x: x[:, 0] - x[:, 1], inputs=[resistance, load])
    plain, supplied = form(problem), form(problem, gradient=lambda x: [1, -1])
    for result in (plain, supplied):
        assert result.reliability_index == pytest.approx(np.log(2.5) / np.hypot(0.1, 0.3))
        assert result.design_point[0] == pytest.approx(result.design_point[1])
    assert supplied.evaluations < plain.evaluations / 2


@pytest.mark.parametrize("method", [form, sorm])
def test_every_evaluation_is_counted_and_differences_come_in_batches(method):
    sizes, problem = [], paraboloid(3, [0.1] * 9)
    result = method(Problem(lambda u: sizes.append(len(u)) or problem(u), 10))
    assert result.evaluations == sum(sizes)
    assert 20 in sizes


def test_the_budget_ends_the_search():
    with pytest.warns(ConvergenceWarning, match="max_evaluations"):
        result = form(models.linear(50), max_evaluations=60)
    assert result.evaluations <= 60
    assert result.probability == 0


def test_nan_at_the_origin_is_an_error():
    with pytest.raises(LimitStateError):
        form(Problem(lambda u: np.full(len(u), np.nan), 2))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("start", [1, 2, 3]),
        ("start", "origin"),
        ("gradient", 3),
        ("gradient", lambda x: [1]),
        ("tolerance", 0),
        ("difference_step", -1),
        ("curvature_step", np.nan),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        sorm(models.convex(), **{name: value})
