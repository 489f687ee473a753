"""Problems without end: a seed gives a shape of known probability in a disguise that keeps it.

The shapes are planes, paraboloids and spheres, and series and parallel systems of them on
orthogonal directions. They are rotated among idle inputs and mapped to skewed ones, and their
margins are rescaled, bent, capped, or replaced by a penalty or a failed solve. Any of them can be
put on top of coarse levels, or be preceded by an earlier version of itself.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats
from scipy.special import ndtr, ndtri

from rare_events import Hierarchy, Problem

DIMENSIONS = (2, 3, 5, 8, 10, 15, 20, 30, 50, 100, 150)
SHAPES = ("plane", "paraboloid", "sphere", "two-sided", "series", "series", "parallel")
DISGUISES = ("plain", "plain", "bent", "bent", "cap", "penalty", "no value", "corner")
BENDS = (
    lambda g: np.expm1(0.6 * g),
    lambda g: -np.expm1(-0.6 * g),
    lambda g: g + 0.2 * g**3,
    lambda g: np.tanh(g / 3),
    np.arcsinh,
)
# Each distribution with the map from its values back to a standard normal one.
SKEWED = (
    (stats.lognorm(0.3), lambda x: np.log(x) / 0.3),
    (stats.gumbel_r(5), lambda x: -ndtri(-np.expm1(-np.exp(5 - x)))),
    (stats.weibull_min(4), lambda x: np.where(x < 1, 1, -1) * ndtri(_smaller_tail(x**4, x < 1))),
)


class Shape(NamedTuple):
    """A margin of `size` standard normal columns."""

    margin: Callable
    size: int


class Flaw(NamedTuple):
    """How a coarse or earlier model differs. The sizes are in standard deviations."""

    shift: float = 0.0
    offset: float = 0.0  # of G as a whole, in the smallest of its units
    roughness: float = 0.0
    turn: float = 0.0  # of each direction towards the next, in radians
    lacks_a_mode: bool = False


COARSE_FLAWS = {
    "shifted": lambda size: Flaw(shift=0.5 * size),
    "rough": lambda size: Flaw(roughness=0.3 * size),
    "misleading": lambda size: Flaw(shift=size, turn=1.5 * size),
    "lacking a mode": lambda size: Flaw(shift=0.2 * size, lacks_a_mode=True),
}


class Generated(NamedTuple):
    name: str
    problem: Problem
    probability: float
    variant: Callable  # from a `Flaw` and a factor on each input's spread to a `Problem`


def generate(seed, dimensions=DIMENSIONS, is_plain_series=False, decades=3):
    """A plain series is one G, the least of two to four planes whose units span `decades`."""
    rng = np.random.default_rng([seed, 1])
    n, kind, disguise = int(rng.choice(dimensions)), rng.choice(SHAPES), rng.choice(DISGUISES)
    if is_plain_series:
        kind, disguise = "series", "plain"
    probability = 10 ** rng.uniform(-6.5, -2.5)
    has_corner = disguise == "corner"
    shapes = _members(kind, n - has_corner, probability, rng, is_plain_series)
    has_units, has_components = rng.random() < 0.5, len(shapes) > 1 and rng.random() < 0.3
    if is_plain_series:
        has_units, has_components = True, False
    units = 10 ** (rng.uniform(-3, 3) + has_units * decades * rng.uniform(-0.5, 0.5, len(shapes)))
    is_rotated, is_skewed = rng.random() < 0.6, rng.random() < 0.35
    basis = (
        np.linalg.qr(rng.standard_normal((n, n)))[0] if is_rotated else rng.permutation(np.eye(n))
    )
    marginals = [SKEWED[k] for k in rng.integers(len(SKEWED), size=n)]
    bend, cap = BENDS[rng.integers(len(BENDS))], rng.uniform(1, 3)
    starts = np.cumsum([0] + [shape.size for shape in shapes])
    on_nan, corner = "fail", math.inf
    if has_corner:  # the solver breaks down beyond a plane of its own
        on_nan = str(rng.choice(["fail", "safe"]))
        share = probability * 10 ** rng.uniform(-0.5, 1) if on_nan == "fail" else 0.15
        corner = -ndtri(share)
        probability = probability * (1 - share) + share * (on_nan == "fail")

    def g(x, flaw):
        with np.errstate(all="ignore"):
            if is_skewed:
                x = np.column_stack([back(c) for (_, back), c in zip(marginals, x.T, strict=True)])
            v = np.clip(x, -30, 30) @ basis
            w = math.cos(flaw.turn) * v + math.sin(flaw.turn) * np.roll(v, -1, axis=1)
            margins = np.column_stack(
                [s.margin(w[:, i : i + s.size]) for s, i in zip(shapes, starts, strict=False)]
            )
            margins += flaw.shift + flaw.roughness * np.sin(7 * v.sum(axis=1, keepdims=True))
            margins = {"bent": bend(margins), "cap": np.minimum(margins, cap)}.get(
                disguise, margins
            )
        margins = margins * units + flaw.offset * units.min()
        if flaw.lacks_a_mode and kind == "series" and len(shapes) > 1:
            margins[:, -1] = margins[:, 0]
        if not has_components:
            margins = margins.max(axis=1) if kind == "parallel" else margins.min(axis=1)
        if disguise in ("penalty", "no value"):
            margins[margins <= 0] = -1e30 if disguise == "penalty" else np.nan
        margins[v[:, -1] > corner] = np.nan
        return margins

    def variant(flaw, spreads=None):
        laws = [law for law, _ in marginals] if is_skewed else [stats.norm()] * n
        if spreads is not None:
            laws = list(map(_narrowed, laws, spreads))
        inputs = {"inputs": {f"u{k + 1}": law for k, law in enumerate(laws)}}
        if spreads is None and not is_skewed:
            inputs = {"dimension": n}
        system = str(kind) if has_components else None
        return Problem(lambda x: g(x, flaw), **inputs, system=system, on_nan=on_nan)

    traits = {
        "units": has_units and len(shapes) > 1,
        "components": has_components,
        "rotated": is_rotated,
        "skewed": is_skewed,
        on_nan: has_corner,
    }
    name = " ".join([f"{kind}({len(shapes)})", disguise, *(t for t in traits if traits[t])])
    return Generated(f"{name}, {n}", variant(Flaw()), probability, variant)


def on_levels(generated, seed):
    """A name, and two to four levels of which the problem is the finest."""
    rng = np.random.default_rng([seed, 2])
    count, kind = int(rng.choice([2, 2, 3, 4])), rng.choice(list(COARSE_FLAWS))
    size, saving = rng.choice([-1, 1]) * rng.uniform(0.3, 1), rng.choice([4, 8, 10])
    coarse = [generated.variant(COARSE_FLAWS[kind](size / 2**k)) for k in range(count - 1)]
    levels = Hierarchy([*coarse, generated.problem], saving ** np.arange(count))
    return f"{count} levels, {kind}", levels


def on_a_good_mesh(generated):
    """Two levels that agree so well that a run is tempted to stop early."""
    return Hierarchy([generated.variant(Flaw(offset=0.1)), generated.problem], [1, 10])


def earlier_version(generated, seed):
    """A name, and the problem as it was before some inputs widened or a criterion was added."""
    rng, n = np.random.default_rng([seed, 3]), generated.problem.dimension
    kind = rng.choice(["the same", "narrower", "narrower", "a criterion less", "a criterion less"])
    if kind == "narrower":
        is_changed = rng.permutation(n) < rng.integers(1, n + 1)
        return kind, generated.variant(Flaw(), np.where(is_changed, rng.uniform(0.4, 0.9, n), 1))
    return kind, generated.variant(Flaw(lacks_a_mode=kind != "the same"))


def _narrowed(law, factor):
    """About its median."""
    shapes, (location, *_) = law.args[: law.dist.numargs], (*law.args[law.dist.numargs :], 0)
    return law.dist(*shapes, law.median() + factor * (location - law.median()), factor)


def _members(kind, room, probability, rng, are_planes):
    """Independent shapes on at most `room` columns, whose system has this probability."""
    if kind not in ("series", "parallel"):
        return [_shape(kind, room, probability, rng)]
    count = min(int(rng.integers(2, 5 if kind == "series" else 4)), room)
    shares = rng.dirichlet(np.full(count, 4.0))
    chances = probability**shares
    if kind == "series":
        chances = -np.expm1(shares * math.log1p(-probability))
    kinds = rng.choice(["plane", "plane", "plane", "paraboloid"], count)
    if are_planes:
        kinds[:] = "plane"
    return [_shape(k, room // count, p, rng) for k, p in zip(kinds, chances, strict=True)]


def _shape(kind, room, probability, rng):
    if kind == "two-sided":
        return Shape(lambda v: -ndtri(probability / 2) - abs(v[:, 0]), 1)
    if kind == "sphere":
        size = int(rng.choice([room, min(room, 2), min(room, 5)]))
        radius = stats.chi.isf(probability, size)
        return Shape(lambda v: radius - np.linalg.norm(v, axis=1), size)
    if kind == "plane" or room == 1:
        return Shape(lambda v: -ndtri(probability) - v[:, 0], 1)
    curved = min(int(rng.choice([1, 3, room])), room - 1)
    curvature = rng.uniform(-0.1, 0.25) / math.sqrt(curved)
    radii = np.linspace(0, stats.chi.isf(1e-20, curved), 4001)
    masses = stats.chi.pdf(radii, curved)
    masses[0] /= 2  # the trapezoidal rule
    masses /= masses.sum()
    beta = optimize.brentq(
        lambda b: masses @ ndtr(-b - curvature * radii**2) - probability, -30, 30
    )
    return Shape(lambda v: beta - v[:, 0] + curvature * (v[:, 1:] ** 2).sum(axis=1), curved + 1)


def _smaller_tail(hazard, is_lower):
    return np.where(is_lower, -np.expm1(-hazard), np.exp(-hazard))
