"""An undamped oscillator under a rectangular pulse (Cheng et al., Struct. Saf. 100, 2023)."""

import numpy as np

from rare_events._util.types import Array
from rare_events.problem import Problem

# Mass, the two spring constants, yield displacement, force, duration of the pulse.
_MEANS = np.array([1.0, 1.0, 0.1, 0.5, 0.3, 1.0])
_DEVIATIONS = np.array([0.05, 0.1, 0.01, 0.05, 0.2, 0.2])
# A normal mass or stiffness turns negative ten deviations out, where heavy-tailed samplers go.
_SMALLEST = 1e-12


def oscillator() -> Problem:
    """`G = 3r − |2F/(mω²) · sin(ωt/2)|` with ω² = (c₁ + c₂)/m; six normal inputs.

    Example:
        >>> from rare_events import models
        >>> models.oscillator()([[0.0] * 6]).round(2)  # G at the origin
        array([1.23])
    """
    return Problem(_limit_state, len(_MEANS))


def _limit_state(u: Array) -> Array:
    mass, first_spring, second_spring, yield_point, force, duration = (_MEANS + _DEVIATIONS * u).T
    stiffness = np.maximum(first_spring + second_spring, _SMALLEST)
    frequency = np.sqrt(stiffness / np.maximum(mass, _SMALLEST))
    return 3 * yield_point - np.abs(2 * force / stiffness * np.sin(frequency * duration / 2))
