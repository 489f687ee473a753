import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from rare_events.models._karhunen_loeve import IntervalExpansion, SquareExpansion


def gauss_rule(start, end, points):
    x, weights = np.polynomial.legendre.leggauss(points)
    return start + (end - start) * (x + 1) / 2, (end - start) * weights / 2


X, WEIGHTS = gauss_rule(0, 1, 400)
lengths = st.floats(0.005, 10)


@given(length=lengths, terms=st.integers(1, 150))
def test_eigenfunctions_are_orthonormal(length, terms):
    theta = IntervalExpansion(length, terms).eigenfunctions(X)
    assert_allclose(theta * WEIGHTS @ theta.T, np.eye(terms), atol=1e-10)


@given(length=lengths, x=st.floats(0, 1))
def test_eigenpairs_solve_the_integral_equation(length, x):
    expansion = IntervalExpansion(length, 30)
    # The kernel has a kink at x, so each side gets its own rule.
    y, weights = np.hstack([(x * X, x * WEIGHTS), (x + (1 - x) * X, (1 - x) * WEIGHTS)])
    integrals = expansion.eigenfunctions(y) @ (weights * np.exp(-np.abs(x - y) / length))
    expected = expansion.eigenvalues * expansion.eigenfunctions(np.array(x))
    assert_allclose(integrals, expected, atol=1e-11)


@given(length=lengths)
def test_modes_are_alternately_even_and_odd(length):
    expansion = IntervalExpansion(length, 20)
    signs = (-1) ** np.arange(20)[:, None]
    assert_allclose(expansion.modes(1 - X), signs * expansion.modes(X), atol=1e-10)


@pytest.mark.parametrize(
    ("length", "terms", "percent"), [(0.01, 150, 86.65), (0.3, 10, 92.96), (0.1, 50, 95.91)]
)
def test_captured_variance(length, terms, percent):
    captured = IntervalExpansion(length, terms).captured_variance
    assert 100 * captured == pytest.approx(percent, abs=0.005)


def test_square_modes_are_orthogonal_with_their_eigenvalues():
    expansion, (x, weights) = SquareExpansion(0.5, 40), gauss_rule(0, 1, 60)
    modes = expansion.modes(*np.meshgrid(x, x)).reshape(40, -1)
    gram = modes * np.outer(weights, weights).ravel() @ modes.T
    assert_allclose(gram, np.diag(expansion.eigenvalues), atol=1e-12)
    assert (np.diff(expansion.eigenvalues) <= 0).all()


@pytest.mark.parametrize("terms", [10, 20, 40, 80])
def test_a_shorter_square_expansion_is_the_start_of_a_longer_one(terms):
    short, long = SquareExpansion(0.5, terms), SquareExpansion(0.5, 150)
    assert_allclose(short.modes(X, X[::-1]), long.modes(X, X[::-1])[:terms], atol=1e-13)
