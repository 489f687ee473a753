"""The sizes of the rounds in which a surrogate learns and is corrected."""

import math
from dataclasses import replace

import numpy as np

from rare_events._estimate.correction import UNSEEN, PooledCorrections, chances, choose, correct
from rare_events._estimate.diagnostics import Estimate, Finding, Kind, advised_budget
from rare_events._estimate.explore import points as explore
from rare_events._estimate.levels import Levels, Solves
from rare_events._estimate.policy.request import SAMPLING_COST, Request
from rare_events._estimate.pool import Pool
from rare_events._estimate.proposal.predicted import Proposal
from rare_events._estimate.surrogate import Surrogate
from rare_events._estimate.surrogate.likelihood import FEW_INPUTS
from rare_events._estimate.surrogate.process import capacity
from rare_events._results.run import Run
from rare_events._types import Array
from rare_events.sampling.weights import typical_size

MOST_PREDICTED_INPUTS = 1000  # beyond, the surrogate's own time and memory outgrow any saving
_USELESS = 10.0  # squared error times cost; sampling alone reaches it on an ordinary problem

# Sizes count solves on the finest level.
_BATCH, _FEWEST_BATCHES = 16, 12  # 16 keep 2, 4, 8 or 16 workers busy; a small budget takes fewer
# Of the budget. The error falls faster by learning than by correcting, unless the boundary is known
# already or stays blurred.
_LEARNING_SHARE, _SHORT_LEARNING_SHARE = 0.72, 0.45
_FEWEST_LESSONS = 3  # rounds, so that the surrogate has been tested before it is believed
_FEW_FAILURES = 0.15  # of the latest solves
_CHECK_POINTS = 36  # so many find 19 in 20 of the hidden modes that matter
_COARSE_EFFORT = 1.5  # spent to learn on a coarse level, where most is unknown, for 1 on the finest
_MOST_COARSE_CORRECTIONS = 48  # beyond, the pool takes more time than the solves are likely to
_FEWEST_CORRECTIONS = 24  # for an error bar that is sound enough to stop on
_CORRECTION_ROUNDS = 3  # the surrogate learns from each, for the next
_LEARNING_STEPS, _CORRECTION_STEPS = 25, 10  # of the optimiser, in one round
# Doubts: better parameters no longer show; solves can be spared; the boundary is blurred.
_EXACT, _SHARP, _BLURRED = 0.03, 0.3, 1.0
_POOL_SIZES, _POOL_NUMBERS, _POOL_PER_SOLVE = (2048, 8192), 1_200_000, 2
_UNTRUSTED_COV = 0.4  # beyond it the error bar is itself a guess
_CANCELLED = 0.7  # a cov beyond which the correction has only cancelled the prediction
_FEWEST_TO_JUDGE = 8  # correcting solves; fewer say next to nothing about the surrogate
_FEWEST_EFFECTIVE = 100  # of a pool's thousands; with fewer, its density misses some failures
_NUDGE, _SAME = 1e-7, 1e-4  # a repeated point, which no journal will know; its relative change in G


class Pipeline:
    """The state of one run with a surrogate. Each round solves one batch on each level."""

    pool: Pool

    def __init__(self, run: Run, request: Request) -> None:
        self._run, self._request, self._rng = run, request, run.rng
        self.levels = Levels(run, request.budget, request.gradient)
        self.proposal, self.pooled = Proposal(run.dimension, run.rng), PooledCorrections()
        nothing = Solves.none(run.dimension + len(request.constants))
        self._known = [request.known.get(level, nothing) for level in self.levels.indices]
        self._has_known = min(map(len, self._known)) > run.dimension + 2
        self._has_help = self._has_known or request.gradient is not None
        self._findings: list[Finding] = []
        most = capacity(run.dimension) // (5 * _BATCH // 2)  # five rounds then fill the surrogate
        self.ratios = np.floor(np.minimum(_COARSE_EFFORT / self.levels.costs, most))
        self._total = self.levels.affordable(self.ratios)
        fewest = _FEWEST_TO_JUDGE if self._has_known else 2
        largest = _BATCH // min(len(self.levels), 2)
        self._batch = min(max(self._total // _FEWEST_BATCHES, fewest), largest)
        self._rounds_left, self._learned = request.rounds, 0
        self._lessons = _FEWEST_LESSONS * self._has_known
        self._checks = len(self._known[-1]) // 4  # about as many as a run of that size has

    def refusal(self) -> Finding | None:
        """Not even a plane can be fitted to fewer solves than there are inputs."""
        n, run, request = self._run.dimension, self._run, self._request
        solves = self.ratios[0] * self._total + max(map(len, self._known))
        if (
            n <= MOST_PREDICTED_INPUTS
            and self._total
            and solves > (2 if request.gradient else n + 2)
        ):
            return None
        enough = (
            advised_budget(0, n)
            if n <= MOST_PREDICTED_INPUTS
            else f"{max(SAMPLING_COST, 10 * n):,}"
        )
        inputs = f"{n:,} input{'s' * (n > 1)}"
        return Kind.TOO_FEW_SOLVES(limit=request.limit(run), inputs=inputs, enough=enough)

    def explore(self) -> None:
        """The first solves, unless known ones can stand in for them."""
        request = self._request
        self.surrogate = request.surrogate or Surrogate(
            self.levels.problems, len(request.constants)
        )
        if request.surrogate:
            self._refit(0)
            return
        if self._has_known:
            self._refit(2 * _LEARNING_STEPS)
            self._refit(2 * _LEARNING_STEPS)  # the first fit shows which solves are outliers
            return
        # One solve is held back: after a lone square batch, G's shape is checked with an extra one.
        size = min(max(2 * self._batch, self._share_of_round()), max(self._total - 1, 1))
        count, n = int(self.ratios[0] * size), self._run.dimension
        points = explore.first_points(count, n, self.proposal.reach, self._rng)
        self._teach("scouting", points, self.ratios * size)

    def learn(self) -> bool:
        """One round near the predicted boundary, with check points; false if it is time to stop."""
        room = self._learning_solves - self._learned
        size = self._batch * max(self._learned // (5 * _BATCH), 1)
        size = min(self._share_of_round() or size, self.levels.affordable(self.ratios))
        if not size or size / 2 > room or self._rounds_left <= self._correction_rounds:
            return False
        if self._is_worth_learning:
            self.lesson(size, self._check_share)
        elif (lacking := _CHECK_POINTS - self._checks) > 0:
            self.lesson(min(lacking, math.ceil(room), self.levels.affordable(self.ratios)), 1.0)
        else:
            return False
        return True

    def lesson(self, size: int, share: float) -> None:
        """One round of `size` finest solves, of which this share are check points."""
        counts = self.ratios * size if share < 1 else np.full(len(self.levels), size)
        is_check = np.diff(np.floor(share * np.arange(counts[0] + 1) + 0.5)) > 0
        n = self._run.dimension
        points, solved = np.empty((len(is_check), n)), self._solves[0].points[:, :n]
        centres, reach = self.proposal.centres, self.proposal.reach
        if is_check.any():
            points[is_check] = explore.check_points(
                is_check.sum(), self.surrogate, solved, reach, self._rng
            )
        if not is_check.all():
            # A surrogate that meets few failures is too bold, and learns more from deeper points.
            latest = self._solves[-1].g(self._run.levels[-1])[-2 * self._batch :]
            depth = float(np.mean(latest <= 0) < _FEW_FAILURES)
            near = explore.boundary_points(
                (~is_check).sum(), self.pool, centres, solved, self._rng, depth
            )
            points[~is_check] = np.clip(near, -reach - 1, reach + 1)
        if self._has_failure and len(opposite := explore.opposite_point(centres, solved, reach)):
            points[int(counts[-1]) - 1] = opposite[0]
        self._checks += is_check[: int(counts[-1])].sum()
        self._lessons += 1
        self._teach("learning", points, counts)

    def check_for_noise(self) -> None:
        """A boundary that stays blurred may be that of a G which is not repeatable."""
        solves, problem = self.levels.solves[-1], self._run.levels[-1]
        is_discrete = len(problem.discrete_inputs) == problem.dimension
        if self.pool.doubt < _SHARP or is_discrete or self._rounds_left <= self._correction_rounds:
            return
        g, count = solves.g(problem), min(self._total // 60, _FEWEST_TO_JUDGE)
        count = min(count, np.isfinite(g).sum(), self.levels.affordable(self.ratios))
        if len(rows := np.argsort(abs(g))[:count]):
            changes = self._run.evaluate(solves.points[rows] + _NUDGE) - g[rows]
            self._run.record("search", solves=len(rows))
            self._rounds_left -= 1
            size = math.hypot(*changes[np.isfinite(changes)]) / math.sqrt(2 * len(rows))
            if size > _SAME * typical_size(g):
                self._findings.append(Kind.NOISE(size=size))

    def correct(self) -> bool:
        """One round of correction; false if the target is met or nothing is left."""
        ratios = self._correction_ratios()
        left = self.levels.affordable(ratios)
        if not (left and self._rounds_left and self._has_failure) or self._meets_target:
            return False
        is_full = all(level[0].is_full for level in self.surrogate.margins)
        has_room = not is_full and len(self.pooled.corrections) <= 2 * _CORRECTION_ROUNDS
        if self.pooled.corrections and (has_room or self._is_surprised):
            steps = 0 if self.pool.doubt < _EXACT else _CORRECTION_STEPS
            self._refit(steps, keep_full=not self._is_surprised)
        counts = (ratios * self._correction_size(ratios, left)).astype(int).tolist()
        wanted = min(30 * counts[-1] / max(self.pool.doubt, 1e-3) ** 2, _POOL_SIZES[1])
        wanted = min(wanted, _POOL_NUMBERS / self._run.dimension / 2)
        pool = self.proposal.draw(int(max(wanted, _POOL_SIZES[0], _POOL_PER_SOLVE * counts[0])))

        def solve(level: int, points: Array) -> tuple[Array, Array]:
            batch = self.levels.solve("correction", level, points)
            return batch.values, batch.g(self.levels.problems[level])

        self.pooled.add(correct(pool, counts, solve, self._rng), counts @ self.levels.costs)
        self._run.record("correction", cov=self.pooled.cov, probability=self.pooled.probability)
        self._rounds_left -= 1
        return True

    def estimate(self) -> Estimate:
        """The pooled corrections, with all that casts doubt on them."""
        run, solves, cov = self._run, self.levels.solves[-1], self.pooled.cov
        values, enough = solves.g(run.levels[-1]), advised_budget(run.cost, run.dimension, cov)
        if not self._has_failure:
            estimate = Estimate(0.0).noting(
                Kind.NO_FAILURE(least=values.min(initial=np.inf), enough=enough)
            )
        elif cov > _CANCELLED:
            estimate = Estimate(self.pooled.guess if self.pooled.corrections else 0.0).noting(
                Kind.UNCONFIRMED(enough=enough)
            )
            estimate = estimate.noting(
                *(f for f in self._doubts(values, "") if f.kind is Kind.FLAT)
            )
        else:
            estimate = replace(self.pooled.estimate(), design_point=self.proposal.design_point())
            estimate = estimate.noting(*self._doubts(values, enough))
        if self._checks < _CHECK_POINTS / 2 < run.dimension and estimate.interval:
            estimate = estimate.noting(Kind.UNCHECKED())
        if not self._meets_target and not self._request.ends_by_budget(run):
            reason = f"{self._request.limit(run)} is used up"
            estimate = estimate.noting(Kind.STOPPED(reason=reason))
        return replace(estimate, samples=solves.points, values=values).noting(*self._findings)

    @property
    def is_sound(self) -> bool:
        return self._meets_target and not self._doubts(self._solves[-1].g(self._run.levels[-1]), "")

    @property
    def is_useless(self) -> bool:
        """Whether sampling alone would meet the target sooner. It cannot use coarse levels."""
        if (
            len(self.pooled.corrections) < _CORRECTION_ROUNDS
            or self._corrections_needed < SAMPLING_COST / 2
        ):
            return False
        return self.pooled.cov**2 * self.pooled.cost > _USELESS * len(self.levels) ** 2

    def _doubts(self, values: Array, enough: str) -> list[Finding]:
        safe = values[(values > 0) & np.isfinite(values)]
        if len(safe) >= _FEWEST_TO_JUDGE and safe.min() == safe.max():
            return [Kind.FLAT()]
        if self.pooled.cov > _UNTRUSTED_COV or self.pooled.solves < _FEWEST_TO_JUDGE:
            return [Kind.POOR_SURROGATE(enough=enough)]
        if self.pooled.pool_size < _FEWEST_EFFECTIVE:
            return [Kind.UNEVEN_WEIGHTS()]
        # Among many inputs even a full set of check points may miss the other side.
        is_checked = self._checks >= 2 * _CHECK_POINTS / 3 and self._run.dimension <= FEW_INPUTS
        if not is_checked and self._lacks_a_side:
            return [Kind.ONE_SIDED(enough=enough)]
        return [Kind.UNEXPLAINED(enough=enough)] * self.surrogate.is_unexplained

    @property
    def _solves(self) -> list[Solves]:
        """The known and the new solves of each level, with a column for each constant."""
        new = [solves.at(self._request.constants) for solves in self.levels.solves]
        return [known + own for known, own in zip(self._known, new, strict=True)]

    @property
    def _has_failure(self) -> bool:
        """With known solves the surrogate may predict failures where none was solved."""
        is_predicted = self._has_known and self.pool.doubt < _BLURRED
        return is_predicted or bool((self._solves[-1].g(self._run.levels[-1]) <= 0).any())

    @property
    def _meets_target(self) -> bool:
        is_tested = self.pooled.solves >= _FEWEST_CORRECTIONS
        return is_tested and self.pooled.cov <= self._request.target_cov

    @property
    def _corrections_needed(self) -> float:
        """Solves on the finest level that the target still asks for."""
        target = self._request.target_cov
        if done := self.pooled.solves:
            return done * ((self.pooled.cov / target) ** 2 - 1)
        variance = self.pool.doubt**2 * (self._resolved / self._correction_ratios()).sum()
        return max(variance / target**2, UNSEEN / target)

    @property
    def _learning_solves(self) -> float:
        failures = (self._solves[-1].g(self._run.levels[-1]) <= 0).sum()
        if not self._has_failure:
            return self._total
        if self._has_known and self._total < _FEWEST_CORRECTIONS and self.pool.doubt < _SHARP / 2:
            return 0
        is_blurred = self.pool.doubt > _BLURRED and failures > _BATCH
        is_blurred &= self._learned > 1.5 * self._run.dimension > 1.5 * FEW_INPUTS
        share = _SHORT_LEARNING_SHARE if is_blurred or self._has_help else _LEARNING_SHARE
        return min(share * self._total, self._total - _FEWEST_TO_JUDGE - self._batch / 2)

    @property
    def _is_surprised(self) -> bool:
        """Whether the last correction moved the estimate by much more than was expected."""
        last = self.pooled.corrections[-1]
        return last.observed_variance > 4 * last.expected_variance

    @property
    def _is_worth_learning(self) -> bool:
        if not self._has_failure:
            return not (self._is_full and self._request.can_sample(self._run))
        if self._lessons < _FEWEST_LESSONS:
            return True
        return not self._is_full and self._corrections_needed > self._learned / 2

    @property
    def _is_full(self) -> bool:
        """Whether the level that matters most has as many solves as the surrogate can use."""
        level = np.argmax(self._resolved * self.levels.costs)
        return len(self.levels.solves[level]) >= capacity(self._run.dimension)

    @property
    def _check_share(self) -> float:
        """Check points teach little, so they wait while the boundary takes every solve."""
        if not self._has_failure:
            return 0.5 if self._is_flat else 0.3 * (self._learned > self._run.dimension)
        if self.pool.doubt < _SHARP:
            return 0.7 if self._checks < _CHECK_POINTS else 0.2
        is_ample = self._total * self.ratios[0] > 4 * self._run.dimension
        return 0.2 * (self._checks < _CHECK_POINTS and (is_ample or self._lacks_a_side))

    @property
    def _lacks_a_side(self) -> bool:
        """Whether G falls away from the design points too, yet they all lie on one side."""
        centres = self.proposal.centres
        if not len(centres) or (centres @ centres[0] < centres[0] @ centres[0] / 2).any():
            return False
        at_origin, opposite = self.surrogate.mean(np.outer([0, -1], centres[0]))
        if self._has_known and at_origin <= 0:  # as on the upper half of a fragility curve
            return False
        return bool(opposite < at_origin)

    @property
    def _is_flat(self) -> bool:
        values = self._solves[0].values
        return len(np.unique(values)) < len(values) / 2

    @property
    def _correction_rounds(self) -> int:
        return int(np.clip(min(self._request.rounds, 100) // 4, 1, _CORRECTION_ROUNDS))

    def _share_of_round(self) -> int:
        """The size that spends the solves for learning in the rounds that are left for it."""
        if self._rounds_left == math.inf:
            return 0
        share = _SHORT_LEARNING_SHARE if self._has_help else _LEARNING_SHARE
        room = min(share * self._total, capacity(self._run.dimension)) - self._learned
        return max(
            math.ceil(room / max(self._rounds_left - self._correction_rounds, 1)), self._batch
        )

    def _teach(self, stage: str, points: Array, counts: Array) -> None:
        """Each level solves a leading part of what the level below has solved."""
        for level, count in enumerate(counts.astype(int)):
            self.levels.solve(stage, level, points[:count])
        self._learned, self._rounds_left = self._learned + count, self._rounds_left - 1
        is_exact = self._lessons >= _FEWEST_LESSONS and self.pool.doubt < _EXACT
        self._refit(
            _CORRECTION_STEPS if is_exact else _LEARNING_STEPS * (1 + count // (3 * _BATCH))
        )

    def _refit(self, steps: int, keep_full: bool = False) -> None:
        solves = self._solves
        self.surrogate = self.surrogate.fit(solves, steps, self._rng, keep_full)
        self.surrogate = self.surrogate.at(self._request.constants)
        failures = solves[-1].points[solves[-1].g(self._run.levels[-1]) <= 0, : self._run.dimension]
        self.pool = self.proposal.update(self.surrogate, failures)
        self._resolved = self._resolved_shares()
        self._run.record(
            "prediction", predicted_probability=self.pool.probability, doubt=self.pool.doubt
        )

    def _resolved_shares(self) -> Array:
        """For each level, its variance for one solve, relative to that without coarse levels."""
        if len(self.levels) == 1:
            return np.ones(1)
        pool = self.pool
        rows, _ = choose(chances(pool.weights, pool.scores), 4 * _BATCH, pool.scores, self._rng)
        left = self.surrogate.deviations(pool.points[rows])
        shares = left * np.maximum(left - np.append(left[1:], 0), 0) / left[0] ** 2
        # However well the levels agree, only solves on the finest can show it.
        shares[-1] += UNSEEN**2 / _FEWEST_CORRECTIONS / max(pool.doubt, 1e-6) ** 2
        return shares

    def _correction_ratios(self) -> Array:
        """Solves on each level for one on the finest, in step with √(variance resolved / cost)."""
        sizes = np.sqrt(self._resolved / self.levels.costs)
        ratios = np.minimum(sizes / sizes[-1], 3 / self.levels.costs)
        return np.maximum.accumulate(np.minimum(ratios, _MOST_COARSE_CORRECTIONS)[::-1])[::-1]

    def _correction_size(self, ratios: Array, left: int) -> int:
        done = self.pooled.solves
        needed = min(
            max(1.1 * self._corrections_needed, done / 4, _FEWEST_CORRECTIONS - done), left
        )
        if self._rounds_left < math.inf:
            return math.ceil(needed / min(self._rounds_left, _CORRECTION_ROUNDS))
        rounds = max(
            _CORRECTION_ROUNDS + (self.pool.doubt > _BLURRED) - len(self.pooled.corrections), 1
        )
        most = _POOL_NUMBERS / self._run.dimension / _POOL_PER_SOLVE / ratios[0]
        size = min(needed / rounds, most, 4 * max(done, 2 * _BATCH))
        size = self._batch * max(math.floor(size / self._batch), 1)
        return left if left < size + self._batch else size
