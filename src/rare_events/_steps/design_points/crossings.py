"""Where many parallel lines cross the surface G = 0, with one batched call of G per step."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from rare_events._steps.run import Run
from rare_events._util.types import Array

_FIRST_STRIDE = 0.5
# After this many steps every second one bisects, so that a rough G cannot stall the secant.
_SECANT_STEPS = 6


@dataclass(frozen=True)
class Crossings:
    """Brackets on the lines feet + c · direction, for |c| ≤ reach.

    Column 0 of `ends` is the largest c known to be safe and column 1 the smallest known to fail,
    infinite if there is none. `values` holds G there.
    """

    feet: Array
    direction: Array
    reach: float
    ends: Array
    values: Array

    @property
    def distances(self) -> Array:
        """The crossings: inf on a line that never fails, −inf on one that always does."""
        (safe, failed), (above, below) = self.ends.T, self.values.T
        with np.errstate(invalid="ignore", over="ignore"):
            interpolated = safe + (failed - safe) * above / (above - below)
        return np.where(np.isfinite(interpolated), interpolated, (safe + failed) / 2)

    @property
    def unresolved(self) -> Array:
        """The probability that lies within each line's bracket."""
        bracketed = np.isfinite(self.ends).all(axis=1)
        return np.where(bracketed, ndtr(-self.ends[:, 0]) - ndtr(-self.ends[:, 1]), 0.0)

    def failing_points(self) -> tuple[Array, Array]:
        """The failing end of each bracket that has one, and G there."""
        met = np.isfinite(self.ends[:, 1])
        return self.feet[met] + np.outer(self.ends[met, 1], self.direction), self.values[met, 1]


def find_crossings(
    run: Run,
    feet: Array,
    direction: Array,
    guess: float,
    slope: float,
    reach: float,
    tolerance: float,
    evaluate: Callable[[Run, Array], Array] = Run.evaluate,
) -> Crossings:
    """A safeguarded secant method, from `guess`, where G falls at the rate `slope` (or NaN)."""
    ends, values = np.tile([-np.inf, np.inf], (len(feet), 1)), np.full((len(feet), 2), np.nan)
    lines = np.arange(len(feet))
    c, last_c, last_g = (np.full(len(feet), start) for start in (guess, np.nan, np.nan))
    for step in itertools.count():
        g = evaluate(run, feet[lines] + np.outer(c, direction))
        side = (g <= 0).astype(int)
        ends[lines, side], values[lines, side] = c, g
        safe, failed = ends[lines].T
        with np.errstate(all="ignore"):
            secant = g / slope if step == 0 else g * (c - last_c) / (last_g - g)
        if step >= _SECANT_STEPS and step % 2:
            secant[:] = np.nan
        # At least half the tolerance, so that a step onto the root also closes the bracket.
        secant = np.where(np.abs(secant) < tolerance / 2, (0.5 - side) * tolerance, secant)
        stride = _FIRST_STRIDE * 2.0 ** min(step, 10)
        following = np.clip(_safeguarded(c, secant, safe, failed, stride), -reach, reach)
        unfinished = (failed - safe > tolerance) & (safe < following) & (following < failed)
        if not unfinished.any():
            break
        lines, c, last_c, last_g = (part[unfinished] for part in (lines, following, c, g))
    return Crossings(feet, direction, reach, ends, values)


def _safeguarded(c: Array, secant: Array, safe: Array, failed: Array, stride: float) -> Array:
    """The secant step if it stays inside the bracket; else bisect, or stride to find a bracket."""
    proposed = c + np.clip(secant, -2 * stride, 2 * stride)
    middle = (safe + failed) / 2
    fallback = np.where(np.isfinite(middle), middle, c + np.sign(middle) * stride)
    return np.where((safe < proposed) & (proposed < failed), proposed, fallback)
