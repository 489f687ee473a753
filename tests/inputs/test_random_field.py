"""RandomField against the closed-form expansions, and against its own covariance."""

import pickle
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.distance import cdist
from scipy.special import k1, ndtr

from rare_events import Hierarchy, Problem, RandomField, form
from rare_events.inputs import _nystroem
from rare_events.models._karhunen_loeve import IntervalExpansion, SquareExpansion


def midpoints(count):
    return (np.arange(count) + 0.5) / count


def square(count):
    return np.stack(np.meshgrid(midpoints(count), midpoints(count)), axis=-1).reshape(-1, 2)


@pytest.fixture
def _few_anchors(monkeypatch):
    monkeypatch.setattr(_nystroem, "_ANCHORS", 600)


@pytest.mark.usefixtures("_few_anchors")
@pytest.mark.parametrize("mesh", ["even", "more points than anchors", "graded"])
def test_the_closed_form_on_an_interval(mesh):
    edges = np.linspace(0, 1, 3001 if "anchors" in mesh else 501) ** (1 + (mesh == "graded"))
    points = (edges[1:] + edges[:-1]) / 2
    field = RandomField(points, correlation_length=0.3, terms=12, weights=np.diff(edges))
    exact, elsewhere = IntervalExpansion(0.3, 12), np.linspace(0, 1, 37)
    found, modes = field.at(elsewhere).modes, exact.modes(elsewhere)
    assert_allclose(found * np.sign(found[:, :1]), modes, atol=2e-3)
    assert field.captured_variance == pytest.approx(exact.captured_variance, abs=1e-4)


@pytest.mark.usefixtures("_few_anchors")
def test_the_closed_form_on_a_square():
    points, exact = square(50), SquareExpansion(0.5, 8)
    field = RandomField(points, lambda x, y: np.exp(-cdist(x, y, "cityblock") / 0.5), terms=8)
    assert_allclose(np.mean(field.modes**2, axis=1), exact.eigenvalues, rtol=0.01)
    # Modes of equal eigenvalues may mix, which leaves the covariance alone.
    found, modes = field.modes[:, ::41], exact.modes(*points[::41].T)
    assert_allclose(found.T @ found, modes.T @ modes, atol=0.01)


def matern_one(r):
    s = np.sqrt(2) * np.maximum(r, 1e-100)
    return s * k1(s)


COVARIANCES = [
    ({"covariance": "exponential"}, lambda r: np.exp(-r)),
    ({"covariance": "gaussian"}, lambda r: np.exp(-(r**2) / 2)),
    ({"covariance": "matern"}, lambda r: (1 + 3**0.5 * r) * np.exp(-(3**0.5) * r)),
    ({"covariance": "matern", "smoothness": 0.5}, lambda r: np.exp(-r)),
    ({"covariance": "matern", "smoothness": 1}, matern_one),
    ({"covariance": lambda r: 4 / (1 + r**2)}, lambda r: 4 / (1 + r**2)),
]


@settings(max_examples=40, deadline=None)
@given(st.sampled_from(COVARIANCES), st.integers(1, 3), st.integers(0, 10**6))
def test_all_terms_give_the_covariance_and_fewer_give_less(case, axes, seed):
    (options, exact), rng = case, np.random.default_rng(seed)
    points, lengths = rng.random((30, axes)), rng.uniform(0.1, 2, axes)
    field = RandomField(points, correlation_length=lengths, terms=30, std=3, mean=7, **options)
    modes = field(np.eye(30)) - 7
    distances = cdist(points / lengths, points / lengths)
    assert_allclose(modes.T @ modes, 9 * exact(distances), atol=1e-5)
    assert field.captured_variance == pytest.approx(1)
    eigenvalues = np.linalg.eigvalsh(exact(distances))
    share = eigenvalues[-4:].sum() / eigenvalues.sum()
    assert field.at(points, terms=4).captured_variance == pytest.approx(share)
    assert field.at(rng.uniform(-1, 2, (50, axes))).captured_by_point.max() < 1 + 1e-4


def test_one_place_has_one_value_on_every_mesh():
    points, u = square(12), np.random.default_rng(1).normal(size=(3, 20))
    field = RandomField(points, "matern", 0.3, 20)
    other = pickle.loads(pickle.dumps(field)).at(np.vstack([square(5), points[::7]]))
    assert_allclose(other(u)[:, 25:], field(u)[:, ::7], atol=1e-12)
    assert_allclose(field.at(points, terms=5)(u[0, :5]), field(u[0] * (np.arange(20) < 5)))


def test_neither_numbering_nor_rounding_changes_the_modes():
    points, rng = square(10), np.random.default_rng(1)
    field = RandomField(points, "exponential", 0.3, 2)  # the second eigenvalue is a double one
    for _ in range(4):
        nudged = 1 + 1e-14 * rng.normal(size=100)
        other = RandomField(rng.permutation(points), "exponential", 0.3, 2, weights=nudged)
        assert_allclose(other.at(points).modes, field.modes, atol=1e-8)


def test_the_mean_of_a_field_on_a_hierarchy():
    field = RandomField(midpoints(400), correlation_length=0.3, terms=20)

    def level(count, terms):
        on_mesh = field.at(midpoints(count), terms)
        return Problem(lambda u: 2.5 - on_mesh(u).mean(axis=1), terms)

    variance = 2 * 0.3 * (1 + 0.3 * np.expm1(-1 / 0.3))
    result = form(Hierarchy([level(8, 4), level(128, 20)]))
    assert result.probability == pytest.approx(ndtr(-2.5 / np.sqrt(variance)), rel=2e-3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"points": square(4).T}, "transpose"),
        ({"points": [0, np.nan]}, "points .* finite"),
        ({"points": [0, 1, 1]}, "only 2 distinct"),
        ({"covariance": "gauss"}, "covariance must be"),
        ({"correlation_length": None}, "needs a correlation_length"),
        ({"correlation_length": -1}, "correlation_length must be a positive"),
        ({"correlation_length": [1, 2, 3]}, "one for each axis"),
        ({"smoothness": 2}, "matern"),
        ({"weights": [1, 2]}, "weights"),
        ({"covariance": lambda r: 1.0 * (r < 1)}, "not positive definite"),
        (
            {"covariance": lambda x, y: np.exp(-cdist(x, y + 0.1)), "correlation_length": None},
            "symmetric",
        ),
        ({"covariance": lambda r: np.where(r > 0, 0.5, np.nan)}, "finite"),
        ({"covariance": lambda x, y: x @ y.T}, "does not apply"),
        ({"covariance": lambda x, y: (x * y).sum(-1), "correlation_length": None}, "shape"),
    ],
)
def test_bad_arguments_are_named(changes, cause):
    with pytest.raises(ValueError, match=cause):
        RandomField(**{"points": square(4), "correlation_length": 0.3, "terms": 3} | changes)


def test_a_field_refuses_inputs_and_points_of_the_wrong_shape():
    field = RandomField(square(4), correlation_length=0.3, terms=3)
    with pytest.raises(ValueError, match=r"\(N, 3\)"):
        field(np.zeros((2, 4)))
    with pytest.raises(ValueError, match=r"\(n, 2\)"):
        field.at([0.1, 0.2])
    with pytest.raises(ValueError, match="at most the field's 3"):
        field.at(square(2), terms=4)


@pytest.mark.parametrize(
    ("length", "solve"),
    [
        (1, lambda a, b: np.linalg.inv(a) @ b),
        *[(length, np.linalg.solve) for length in (1, 2, 3)],
    ],
)
def test_a_covariance_that_is_conditioned_on_observations(length, solve):
    points, observed = np.linspace(0, 2, 41)[:, None], np.linspace(0, 2, 6)[:, None]

    def prior(x, y):
        return np.exp(-((cdist(x, y) / length) ** 2) / 2)

    def posterior(x, y, solve=solve):
        return prior(x, y) - prior(x, observed) @ solve(
            prior(observed, observed), prior(observed, y)
        )

    field = RandomField(points, posterior, terms=10)
    for each in (field, field.at(np.linspace(0, 2, 101))):
        assert (each.captured_by_point <= 1).all()
        assert each.captured_by_point.min() > 0.9
    exact = posterior(points, points, np.linalg.solve)
    assert_allclose(field.modes.T @ field.modes, exact, atol=1e-3 * exact.max())


@pytest.mark.parametrize(
    "build",
    [
        lambda points, _: RandomField(points[:50_000], "gaussian", 1, terms=20_000),
        lambda points, _: RandomField(points[:1_000_000], "gaussian", 1, terms=251),
        lambda points, _: RandomField(points, "gaussian", 1, terms=1),
        lambda points, field: field.at(points),
    ],
)
def test_a_field_that_is_too_large_is_refused_before_any_work(build):
    points, field = np.broadcast_to(0.5, 10**9), RandomField(midpoints(9), "gaussian", 1, terms=2)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="limits are 5,000,000 points, 5,000 terms"):
            build(points, field)
        assert tracemalloc.get_traced_memory()[1] < 1e6
    finally:
        tracemalloc.stop()
