"""The rounds of a run: scout, learn, correct. Each solves one batch on each rung."""

import math

import numpy as np

from rare_events._estimate.prediction import design
from rare_events._estimate.prediction.contest import MANY_INPUTS
from rare_events._estimate.prediction.correction import chances, choose, correct
from rare_events._estimate.prediction.ladder import Ladder
from rare_events._estimate.prediction.ledger import UNSEEN, Ledger
from rare_events._estimate.prediction.pool import Pool
from rare_events._estimate.prediction.predictor import Predictor
from rare_events._estimate.prediction.region import Region
from rare_events._results.run import Run
from rare_events._types import Array

# Sizes count solves on the finest level.
_BATCH = 16  # keeps 2, 4, 8 or 16 workers busy
_FEWEST_BATCHES = 12  # a smaller budget is cut into smaller batches
_FIRST_BATCHES = 2
_LEARNING_SHARE = 0.72  # of the budget; the error falls faster by learning than by correcting
_FEWEST_LESSONS = 3  # rounds, so that the predictor has been tested before it is believed
_SCOUT_EVERY = 5  # points of a learning round
_COARSE_EFFORT = 1.5  # spent to learn on a coarse rung, where most is unknown, for 1 on the finest
_MOST_COARSE_LESSONS = (8, 32)  # for one on the finest: five rounds then fill a process or a trend
_MOST_COARSE_CORRECTIONS = 48  # beyond, the pool takes more time than the solves are likely to
_FEWEST_CORRECTIONS = 24  # for an error bar that is sound enough to stop on
_CORRECTION_ROUNDS = 3  # the predictor learns from each, for the next
_REFITS = 6  # rounds of correction; after them a full predictor gains nothing more
_LEARNING_STEPS, _CORRECTION_STEPS = 40, 10  # of the optimiser, in one round
_EXACT = 0.03  # a disagreement below which better parameters no longer show in the error
_BLURRED = 4.0  # a disagreement that is no better than importance sampling without a predictor
_AMPLE_FAILURES = 8  # solved ones; with fewer, the predictor may not have found the boundary yet
_DOUBTFUL_SAMPLE = 64  # points, enough for a median
_POOL_SIZES, _POOL_NUMBERS = (4096, 8192), 1_200_000
_POOL_FACTOR = 30  # a weight's relative variance of 3 then adds a tenth to the correction's
_POOL_PER_SOLVE = 4


class Rounds:
    """The state of one run."""

    def __init__(self, run: Run, budget: float, target_cov: float) -> None:
        self._run, self._target_cov = run, target_cov
        self.ladder = Ladder(run, budget)
        self.predictor = Predictor(self.ladder, run.rng)
        self.region = Region(self.predictor, run.dimension, run.rng)
        self.ledger = Ledger()
        most = _MOST_COARSE_LESSONS[run.dimension > MANY_INPUTS]
        self._ratios = np.floor(np.minimum(_COARSE_EFFORT / self.ladder.costs, most))
        self.total = self.ladder.affordable(self._ratios)
        self._batch = min(max(self.total // _FEWEST_BATCHES, 2), _BATCH // min(len(self.ladder), 2))
        self._lessons = self._corrections = 0
        self._disagreements: list[float] = []

    @property
    def has_failure(self) -> bool:
        return bool((self.predictor.solved[1] <= 0).any())

    @property
    def is_full(self) -> bool:
        """Whether the predictor has as many solves as it can use."""
        rung = self.predictor.rungs[np.argmax(self._resolved * self.ladder.costs)]
        return len(rung.points) >= rung.capacity

    @property
    def is_tested(self) -> bool:
        return self.ledger.solves >= _FEWEST_CORRECTIONS

    @property
    def meets_target(self) -> bool:
        return self.is_tested and self.ledger.cov <= self._target_cov

    @property
    def corrections_needed(self) -> float:
        """Solves on the finest level that the target still asks for."""
        if done := self.ledger.solves:
            return done * ((self.ledger.cov / self._target_cov) ** 2 - 1)
        variance = self.pool.disagreement**2 * (self._resolved / self._correction_ratios()).sum()
        return max(variance / self._target_cov**2, UNSEEN / self._target_cov)

    def scout(self) -> None:
        # One solve is held back: after a lone square batch, G's shape is checked with an extra one.
        size = min(_FIRST_BATCHES * self._batch, max(self.total - 1, 1))
        run, most = self._run, int(self._ratios[0] * size)
        points = design.first_points(most, run.dimension, self.region.reach, run.rng)
        self._solve_leading("scouting", points, size, np.zeros(most, dtype=bool))

    def learn(self) -> bool:
        """One round near the predicted boundary; false if it is time to correct instead."""
        solved = self.predictor.solved[0]
        size = min(self._batch * max(len(solved) // (8 * _BATCH), 1), self.total - len(solved))
        if size <= 0 or not self._is_worth_learning(len(solved), size):
            return False
        most, rng, reach = int(self._ratios[0] * size), self._run.rng, self.region.reach
        is_scout = np.arange(most) % _SCOUT_EVERY == _SCOUT_EVERY - 1
        if not self.has_failure:
            is_scout = np.arange(most) % 2 == 1
        points = np.empty((most, self._run.dimension))
        points[is_scout] = design.scouts(is_scout.sum(), self.predictor, reach, rng)
        doubtful = design.doubtful_points(
            (~is_scout).sum(), self.pool, self.region.centres, solved, rng
        )
        points[~is_scout] = np.clip(doubtful, -reach - 1, reach + 1)
        self._solve_leading("learning", points, size, ~is_scout)
        self._lessons += 1
        return True

    def settle(self) -> None:
        """End the learning: from now on the most accurate regressions predict."""
        if any(contest.has_upset for rung in self.predictor.rungs for contest in rung.contests):
            self._refit(0, explore=False)

    def correct(self) -> bool:
        """One round of correction; false if the budget is spent."""
        ratios = self._correction_ratios()
        size = self._correction_size(ratios)
        if not size:
            return False
        counts = (ratios * size).astype(int).tolist()
        wanted = _POOL_FACTOR * size / max(self.pool.disagreement, 1e-3) ** 2
        wanted = min(wanted, _POOL_SIZES[1], _POOL_NUMBERS / self._run.dimension / 2)
        pool = self.region.draw(int(max(wanted, _POOL_SIZES[0], _POOL_PER_SOLVE * counts[0])))
        known = np.zeros((len(pool.points), self.predictor.rungs[0].values.shape[1]))
        is_learning = self._corrections < _REFITS
        solves = []

        def solve(rung: int, rows: Array) -> Array:
            points, below = pool.points[rows], known[rows]
            known[rows] = values = self.ladder.solve("correction", rung, points)
            solves.append((rung, points, below, values))
            if rung + 1 < len(self.ladder):
                return self.predictor.margins(points, rung + 1, values)
            return np.where(self.predictor.combined(values) <= 0, -np.inf, np.inf)

        correction = correct(pool, counts, solve, self._run.rng)
        if self.ledger.is_contradicted_by(correction):
            self.ledger = Ledger()
        self.ledger.add(pool, correction, counts @ self.ladder.costs)
        self._run.record("correction", cov=self.ledger.cov, probability=self.ledger.probability)
        self._corrections += 1
        if is_learning:
            for solved in solves:
                self.predictor.calibrate(*solved)
                self.predictor.add(*solved)
            if self.ladder.affordable(ratios) and not self.meets_target:
                self._refit(
                    0 if self.pool.disagreement < _EXACT else _CORRECTION_STEPS, explore=False
                )
        return True

    def _solve_leading(self, stage: str, points: Array, size: int, is_test: Array) -> None:
        """Each rung solves a leading part of what the rung below has solved."""
        values = None
        for rung, count in enumerate((self._ratios * size).astype(int)):
            points, is_test = points[:count], is_test[:count]
            below = values
            values = self.ladder.solve(stage, rung, points)
            below = np.zeros_like(values) if below is None else below[:count]
            if is_test.any():
                self.predictor.calibrate(rung, points[is_test], below[is_test], values[is_test])
            self.predictor.add(rung, points, below, values)
        is_exact = self._lessons >= _FEWEST_LESSONS and self.pool.disagreement < _EXACT
        steps = _CORRECTION_STEPS if is_exact else _LEARNING_STEPS
        self._refit(steps, explore=True)

    def _refit(self, steps: int, explore: bool) -> None:
        self.predictor.fit(steps, explore)
        self.pool: Pool = self.region.update()
        self._disagreements.append(self.pool.disagreement)
        self._resolved = self._resolved_shares()
        self._run.record("prediction", predicted_probability=self.pool.probability)

    def _is_worth_learning(self, solved: int, size: int) -> bool:
        if not self.has_failure:
            return True
        if solved + size / 2 > _LEARNING_SHARE * self.total:
            return False
        if self._lessons < _FEWEST_LESSONS:
            return True
        return not (self.is_full or self._is_stuck) and self.corrections_needed > solved / 2

    @property
    def _is_stuck(self) -> bool:
        """Whether the boundary is found but stays blurred, as with noise or a jump."""
        failures = (self.predictor.solved[1] <= 0).sum()
        is_blurred = min(self._disagreements[-_FEWEST_LESSONS:]) > _BLURRED
        return len(self.ladder) == 1 and failures >= _AMPLE_FAILURES and is_blurred

    def _resolved_shares(self) -> Array:
        """For each rung, its variance for one solve, relative to that without coarse levels."""
        if len(self.ladder) == 1:
            return np.ones(1)
        shares, margins = chances(self.pool.weights, self.pool.margins), self.pool.margins
        rows, _ = choose(shares, _DOUBTFUL_SAMPLE, margins, self._run.rng)
        doubts = self.predictor.doubts(self.pool.points[rows])
        shares = doubts * np.maximum(doubts - np.append(doubts[1:], 0), 0)
        # However well the levels agree, only solves on the finest can show it.
        shares[-1] += UNSEEN**2 / _FEWEST_CORRECTIONS / max(self.pool.disagreement, 1e-6) ** 2
        return shares

    def _correction_ratios(self) -> Array:
        """Solves on each rung for one on the finest, in step with √(variance resolved / cost)."""
        sizes = np.sqrt(self._resolved / self.ladder.costs)
        ratios = np.minimum(sizes / sizes[-1], 3 / self.ladder.costs)
        return np.maximum.accumulate(np.minimum(ratios, _MOST_COARSE_CORRECTIONS)[::-1])[::-1]

    def _correction_size(self, ratios: Array) -> int:
        left = self.ladder.affordable(ratios)
        needed = min(max(1.1 * self.corrections_needed, self.ledger.solves / 4), left)
        rounds = max(_CORRECTION_ROUNDS - self._corrections, 1)
        most = _POOL_NUMBERS / self._run.dimension / _POOL_PER_SOLVE / ratios[0]
        size = min(needed / rounds, most, 4 * max(self.ledger.solves, 2 * _BATCH))
        size = self._batch * max(math.floor(size / self._batch), 1)
        return left if left < size + self._batch else size
