"""Find every failure mode that matters, including those to which G does not lead."""

import numpy as np

from rare_events._estimate.direct.design_points import DesignPointSearch, Mode, Planes
from rare_events._estimate.direct.linearised import Linearised
from rare_events._estimate.direct.noise import follow_through_noise
from rare_events._results.run import Run
from rare_events._types import Array
from rare_events.densities.base import squared_norms
from rare_events.densities.spiked import SpikedGaussian
from rare_events.sampling.particles import Particles, evaluated

_DEVIATIONS_TO_REACH = (
    2.2  # check points reach the farthest mode that matters in this many of theirs
)
_CHECK_POINTS = 300  # about four of them then fall into that mode
_CHECK_POINTS_PER_MODE = 10  # more in later rounds, since known modes hide the rest
_CANDIDATES = 10  # drawn for each later one; those that a known mode explains cost no solve
_SAME_MODE = 1.0  # one unit Gaussian covers two design points this close
_SLACK = 0.3  # a failure this near a mode's planes is put down to their curvature
_FEW_MODES = 4  # the first check points find so many; more suggest that some are still hidden
_MAX_MODES = 200  # beyond, fitting the mixture takes too long
_PATIENCE = 30  # searches times inputs: with few inputs, fruitless searches cost little
_OVERSHOOT = 0.5  # beyond the reach, so that clipped check points can still fail there
_CUT_SETS_TRIED = 100  # so many failures include one of any set with 5% of the probability


class ModeSearch:
    """The modes found so far, and the regions that they explain.

    It leaves alone the failures that the planes of `linearised` explain. Once the run has made
    `limit` solves, it follows only one failure of each lot that it is shown.
    """

    def __init__(
        self,
        run: Run,
        reach: float,
        limit: float = np.inf,
        linearised: Linearised | None = None,
    ) -> None:
        self._run, self.limit, self.linearised = run, limit, linearised
        self.reach = reach
        self.modes: list[Mode] = []
        self._centres = np.empty((0, run.dimension))
        self._explained: list[Planes] = []

    @property
    def noise(self) -> float:
        return self.linearised.noise if self.linearised else 0.0

    @property
    def near_modes(self) -> list[Mode]:
        return [mode for mode in self.modes if mode.beta < self.reach]

    @property
    def is_cut_short(self) -> bool:
        return self._run.evaluations >= self.limit or len(self.modes) >= _MAX_MODES

    @property
    def wide_density(self) -> SpikedGaussian:
        """In any dimension, 1.4% of its draws fall in a given half-space at the reach."""
        variance = (self.reach / _DEVIATIONS_TO_REACH) ** 2
        return SpikedGaussian.round(np.zeros(self._run.dimension), variance)

    def check(self, size: int) -> Particles:
        return evaluated(self._run, self._scatter(size))

    def look_around(self) -> Particles:
        """Locate the modes that check points come upon. Returns the first ones, a fair sample."""
        checks = latest = self.check(_CHECK_POINTS)
        # Among many modes a check point seldom fails in one alone, so later ones avoid the known.
        while self.locate(latest) and len(self.near_modes) > _FEW_MODES and not self.is_cut_short:
            size = _CHECK_POINTS + _CHECK_POINTS_PER_MODE * len(self.modes)
            points = self._scatter(_CANDIDATES * size)
            latest = evaluated(self._run, points[~self._explains(points)][:size])
        return checks

    def locate(self, particles: Particles, level: int = -1, allowed: float = np.inf) -> list[Mode]:
        """Follow unexplained failures, nearest first, until several in a row bring nothing new.

        No further search begins once `allowed` solves are spent.
        """
        limit = min(self.limit, self._run.evaluations + allowed)
        failures = particles[particles.g <= 0]
        failures = failures[np.argsort(squared_norms(failures.points))]
        found: list[Mode] = []
        fruitless = checked = 0
        while fruitless < self._patience and len(self.modes) < _MAX_MODES:
            failures = failures[~self._explains(failures.points, since=checked)]
            if not len(failures):
                break
            checked = len(self._explained)
            mode = self._follow(failures[:1], level)
            failures, fruitless = failures[1:], fruitless + 1
            if mode is not None and mode.beta < self.reach:
                found.append(mode)
                fruitless = 0
            if self._run.evaluations >= limit:
                break
        return found

    def design_point(self, failures: Array) -> Array | None:
        """The nearest of the modes, and of the cut sets to which a few `failures` belong."""
        centres = [mode.centre for mode in self.modes]
        if self.linearised:
            corners = map(self.linearised.design_point, failures[:_CUT_SETS_TRIED])
            centres += [corner for corner in corners if corner is not None]
        return min(centres, key=np.linalg.norm, default=None)

    @property
    def _patience(self) -> int:
        """Longer where a search is cheap, and where many modes suggest that there are more."""
        return max(2, _PATIENCE // self._run.dimension) + max(len(self.near_modes), 1)

    def _scatter(self, size: int) -> Array:
        # Clipped, to spare the model inputs far more extreme than any that matter.
        bound = self.reach + _OVERSHOOT
        return np.clip(self.wide_density.sample(size, self._run.rng), -bound, bound)

    def _follow(self, start: Particles, level: int) -> Mode | None:
        """The mode of `start`, if it is a new one."""
        run, bound = self._run, self.reach + 2 * _OVERSHOOT
        if self.noise:
            mode, surroundings = follow_through_noise(run, start.points[0], self.noise, bound)
        else:
            search = DesignPointSearch(run, level, bound, self.limit - run.evaluations)
            mode, surroundings = search.follow(start, self._is_known)
        self._explained.append(surroundings)
        if self._is_known(mode.centre):
            return None
        self.modes.append(mode)
        self._centres = np.vstack([self._centres, mode.centre])
        self._explained.append(mode.planes)
        self._run.record("mode", level, beta=mode.beta, centre=mode.centre)
        return mode

    def _is_known(self, point: Array) -> bool:
        if self.linearised and self.linearised.explains(point[None], _SLACK)[0]:
            return True
        return bool((squared_norms(self._centres - point) < _SAME_MODE**2).any())

    def _explains(self, points: Array, since: int = 0) -> Array:
        explained = np.zeros(len(points), dtype=bool)
        if self.linearised and not since:
            explained = self.linearised.explains(points, _SLACK)
        for planes in self._explained[since:]:
            explained |= planes.contain(points, _SLACK)
        return explained
