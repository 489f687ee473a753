"""The surface that FORM or SORM puts in the place of G = 0, and a few lines to test it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, log_ndtr, ndtr, ndtri_exp

from rare_events._steps.assumptions.diagnostics import USE_ESTIMATE, look, side_generator
from rare_events._steps.design_points.crossings import find_crossings
from rare_events._steps.design_points.search import FARTHEST, DesignPoint
from rare_events._steps.run import Run
from rare_events._util.types import Array
from rare_events.densities.base import squared_norms

_MOST_PAIRS = 10
_CROSSING_TOLERANCE = 0.02
# A failure this many standard deviations short of the surface is no part of the known mode.
_DEPTH = 0.5


@dataclass(frozen=True)
class Surface:
    """A paraboloid through the design point, with `curvatures` along the rows of `axes`."""

    design: DesignPoint
    axes: Array
    curvatures: Array

    @classmethod
    def plane(cls, design: DesignPoint) -> "Surface":
        return cls(design, np.empty((0, len(design.point))), np.empty(0))

    def height(self, points: Array) -> Array:
        """Where the line along α through each point meets the surface."""
        return self.design.beta + (points @ self.axes.T) ** 2 @ self.curvatures / 2

    def overlooks(self, points: Array) -> Array:
        lowest = np.minimum(self.height(points), self.design.beta)
        return points @ self.design.direction < lowest - _DEPTH


def misfit(run: Run, surface: Surface, probability: float, factor: float) -> str | None:
    """Doubt `probability` if a little line sampling differs from it by more than `factor`."""
    design = surface.design
    if run.dimension == 1 or probability == 0:
        return None
    feet, weights = _feet(surface, side_generator(run))

    def ratio(distances: Array) -> float:
        known = ~np.isnan(distances)
        return (
            float(np.mean((weights * ndtr(-distances))[known])) / probability if any(known) else 1
        )

    # One Newton step from the assumed surface settles most cases; only a doubt needs the roots.
    heights = surface.height(feet)
    values = look(run, feet + np.outer(heights, design.direction))
    if 1 / factor < ratio(heights + values / design.slope) < factor:
        return None
    aim = design.direction, design.beta, design.slope, FARTHEST, _CROSSING_TOLERANCE
    lines = find_crossings(run, feet, *aim, evaluate=look)
    if 1 / factor < (found := ratio(lines.distances)) < factor:
        return None
    return (
        f"the surface G = 0 is far from a {'paraboloid' if len(surface.axes) else 'plane'}, or has "
        f"steps: {len(feet)} lines through it put the probability nearer {found * probability:.1g} "
        f"than {probability:.2g}; {USE_ESTIMATE}"
    )


def thin_domain(run: Run, design: DesignPoint) -> str | None:
    """Doubt the run if G is safe again where half of the probability should still lie ahead."""
    halfway = -float(ndtri_exp(log_ndtr(-design.beta) - np.log(2)))
    distance = max(halfway, design.beta + 8 * design.roughness)
    if not look(run, distance * design.direction[None])[0] > 0:
        return None
    return (
        f"G is safe again {distance - design.beta:.2g} standard deviations beyond the design "
        f"point, so the probability is too high: {USE_ESTIMATE}"
    )


def random_tangents(direction: Array, count: int, rng: np.random.Generator) -> Array:
    """Unit rows across `direction`, orthogonal to each other as far as the dimension allows."""
    distinct = min(count, len(direction) - 1)
    columns = np.column_stack([direction, rng.standard_normal((len(direction), distinct))])
    return np.linalg.qr(columns)[0].T[1 + np.arange(count) % distinct]


def _feet(surface: Surface, rng: np.random.Generator) -> tuple[Array, Array]:
    """Stratified pairs ±z, spread as the failures beyond the surface would be, with weights."""
    direction, beta = surface.design.direction, max(surface.design.beta, 0.0)
    pairs = min(len(direction) + 1, _MOST_PAIRS)
    radii = np.sqrt(chdtri(len(direction) - 1, (np.arange(pairs) + 0.5) / pairs))
    normal = radii[:, None] * random_tangents(direction, pairs, rng)
    normal = np.concatenate([normal, -normal])
    spreads = (1 + beta * surface.curvatures) ** -0.5
    feet = normal + (normal @ surface.axes.T * (spreads - 1)) @ surface.axes
    log_weights = (squared_norms(normal) - squared_norms(feet)) / 2 + np.log(spreads).sum()
    return feet, np.exp(log_weights)
