"""The finest level's G, predicted from the inputs and from whichever rungs have been solved.

Each rung has a regression for its G, given the inputs and the G of the rung below (recursive
co-kriging). Where that is not solved its prediction stands in, and the variances add up. So a
surrogate is the ladder with one rung, and a coarse mesh that misleads gets a slope of zero.
"""

from collections.abc import Iterator

import numpy as np

from rare_events._estimate.prediction.contest import MANY_INPUTS, Contest
from rare_events._estimate.prediction.features import Coordinates, Features
from rare_events._estimate.prediction.ladder import Ladder, deciding
from rare_events._estimate.prediction.pool import PROBABLY_SAFE
from rare_events._estimate.prediction.regression import Regression
from rare_events._estimate.prediction.threads import one_thread
from rare_events._types import Array

_CHUNK = 192  # points; their covariances with the data stay in the cache
_SURE = 30.0  # deviations


class Rung:
    """What was solved on one level. `below` holds the values of the rung below at `points`."""

    def __init__(
        self,
        features: Features,
        contests: list[Contest],
        points: Array,
        below: Array,
        values: Array,
    ) -> None:
        self.features, self.contests = features, contests
        self.points, self.below, self.values = points, below, values
        self.capacity = contests[0].capacity

    @property
    def regressions(self) -> list[Regression]:
        """One for each component."""
        return [contest.leader for contest in self.contests]

    def add(self, points: Array, below: Array, values: Array) -> None:
        self.points = np.vstack([self.points, points])
        self.below = np.vstack([self.below, below])
        self.values = np.vstack([self.values, values])

    @property
    def training_rows(self) -> Array:
        """Beyond the capacity: half from the first solves, which ranged widely, and the latest."""
        count, half = len(self.points), self.capacity // 2
        if count <= self.capacity:
            return np.arange(count)
        return np.r_[np.linspace(0, count - half - 1, half).astype(int), count - half : count]


class Predictor:
    def __init__(self, ladder: Ladder, rng: np.random.Generator) -> None:
        self._ladder, self._rng = ladder, rng
        self.rungs: list[Rung] = []

    @property
    def solved(self) -> tuple[Array, Array]:
        """The points solved on the finest level, and their G."""
        return self.rungs[-1].points, self.combined(self.rungs[-1].values)

    def combined(self, components: Array) -> Array:
        return deciding(components, self._ladder.failures_needed(components.shape[1]))

    def add(self, rung: int, points: Array, below: Array, values: Array) -> None:
        if rung == len(self.rungs):
            features = Features(self._ladder.problems[rung])
            contests = [Contest(features, points.shape[1], self._rng) for _ in values.T]
            self.rungs.append(Rung(features, contests, points, below, values))
        else:
            self.rungs[rung].add(points, below, values)

    @one_thread()
    def calibrate(self, rung: int, points: Array, below: Array, values: Array) -> None:
        """Show the regressions how well they foresaw these values near the boundary."""
        own = self.rungs[rung]
        for component, contest in enumerate(own.contests):
            known = self._warped_below(rung, component, below, len(points))
            contest.check(own.features(points), known, values[:, component])

    @one_thread()
    def fit(self, steps: int, explore: bool) -> None:
        for index, rung in enumerate(self.rungs):
            rows = rung.training_rows
            coordinates = rung.features(rung.points[rows])
            for component, contest in enumerate(rung.contests):
                below = self._warped_below(index, component, rung.below[rows], len(rows))
                contest.fit(coordinates, below, rung.values[rows, component], steps, explore)

    @one_thread()
    def means(self, points: Array) -> Array:
        """Warped values (N, m) of the components, from the inputs alone."""
        means = np.zeros((len(points), len(self.rungs[0].regressions)))
        for rows, rung, coordinates in self._climb(points, 0):
            for component, regression in enumerate(rung.regressions):
                means[rows, component] = regression.mean(coordinates, means[rows, component])
        return means

    def margins(self, points: Array, rung: int = 0, below: Array | None = None) -> Array:
        """By how many deviations each point is safe, before it is solved on `rung`."""
        means, deviations = self._forecast(points, rung, below)
        margins = means / deviations
        if points.shape[1] <= MANY_INPUTS:  # a lone trend has one deviation, and outliers far off
            margins += np.maximum(margins - PROBABLY_SAFE, 0)
        return self.combined(np.clip(margins, -_SURE, _SURE))

    def components_given_failure(self, points: Array) -> Array:
        """Margins of the components, lowered together where needed until the system fails."""
        margins = np.divide(*self._forecast(points, 0, None))
        return margins - np.maximum(self.combined(margins), 0)[:, None]

    @one_thread()
    def doubts(self, points: Array) -> Array:
        """The typical deviation that is left before each rung is solved, relative to the first."""
        left, guess = [], None
        for index, rung in enumerate(self.rungs):
            left.append(np.median(self._forecast(points, index, None, guess)[1]))
            below = np.zeros((len(points), len(rung.regressions))) if guess is None else guess
            coordinates = rung.features(points)
            guess = np.column_stack(
                [p.mean(coordinates, b) for p, b in zip(rung.regressions, below.T, strict=True)]
            )
        return np.array(left) / left[0]

    @one_thread()
    def _forecast(
        self, points: Array, start: int, below: Array | None, warped: Array | None = None
    ) -> tuple[Array, Array]:
        components = range(len(self.rungs[0].regressions))
        if warped is None:
            known = [self._warped_below(start, j, below, len(points)) for j in components]
            warped = np.column_stack(known)
        means, deviations = warped.copy(), np.zeros_like(warped)
        for rows, rung, coordinates in self._climb(points, start):
            for j, regression in enumerate(rung.regressions):
                means[rows, j], own = regression.predict(coordinates, means[rows, j])
                deviations[rows, j] = np.hypot(own, regression.slope_on_below * deviations[rows, j])
        return means, deviations

    def _climb(self, points: Array, start: int) -> Iterator[tuple[slice, Rung, Coordinates]]:
        for first in range(0, len(points), _CHUNK):
            rows = slice(first, first + _CHUNK)
            for rung in self.rungs[start:]:
                yield rows, rung, rung.features(points[rows])

    def _warped_below(self, rung: int, component: int, below: Array | None, size: int) -> Array:
        if rung == 0 or below is None:
            return np.zeros(size)
        return self.rungs[rung - 1].regressions[component].warped(below[:, component])
