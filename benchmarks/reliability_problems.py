"""Reliability problems with known answers.

Those named RP are from TNO's black-box reliability challenge (Rozsas and Slobbe, 2019). They, the
four-branch system and R − S are also collected in otbenchmark (Baudin and others). `COMPARISON`
is the set on which OpenTURNS is compared. `FURTHER` adds other shapes, and `SYSTEMS` has problems
whose G returns its components. All those were at hand while `estimate` was developed, so they are
no independent test. `UNSEEN` was added last.

The probabilities were recomputed for this project: by closed form or quadrature, or, where only
four digits are given, by (quasi-)Monte Carlo with an error below 0.5%.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import integrate, signal, stats
from scipy.special import ndtr

from rare_events import Problem
from rare_events.problem_file._distributions import gumbel, lognormal

ROOT_2 = math.sqrt(2)


class Case(NamedTuple):
    g: Callable  # of the inputs by column: x[0] is the first input of every sample
    inputs: int | list  # a dimension stands for standard normal inputs
    probability: float
    system: str | int | None = None  # if given, `g` returns one row for each component

    def limit_state(self, x):
        return self.g(x.T).T

    def problem(self):
        size = "dimension" if isinstance(self.inputs, int) else "inputs"
        system = {} if self.system is None else {"system": self.system}
        return Problem(self.limit_state, **{size: self.inputs}, **system)


def series(*margins):
    return np.min(margins, axis=0)


def parallel(*margins):
    return np.max(margins, axis=0)


def rp55(x):
    gap = abs(x[0] - x[1])
    return series(0.2 + 0.6 * gap**4 - gap / ROOT_2, 5 / ROOT_2 - 2.2 - gap)


def rp60(x):
    redundant = parallel(series(*x[1:4]) - x[4] / 2, parallel(x[3], series(x[1], x[2])) - x[4])
    return series(x[0] - x[4], redundant)


def rp110(x):
    first = np.where(x[0] <= 3.5, 0.85 - 0.1 * x[0], 4 - x[0])
    return series(first, np.where(x[1] <= 2, 2.3 - x[1], 0.5 - 0.1 * x[1]))


def four_branch(x):
    along, across = abs(x[0] + x[1]), abs(x[0] - x[1])
    return series(3 + 0.1 * across**2 - along / ROOT_2, 7 / ROOT_2 - across)


COMPARISON = {
    "RP8": Case(
        lambda x: [1, 2, 2, 1, -5, -5] @ x,
        [lognormal(120, 12)] * 4 + [lognormal(50, 10), lognormal(40, 8)],
        7.880e-4,
    ),
    "RP22": Case(lambda x: 2.5 - (x[0] + x[1]) / ROOT_2 + 0.1 * (x[0] - x[1]) ** 2, 2, 4.207306e-3),
    "RP25": Case(
        lambda x: parallel(x[0] ** 2 - 8 * x[1] + 16, 32 - 16 * x[0] + x[1]), 2, 4.148566e-5
    ),
    "RP31": Case(lambda x: 2 - x[1] + 256 * x[0] ** 4, 2, 3.226681e-3),
    "RP54": Case(lambda x: x.sum(axis=0) - 8.951, [stats.expon()] * 20, 9.906031e-4),
    "RP55": Case(rp55, [stats.uniform(-1, 2)] * 2, 0.5600144),
    "RP60": Case(
        rp60,
        [lognormal(mean, mean / 10) for mean in (2200, 2100, 2300, 2000)] + [lognormal(1200, 480)],
        4.483970e-2,
    ),
    "RP75": Case(lambda x: 3 - x[0] * x[1], 2, 9.819299e-3),
    "RP107": Case(lambda x: 5 * math.sqrt(10) - x.sum(axis=0), 10, 2.866516e-7),
    "RP110": Case(rp110, 2, 3.195788e-5),
    "RP111": Case(lambda x: 12.5 - abs(x[0] * x[1]), 2, 8.035086e-7),
    "four-branch": Case(four_branch, 2, 2.222795e-3),
    "R − S": Case(lambda x: x[0] - x[1], [stats.norm(4, 1), stats.norm(2, 1)], 7.864960e-2),
}


def rp14(x):
    return x[0] - 32 / (math.pi * x[1] ** 3) * np.hypot(x[2] * x[3] / 4, x[4])


def rp35(x):
    return series(2 - x[1] + np.exp(-0.1 * x[0] ** 2) + (0.2 * x[0]) ** 4, 4.5 - x[0] * x[1])


def rp38(x):
    a, b, c, d, e, f, g = x
    ratio = (d**2 - 4 * e * f * g**2 + d * (f + 4 * e + 2 * f * g)) / (d * e * (d + f + 2 * f * g))
    return 15.59e4 - a * b**3 / (2 * c**3) * ratio


def rp57(x):
    wedge = parallel(3 - x[0] ** 2 + x[1] ** 3, 2 - x[0] - 8 * x[1])
    return series(wedge, (x[0] + 3) ** 2 + (x[1] + 3) ** 2 - 4)


def rp91(x):
    a, b, c, d, e = x
    first = 0.847 + 0.96 * b + 0.986 * c - 0.216 * d + 0.077 * b**2 + 0.11 * c**2
    first += 7 / 378 * d**2 - b * c - 0.106 * b * d - 0.11 * c * d
    stress = np.sqrt(c**2 + d**2 - c * d + 3 * e**2)
    return series(first, 84000 * a / stress - 1, 84000 * a / abs(d) - 1)


def rotated(g, dimension, probability, active=1):
    """`g` of `active` orthonormal combinations of all the inputs, so that no axis is special."""
    basis = np.linalg.qr(np.random.default_rng(0).standard_normal((dimension, active)))[0]
    return Case(lambda x: g(basis.T @ x), dimension, probability)


def paraboloid(dimension, curved, beta, curvature):
    """β − v₁ + κ Σvᵢ², with the sum over `curved` further directions."""
    chi2 = stats.chi2(curved)
    probability, _ = integrate.quad(
        lambda s: chi2.pdf(s) * ndtr(-beta - curvature * s), 0, chi2.isf(1e-18), epsabs=0
    )
    return rotated(
        lambda v: beta - v[0] + curvature * (v[1:] ** 2).sum(axis=0),
        dimension,
        probability,
        curved + 1,
    )


def sphere(dimension, probability):
    radius = stats.chi.isf(probability, dimension)
    return Case(lambda x: radius - np.linalg.norm(x, axis=0), dimension, probability)


def either(*betas):
    return -math.expm1(np.log1p(-ndtr(-np.array(betas))).sum())


def hidden(v):
    return series(6 - v[0], 20 * (4 - v[1]))


def fibres(count, load):
    """Daniels' bundle: brittle fibres share a load equally, and break from the weakest up."""
    strength, survivors = stats.weibull_min(5), np.arange(count, 0, -1)
    # It fails if, for every k, at least k fibres are weaker than their share after k − 1 breaks.
    broken, chances = np.arange(count + 1), np.eye(count + 1)[0]
    steps = -np.expm1(np.diff(strength.logsf(load / survivors), prepend=0))
    for k, step in enumerate(steps, start=1):
        chances = stats.binom.pmf(broken[:, None] - broken, count - broken, step) @ chances
        chances[:k] = 0
    return Case(
        lambda x: (np.sort(x.T) * survivors).max(axis=1) - load, [strength] * count, chances.sum()
    )


def displacements(noise, step, frequency=7.85, damping=0.02):
    """Of a linear oscillator at rest, under white noise of spectral intensity 1; time is axis 0."""
    decay, turn = math.exp(-damping * frequency * step), frequency * math.sqrt(1 - damping**2)
    first = math.sqrt(2 * math.pi * step) * decay * math.sin(turn * step) / turn
    return signal.lfilter([first], [1, -2 * decay * math.cos(turn * step), decay**2], noise.T).T


def first_passage_reference(steps, step, barrier, samples, seed=0):
    """P and its standard error, by sampling the half-spaces of each instant (Au and Beck, 2001)."""
    rng, rows = np.random.default_rng(seed), displacements(np.eye(steps), step)
    spreads = np.linalg.norm(rows, axis=1)
    chances = ndtr(-barrier / spreads)
    instants = rng.choice(steps, samples, p=chances / chances.sum())
    normals, u = rows[instants] / spreads[instants, None], rng.standard_normal((samples, steps))
    beyond = stats.norm.isf(chances[instants] * rng.random(samples))
    u += (beyond - (u * normals).sum(axis=1))[:, None] * normals
    terms = 2 * chances.sum() / (abs(displacements(u.T, step)) >= barrier).sum(axis=0)
    return terms.mean(), stats.sem(terms)


def noisy(case, size, probability):
    """`case` with fresh normal noise in every solve. The noise does not follow the run's seed."""
    rng = np.random.default_rng(0)
    return Case(lambda x: case.g(x) + size * rng.normal(size=x.shape[1]), case.inputs, probability)


def noisy_plane(dimension, size):
    return noisy(rotated(lambda v: 4 - v[0], dimension, 0), size, ndtr(-4 / math.hypot(1, size)))


def expectation(function, distribution=stats.norm):
    return distribution.expect(function, epsabs=0, limit=200)


FURTHER = {
    "RP14": Case(
        rp14,
        [
            stats.uniform(70, 10),
            stats.norm(39, 0.1),
            gumbel(1500, 350),
            stats.norm(400, 0.1),
            stats.norm(250_000, 35_000),
        ],
        7.719e-4,
    ),
    "RP24": Case(
        lambda x: 2.5 - 0.2357 * (x[0] - x[1]) + 0.00463 * (x[0] + x[1] - 20) ** 4,
        [stats.norm(10, 3)] * 2,
        2.859e-3,
    ),
    "RP28": Case(
        lambda x: x[0] * x[1] - 146.14,
        [stats.norm(78064, 11710), stats.norm(0.0104, 0.00156)],
        1.453295e-7,
    ),
    "RP33": Case(lambda x: series(3 * math.sqrt(3) - x.sum(axis=0), 3 - x[2]), 3, 2.577e-3),
    "RP35": Case(rp35, 2, 3.480e-3),
    "RP38": Case(
        rp38, [stats.norm(m, m / 10) for m in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036)], 8.068e-3
    ),
    "RP53": Case(
        lambda x: np.sin(2.5 * x[0]) + 2 - (x[0] ** 2 + 4) * (x[1] - 1) / 20,
        [stats.norm(1.5, 1), stats.norm(2.5, 1)],
        3.131e-2,
    ),
    "RP57": Case(rp57, 2, 2.824e-2),
    "RP63": paraboloid(100, 99, -4.5, 0.1),
    "RP77": Case(
        lambda x: np.where(x[2] <= 5, x[0] - x[1] - x[2], x[2] - x[1]),
        [stats.norm(10, 0.5), stats.norm(0, 1), stats.norm(4, 1)],
        2.690844e-7,
    ),
    "RP89": Case(lambda x: series(8 - x[0] ** 2 - x[1], 6 - x[0] / 5 - x[1]), 2, 5.472e-3),
    "RP91": Case(
        rp91,
        [stats.norm(*p) for p in [(0.07433, 0.005), (0.1, 0.01), (13, 60), (4751, 48), (-684, 11)]],
        6.998e-4,
    ),
    "plane, 100": rotated(lambda v: 5.2 - v[0], 100, ndtr(-5.2)),
    "plane, 500": rotated(lambda v: 3.5 - v[0], 500, ndtr(-3.5)),
    "two-sided, 100": rotated(lambda v: 4 - abs(v[0]), 100, 2 * ndtr(-4)),
    "convex, 100": paraboloid(100, 1, 4, 2.5),
    "convex in ten, 50": paraboloid(50, 10, 2.5, 0.2),
    "concave in five, 50": paraboloid(50, 5, 5, -0.12),
    "concave in all, 100": paraboloid(100, 99, 7, -0.03),
    "saddle, 30": rotated(lambda v: 12.5 - abs(v[0] * v[1]), 30, 8.035086e-7, 2),
    "sphere, 5": sphere(5, 1e-4),
    "sphere, 50": sphere(50, 1e-5),
    "series of 3, 100": rotated(
        lambda v: series(3.7 - v[0], 4 - v[1], 4.4 - v[2]), 100, either(3.7, 4, 4.4), 3
    ),
    "series of 20, 20": Case(lambda x: 4.2 - x.max(axis=0), 20, either(*[4.2] * 20)),
    "parallel of 5, 50": rotated(lambda v: 1.5 - v.min(axis=0), 50, ndtr(-1.5) ** 5, 5),
    "3 out of 8, 8": Case(
        lambda x: 2.5 - np.sort(x, axis=0)[-3], 8, stats.binom.sf(2, 8, ndtr(-2.5))
    ),
    "hidden, 2": Case(hidden, 2, either(4, 6)),
    "hidden, 100": rotated(hidden, 100, either(4, 6), 2),
    "exponential sum, 100": Case(
        lambda x: 145 - x.sum(axis=0), [stats.expon()] * 100, stats.gamma.sf(145, 100)
    ),
    "pass or fail, 10": rotated(lambda v: np.sign(4 - v[0]), 10, ndtr(-4)),
    "stairs, 50": rotated(lambda v: np.ceil(3.5 - v[0]), 50, ndtr(-3.5)),
    "rough, 20": rotated(lambda v: 3.5 - v[0] + 0.05 * np.sin(500 * v[1]), 20, 2.345408e-4, 2),
}
FURTHER |= {
    "fibres, 50": fibres(50, 22),
    # The mean of first_passage_reference(1500, 0.02, 2, 5000, seed) over 20 seeds, good to 0.3%.
    "first passage, 1500": Case(
        lambda x: 2 - abs(displacements(x, 0.02)).max(axis=0), 1500, 1.231e-4
    ),
    "noise 0.01, 50": noisy_plane(50, 0.01),
    "noise 0.1, 20": noisy_plane(20, 0.1),
    "noise 0.5, 3": noisy_plane(3, 0.5),
    "noise 0.5, 100": noisy_plane(100, 0.5),
    "noise 2, 3": noisy_plane(3, 2),
    "two-sided with noise, 10": noisy(
        rotated(lambda v: 4 - abs(v[0]), 10, 0), 0.3, 2 * ndtr(-4 / math.hypot(1, 0.3))
    ),
    "hidden with noise, 2": noisy(
        Case(hidden, 2, 0), 0.3, either(6 / math.hypot(1, 0.3), 80 / math.hypot(20, 0.3))
    ),
    "rare load, 3": Case(
        lambda x: x[0] - x[1] * x[2],
        [stats.norm(12, 2), stats.bernoulli(0.02), stats.norm(8, 1.5)],
        0.98 * ndtr(-6) + 0.02 * ndtr(-4 / 2.5),
    ),
    "Poisson load, 2": Case(
        lambda x: x[0] - x[1],
        [stats.norm(12, 1), stats.poisson(2)],
        stats.poisson(2).pmf(np.arange(60)) @ ndtr(np.arange(60) - 12),
    ),
    "Bernoulli sum, 30": Case(
        lambda x: 9.5 - x.sum(axis=0), [stats.bernoulli(0.05)] * 30, stats.binom.sf(9, 30, 0.05)
    ),
}


def alike(k, m, component, active, dimension):
    """At least k of m independent copies of the problem `component` fail."""
    case = rotated(
        lambda v: component.g(v.reshape(active, m, -1)),
        dimension,
        stats.binom.sf(k - 1, m, component.probability),
        active * m,
    )
    return case._replace(system=k)


def margin(beta, curvature=0.0):
    probability = expectation(lambda v: ndtr(-beta - curvature * v**2))
    return Case(lambda v: beta - v[0] + curvature * v[-1] ** 2, 2, probability)


def shared_load(k, m, mean_load):
    """At least k of m lognormal members are weaker than one Gumbel load."""
    member, load = lognormal(10, 1.5), gumbel(mean_load, 0.15 * mean_load)
    probability, _ = integrate.quad(
        lambda s: load.pdf(s) * stats.binom.sf(k - 1, m, member.cdf(s)), 1, 30, epsabs=0
    )
    return Case(lambda x: x[1:] - x[0], [load] + [member] * m, probability, k)


SYSTEMS = {
    "3 out of 8 components, 8": Case(lambda x: 2.5 - x, 8, stats.binom.sf(2, 8, ndtr(-2.5)), 3),
    "4 out of 12, 30": alike(4, 12, margin(2.3), 1, 30),
    "8 out of 30, 30": alike(8, 30, margin(1.8), 1, 30),
    "3 out of 8 convex, 16": alike(3, 8, margin(2.3, 0.15), 2, 16),
    "3 out of 8 concave, 16": alike(3, 8, margin(2.7, -0.1), 2, 16),
    "2 out of 6 two-sided, 10": alike(
        2, 6, Case(lambda v: 3.2 - abs(v[0]), 1, 2 * ndtr(-3.2)), 1, 10
    ),
    "3 out of 8 under one load, 9": shared_load(3, 8, 4),
    "parallel under one load, 7": shared_load(6, 6, 5),
    "parallel of 10, 50": alike(10, 10, margin(0.7), 1, 50),
    "series of 50, 100": alike(1, 50, margin(4.5), 1, 100),
    "RP25 by components": Case(
        lambda x: np.array([x[0] ** 2 - 8 * x[1] + 16, 32 - 16 * x[0] + x[1]]),
        2,
        COMPARISON["RP25"].probability,
        "parallel",
    ),
    "hidden component, 2": Case(
        lambda x: np.array([6 - x[0], 20 * (4 - x[1])]), 2, either(4, 6), "series"
    ),
}


UNSEEN = {
    "5 out of 12 under one load, 13": shared_load(5, 12, 4.5),
    "2 out of 5 with hidden modes, 10": alike(
        2, 5, Case(lambda v: series(4 - v[0], 20 * (3 - v[1])), 2, either(3, 4)), 2, 10
    ),
    "4 out of 15 as one G, 15": Case(
        lambda x: 2.4 - np.sort(x, axis=0)[-4], 15, stats.binom.sf(3, 15, ndtr(-2.4))
    ),
    "series of 40 as one G, 60": rotated(
        lambda v: (np.linspace(4.4, 4.8, 40)[:, None] - v).min(axis=0),
        60,
        either(*np.linspace(4.4, 4.8, 40)),
        40,
    ),
    "fibres, 20": fibres(20, 8),
    "three modes with noise, 6": noisy(
        Case(lambda x: 4 - x[:3].max(axis=0), 6, 0),
        0.2,
        expectation(lambda z: -np.expm1(3 * stats.norm.logcdf(4 + 0.2 * z))),
    ),
}
