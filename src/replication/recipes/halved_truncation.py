"""What the second half of a Karhunen–Loève expansion's terms does to the failure probability."""

import math
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from rare_events._steps.design_points.crossings import find_crossings
from rare_events._steps.run import MAX_EVALUATIONS, Run
from rare_events._util.types import Array, Seed
from rare_events.densities.base import standard_normal
from rare_events.problem import Hierarchy, Problem
from rare_events.results.result import Result

_REACH = 13.0
_TOLERANCE = 0.01  # of a bracket; interpolation within it is a thousand times more accurate
_AIMED_TERMS = 150
_PILOT_LINES = 8


class _Aim(NamedTuple):
    """The lines' direction, and guesses for where G is zero on them and how fast it falls there."""

    direction: Array
    distance: float
    slope: float


def halved_truncation(
    problem: Problem | Hierarchy, *, samples: int, seed: Seed = None
) -> dict[str, Result]:
    """Line sampling with all n inputs ("whole") and with the leading n // 2 ("halved").

    Both use the same lines. The whole expansion takes each line twice, with opposite signs of the
    later terms. That cancels their linear effect, which has no mean but most of the variance.
    """
    aim = _aim(problem)
    with Run("halved_truncation", problem, seed, MAX_EVALUATIONS, progress=False) as run:
        points = standard_normal(samples, run.dimension, run.rng)
        leading = np.arange(run.dimension) < run.dimension // 2
        halved, plus, minus = (
            ndtr(-_distances(run, points * np.where(leading, 1, sign), aim)).mean()
            for sign in (0, 1, -1)
        )
        run.finish((plus + minus) / 2)
    return {"halved": replace(run.result, probability=float(halved)), "whole": run.result}


def _feet(points: Array, direction: Array) -> Array:
    return points - np.outer(points @ direction, direction)


def _distances(run: Run, points: Array, aim: _Aim) -> Array:
    """Where the lines through `points` enter the failure domain."""
    return find_crossings(run, _feet(points, aim.direction), *aim, _REACH, _TOLERANCE).distances


@cache
def _aim(problem: Problem | Hierarchy) -> _Aim:
    """Down the mean gradient on the boundary of failure. All runs share it, and none counts it.

    FORM's direction would do for a smooth G, but its search stalls on the flow cell.
    """
    run = Run("halved_truncation", problem, 0, MAX_EVALUATIONS, progress=False)
    direction, _ = _descent(run, np.zeros((1, run.dimension)))
    feet = _feet(standard_normal(_PILOT_LINES, run.dimension, run.rng), direction)
    distances = _distances(run, feet, _Aim(direction, 0.0, math.nan))
    direction, slope = _descent(run, feet + np.outer(distances, direction))
    return _Aim(direction, float(distances.mean()), slope)


def _descent(run: Run, points: Array) -> tuple[Array, float]:
    """Direction and size of −∇G in the leading terms, by differences that step over kinks."""
    steps = 0.5 * np.eye(min(run.dimension // 2, _AIMED_TERMS), run.dimension)
    falls = np.mean([run.evaluate(u - steps) - run.evaluate(u + steps) for u in points], axis=0)
    slope = float(np.linalg.norm(falls))
    return np.pad(falls / slope, (0, run.dimension - len(falls))), slope
