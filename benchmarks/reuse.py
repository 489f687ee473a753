"""What known solves, `curve`, `design` and `rounds` achieve on smooth models with 5 to 20 inputs.

    python benchmarks/reuse.py [--seeds 1 2] [--models NAME ...] [--questions NAME ...]

Each model is G = limit − (a + b · intensity · load), where a and b depend on its other inputs and
on a size. The load has a Gumbel distribution, so the reference integrates it out exactly, and the
others by a Sobol' sequence. The `HELD_OUT` models played no part in choosing any setting.
"""

import argparse
import math
import time
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy import stats
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from rare_events import Problem, curve, design, estimate
from rare_events.problem_file._distributions import gumbel, lognormal

INDEX, COV, WIDER_COV, BOUNDS = 3.8, 0.2, 0.25, (0.8, 1.4)
WIDENING = 1.2  # of the reference's points, which then reach the failures


def beam(x, size):
    """Stress over strength, in biaxial bending."""
    strength, side_load, length, width, height = x
    height = height * size
    per_load = length / (width * height * strength)
    return 0.5 * side_load * per_load / width, per_load / height


def truss(x, size):
    """Deflection from chords, posts and diagonals; only the chords are sized."""
    dead, *members = x
    chords, top, posts, diagonals = (
        1 / (e * area) for e, area in zip(members[::2], members[1::2], strict=True)
    )
    compliance = (0.4 * chords + 0.3 * top) / size**2 + 0.1 * posts + 0.2 * diagonals
    return 0.6 * dead * compliance, compliance


def shaft(x, size):
    """Deflection of a cantilever of nine round segments, under a force and a moment."""
    moment, moduli, diameters = x[0], x[1:10], x[10:]
    flexibility, arms = 1 / (moduli * (size * diameters) ** 4), np.linspace(1, 0.1, 9)
    return 0.3 * moment * (arms @ flexibility), arms**2 @ flexibility


def oscillator(x, size):
    """Peak displacement after a rectangular pulse, over the yield displacement."""
    mass, stiffness, duration, capacity = x
    frequency = np.sqrt(size**2 * stiffness / mass)
    return 0 * mass, abs(np.sin(frequency * duration / 2)) / (mass * frequency**2 * capacity)


def column(x, size):
    """Stress over strength under a lateral load, amplified by the axial one."""
    strength, axial, modulus, length, width, depth, bow = x
    depth = depth * size
    amplification = np.exp(0.25 * axial * length**2 / (modulus * width * depth**3))
    bending = amplification / (width * depth**2 * strength)
    return axial * (0.6 / (width * depth * strength) + 0.2 * bow * bending), 0.5 * length * bending


def wall(x, size):
    """Heat loss through six layers, of which two are sized, and through a bridge."""
    bridge, film, conductivities, thicknesses = x[0], x[1], x[2:8], x[8:]
    shares = np.array([0.05, 0.1, 0.4 * size**2, 0.25 * size**2, 0.1, 0.05])
    return 0.2 * bridge, 1 / (0.05 / film + shares @ (thicknesses / conductivities))


def normal(cov):
    return stats.norm(1, cov)


def skewed(cov):
    return lognormal(1, cov)


DEVELOPMENT = {
    beam: [skewed(0.08), skewed(0.2), normal(0.02), normal(0.03), normal(0.03)],
    truss: [normal(0.1), *[skewed(0.1), skewed(0.08)] * 4],
    shaft: [skewed(0.25), *[skewed(0.1)] * 9, *[normal(0.03)] * 9],
}
HELD_OUT = {
    oscillator: [normal(0.05), skewed(0.1), normal(0.1), skewed(0.1)],
    column: [skewed(0.08), normal(0.1), skewed(0.06), *[normal(0.025)] * 3, stats.uniform(0, 2)],
    wall: [skewed(0.3), skewed(0.2), *[skewed(0.15)] * 6, *[normal(0.08)] * 6],
}


class Model:
    """Its limit gives the reliability index `INDEX` at the size 1."""

    def __init__(self, parts: Callable[..., Any], others: list[Any]) -> None:
        self._parts, self._others, self.name = parts, others, parts.__name__
        u = WIDENING * ndtri(stats.qmc.Sobol(len(others), seed=0).random(2**16))
        self._weights = np.exp(-(u**2).sum(axis=1) * (1 - WIDENING**-2) / 2)
        self._weights *= WIDENING ** len(others) / len(u)
        x = Problem(lambda x: x, inputs=others).to_physical(u).T
        self._at_size = cache(lambda size: parts(x, size))
        self.limit = self.value_for("limit", ndtr(-INDEX))

    def problem(self, cov: float = COV) -> Problem:
        def g(x, size, intensity, limit):
            a, b = self._parts(x[:, 1:].T, size)
            return limit - a - b * intensity * x[:, 0]

        inputs = {"load": gumbel(1, cov)} | {f"x{k}": each for k, each in enumerate(self._others)}
        return Problem(g, inputs=inputs | {"size": 1.0, "intensity": 1.0, "limit": self.limit})

    def reference(self, size=1.0, intensity=1.0, limit=None, cov=COV) -> float:
        (a, b), scale = self._at_size(size), cov * math.sqrt(6) / math.pi
        reduced = (((limit or self.limit) - a) / (b * intensity) - 1) / scale + np.euler_gamma
        return float(self._weights @ -np.expm1(-np.exp(-reduced.clip(-30))))

    def value_for(self, name: str, probability: float) -> float:
        return brentq(
            lambda value: self.reference(**{name: value}) - probability, 0.1, 50, rtol=1e-5
        )


class Outcome(NamedTuple):
    errors: list[float]
    covered: list[bool]
    solves: float


def compared(results: list[Any], truths: list[float], solves: float) -> Outcome:
    pairs = list(zip(results, truths, strict=True))
    covered = [bool(r.interval and r.interval[0] <= truth <= r.interval[1]) for r, truth in pairs]
    return Outcome([r.probability / truth - 1 for r, truth in pairs], covered, solves)


def wider_load(model: Model, seed: int) -> Outcome:
    first = estimate(model.problem(), budget=150, seed=seed)
    result = estimate(model.problem(WIDER_COV), budget=20, known=first, seed=seed)
    return compared([result], [model.reference(cov=WIDER_COV)], result.cost)


def _curve(model: Model, seed: int, name: str, ends: tuple[float, float]) -> Outcome:
    values = np.linspace(*(model.value_for(name, end) for end in ends), 9)
    found = curve(model.problem(), name, values, budget=200, seed=seed)
    return compared(list(found.results), [model.reference(**{name: v}) for v in values], found.cost)


def exceedance(model: Model, seed: int) -> Outcome:
    return _curve(model, seed, "limit", (1e-2, 1e-6))


def fragility(model: Model, seed: int) -> Outcome:
    return _curve(model, seed, "intensity", (1e-4, 0.7))


def sizing(model: Model, seed: int) -> Outcome:
    """Its error is that of the reliability index, and its interval should hold the size 1."""
    sized = design(model.problem(), "size", BOUNDS, reliability_index=INDEX, budget=150, seed=seed)
    if sized.value is None:
        return Outcome([math.inf], [False], sized.cost)
    error = -ndtri(model.reference(size=sized.value)) - INDEX
    return Outcome([error], [sized.interval[0] <= 1 <= sized.interval[1]], sized.cost)


def four_rounds(model: Model, seed: int, rounds: int | None = 4) -> Outcome:
    result = estimate(model.problem(), budget=200, rounds=rounds, seed=seed)
    return compared([result], [model.reference()], result.cost)


def free_rounds(model: Model, seed: int) -> Outcome:
    return four_rounds(model, seed, None)


# Each with the error that counts as met.
QUESTIONS = {wider_load: 0.05, exceedance: 0.1, fragility: 0.1, sizing: 0.03}
QUESTIONS |= {four_rounds: 0.05, free_rounds: 0.05}


def rows(outcomes: dict[tuple[Any, str], list[tuple[Outcome, bool]]]) -> Iterator[str]:
    yield "| Question | Models | Runs | Solves | Within | RMS error | Largest | Covered | Warned |"
    yield "|---" * 9 + "|"
    for question in QUESTIONS:
        for group in ("development", "held out"):
            if runs := [outcome for outcome, _ in outcomes[question, group]]:
                errors = np.abs([run.errors for run in runs])
                covered = np.array([run.covered for run in runs])
                yield (
                    f"| {question.__name__} | {group} | {len(runs)} "
                    f"| {max(run.solves for run in runs):g} "
                    f"| {(errors.max(axis=1) <= QUESTIONS[question]).sum()} "
                    f"| {np.sqrt(np.mean(errors**2)):.4f} | {errors.max():.4f} "
                    f"| {covered.sum()} of {covered.size} "
                    f"| {sum(warned for _, warned in outcomes[question, group])} |"
                )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--models", nargs="+")
    parser.add_argument("--questions", nargs="+")
    options, outcomes = parser.parse_args(), defaultdict(list)
    for parts, others in (DEVELOPMENT | HELD_OUT).items():
        if options.models and parts.__name__ not in options.models:
            continue
        model, group = Model(parts, others), "held out" if parts in HELD_OUT else "development"
        for question in QUESTIONS:
            if options.questions and question.__name__ not in options.questions:
                continue
            for seed in options.seeds:
                start = time.process_time()
                with warnings.catch_warnings(record=True, action="always") as caught:
                    outcome = question(model, seed)
                outcomes[question, group].append((outcome, bool(caught)))
                print(
                    f"{model.name} {question.__name__}, seed {seed}: errors",
                    *(f"{e:+.3f}{'!' * (not c)}" for e, c in zip(*outcome[:2], strict=True)),
                    f"in {time.process_time() - start:.1f} s",
                    *(warning.message for warning in caught),
                    flush=True,
                )
    print("", *rows(outcomes), sep="\n")


if __name__ == "__main__":
    main()
