"""Both tails of every SciPy family, against its own tail functions or quadrature of its density."""

import warnings

import numpy as np
import pytest
from scipy import stats
from scipy.special import expit, ndtr
from scipy.stats._distr_params import distcont, distdiscrete

from rare_events.inputs import Marginal

Z = np.array([0.3, 1.7, 3.1, 4.6, 5.4, 6.1, 7.2, 8.4, 9.3, 10])
Z = np.concatenate([-Z[::-1], Z])
REFUSED = {"levy_stable", "studentized_range"}


@pytest.fixture(autouse=True)
def _scipy_may_warn():
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


_nodes, _weights = np.polynomial.legendre.leggauss(8)
_panels = np.concatenate([np.arange(-24, -8, 4), np.arange(-8, 8), np.arange(8, 61, 4)])
LOG_DISTANCES = (_panels[:-1, None] + np.outer(np.diff(_panels), _nodes + 1) / 2).ravel()
WEIGHTS = np.outer(np.diff(_panels), _weights / 2).ravel()


def integrated_tail(distribution, x, side):
    """The density's integral from x outwards, over the logarithm of the distance from x."""
    bound = distribution.support()[int(side > 0)]
    if side * (bound - x) <= 0:
        return 0.0
    if np.isfinite(bound):
        points = bound + (x - bound) * expit(-LOG_DISTANCES)
        lengths = abs(x - bound) * expit(LOG_DISTANCES) * expit(-LOG_DISTANCES)
    else:
        lengths = (abs(x) + 1) * np.exp(LOG_DISTANCES)
        points = x + side * lengths
    return np.nan_to_num(distribution.pdf(points) * lengths, posinf=0) @ WEIGHTS


def wrong_quantiles(distribution, x):
    """The z at which x misses both the family's tail function and the integral of its density."""
    wrong = []
    for side, tail_of in ((-1, distribution.cdf), (1, distribution.sf)):
        chosen = side * Z > 0
        # Right means within a millionth of the tail, or within the last four digits of x.
        ends = x[chosen] + np.outer([-side, side], 1e-12 * np.abs(x[chosen]))
        for z, (inner, outer), (most, least) in zip(
            Z[chosen], ends.T, tail_of(ends).T, strict=True
        ):
            low, high = ndtr(-abs(z)) * (1 - 1e-6), ndtr(-abs(z)) * (1 + 1e-6)
            if not (least <= high and low <= most):
                least = most = integrated_tail(distribution, inner, side)
                if least > high:
                    least = integrated_tail(distribution, outer, side)
            if not (least <= high and low <= most):
                wrong.append((float(z), float(most / low)))
    return wrong


def named(table):
    return [pytest.param(name, shapes, id=f"{name}-{k}") for k, (name, shapes) in enumerate(table)]


def newer_style(family, shapes):
    names = (family.shapes or "").replace(",", " ").split()
    try:
        return stats.make_distribution(family)(**dict(zip(names, shapes, strict=True)))
    except NotImplementedError:
        return None


# SciPy's own examples, with cheaper ones for its slowest families, and some harder shapes.
CHEAPER = {"ksone": (5,), "kstwo": (3,), "irwinhall": (2,)}
CONTINUOUS = [(name, CHEAPER.get(name, shapes)) for name, shapes in distcont]
HARDER = [
    ("geninvgauss", (1, 2)),
    ("beta", (0.2, 0.3)),
    ("beta", (300, 2)),
    ("gamma", (0.1,)),
    ("gamma", (1e5,)),
    ("t", (1,)),
    ("triang", (0,)),
    ("truncnorm", (9, np.inf)),
    ("truncnorm", (-1e9, 2)),
    ("dgamma", (0.5,)),
    ("f", (2, 1)),
    ("rice", (40,)),
    ("foldnorm", (30,)),
    ("genextreme", (0.5,)),
    ("ncx2", (1, 500)),
    ("exponnorm", (0.05,)),
]


@pytest.mark.parametrize(("name", "shapes"), named(CONTINUOUS + HARDER))
def test_continuous_families(name, shapes):
    family = getattr(stats, name)
    truth = stats.vonmises_line(*shapes) if name == "vonmises" else family(*shapes)
    for distribution in filter(None, (family(*shapes), newer_style(family, shapes))):
        if name in REFUSED:
            with pytest.raises(ValueError, match="distribution of load cannot be used"):
                Marginal("load", distribution)
        else:
            x = Marginal("load", distribution)(Z)
            assert not wrong_quantiles(truth, x)
            assert (np.diff(x) >= 0).all()


def test_the_check_notices_scipys_own_wrong_quantiles():
    distribution = stats.exponnorm(1.5)
    x = np.where(Z > 0, distribution.isf(ndtr(-Z)), distribution.ppf(ndtr(Z)))
    assert {z for z, _ in wrong_quantiles(distribution, x)} >= {8.4, 9.3, 10}


def summed_tails(distribution, k):
    """P(X < k), P(X ≤ k), P(X > k) and P(X ≥ k), each summed from the probabilities."""
    lower, upper = distribution.support()
    values = np.arange(max(lower, k.min() - 2000), min(upper, 30 * k.max() + 2000) + 1)
    masses, place = distribution.pmf(values), np.searchsorted(values, k)
    before, after = np.cumsum([0, *masses]), np.cumsum([0, *masses[::-1]])[::-1]
    return before[place], before[place + 1], after[place + 1], after[place]


DISCRETE = [
    *distdiscrete,
    ("poisson", (3,)),
    ("poisson", (1e-9,)),
    ("poisson", (2000,)),
    ("binom", (20, 0.2)),
    ("binom", (3000, 0.5)),
    ("bernoulli", (1e-20,)),
    ("logser", (0.99,)),
]


@pytest.mark.parametrize(("name", "shapes"), named(DISCRETE))
def test_discrete_families(name, shapes):
    family = getattr(stats, name)
    frozen = family(*shapes)
    k = Marginal("count", frozen)(Z)
    assert (frozen.pmf(k) > 0).all()
    below, up_to, above, from_on = summed_tails(frozen, k)
    tail = ndtr(-np.abs(Z))
    least, most = np.where(Z > 0, above, below), np.where(Z > 0, from_on, up_to)
    assert ((least <= tail * (1 + 1e-6)) & (tail <= most * (1 + 1e-6))).all()
    np.testing.assert_array_equal(Marginal("count", family(*shapes, loc=0.1))(Z), k + 0.1)
    if (newer := newer_style(family, shapes)) is not None:
        marginal = Marginal("count", newer)
        assert marginal.discrete
        np.testing.assert_array_equal(marginal(Z), k)
