"""The ODE of Article II, Section 5.1: y′ = −U y with y(0) = 1."""

from functools import partial

import numpy as np

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.models._interval import mesh_hierarchy
from rare_events.problem import Hierarchy, Problem

# Both schemes are θ-methods; θ is the weight of the implicit end of a step.
SCHEMES = {"euler": 0.0, "crank_nicolson": 0.5}
THRESHOLD = 40.0


def ode(scheme: str = "euler", levels: int = 10, threshold: float = THRESHOLD) -> Hierarchy:
    """G = threshold − y_h(1) for the time steps h = 1, 1/2, …; P_f = Φ(−log threshold).

    `scheme` is "euler" (explicit, order 1) or "crank_nicolson" (order 2).

    Args:
        scheme: the time stepping method.
        levels: the number of step sizes.
        threshold: the end value above which the model fails.

    Example:
        >>> from rare_events import models
        >>> models.ode(levels=3)
        Hierarchy(3 levels, dimensions [1, 1, 1])
    """
    theta = SCHEMES[checks.choice("scheme", scheme, SCHEMES)]
    limit_state = partial(_limit_state, theta, checks.positive("threshold", threshold))
    return mesh_hierarchy(1, levels, lambda mesh: Problem(partial(limit_state, mesh.elements), 1))


def _limit_state(theta: float, threshold: float, steps: int, u: Array) -> Array:
    decay = u[:, 0] / steps
    with np.errstate(over="ignore", divide="ignore"):
        return threshold - ((1 - (1 - theta) * decay) / (1 + theta * decay)) ** steps


def design_point(scheme: str, h: Array, threshold: float = THRESHOLD) -> Array:
    """The article's closed form of u_h: the zero of G nearest to the origin.

    The article takes P_f,h = Φ(u_h). That overstates it for the coarsest Crank–Nicolson steps,
    whose failure set ends near the pole at u = −2/h.
    """
    rise = np.expm1(h * np.log(threshold))
    return -rise / (h * (1 + SCHEMES[scheme] * rise))
