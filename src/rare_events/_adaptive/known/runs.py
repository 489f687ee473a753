"""The runs of one call: one for each setting of the constants, with a log of all their solves."""

import hashlib
import weakref
from collections.abc import Mapping
from functools import partial

import numpy as np

from rare_events._adaptive.known.table import Batch, shared_constants
from rare_events._steps.run import Run
from rare_events._util.types import Array
from rare_events.journal.replay import _Question
from rare_events.problem import Hierarchy

_MOST_NUMBERS = 10_000_000  # in the log; a run with more does not solve an expensive model


class RunsOfCall:
    """They share the generator, the progress bar and the journal of the `main` one."""

    def __init__(self, main: Run) -> None:
        self.main, self.constants = main, shared_constants(main.levels)
        self.batches: list[Batch] = []
        self._runs = {tuple(self.constants.values()): main}
        self._numbers, self._question = 0, _Question()
        self._listen_to(main)

    @property
    def cost(self) -> float:
        return sum(run.cost for run in self._runs.values())

    @property
    def others(self) -> list[Run]:
        return list(self._runs.values())[1:]

    @property
    def finest_points(self) -> Array:
        """Of the solves so far."""
        own = (batch.points for batch in self.batches if batch.level == len(self.main.levels) - 1)
        return np.vstack([np.empty((0, self.main.dimension)), *own])

    def ask(self, *arguments: object, builds_on_known: bool) -> str:
        """Let the journal tell this call's solves from others. Returns the hash that marks them."""
        finest = self.main.levels[-1]
        inputs = finest.to_physical(np.outer([-2, 0.3, 2], np.ones(finest.dimension)))
        numbers = (f"{x:.6g}" for x in (*inputs.flat, *self.main.levels.costs))
        constants = (
            (n, float(x)) for level in self.main.levels for n, x in level.constants.items()
        )
        seed = self.main.rng.integers(2**62)
        text = " ".join(map(str, (*arguments, seed, finest.system, *constants, *numbers)))
        self._question = _Question(hashlib.sha256(text.encode()).hexdigest()[:16], builds_on_known)
        self._share_question(self.main)
        return self._question.digest

    def at(self, constants: Mapping[str, float]) -> Run:
        key, main = tuple((self.constants | dict(constants)).values()), self.main
        if key not in self._runs:
            levels = Hierarchy(
                [p._with_constants(constants) for p in main.levels], main.levels.costs
            )
            run = self._runs[key] = Run(main.method, levels, main.rng, main.max_evaluations, False)
            run._bar = main._bar
            self._listen_to(run)
            self._share_question(run)
        return self._runs[key]

    def _share_question(self, run: Run) -> None:
        for journal in filter(None, run._journals):
            journal._question = self._question

    def _listen_to(self, run: Run) -> None:
        """Weakly, or a cycle would keep every finished run's arrays until the next collection."""
        run.on_solved = partial(RunsOfCall._log, weakref.proxy(self), weakref.proxy(run))

    def _log(self, run: Run, level: int, points: Array, values: Array) -> None:
        self.main.levels[level]._evaluator.learn_from(run.levels[level]._evaluator)
        self._numbers += points.size + values.size
        if len(points) and self._numbers <= _MOST_NUMBERS:
            own = run.levels[-1].constants
            constants = {name: np.full(len(points), float(own[name])) for name in self.constants}
            self.batches.append(Batch(level, points.copy(), constants, values.copy()))
