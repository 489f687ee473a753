"""The search for the design point, which FORM, SORM and line sampling share."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.linalg import norm
from numpy.typing import ArrayLike

from rare_events._steps.design_points.differences import central_differences, scatter, step_for
from rare_events._steps.design_points.linearisation import Linearisation
from rare_events._steps.run import Run, Stalled
from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.problem.gradient import physical_gradient, standard_gradients
from rare_events.problem.names import in_order

Gradient = Callable[..., Any]

# Wide enough for a solver that works in single precision. Central differences keep it accurate.
DIFFERENCE_STEP = 1e-2
TOLERANCE = 1e-4
# Φ(−β) underflows before this distance.
FARTHEST = 40.0

_MAX_ITERATIONS = 500
_HALVINGS = 25
_LONGEST_FIRST_STEP = 4.0
_NUDGE = 1e-2
_ARMIJO = 0.1
# In standard deviations: the span over which a stuck search looks for rounding in G, and the
# roughness that can have stopped it and still leaves β about two digits.
_WIDE_STEP = 0.3
_LEAST_ROUGHNESS, _MOST_ROUGHNESS = 1e-9, 0.03
# The higher derivatives of a smooth G can look like this much roughness.
_SMOOTH_SCATTER = 1e-6


class NoDesignPoint(Stalled):
    """The search ended anywhere but on a design point."""


class _Stuck(NoDesignPoint):
    """The search ended at `point` in a way that rounding or noise in G could explain."""

    def __init__(self, message: str, point: Array) -> None:
        super().__init__(message)
        self.point = point


@dataclass(frozen=True)
class DesignPoint:
    """The most likely failure point, its signed distance β, and α and ‖∇G‖ there.

    `roughness` is the scatter of the surface in standard deviations, if it hindered the search.
    """

    point: Array
    beta: float
    direction: Array
    slope: float
    roughness: float = 0.0


class SearchByGradients:
    """Hasofer–Lind–Rackwitz–Fiessler steps with a line search on the merit ½‖u‖² + c|G|."""

    def __init__(
        self,
        run: Run,
        level: int = -1,
        *,
        gradient: Gradient | None = None,
        difference_step: float = DIFFERENCE_STEP,
        tolerance: float = TOLERANCE,
    ) -> None:
        if gradient is not None and not callable(gradient):
            raise ValueError(f"gradient must be callable, not {gradient!r}")
        self._run, self._level, self._problem = run, level, run.levels[level]
        layout = self._problem._layout
        self._gradient = None if gradient is None else physical_gradient(gradient, layout)
        self._difference_step = checks.positive("difference_step", difference_step)
        self._tolerance = checks.positive("tolerance", tolerance)
        self._noise = 0.0  # in the units of G

    def find(self, start: ArrayLike | None = None) -> DesignPoint:
        """Raises `Stalled` if the search ends anywhere but on a design point."""
        dimension = self._problem.dimension
        if start is None:
            # The origin itself often lies on an axis of symmetry, which HLRF would never leave.
            point = self._run.rng.standard_normal(dimension)
            point *= _NUDGE / norm(point)
        else:
            point = as_vector("start", in_order("start", start, self._problem.names), dimension)
        points = np.stack([np.zeros(dimension), point])
        at_origin, value = self._run.evaluate(points, self._level)
        try:
            return self._verified(self._iterate(point, float(value)), origin_fails=at_origin <= 0)
        except _Stuck as stuck:
            search, here = self._allowing_for_noise(stuck)
        last = search._iterate(here.point, here.value)
        return search._verified(last, origin_fails=at_origin <= 0)

    def roughness_at(self, design: DesignPoint) -> float:
        """Measured now if it did not hinder the search; 0 if it does not look like rounding."""
        if design.roughness:
            return design.roughness
        roughness = scatter(self._probe, design.point, _WIDE_STEP * design.direction) / design.slope
        return roughness if _SMOOTH_SCATTER < roughness < _MOST_ROUGHNESS else 0.0

    def _allowing_for_noise(self, stuck: _Stuck) -> tuple["SearchByGradients", Linearisation]:
        """A search whose differences and tolerance suit a G that is printed to few digits."""
        search = copy.copy(self)
        search._difference_step = max(self._difference_step, _WIDE_STEP)
        try:
            here = search._linearise(stuck.point, float(self._probe(stuck.point[None])[0]))
        except NoDesignPoint:
            raise stuck from None
        search._noise = scatter(self._probe, here.point, _WIDE_STEP * here.direction)
        if not _LEAST_ROUGHNESS < (roughness := search._noise / here.slope) < _MOST_ROUGHNESS:
            raise stuck from None
        search._difference_step = max(self._difference_step, step_for(roughness))
        return search, here

    def _iterate(self, point: Array, value: float) -> Linearisation:
        previous = np.inf
        for _ in range(_MAX_ITERATIONS):
            here = self._linearise(point, value)
            distance = float(norm(here.hlrf_step))
            self._visit(here, distance)
            # Rounding errors in G can keep the point moving when β has long settled.
            settled = here.beta_error <= max(self._tolerance / 10, 3 * self._noise / here.slope)
            if distance <= self._tolerance or (settled and distance >= previous):
                return here
            if (found := self._line_search(here, 3 if settled else _HALVINGS)) is None:
                if settled:
                    return here
                raise _Stuck(
                    f"no step improves on the point at distance {norm(point):.4g}, where "
                    f"G = {value:.4g}: G may have no zero, have a corner as parallel systems do, "
                    "or be too rough for finite differences",
                    point,
                )
            (point, value), previous = found, distance
            if norm(point) > FARTHEST:
                raise NoDesignPoint(
                    f"G has no zero within the distance {FARTHEST:g} along the search"
                )
        raise _Stuck(f"the design point still moves after {_MAX_ITERATIONS} iterations", point)

    def _visit(self, here: Linearisation, distance: float) -> None:
        self._run.record("hlrf", self._level, distance=distance, beta=here.beta, value=here.value)

    def _line_search(self, here: Linearisation, halvings: int) -> tuple[Array, float] | None:
        """The first of ever shorter steps that lowers the merit enough, and G there."""
        step, radius = here.hlrf_step, float(norm(here.point))
        # Any c > ‖u‖/‖∇G‖ makes the step a descent direction (Zhang and Der Kiureghian).
        penalty = 2 * max(radius, abs(here.beta)) / here.slope
        descent = here.point @ step - penalty * abs(here.value)
        length = min(1.0, max(_LONGEST_FIRST_STEP, radius) / float(norm(step)))
        for _ in range(halvings):
            point = here.point + length * step
            value = float(self._probe(point[None])[0])
            change = length * step @ (point + here.point) / 2
            change += penalty * (abs(value) - abs(here.value))
            if change <= _ARMIJO * length * descent:
                return point, value
            length /= 2
        return None

    def _linearise(self, point: Array, value: float) -> Linearisation:
        if not np.isfinite(value):
            raise NoDesignPoint(f"G is {value} at the starting point, so it has no gradient there")
        if self._gradient is None:
            gradient = self._differences(point)
        else:
            gradient = standard_gradients(self._problem, self._gradient, point[None])[0]
        with np.errstate(over="ignore"):
            here = Linearisation(point, value, gradient)
            if 0 < here.slope < np.inf and abs(here.offset) < 1e100:
                return here
        raise _Stuck(
            f"the gradient is zero or not finite at distance {norm(point):.4g}, where "
            f"G = {value:.4g}: G may have no zero, or a plateau",
            point,
        )

    def _differences(self, point: Array) -> Array:
        """∇G from 2n points; from nearer ones if G is not finite on all of them."""
        for step in self._difference_step * np.logspace(0, -4, 5):
            if np.isfinite(gradient := central_differences(self._probe, point, step)).all():
                break
        return gradient

    def _probe(self, points: Array) -> Array:
        """G, or NaN where it is undefined: a trial step may leave the model's domain."""
        with np.errstate(invalid="ignore"):
            return self._run.probe(points, self._level)

    def _verified(self, here: Linearisation, *, origin_fails: bool) -> DesignPoint:
        point = here.point + here.offset * here.direction
        roughness = self._noise / here.slope
        margin = max(10 * self._tolerance, 1e-3, 8 * roughness)
        before, beyond = self._probe(point + np.outer([-margin, margin], here.direction))
        if before <= 0 or beyond > 0:
            raise _Stuck(
                f"G touches zero at distance {norm(point):.4g} but does not cross it", point
            )
        if abs(here.beta) > margin and (here.beta < 0) != origin_fails:
            raise NoDesignPoint(
                f"the point found, at distance {norm(point):.4g}, faces away from the origin: "
                "G has a nearer zero; try another start"
            )
        beta = float(np.copysign(norm(point), here.beta))
        return DesignPoint(point, beta, here.direction, here.slope, roughness)


def as_vector(name: str, value: ArrayLike, dimension: int) -> Array:
    try:
        vector = np.atleast_1d(np.array(value, dtype=float))
    except (TypeError, ValueError):
        vector = np.empty(0)
    if vector.shape != (dimension,) or not np.isfinite(vector).all():
        raise ValueError(f"{name} must be {dimension} finite numbers, not {value!r}")
    return vector
