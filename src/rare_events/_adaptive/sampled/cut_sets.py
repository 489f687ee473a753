"""An importance density for "at least k components fail", from the components' planes.

A cut set is a choice of k planes. The density draws one, and then crosses its planes one after
the other, with the tilt of Botev (2017) so that early steps allow for later ones. Beyond each
edge it falls off as φₙ does, which no Gaussian can, so the weights stay even for any k.
"""

import math
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp, softmax

from rare_events._adaptive.sampled.facets import Facets
from rare_events._util.types import Array
from rare_events.densities.base import Density, standard_normal, standard_normal_log_pdf
from rare_events.densities.mixture import Mixture

_MOST_SETS = 3000  # each takes a step of a Python loop in `log_pdf`
_LEFT_OUT = 1e-3  # the share of the probability whose sets need no place
_NEWTON_STEPS, _LONGEST_STEP = 25, 2.0  # any tilt gives a valid density, so this need not converge
_LEAST_SPREAD = 0.2  # keeps the tilt moderate where a plane adds no new direction
_NEGLIGIBLE = 40.0  # in the logarithm of a term of the density
# Edges as (share, times the measured width, added distance). If a point fails with the chance p,
# the best density follows √p, whose edge is √2 times as wide. The second is a defence.
_EDGES = ((0.75, math.sqrt(2), 0.03), (0.25, 2.2, 0.15))


def cut_set_density(facets: Facets, needed: int) -> Density | None:
    """None if there is no cut set, or if there are too many to list."""
    if not len(sets := _list_sets(facets, needed)):
        return None
    return Mixture(
        [share for share, _, _ in _EDGES],
        [CutSets(facets._replace(widths=a * facets.widths + b), sets) for _, a, b in _EDGES],
    )


def _list_sets(facets: Facets, needed: int) -> Array:
    """Rows of planes of different components, the least likely plane first."""
    chances = log_ndtr(-facets.offsets / np.sqrt(1 + facets.widths**2))
    order, count = np.argsort(chances), len(chances)
    while math.comb(count, needed) > _MOST_SETS:
        count -= 1
    likely = order[len(order) - count :]
    if count < needed or logsumexp(chances[likely]) < logsumexp(chances) - math.log(2):
        return np.empty((0, needed), dtype=int)
    sets = np.array(list(combinations(likely, needed)))
    return sets[(np.diff(np.sort(facets.owners[sets])) > 0).all(axis=1)]


class _Corner(NamedTuple):
    """One cut set, in orthonormal `axes` (n, k) of which plane j involves only the first j."""

    members: Array
    axes: Array
    triangle: Array
    tilt: Array


class CutSets:
    """A mixture over the `sets` (B, k) of planes, each with about its probability."""

    def __init__(self, facets: Facets, sets: Array) -> None:
        self._facets = facets
        axes, triangles = np.linalg.qr(facets.normals[sets].transpose(0, 2, 1))
        missing = (0, sets.shape[1] - axes.shape[2])  # more planes than inputs
        axes = np.pad(axes, ((0, 0), (0, 0), missing))
        triangles = np.pad(triangles, ((0, 0), missing, (0, 0)))
        tilts, log_masses = _tilts(triangles, facets.offsets[sets], facets.widths[sets])
        masses = softmax(log_masses)
        order = np.argsort(masses)
        kept = order[np.cumsum(masses[order]) > _LEFT_OUT][::-1]
        self._shares = masses[kept] / masses[kept].sum()
        self._corners = [_Corner(sets[i], axes[i], triangles[i], tilts[i]) for i in kept]

    def sample(self, size: int, rng: np.random.Generator) -> Array:
        points = standard_normal(size, self._facets.normals.shape[1], rng)
        chosen = rng.choice(len(self._corners), size, p=self._shares)
        for index in np.unique(chosen):
            corner, rows = self._corners[index], chosen == index
            crossed = self._cross(corner, int(rows.sum()), rng)
            points[rows] += (crossed - points[rows] @ corner.axes) @ corner.axes.T
        return points

    def log_pdf(self, points: Array) -> Array:
        normals, offsets, widths, _ = self._facets
        edges = log_ndtr((normals @ points.T - offsets[:, None]) / widths[:, None])
        log_ratio = np.full(len(points), -np.inf)
        for share, (members, axes, triangle, tilt) in zip(self._shares, self._corners, strict=True):
            inside = edges[members].sum(axis=0)
            # The ratio to φₙ is at most about 1/P, so far outside a set its term is lost.
            if not len(rows := np.flatnonzero(inside > np.minimum(log_ratio, 0) - _NEGLIGIBLE)):
                continue
            along, own = points[rows] @ axes, triangle.diagonal()
            expected = along @ triangle + own * (tilt - along)
            chances = log_ndtr(
                (expected - offsets[members]) / np.sqrt(own**2 + widths[members] ** 2)
            )
            term = inside[rows] - chances.sum(axis=1) + along @ tilt - tilt @ tilt / 2
            log_ratio[rows] = np.logaddexp(log_ratio[rows], math.log(share) + term)
        return standard_normal_log_pdf(points) + log_ratio

    def _cross(self, corner: _Corner, size: int, rng: np.random.Generator) -> Array:
        """Coordinates along the axes: each is normal, given that it crosses its blurred plane."""
        along = np.zeros((size, len(corner.members)))
        for j, member in enumerate(corner.members):
            own, width = corner.triangle[j, j], self._facets.widths[member]
            spread = math.hypot(own, width)
            along[:, j] = corner.tilt[j]
            margin = (along @ corner.triangle[:, j] - self._facets.offsets[member]) / spread
            excess = -ndtri_exp(log_ndtr(margin) - rng.standard_exponential(size))
            along[:, j] += (own * excess + width * rng.standard_normal(size)) / spread
        return along


def _tilts(triangles: Array, offsets: Array, widths: Array) -> tuple[Array, Array]:
    """For each set, the shifts that make the weights most even, and about its log probability."""
    own, identity = np.einsum("bjj->bj", triangles), np.eye(offsets.shape[1])
    spreads = np.maximum(np.sqrt(own**2 + widths**2), _LEAST_SPREAD)
    coupling = triangles.transpose(0, 2, 1) @ triangles - own[:, None] ** 2 * identity
    cuts = np.zeros_like(offsets)  # where each step's normal distribution is truncated
    for _ in range(_NEWTON_STEPS):
        means = _mean_beyond(cuts)
        residual = spreads * cuts + np.einsum("bij,bj->bi", coupling, means / spreads) - offsets
        if np.abs(residual).max() < 1e-3:
            break
        rates = means * (means - cuts) / spreads
        jacobian = spreads[:, None] * identity + coupling * rates[:, None]
        steps = np.linalg.solve(jacobian, residual[..., None])[..., 0]
        cuts -= steps / np.maximum(np.abs(steps).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
    pulls = _mean_beyond(cuts) / spreads
    centres = np.einsum("bij,bj->bi", triangles, pulls)
    tilts = centres - own * pulls
    return tilts, (log_ndtr(-cuts) + tilts**2 / 2 - centres * tilts).sum(axis=1)


def _mean_beyond(cuts: Array) -> Array:
    return np.exp(-(cuts**2) / 2 - log_ndtr(-cuts)) / math.sqrt(2 * math.pi)
