"""What regression on the solves so far says about a system, or about a noisy G."""

import numpy as np
from scipy.linalg import polar

from rare_events._adaptive.sampled.cut_sets import cut_set_density
from rare_events._adaptive.sampled.facets import Facets, fit_facets
from rare_events._steps.design_points.from_inside import nearest_beyond
from rare_events._steps.run import Run
from rare_events._util.types import Array
from rare_events.densities.base import Density, standard_normal

_PROBES_PER_INPUT, _FEWEST_PROBES = 3, 400  # a plane has n + 1 unknowns; the rest show its misfit
# Probes lie this share of the way to a known failure, and scatter by as much. So they straddle
# the edge, and a component that has not failed so far comes near it too.
_PROBE_SCALE = 0.8
_NUMBERS_KEPT = 10_000_000  # of the latest solves, which lie where the density needs the planes
_VAGUE = 0.5  # a plane with more misfit than this, beside the noise, vouches for no failure


class Linearised:
    """The planes of each component; a G that is no system is its own single component."""

    def __init__(self, run: Run, failures: Array, noise: float) -> None:
        """Spends a few solves for each input, around the known `failures`."""
        self.noise = noise
        size = max(_PROBES_PER_INPUT * run.dimension, _FEWEST_PROBES)
        run.require(size)
        around = failures[run.rng.integers(len(failures), size=size)]
        scatter = standard_normal(len(around), around.shape[1], run.rng)
        self._points = _PROBE_SCALE * (around + scatter)
        self._values = run.evaluate_components(self._points)
        self.needed = run.levels[-1].failures_needed(self._values.shape[1])
        self._fit()

    def learn(self, points: Array, values: Array) -> None:
        most = max(_NUMBERS_KEPT // (points.shape[1] + values.shape[1]), len(self._points))
        self._points = np.vstack([self._points, points])[-most:]
        self._values = np.vstack([self._values, values])[-most:]
        self._fit()

    def _fit(self) -> None:
        self.facets = fit_facets(self._points, self._values, self.noise)

    def density(self) -> Density | None:
        """In a series, a vague plane would take the share of those that vouch for failures."""
        has_sharp = self.needed == 1 and len(self._sharp.offsets)
        return cut_set_density(self._sharp if has_sharp else self.facets, self.needed)

    @property
    def _sharp(self) -> Facets:
        # Under noise, the width does not tell a vague plane from a good one.
        return self.facets.select((self.facets.widths < _VAGUE) | (self.noise > 0))

    def axes(self) -> Array | None:
        """Orthonormal directions nearest to the components' normals, if there is room for them."""
        normals = self.facets.normals[np.unique(self.facets.owners, return_index=True)[1]]
        return polar(normals)[0] if 1 < len(normals) <= normals.shape[1] else None

    def explains(self, points: Array, slack: float) -> Array:
        """Whether the planes lead to each of these failures, so that no search need follow it."""
        if not len(self._sharp.offsets):
            return np.zeros(len(points), dtype=bool)
        return self._sharp.count_failed(points, slack) >= self.needed

    def hints(self, failure: Array) -> Array:
        """The normals of the cut set in which `failure` lies deepest."""
        return self._cut_set(failure).normals

    def design_point(self, failure: Array) -> Array | None:
        """Of the cut set in which `failure` lies deepest; None if the planes do not explain it."""
        if not self.explains(failure[None], 0.0)[0]:
            return None
        normals, offsets, widths, _ = self._cut_set(failure)
        # Noise is one more input, which does part of the work of reaching failure.
        return nearest_beyond(normals, offsets / (1 + widths**2) if self.noise else offsets)[0]

    def _cut_set(self, failure: Array) -> Facets:
        deepest = np.argsort(self.facets.offsets - self.facets.normals @ failure)
        firsts = np.sort(np.unique(self.facets.owners[deepest], return_index=True)[1])
        return self.facets.select(deepest[firsts[: self.needed]])
