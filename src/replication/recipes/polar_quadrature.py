"""The failure probability of a problem in the plane, without sampling."""

import numpy as np

from rare_events.problem import Problem
from rare_events.results.result import Result

_RAYS, _LARGEST_RADIUS, _CELLS, _BISECTIONS = 8192, 9.0, 300, 40


def polar_quadrature(problem: Problem) -> Result:
    """Find where each ray crosses the limit state; the mass beyond radius r is exp(−r²/2)."""
    angles = (np.arange(_RAYS) + 0.5) * 2 * np.pi / _RAYS
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    radii = np.linspace(0, _LARGEST_RADIUS, _CELLS + 1)
    failed = np.array([problem(radius * directions) <= 0 for radius in radii])
    cell, ray = np.nonzero(failed[1:] != failed[:-1])
    inner, outer, enters = radii[cell], radii[cell + 1], failed[cell + 1, ray]
    for _ in range(_BISECTIONS):
        middle = (inner + outer) / 2
        crossed = (problem(middle[:, None] * directions[ray]) <= 0) == enters
        inner, outer = np.where(crossed, inner, middle), np.where(crossed, middle, outer)
    mass = failed[0].sum() + np.where(enters, 1, -1) @ np.exp(-(inner**2) / 2)
    evaluations = failed.size + _BISECTIONS * len(ray)
    return Result("polar_quadrature", mass / _RAYS, evaluations=evaluations, cost=evaluations)
