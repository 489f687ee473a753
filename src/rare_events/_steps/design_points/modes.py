"""Find every failure mode that matters, including those to which G does not lead."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy.special import ndtr, ndtri

from rare_events._steps.design_points.from_inside import Function, Mode, Planes, SearchFromInside
from rare_events._steps.sampling.particles import Particles
from rare_events._util.types import Array
from rare_events.densities.base import squared_norms
from rare_events.densities.spiked import SpikedGaussian

NEGLIGIBLE = 1e-3  # a mode with this share of the probability need not be found

_DEVIATIONS_TO_REACH = 2.2  # of the check points, to the farthest mode that matters
_CHECK_POINTS = 300  # about four of them then fall into that mode
_CHECK_POINTS_PER_MODE = 10  # more in later rounds, since known modes hide the rest
_CANDIDATES = 10  # drawn for each later one; those that a known mode explains cost no solve
_FEW_MODES = 4  # the first check points find so many; more suggest that some are still hidden
SAME_MODE = 1.0  # one unit Gaussian covers two design points this close
SLACK = 0.3  # a failure this near a mode's planes is put down to their curvature
_MAX_MODES = 200  # beyond, fitting the mixture takes too long
_PATIENCE = 30  # searches times inputs: with few inputs, fruitless searches cost little
_OVERSHOOT = 0.5  # beyond the reach, so that clipped check points can still fail there


def reach_for(probability: float) -> float:
    """The distance beyond which a half-space is negligible beside `probability`."""
    return -float(ndtri(NEGLIGIBLE * min(probability, 1.0)))


def distance_for(share: float, reach: float) -> float:
    """Of the half-space that holds this share of the probability whose reach is given."""
    return -float(ndtri(min(share / NEGLIGIBLE * ndtr(-reach), 0.5)))


class KnownPlanes(Protocol):
    """What a regression says of G, or of its components."""

    def explains(self, points: Array, slack: float) -> Array: ...


class ModeSearch:
    """The modes of G, or of its prediction, that were found so far and the regions they explain.

    It leaves alone the failures that the planes of `linearised` explain. After `allowed`
    evaluations it follows only one failure of each lot that it is shown.
    """

    def __init__(
        self,
        g: Function,
        dimension: int,
        rng: np.random.Generator,
        reach: float,
        allowed: float = np.inf,
        on_mode: Callable[[Mode], None] = lambda mode: None,
    ) -> None:
        self._g, self._dimension, self._rng = g, dimension, rng
        self._allowed, self._spent = allowed, 0
        self.reach, self._on_mode = reach, on_mode
        self.linearised: KnownPlanes | None = None
        self.modes: list[Mode] = []
        self._centres = np.empty((0, dimension))
        self._explained: list[Planes] = []

    @property
    def near_modes(self) -> list[Mode]:
        return [mode for mode in self.modes if mode.beta < self.reach]

    @property
    def wide_density(self) -> SpikedGaussian:
        """In any dimension, 1.4% of its draws fall in a given half-space at the reach."""
        variance = (self.reach / _DEVIATIONS_TO_REACH) ** 2
        return SpikedGaussian.round(np.zeros(self._dimension), variance)

    def evaluated(self, points: Array) -> Particles:
        return Particles(points, self._counted(points)[:, None])

    def check(self, size: int) -> Particles:
        return self.evaluated(self._scatter(size))

    def look_around(self, allowed: float = np.inf) -> Particles:
        """Locate the modes that check points come upon. Returns the first ones, a fair sample."""
        checks = self.check(_CHECK_POINTS)
        self._allowed = min(self._allowed, self._spent + allowed)
        self.locate(checks)
        known = _FEW_MODES
        # Among many modes a check point seldom fails in one alone, so later ones avoid the known.
        while known < len(self.near_modes) < _MAX_MODES and self._spent < self._allowed:
            known = len(self.near_modes)
            size = _CHECK_POINTS + _CHECK_POINTS_PER_MODE * known
            points = self._scatter(_CANDIDATES * size)
            self.locate(self.evaluated(points[~self._explains(points)][:size]))
        return checks

    def locate(self, particles: Particles, allowed: float = np.inf) -> list[Mode]:
        """Follow unexplained failures, nearest first, until several in a row bring nothing new.

        No further search begins after `allowed` evaluations. Returns the new modes within reach.
        """
        known, limit = len(self.near_modes), min(self._allowed, self._spent + allowed)
        failures = particles[particles.g <= 0]
        failures = failures[np.argsort(squared_norms(failures.points))]
        fruitless = checked = 0
        while fruitless < self._patience and len(self.modes) < _MAX_MODES:
            failures = failures[~self._explains(failures.points, since=checked)]
            if not len(failures):
                break
            checked = len(self._explained)
            mode = self._follow(failures[:1])
            failures, fruitless = failures[1:], fruitless + 1
            if mode is not None and mode.beta < self.reach:
                fruitless = 0
            if self._spent >= limit:
                break
        return self.near_modes[known:]

    @property
    def _patience(self) -> int:
        """Longer where a search is cheap, and where many modes suggest that there are more."""
        return max(2, _PATIENCE // self._dimension) + max(len(self.near_modes), 1)

    def _scatter(self, size: int) -> Array:
        # Clipped, to spare the model inputs far more extreme than any that matter.
        bound = self.reach + _OVERSHOOT
        return np.clip(self.wide_density.sample(size, self._rng), -bound, bound)

    def _counted(self, points: Array) -> Array:
        self._spent += len(points)
        return self._g(points)

    def _follow(self, start: Particles) -> Mode | None:
        """The mode of `start`, if it is a new one."""
        bound = self.reach + 2 * _OVERSHOOT
        search = SearchFromInside(
            self._counted, self._dimension, bound, self._allowed - self._spent
        )
        mode, surroundings = search.follow(start, self._is_known)
        self._explained.append(surroundings)
        if self._is_known(mode.centre):
            return None
        self.modes.append(mode)
        self._centres = np.vstack([self._centres, mode.centre])
        self._explained.append(mode.planes)
        self._on_mode(mode)
        return mode

    def _is_known(self, point: Array) -> bool:
        if self.linearised and self.linearised.explains(point[None], SLACK)[0]:
            return True
        return bool((squared_norms(self._centres - point) < SAME_MODE**2).any())

    def _explains(self, points: Array, since: int = 0) -> Array:
        explained = np.zeros(len(points), dtype=bool)
        if self.linearised and not since:
            explained = self.linearised.explains(points, SLACK)
        for planes in self._explained[since:]:
            explained |= planes.contain(points, SLACK)
        return explained
