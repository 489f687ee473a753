"""Limit states with a closed form: the linear problem and the three of Article III, Section 5."""

import math
from functools import partial

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.problem import Problem

_ROOT_2 = math.sqrt(2)


def linear(dimension: int = 2, beta: float = 3.5) -> Problem:
    """G = β − Σuᵢ/√n, with failure probability Φ(−β) in every dimension.

    Args:
        dimension: the number n of inputs.
        beta: the distance β from the origin to the failure domain.

    Example:
        >>> from rare_events import models
        >>> models.linear(3, 3.5)([[0.0] * 3]).round(2)  # G at the origin
        array([3.5])
    """
    return Problem(partial(_linear, beta=checks.finite("beta", beta)), dimension)


def convex() -> Problem:
    """One convex failure domain in two dimensions (Article III, Section 5.1).

    Example:
        >>> from rare_events import models
        >>> models.convex()([[0.0] * 2]).round(2)  # G at the origin
        array([2.5])
    """
    return Problem(_convex, 2)


def parabolic() -> Problem:
    """Two failure modes of unequal mass (Article III, Section 5.2).

    Example:
        >>> from rare_events import models
        >>> models.parabolic()([[0.0] * 2]).round(2)  # G at the origin
        array([5.])
    """
    return Problem(_parabolic, 2)


def series_system() -> Problem:
    """Four failure modes (Article III, Section 5.3).

    Example:
        >>> from rare_events import models
        >>> models.series_system()([[0.0] * 2]).round(2)  # G at the origin
        array([3.])
    """
    return Problem(_series_system, 2)


def _linear(u: Array, beta: float) -> Array:
    return beta - u.sum(axis=1) / math.sqrt(u.shape[1])


def _convex(u: Array) -> Array:
    return 0.1 * (u[:, 0] - u[:, 1]) ** 2 - (u[:, 0] + u[:, 1]) / _ROOT_2 + 2.5


def _parabolic(u: Array) -> Array:
    return 5 - u[:, 1] - 0.5 * (u[:, 0] - 0.1) ** 2


def _series_system(u: Array) -> Array:
    along, across = np.abs(u[:, 0] + u[:, 1]), np.abs(u[:, 0] - u[:, 1])
    return np.minimum(0.1 * across**2 - along / _ROOT_2 + 3, 7 / _ROOT_2 - across)
