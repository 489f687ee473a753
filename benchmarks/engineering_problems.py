"""Structures and soils with skewed inputs, on which `estimate(budget=...)` was developed.

The formulas are textbook mechanics; the numbers are this project's. Each reference is the mean of
independent importance samples of the true G, to the coefficient of variation `REFERENCE_COV`.
No predictor takes part in it.

Run, to recompute the references: python benchmarks/engineering_problems.py [name ...]
"""

import sys

import numpy as np
from reliability_problems import Case, parallel, series
from scipy import stats

from rare_events import estimate
from rare_events.problem_file._distributions import gamma, gumbel, lognormal, weibull

REFERENCE_COV = 0.002


def cantilever(x):
    """The tip of a rectangular beam under a line load and a point load may sink by span/250."""
    line, point, span, modulus, width, depth = x
    stiffness = modulus * width * depth**3 / 12
    return span / 250 - (line * span**4 / 8 + point * span**3 / 3) / stiffness


def concrete_beam(x):
    steel, yield_stress, concrete, width, depth, dead, live, model = x
    tension = steel * yield_stress
    return model * tension * (depth - 0.59 * tension / (concrete * width)) - dead - live


def short_column(x):
    first_moment, second_moment, axial, strength, width, depth = x
    bending = 4 * (first_moment / depth + second_moment / width) / (width * depth * strength)
    return 1 - bending - (axial / (width * depth * strength)) ** 2


def truss(x):
    """The midspan deflection of a Warren truss of 23 bars, by virtual work."""
    chords, diagonals, loads = x[0] * x[1], x[2] * x[3], x[4:]
    by_chords = np.array([36, 100, 140, 140, 100, 36]) @ loads / chords
    by_diagonals = np.sqrt(2) * np.array([2, 6, 10, 10, 6, 2]) @ loads / diagonals
    return 0.16 - by_chords - by_diagonals


def two_oscillators(x):
    """The force in the spring of a light oscillator on a heavy one, under white noise."""
    heavy, light, heavy_spring, light_spring, heavy_damping, light_damping, capacity, noise = x
    first, second = np.sqrt(heavy_spring / heavy), np.sqrt(light_spring / light)
    frequency, damping = (first + second) / 2, (heavy_damping + light_damping) / 2
    detuning, product = (first - second) / frequency, heavy_damping * light_damping
    coupling = (
        damping
        * light_damping
        / (product * (4 * damping**2 + detuning**2) + light / heavy * damping**2)
    )
    mixed = (heavy_damping * first**3 + light_damping * second**3) * first
    variance = (
        np.pi
        * noise
        / (4 * light_damping * second**3)
        * coupling
        * mixed
        / (4 * damping * frequency**4)
    )
    return capacity - 3 * light_spring * np.sqrt(variance)


def footing(x):
    """The bearing capacity of a strip footing of width 2 m at a depth of 1 m."""
    cohesion, degrees, weight, dead, live = x
    friction = np.radians(degrees)
    surcharge = np.exp(np.pi * np.tan(friction)) * np.tan(np.pi / 4 + friction / 2) ** 2
    capacity = cohesion * (surcharge - 1) / np.tan(friction) + weight * surcharge
    return 2 * (capacity + 2 * weight * (surcharge - 1) * np.tan(friction)) - dead - live


def settlement(x):
    """Consolidation of four clay layers; each stiffens below its preconsolidation stress."""
    thickness, compression, voids, margin = x[:16].reshape(4, 4, -1)
    before = np.array([[40], [70], [100], [130]])
    after = before + np.array([[0.9], [0.7], [0.5], [0.35]]) * (x[16] + x[17])
    virgin = np.maximum(np.log10(after / (before + margin)), 0)
    strain = compression / (1 + voids) * (0.15 * np.log10(after / before) + 0.85 * virgin)
    return 0.75 - x[18] * (thickness * strain).sum(axis=0)


def portal_frame(x):
    """The sway, beam and combined mechanisms of a frame with five plastic hinges."""
    hinges, wind, weight = x[:5], x[5], x[6]
    return series(
        [1, 1, 0, 1, 1] @ hinges - 5 * wind,
        [0, 1, 2, 1, 0] @ hinges - 5 * weight,
        [1, 0, 2, 2, 1] @ hinges - 5 * wind - 5 * weight,
    )


def shear_building(x):
    """The roof drift of six storeys, each with a modulus, a section and a load of its own."""
    modulus, inertia, loads = x[:18].reshape(3, 6, -1)
    shears = np.cumsum(loads[::-1], axis=0)[::-1] * x[18] * x[19]
    return 0.11 - (shears * x[20] ** 3 / (24 * modulus * inertia)).sum(axis=0)


def fatigue(x):
    """Paris's law with exponent 3: the cycles that a crack takes to grow, less those applied."""
    constant, stress, geometry, initial, toughness, cycles = x
    critical = (toughness / (3 * stress * geometry)) ** 2 / np.pi
    growth = constant * (geometry * stress * np.sqrt(np.pi)) ** 3
    return 2 * (initial**-0.5 - critical**-0.5) / growth - cycles


def steel_member(x):
    """A bar yields or buckles, whichever comes first."""
    strength, area, modulus, inertia, length, dead, snow, wind, model = x
    resistance = series(strength * area, np.pi**2 * modulus * inertia / length**2)
    return model * resistance - dead - np.maximum(snow + 0.3 * wind, wind + 0.3 * snow)


def two_hangers(x):
    """A load falls only if both hangers break, each under a load factor of its own."""
    return parallel(x[0] * x[1] - x[4] * x[5], x[2] * x[3] - x[4] * x[6])


def retaining_wall(x):
    """A gravity wall slides or overturns."""
    degrees, soil, surcharge, concrete, base_friction, height, width, model = x
    active = model * np.tan(np.pi / 4 - np.radians(degrees) / 2) ** 2
    earth, traffic = active * soil * height**2 / 2, active * surcharge * height
    weight = concrete * width * height
    overturning = earth * height / 3 + traffic * height / 2
    return series(weight * base_friction / (earth + traffic), weight * width / 2 / overturning) - 1


def pile(x):
    """Shaft friction in six layers and the base, against three loads."""
    adhesion, strength = x[:12].reshape(2, 6, -1)
    base, diameter, model, dead, live, wind, effect = x[12:]
    shaft = 3 * np.pi * diameter * (adhesion * strength).sum(axis=0)
    return model * (shaft + 9 * base * np.pi * diameter**2 / 4) - effect * (dead + live + wind)


def _bounded(lower, upper):
    return stats.beta(4, 4, lower, upper - lower)


ENGINEERING = {
    "cantilever": Case(
        cantilever,
        [
            gumbel(2e3, 500),
            gumbel(4e3, 1200),
            stats.norm(3, 0.03),
            lognormal(3e10, 3e9),
            lognormal(0.2, 0.01),
            lognormal(0.36, 0.018),
        ],
        4.0004e-8,
    ),
    "concrete beam": Case(
        concrete_beam,
        [
            stats.norm(2e-3, 6e-5),
            lognormal(5.5e5, 3.5e4),
            weibull(3.5e4, 5e3),
            stats.norm(0.3, 0.01),
            stats.norm(0.55, 0.015),
            stats.norm(120, 12),
            gumbel(80, 22),
            lognormal(1, 0.07),
        ],
        4.6442e-7,
    ),
    "short column": Case(
        short_column,
        [
            gumbel(250, 75),
            gumbel(125, 37.5),
            gumbel(2500, 500),
            weibull(4e4, 4e3),
            lognormal(0.45, 0.02),
            lognormal(0.7, 0.03),
        ],
        6.0105e-6,
    ),
    "truss": Case(
        truss,
        [
            lognormal(2.1e11, 2.1e10),
            lognormal(2e-3, 2e-4),
            lognormal(2.1e11, 2.1e10),
            lognormal(1e-3, 1e-4),
            *[gumbel(5e4, 7.5e3)] * 6,
        ],
        6.1127e-7,
    ),
    "two oscillators": Case(
        two_oscillators,
        [
            lognormal(mean, mean * cov)
            for mean, cov in [
                (1.5, 0.1),
                (0.01, 0.1),
                (1, 0.2),
                (0.01, 0.2),
                (0.05, 0.4),
                (0.02, 0.5),
                (27.5, 0.1),
                (100, 0.1),
            ]
        ],
        3.7814e-7,
    ),
    "footing": Case(
        footing,
        [
            lognormal(15, 5),
            _bounded(22, 40),
            stats.norm(18, 1),
            stats.norm(400, 40),
            gumbel(200, 60),
        ],
        2.7002e-6,
    ),
    "settlement": Case(
        settlement,
        [
            *[stats.norm(2, 0.1)] * 4,
            *[lognormal(0.35, 0.09)] * 4,
            *[lognormal(1.1, 0.15)] * 4,
            *[gamma(30, 10)] * 4,
            stats.norm(60, 6),
            gumbel(25, 8),
            lognormal(1, 0.12),
        ],
        7.7632e-9,
    ),
    "portal frame": Case(
        portal_frame, [*[lognormal(190, 19)] * 5, gumbel(40, 10), gumbel(50, 9)], 1.2080e-6
    ),
    "shear building": Case(
        shear_building,
        [
            *[lognormal(3e7, 3.6e6)] * 6,
            *[weibull(4e-3, 5e-4)] * 6,
            *[gumbel(50, 15)] * 6,
            lognormal(1, 0.15),
            gumbel(1, 0.15),
            stats.uniform(3.4, 0.2),
        ],
        9.7490e-11,
    ),
    "fatigue": Case(
        fatigue,
        [
            lognormal(5e-12, 2e-12),
            weibull(40, 6),
            lognormal(1.12, 0.08),
            stats.expon(scale=2e-4),
            weibull(90, 12),
            lognormal(1e6, 2e5),
        ],
        5.8669e-10,
    ),
    "steel member": Case(
        steel_member,
        [
            lognormal(3e5, 2.4e4),
            stats.norm(4e-3, 1.2e-4),
            lognormal(2.1e8, 1e7),
            lognormal(1e-5, 8e-7),
            stats.norm(4, 0.04),
            stats.norm(300, 30),
            gumbel(130, 35),
            gumbel(110, 40),
            lognormal(1, 0.06),
        ],
        1.8300e-8,
    ),
    "two hangers": Case(
        two_hangers,
        [*[weibull(400, 50), lognormal(1, 0.05)] * 2, gumbel(120, 20), *[lognormal(1, 0.15)] * 2],
        3.6103e-7,
    ),
    "retaining wall": Case(
        retaining_wall,
        [
            lognormal(33, 3),
            stats.norm(18, 1),
            gumbel(10, 4),
            stats.norm(24, 0.7),
            _bounded(0.5, 0.8),
            stats.norm(5, 0.1),
            stats.norm(2.7, 0.1),
            lognormal(1, 0.1),
        ],
        1.1736e-6,
    ),
    "pile": Case(
        pile,
        [
            *[_bounded(0.3, 0.9)] * 6,
            *[lognormal(80, 28)] * 6,
            lognormal(200, 60),
            stats.norm(0.9, 0.03),
            lognormal(1, 0.12),
            stats.norm(600, 60),
            gumbel(250, 70),
            weibull(120, 50),
            lognormal(1, 0.08),
        ],
        2.107e-8,
    ),
}

if __name__ == "__main__":
    for name in sys.argv[1:] or ENGINEERING:
        result = estimate(ENGINEERING[name].problem(), target_cov=REFERENCE_COV, seed=0)
        print(f"{name}: {result.probability:.4e}, cov {result.cov:.2%}", result.message, flush=True)
