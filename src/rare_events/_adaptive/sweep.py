"""One surrogate over a range of a constant, and the rounds of `estimate` at any value in it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rare_events._adaptive.core.budget import FEWEST_CORRECTIONS, Budget
from rare_events._adaptive.core.diagnostics import Estimate
from rare_events._adaptive.core.levels import Levels
from rare_events._adaptive.core.solves import Solves
from rare_events._adaptive.core.spread import farthest_first
from rare_events._adaptive.known.checked import known_solves
from rare_events._adaptive.known.constants import VaryingConstants
from rare_events._adaptive.known.fitting import fitted_afresh
from rare_events._adaptive.known.log import SolveLog
from rare_events._adaptive.known.runs import RunsOfCall
from rare_events._adaptive.known.table import Batch, distinct, shared_constants
from rare_events._adaptive.predicted.points import first_points
from rare_events._adaptive.predicted.request import Request
from rare_events._adaptive.predicted.schedule import Pipeline
from rare_events._adaptive.surrogate import Surrogate
from rare_events._adaptive.surrogate.process import capacity
from rare_events._steps.run import Run, Stalled
from rare_events._util.spelling import nearest_name
from rare_events._util.types import Array
from rare_events.evaluation.errors import listed
from rare_events.problem import Hierarchy
from rare_events.results.result import Result

_LESSON, _FEWEST_LESSONS, _MOST_LESSONS = 11, 4, 10  # solves in one round, and rounds
_SCOUTING_SHARE = 0.15  # of the solves for learning
_FIRST_STEPS, _STEPS = 50, 10  # of the optimiser
_TWINS, _SAME_SLOPE = 2, 1e-4  # first points that are solved at several values
_SHIFT_CHECKS, _SAME_SHIFT = 2, 1e-3  # failures that are solved again at both ends; of the shift
_NEVER_MET = 1e-9  # a target_cov, so that a round spends its share


def check_constant(levels: Hierarchy, name: str) -> None:
    if name in list(constants := shared_constants(levels)):
        return
    if name in levels[-1].names:
        raise ValueError(
            f"{name} is a random input, and only a constant can be varied; to vary its mean, let G "
            "multiply a constant by a random factor"
        )
    if name in list(levels[-1].constants):
        raise ValueError(f"the constant {name} differs between the levels, and cannot be varied")
    guess = nearest_name(str(name), constants)
    advice = (
        f"did you mean {guess}?" if guess else f"its constants are {listed(constants) or 'none'}"
    )
    raise ValueError(f"the problem has no constant {name}; {advice}")


class Sweep:
    """Its solves cost at most `budget`. `question` tells the journal what else was asked."""

    def __init__(
        self,
        run: Run,
        name: str,
        values: Sequence[float],
        budget: float,
        known: Any,
        question: object,
    ) -> None:
        self._name, self._budget, self._runs = name, budget, RunsOfCall(run)
        self.known = known_solves(
            self._runs, known, (run.method, name, values, budget, question), budget
        )
        self._checks = len(self._runs.batches)  # they repeat known solves, and so teach nothing
        self._plain = plain = Pipeline(
            run, Request(budget, _NEVER_MET, witnesses=self._runs.finest_points)
        )
        self._levels, self._ratios, self._reach = plain.levels, plain.ratios, plain.proposal.reach
        self._slopes: dict[int, Array] = {}  # by level, if the constant only shifts G
        self.scouted: dict[float, Array] = {}  # G on the coarsest level, the origin's first
        self._span(values, -math.inf, math.inf)

    def narrow(self, low: float, high: float) -> None:
        """Only the solves between these values count from now on, and nothing is fitted yet."""
        self._span([low, high], low, high)

    def solve(self, value: float, points: Array) -> Array:
        """G on the coarsest level."""
        if self.left < len(points) * self._levels.costs[0] + 2 * FEWEST_CORRECTIONS:
            raise Stalled
        return self._runs.at({self._name: value}).evaluate(points, self._levels.indices[0])

    def _span(self, values: Sequence[float], low: float, high: float) -> None:
        self._range = low, high
        self._constants = VaryingConstants(
            self._within(self.known.batches), self._runs.constants | {self._name: values}
        )
        self._surrogate = self._unfitted = Surrogate(self._levels.problems, len(self._constants))

    def _within(self, batches: Sequence[Batch]) -> list[Batch]:
        (low, high), name = self._range, self._name
        inside = (b.rows((low <= b.constants[name]) & (b.constants[name] <= high)) for b in batches)
        return list(filter(len, inside))

    @property
    def cost(self) -> float:
        return self._runs.cost

    @property
    def left(self) -> float:
        return self._budget - self.cost

    @property
    def failures(self) -> Array:
        """The points that failed on the finest level, at whatever value."""
        run, solves = self._runs.main, self._solves()[-1]
        return solves.points[solves.g(run.levels[-1]) <= 0, : run.dimension]

    def surrogate_at(self, value: float) -> Surrogate:
        return self._surrogate.at(self._columns(value))

    def explore(self, values: Sequence[float], cost: float, may_shift: bool = False) -> list[int]:
        """Scout at these values, to learn for about `cost` in all. Returns the lessons' sizes.

        With `may_shift`, a constant that proves to be only added to G needs no learning. The
        surrogate then holds for one value at a time, so `surrogate_at` must not be used.
        """
        run, ratios = self._runs.main, self._ratios
        total = int(min(cost / (ratios @ self._levels.costs), capacity(run.dimension)))
        has_known = len(self._solves()[0]) > run.dimension + 2
        size = max(round(_SCOUTING_SHARE * total / len(values) / (1 + has_known)), _TWINS + 1)
        count = _TWINS + (int(ratios[0] * size) - _TWINS) * len(values)
        twins, others = np.split(first_points(count, run.dimension, self._reach, run.rng), [_TWINS])
        seen: list[list[Array]] = [[] for _ in ratios]
        for k, value in enumerate(values):
            levels = Levels(Budget(self._runs.at({self._name: value})))
            points = np.vstack([twins, others[k :: len(values)]])
            for level, ratio in enumerate(ratios):
                solves = levels.solve("scouting", level, points[: int(ratio * size)])
                seen[level].append(solves.values[:_TWINS])
            self.scouted[value] = levels.solves[0].g(levels.problems[0])
        slopes = [own for level in seen if (own := _slopes(values, level)) is not None]
        if may_shift and len(slopes) == len(ratios):
            self._slopes = dict(zip(self._levels.indices, slopes, strict=True))
        self._refit(_FIRST_STEPS)
        total -= size * len(values)
        lessons = int(np.clip(total // _LESSON, _FEWEST_LESSONS, _MOST_LESSONS))
        return [size for k in range(lessons) if (size := (total + k) // lessons) > 0]

    def learn(self, value: float, size: int) -> None:
        pipeline = self._pipeline(value, self.left)
        pipeline.learn(size)
        if self.left < self._budget / 1.6:  # a young fit has surprises, and grows out of them
            pipeline.explain()
        self._surrogate = pipeline.surrogate

    def search_on(self, value: float, cost: float) -> None:
        """A safer value has its modes farther out than the lessons may have looked."""
        before = self.cost
        self._pipeline(value, cost).search_on()
        if self.cost > before:
            self._refit(_STEPS)

    def confirm_shift(self, values: Sequence[float]) -> None:
        """The constant may shift one mode alone, so failures in several directions must agree."""
        if not self._slopes or not len(failures := self.failures):
            return
        directions = failures / np.linalg.norm(failures, axis=1, keepdims=True).clip(1e-9)
        spread = farthest_first(directions, directions.mean(axis=0)[None], _SHIFT_CHECKS)
        points = failures[np.unique((spread @ directions.T).argmax(axis=1))]
        slope = abs(self._slopes[self._levels.indices[-1]]).max()
        for value in values[:2]:
            shifted = self._solves(value)[-1]
            rows = replace(shifted, points=shifted.points[:, : points.shape[1]]).find(points)
            found = self._runs.at({self._name: value}).evaluate_components(points)
            if not np.allclose(
                found, shifted.values[rows], 0, _SAME_SHIFT * slope * np.ptp(values)
            ):
                self._slopes = {}
                self._surrogate = fitted_afresh(self._unfitted, self._solves(), self._runs.main.rng)
                return

    def correct(self, value: float, cost: float) -> Estimate:
        """One round of fresh solves, from which the surrogate then learns for the other values."""
        pipeline = self._pipeline(value, cost)
        pipeline.explain()
        pipeline.conclude()
        if self.left >= 1:
            self._refit(_STEPS)
        return pipeline.estimate()

    def result(self, value: float, estimate: Estimate) -> Result:
        """Its solves and cost are those spent at this value."""
        run, finest = self._runs.at({self._name: value}), len(self._runs.main.levels) - 1
        own, others = list[Batch](), list(self.known.batches)
        for batch in self._runs.batches:
            (own if batch.constants[self._name][0] == value else others).append(batch)
        fine = (Solves(batch.points, batch.values) for batch in own if batch.level == finest)
        solves = sum(fine, Solves.none(run.dimension))
        estimate = replace(estimate, samples=solves.points, values=solves.g(run.levels[-1]))
        record = SolveLog(run.levels, own, others, (run, estimate))
        run.finish(**estimate.fields(), known_solves=sum(map(len, others)), _record=record)
        return run.result

    def record(self) -> SolveLog:
        return SolveLog(self._runs.main.levels, self._runs.batches, self.known.batches)

    def _columns(self, value: float) -> Array:
        return self._constants(self._runs.constants | {self._name: value})

    def _pipeline(self, value: float, cost: float) -> Pipeline:
        run, solves = self._runs.at({self._name: value}), self._solves(value)
        if self._slopes:
            self._surrogate = fitted_afresh(self._unfitted, solves, run.rng)
        request = Request(
            run.cost + cost,
            _NEVER_MET,
            rounds=1,
            known=dict(zip(self._levels.indices, solves, strict=True)),
            constants=self._columns(value),
            surrogate=self._surrogate,
            search=self._plain.search,
            leads=self._plain.leads,
            given=self._budget,
        )
        pipeline = Pipeline(run, request)
        pipeline.explore()
        pipeline.search.least_reach = max(pipeline.search.least_reach, pipeline.proposal.reach)
        return pipeline

    def _solves(self, value: float | None = None) -> list[Solves]:
        """By level. If the constant only shifts G, each solve also holds at this `value`."""
        batches = self._within([*self.known.batches, *self._runs.batches[self._checks :]])
        if self._slopes and value is not None:
            batches = distinct(self._shifted(b, value) for b in batches if b.level in self._slopes)
        solves = self._constants.solves(batches)
        nothing = Solves.none(self._runs.main.dimension + len(self._constants))
        return [solves.get(level, nothing) for level in self._levels.indices]

    def _shifted(self, batch: Batch, value: float) -> Batch:
        shift = np.outer(value - batch.constants[self._name], self._slopes[batch.level])
        constants = {**batch.constants, self._name: np.full(len(batch), value)}
        return replace(batch, constants=constants, values=batch.values + shift)

    def _refit(self, steps: int) -> None:
        if not self._slopes:
            self._surrogate = self._surrogate.fit(self._solves(), steps, self._runs.main.rng)


def _slopes(values: Sequence[float], twins: Sequence[Array]) -> Array | None:
    """Of each component against the constant, if the same points at these values show just one."""
    if len(values) < 2 or len({own.shape for own in twins}) > 1 or not np.isfinite(twins).all():
        return None
    quotients = np.diff(twins, axis=0) / np.diff(values)[:, None, None]
    return quotients[0, 0] if np.allclose(quotients, quotients[0, 0], _SAME_SLOPE, 0) else None
