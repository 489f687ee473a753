"""Subclasses, transformed, truncated, mixed and tabulated inputs, against closed forms."""

import pickle
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats
from scipy.special import log_ndtr, ndtr, ndtri

from rare_events import Problem
from rare_events.inputs import Marginal, _continuous, _family

Z = np.linspace(-10, 10, 400)
TAIL = ndtr(-np.abs(Z))
EXPONENTIAL = -log_ndtr(-Z)
NORMAL = stats.Normal()


def continuous(support=(-np.inf, np.inf), **methods):
    def as_method(function):
        return lambda self, x: function(x)

    members = {f"_{name}": as_method(function) for name, function in methods.items()}
    return type("Own", (stats.rv_continuous,), members)(a=support[0], b=support[1])


def discrete(pmf, **support):
    return type("Own", (stats.rv_discrete,), {"_pmf": lambda self, k: pmf(k)})(**support)


def bell(mean, std):
    return lambda x: np.exp(-(((x - mean) / std) ** 2) / 2) / std / np.sqrt(2 * np.pi)


def truncated_normal(lower, upper):
    mass = ndtr(-lower) - ndtr(-upper)
    return -ndtri(ndtr(-upper) + ndtr(-Z) * mass)


CLOSED_FORMS = {
    "density only": (lambda: continuous(pdf=bell(0, 1)), Z),
    "far from 0": (lambda: continuous(pdf=bell(2e11, 1e9)), 2e11 + 1e9 * Z),
    "tiny": (lambda: continuous(pdf=bell(3e-9, 1e-10)), 3e-9 + 1e-10 * Z),
    "frozen": (
        lambda: continuous((0, np.inf), pdf=lambda x: np.exp(-x))(2, 3),
        2 + 3 * EXPONENTIAL,
    ),
    "rounded constant": (lambda: continuous(pdf=lambda x: 0.3989 * np.exp(-(x**2) / 2)), Z),
    "heavy": (
        lambda: continuous(pdf=lambda x: 1 / np.pi / (1 + x**2)),
        np.sign(Z) / np.tan(np.pi * TAIL),
    ),
    "singular": (lambda: continuous((0, 1), pdf=lambda x: 0.5 / np.sqrt(x)), ndtr(Z) ** 2),
    "unstated support": (lambda: continuous(pdf=lambda x: 1.0 * (abs(x - 4.5) < 0.5)), 4 + ndtr(Z)),
    "1 − cdf": (
        lambda: continuous((0, np.inf), pdf=lambda x: np.exp(-x), cdf=lambda x: 1 - np.exp(-x)),
        EXPONENTIAL,
    ),
    "tails only": (lambda: continuous(cdf=ndtr, sf=lambda x: ndtr(-x)), Z),
    "exp": (lambda: stats.exp(NORMAL / 2 + 1), np.exp(Z / 2 + 1)),
    "mirrored": (lambda: 1 - stats.make_distribution(stats.expon)(), 1 + log_ndtr(Z)),
    "abs": (lambda: abs(NORMAL), np.where(Z < 0, stats.chi(1).ppf(TAIL), -ndtri(TAIL / 2))),
    "truncated": (lambda: stats.truncate(NORMAL, 1, 3), truncated_normal(1, 3)),
    "truncated far out": (lambda: stats.truncate(NORMAL, 9), truncated_normal(9, np.inf)),
    "largest of 5": (
        lambda: stats.order_statistic(NORMAL, r=5, n=5),
        special.ndtri_exp(log_ndtr(Z) / 5),
    ),
    "newer uniform": (lambda: stats.Uniform(a=2, b=5), 2 + 3 * ndtr(Z)),
}


@pytest.fixture(params=["as it is", "without private attributes"])
def any_scipy(request, monkeypatch):
    if request.param != "as it is":
        for module in (_family, _continuous):
            monkeypatch.setattr(module, "private_hint", lambda owner, name: None)


@pytest.mark.parametrize("case", CLOSED_FORMS)
def test_closed_forms(case, any_scipy):
    build, exact = CLOSED_FORMS[case]
    spread = exact[220] - exact[180]
    np.testing.assert_allclose(Marginal("x", build())(Z), exact, rtol=2e-7, atol=2e-7 * spread)


def test_a_density_that_is_infinite_at_the_median(any_scipy):
    np.testing.assert_allclose(ndtr(-np.abs(np.cbrt(Marginal("x", NORMAL**3)(Z)))), TAIL, rtol=1e-5)


def assert_tails_of_mixture(x, weights, means, stds):
    tails = ndtr(np.sign(Z)[:, None] * (means - x[:, None]) / stds) @ weights
    np.testing.assert_allclose(tails, TAIL, rtol=1e-5)


@settings(max_examples=10)
@given(st.floats(-12, -0.5), st.floats(-300, 300), st.floats(-2, 1))
def test_mixtures_with_a_light_narrow_or_distant_part(log_weight, mean, log_std):
    weights, means, stds = [1 - 10**log_weight, 10**log_weight], [0, mean], [1, 10**log_std]
    parts = [stats.Normal(mu=m, sigma=s) for m, s in zip(means, stds, strict=True)]
    x = Marginal("x", stats.Mixture(parts, weights=weights))(Z)
    assert_tails_of_mixture(x, weights, means, stds)


def test_a_mixture_given_by_its_density_alone():
    density = continuous(pdf=lambda x: 0.999999 * bell(10, 1)(x) + 1e-6 * bell(500, 2)(x))
    assert_tails_of_mixture(Marginal("x", density)(Z), [0.999999, 1e-6], [10, 500], [1, 2])


def test_a_histogram_with_empty_bins(any_scipy):
    counts, edges = np.array([0, 3, 1e6, 0, 0, 5e5, 1, 0]), np.array([0.0, 1, 2, 3, 5, 6, 7, 9, 10])
    x = Marginal("x", stats.rv_histogram((counts, edges), density=False))(Z)
    lower = np.interp(TAIL * counts.sum(), np.cumsum([0, 3, 1e6, 0, 5e5]), [1, 2, 3, 6, 7])
    upper = np.interp(TAIL * counts.sum(), np.cumsum([0, 1, 5e5, 0, 1e6]), [9, 7, 6, 3, 2])
    np.testing.assert_allclose(x, np.where(Z > 0, upper, lower), rtol=1e-6)


def test_a_histogram_of_many_bins_and_a_narrow_one(any_scipy):
    rng = np.random.default_rng(0)
    counts, edges = rng.integers(1, 1000, 300), np.sort([*rng.uniform(0, 9, 299), 9.5, 9.5 + 1e-7])
    x = Marginal("x", stats.rv_histogram((counts, edges), density=False))(Z)
    exact = np.interp(ndtr(Z) * counts.sum(), np.cumsum([0, *counts]), edges)
    np.testing.assert_allclose(x, exact, atol=1e-6)


def test_a_table_of_values_keeps_to_them():
    table = stats.rv_discrete(values=([-1, 0.5, 2.5, 7, 9], [0, 0.7, 0.3, 1e-18, 0]))
    exact = np.select([ndtri(0.7) > Z, -ndtri(1e-18) > Z], [0.5, 2.5], 7)
    np.testing.assert_array_equal(Marginal("x", table)(Z), exact)
    np.testing.assert_array_equal(Marginal("x", table(loc=2))(np.array([-99.0, 99])), [2.5, 9])


def test_a_discrete_subclass_with_gaps():
    even = discrete(lambda k: np.where(k % 2 == 0, 0.5 ** (k / 2 + 1), 0))
    np.testing.assert_array_equal(Marginal("x", even)(Z), 2 * np.floor(EXPONENTIAL / np.log(2)))


@pytest.mark.parametrize(
    ("distribution", "exact"),
    [
        (stats.geom(1e-7), np.ceil(EXPONENTIAL / -np.log1p(-1e-7))),
        (stats.randint(0, 10**9), np.ceil(1e9 * ndtr(Z)) - 1),
        (stats.yulesimon(1), np.ceil(np.expm1(EXPONENTIAL)).clip(1)),
        (discrete(lambda k: 1 / k / (k + 1), a=1), np.ceil(np.expm1(EXPONENTIAL)).clip(1)),
    ],
)
def test_discrete_tails_too_long_to_list(distribution, exact):
    k = Marginal("x", distribution)(Z)
    np.testing.assert_array_equal(k, np.round(k))
    np.testing.assert_allclose(k, exact, rtol=1e-6, atol=1)


def test_a_binomial_of_the_newer_kind_gives_whole_numbers(any_scipy):
    edge = -ndtri(stats.binom(20, 0.2).sf(15))
    z = edge + np.array([-1e-6, 1e-6])
    assert list(Marginal("x", stats.Binomial(n=20, p=0.2))(z)) == [15, 16]


@pytest.mark.parametrize("density", [[], ["pdf", "support"]])
def test_any_object_with_scipys_methods_will_do(density):
    gumbel = stats.gumbel_r(5, 2)
    own = SimpleNamespace(
        **{name: getattr(gumbel, name) for name in ["ppf", "cdf", "sf", *density]}
    )
    own.isf = lambda tail: gumbel.ppf(1 - tail)
    np.testing.assert_allclose(Marginal("x", own)(Z), 5 - 2 * np.log(-log_ndtr(Z)), rtol=1e-7)


def test_a_tail_without_digits_serves_as_far_as_it_is_right():
    marginal = Marginal("load", continuous(cdf=ndtr))
    np.testing.assert_allclose(marginal(Z[Z < 7]), Z[Z < 7], rtol=1e-4)
    with pytest.raises(ValueError, match=r"load .* upper tail .* only to u = 7\.\d+, and u = 10"):
        marginal(Z)


@pytest.mark.parametrize(
    ("distribution", "cause"),
    [
        (continuous(pdf=lambda x: np.exp(-(x**2))), "load .* integrates to 1.77"),
        (continuous(pdf=np.zeros_like), "load .* zero wherever"),
        (continuous(), "load .* defines no density"),
        (discrete(lambda k: 0.5**k), "load .* add up to 2"),
        (2 * stats.make_distribution(stats.studentized_range)(k=3, df=9), "load .* its tails"),
        (stats.poisson(-1), "parameters of load"),
        (stats.gamma(2, scale=np.inf), "parameters of load"),
        (stats.Normal(mu=[0, 1], sigma=1), "parameters of load"),
        (stats.Normal, "load must be a SciPy distribution"),
        (stats.multivariate_normal([0, 0]), "load must be a SciPy distribution"),
    ],
)
def test_what_is_no_distribution_is_refused_by_name(distribution, cause):
    with pytest.raises(ValueError, match=cause):
        Marginal("load", distribution)


@pytest.mark.parametrize(
    "distribution",
    [
        stats.lognorm(0.3, 1, 2),
        stats.gumbel_r(loc=5, scale=2),
        stats.weibull_min(c=5, scale=3),
        stats.uniform(2, 3),
        stats.gamma(4, scale=2),
        stats.beta(2, 5),
        stats.t(5),
        stats.triang(0.2),
        stats.truncnorm(-2, np.inf),
    ],
)
def test_ordinary_families_keep_scipys_own_quantiles_to_the_last_bit(distribution):
    z = Z[np.abs(Z) < 4.5]
    own = np.where(z > 0, distribution.isf(ndtr(-z)), distribution.ppf(ndtr(z)))
    np.testing.assert_array_equal(Marginal("x", distribution)(z), own)


@pytest.mark.parametrize(
    ("distribution", "mean", "std"),
    [
        (continuous(pdf=bell(5, 2)), 5, 2),
        (stats.exp(NORMAL), np.exp(0.5), np.sqrt(np.e**2 - np.e)),
        (stats.Binomial(n=20, p=0.2), 4, np.sqrt(3.2)),
        (stats.make_distribution(stats.t)(df=2) + 1, 1, np.inf),
        (continuous(pdf=lambda x: 1 / np.pi / (1 + x**2)), np.nan, np.inf),
    ],
)
def test_moments(distribution, mean, std):
    marginal = Marginal("x", distribution)
    np.testing.assert_allclose([marginal.mean, marginal.std], [mean, std], rtol=1e-4)


def test_tabulated_inputs_survive_pickling_and_any_u():
    problem = Problem(sum, inputs=[stats.exponnorm(1), stats.poisson(3), stats.triang(0.5)])
    u = np.outer([-np.inf, -1e3, -40, 0, 40, 1e3, np.inf], np.ones(3))
    x = pickle.loads(pickle.dumps(problem)).to_physical(u)
    assert np.isfinite(x).all()
    assert (np.diff(x, axis=0) >= 0).all()
