"""Structures and soils that were kept out of the development of `estimate(budget=...)`.

The formulas are textbook mechanics; the numbers are this project's. The references owe nothing to
`estimate`: each is the mean of a million importance samples of the true G, drawn around the
design points of its failure modes. Their standard errors are below 0.4%, and 0.75% for the pipe.

Run, to recompute the references: python benchmarks/held_out_problems.py [name ...]
"""

import sys

import numpy as np
from reliability_problems import Case, series
from scipy import optimize, spatial, special, stats
from tabulated import quick_limit_state

from rare_events.problem_file._distributions import gamma, gumbel, lognormal, weibull


def timber_joist(x):
    """A simply supported joist fails in bending or in shear."""
    bending, shear, width, depth, span, dead, snow, model = x
    load = dead + snow
    in_bending = bending * width * depth**2 / 6 / (load * span**2 / 8)
    in_shear = shear * width * depth / 1.5 / (load * span / 2)
    return model * series(in_bending, in_shear) - 1


def two_bar_truss(x):
    """Two tubes meet at a loaded apex; a side load may overstress either of them."""
    left, right, area, half_span, height, weight, wind = x
    length = np.hypot(half_span, height)
    shared, opposed = weight * length / (2 * height), wind * length / (2 * half_span)
    return series(left * area - abs(shared - opposed), right * area - abs(shared + opposed))


def machine_mount(x):
    """The force that an unbalanced rotor sends through its mount, which runs below resonance."""
    mass, stiffness, damping, speed, unbalance, capacity = x
    tuning = speed / np.sqrt(stiffness / mass)
    drag = (2 * damping * tuning) ** 2
    return capacity - unbalance * speed**2 * np.sqrt((1 + drag) / ((1 - tuning**2) ** 2 + drag))


def infinite_slope(x):
    """The factor of safety of a soil layer on rock, with seepage along the slope, less one."""
    cohesion, friction, slope, depth, wet_share, weight = x
    friction, slope = np.radians(friction), np.radians(slope)
    normal = (weight - 9.81 * wet_share) * depth * np.cos(slope) ** 2
    driving = weight * depth * np.sin(slope) * np.cos(slope)
    return (cohesion + normal * np.tan(friction)) / driving - 1


def corroded_pipe(x):
    """The burst pressure of a pipe with a growing pit, less the pressure in it."""
    strength, wall, diameter, pit, rate, length, pressure, model = x
    lost = np.minimum((pit + 20 * rate) / wall, 1)
    bulging = np.sqrt(1 + 0.31 * length**2 / (diameter * wall))
    intact = 2 * wall * strength / (diameter - wall)
    return model * intact * (1 - lost) / (1 - lost / bulging) - pressure


def stepped_girder(x):
    """The midspan deflection of a girder of seven segments under five loads, by virtual work."""
    moduli, inertias, loads, creep, span = x[:7], x[7:14], x[14:19], x[19], x[20]
    middles, places = (np.arange(7)[:, None] + 0.5) / 7, np.arange(1, 6) / 6
    moments = (np.minimum(middles, places) * (1 - np.maximum(middles, places))) @ loads
    curvatures = moments / (moduli * inertias)
    unit_moments = np.minimum(middles, 1 - middles) / 2
    return span / 150 - (1 + creep) * span**3 * (unit_moments * curvatures).mean(axis=0)


def anchored_wall(x):
    """A tied wall fails if the tendon breaks or its grout pulls out of three layers."""
    bond, lengths = x[:3], x[3:6]
    bore, tendon, degrees, soil, surcharge, water, model = x[6:]
    active = np.tan(np.pi / 4 - np.radians(degrees) / 2) ** 2
    pull = active * (soil * 18 + surcharge * 6) + 4.9 * np.maximum(water - 1, 0) ** 2
    return series(np.pi * bore * (bond * lengths).sum(axis=0), tendon) - model * pull


HELD_OUT = {
    "timber joist": Case(
        timber_joist,
        [
            lognormal(3.6e4, 7e3),
            lognormal(2.4e3, 500),
            stats.norm(0.1, 0.002),
            stats.norm(0.28, 0.004),
            stats.uniform(4.4, 0.2),
            stats.norm(1.5, 0.15),
            gumbel(1.8, 0.65),
            lognormal(1, 0.08),
        ],
        4.196e-8,
    ),
    "two-bar truss": Case(
        two_bar_truss,
        [
            *[lognormal(3.5e5, 2.8e4)] * 2,
            lognormal(1e-3, 4e-5),
            stats.uniform(1.45, 0.1),
            stats.uniform(1.9, 0.2),
            gumbel(150, 18),
            stats.logistic(0, 18),
        ],
        7.530e-7,
    ),
    "machine mount": Case(
        machine_mount,
        [
            lognormal(800, 40),
            lognormal(3.2e7, 3.8e6),
            lognormal(0.06, 0.02),
            stats.norm(100, 4),
            weibull(0.3, 0.1),
            lognormal(1.7e4, 2e3),
        ],
        4.768e-8,
    ),
    "infinite slope": Case(
        infinite_slope,
        [
            lognormal(14, 4),
            lognormal(35, 2.8),
            lognormal(20, 1),
            stats.uniform(2, 4),
            stats.beta(2, 3),
            stats.norm(19, 0.8),
        ],
        4.860e-6,
    ),
    "corroded pipe": Case(
        corroded_pipe,
        [
            lognormal(540, 25),
            stats.norm(14, 0.3),
            stats.norm(700, 2),
            weibull(1.5, 0.6),
            gamma(0.08, 0.03),
            lognormal(200, 70),
            gumbel(9.3, 0.5),
            lognormal(1.05, 0.09),
        ],
        2.032e-8,
    ),
    "stepped girder": Case(
        stepped_girder,
        [
            *[lognormal(3.3e7, 4e6)] * 7,
            *[weibull(0.02, 0.002)] * 7,
            *[gumbel(80, 24)] * 5,
            gamma(1.2, 0.3),
            stats.uniform(11.9, 0.2),
        ],
        1.369e-4,
    ),
    "anchored wall": Case(
        anchored_wall,
        [
            *[lognormal(180, 50)] * 3,
            *[stats.uniform(2, 1)] * 3,
            lognormal(0.15, 0.01),
            lognormal(320, 20),
            lognormal(32, 2.5),
            stats.norm(18.5, 1),
            gumbel(12, 4),
            gumbel(1, 0.4),
            lognormal(1, 0.1),
        ],
        4.196e-8,
    ),
}


def design_points(g, dimension, rng, starts=12):
    """The distinct local minima of the distance to G = 0, from starts all around the origin."""
    found, scale = [], abs(g(np.zeros((1, dimension)))[0])
    steps = 1e-4 * np.eye(dimension)
    on_surface = {
        "type": "eq",
        "fun": lambda u: g(u[None]) / scale,
        "jac": lambda u: (g(u + steps) - g(u - steps)) / (2e-4 * scale),
    }
    scouts = 3 * rng.standard_normal((20_000, dimension))
    failed = scouts[g(scouts) <= 0]
    for start in failed[np.argsort(np.linalg.norm(failed, axis=1))[:starts]]:
        end = optimize.minimize(lambda u: (u @ u / 2, u), start, jac=True, constraints=on_surface)
        if end.success and all(np.linalg.norm(end.x - point) > 0.3 for point in found):
            found.append(end.x)
    return np.array(found)


def reference(case, samples=10**6, batch=20_000):
    """P and its relative standard error. Wide copies of the densities bound the weights."""
    rng, g, n = np.random.default_rng(0), quick_limit_state(case), case.problem().dimension
    points = design_points(g, n, rng)
    shares = stats.norm.sf(np.linalg.norm(points, axis=1)) ** 0.5
    centres, widths = np.tile(points, (2, 1)), np.repeat([1, 1 + 1.5 / np.sqrt(n)], len(points))
    shares = np.outer([0.6, 0.4], shares / shares.sum()).ravel()
    terms = []
    for _ in range(samples // batch):
        part = rng.choice(len(shares), batch, p=shares)
        u = centres[part] + widths[part, None] * rng.standard_normal((batch, n))
        squares = spatial.distance.cdist(u, centres, "sqeuclidean") / widths**2
        log_density = special.logsumexp(-squares / 2, b=shares / widths**n, axis=1)
        terms.append((g(u) <= 0) * np.exp(-(u**2).sum(axis=1) / 2 - log_density))
    return np.mean(terms), stats.sem(terms, axis=None) / np.mean(terms), points


if __name__ == "__main__":
    for name in sys.argv[1:] or HELD_OUT:
        probability, error, points = reference(HELD_OUT[name])
        betas = np.linalg.norm(points, axis=1).round(2)
        print(f"{name}: {probability:.4e} ± {error:.2%}, design points at {betas}", flush=True)
