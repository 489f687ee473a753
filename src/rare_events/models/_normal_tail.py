"""The tail of a normal variable seen through noisy levels (Riedl 2018, Example 2.3)."""

from functools import partial

import numpy as np
from scipy.special import ndtri

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.problem import Hierarchy, Problem

_REFINEMENT = 0.5  # γ
_COST_RATE = 2  # q of Assumption 3.7, which the example leaves open
_NOISE_PERIODS = 2.0**24


def normal_tail(probability: float = 1e-4, *, levels: int = 4, skewed: bool = False) -> Hierarchy:
    """G_ℓ = X + γ^(4+ℓ) (U − ½) − ξ with γ = ½, X = u₁ and Φ(ξ) = `probability`.

    The uniform noise U is read from the trailing binary digits of X, so G is a function of one
    input, as in the source. `skewed` lowers every level but the finest by 2γ^ℓ (Section 4.3.3).
    Each level costs four times the one before.

    Args:
        probability: the failure probability without noise.
        levels: the number of levels.
        skewed: whether the coarse levels are biased.

    Example:
        >>> from rare_events import models
        >>> models.normal_tail(1e-4)
        Hierarchy(4 levels, dimensions [1, 1, 1, 1])
    """
    threshold = float(ndtri(checks.fraction("probability", probability)))
    levels = checks.count("levels", levels)
    checks.choice("skewed", skewed, (False, True))

    def problem(level: int) -> Problem:
        skew = 2 * _REFINEMENT**level if skewed and level < levels - 1 else 0.0
        return Problem(partial(_limit_state, width=noise_width(level), offset=threshold + skew), 1)

    costs = [_REFINEMENT ** (-_COST_RATE * level) for level in range(levels)]
    return Hierarchy(map(problem, range(levels)), costs)


def noise_width(level: int) -> float:
    return _REFINEMENT ** (4 + level)


def _limit_state(u: Array, width: float, offset: float) -> Array:
    digits = u[:, 0] * _NOISE_PERIODS
    return u[:, 0] + width * (digits - np.floor(digits) - 0.5) - offset
