"""A limit-state function of random inputs."""

import copy
import math
import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from rare_events._util import checks
from rare_events._util.types import Array
from rare_events.evaluation.arguments import ExternalSolver, _RandomInput
from rare_events.evaluation.components import System, checked_system, kth_smallest, numbered
from rare_events.evaluation.evaluator import Evaluator, Schedule, unsolved
from rare_events.evaluation.executors import checked_executor
from rare_events.evaluation.task import OnFailure, TaskOutcome
from rare_events.journal import TOLERANCE, Journal
from rare_events.problem.names import as_points, has_names, named_inputs

_VALUE_OF_FAILED_SOLVE = {"raise": math.nan, "fail": -math.inf, "safe": math.inf}


class Evaluated(NamedTuple):
    values: Array  # G, of shape (N,)
    components: Array  # (N, m); a problem that is no system has one
    failed: int  # solves that `on_nan` counted


class Problem:
    """A limit-state function G of random inputs. Failure is G ≤ 0; ±inf is a valid value.

    Args:
        limit_state: G. If its parameters are named like the inputs, it receives each input by
            name, as a vector of N values. Otherwise it receives one (N, n) array with a column
            for each input. It returns N values. It may also be a `Command` or a `UMBridge` model.
        dimension: n, for independent standard normal inputs; at most 100,000.
        inputs: instead, a SciPy distribution or a constant number for each input: a mapping
            from the inputs' names, or a sequence.
        correlation: the Pearson correlation matrix of the random inputs (Nataf model).
        system: G returns an (N, m) array for m components, and the system fails if any of them
            fails ("series"), if all do ("parallel"), or if at least this many do.
        vectorized: if false, G receives one point at a time and returns its value.
        executor: any `concurrent.futures` executor or Dask client, to solve in parallel.
        tasks: the most tasks into which a batch is cut for the executor; 64 by default if G is
            vectorized.
        journal: a file that keeps finished solves, so that an interrupted call can continue.
        journal_tolerance: the relative change in G that the journal puts down to solver noise.
        on_nan: whether a failed solve is an error ("raise") or counts as "fail" or as "safe".

    Attributes:
        names: the random inputs' names, in the order of the coordinates of u.
        dimension: their number.
        constants: the other inputs, by name.
        discrete_inputs: the names of the inputs that have discrete distributions.

    Example:
        >>> from scipy import stats
        >>> from rare_events import Problem
        >>> problem = Problem(
        ...     lambda load, area, strength: strength * area - load,
        ...     inputs={"strength": stats.norm(10, 1), "area": 2.0, "load": stats.norm(5, 1)},
        ... )
        >>> problem.names, problem.constants
        (('strength', 'load'), {'area': 2.0})
        >>> problem([[0, 0], [-1, 3]])
        array([15., 10.])
    """

    def __init__(
        self,
        limit_state: Callable[..., Any],
        dimension: int | None = None,
        *,
        inputs: Iterable[Any] | Mapping[str, Any] | None = None,
        correlation: ArrayLike | None = None,
        system: System = None,
        vectorized: bool = True,
        executor: Executor | None = None,
        tasks: int | None = None,
        journal: str | os.PathLike[str] | None = None,
        journal_tolerance: float = TOLERANCE,
        on_nan: Literal["raise", "fail", "safe"] = "raise",
    ) -> None:
        if not callable(limit_state):
            raise ValueError(f"limit_state must be callable, not {limit_state!r}")
        self._layout, self._distributions = named_inputs(dimension, inputs)
        self.names, self.constants = self._layout.random, self._layout.constants
        self.dimension = len(self.names)
        self._named = has_names(inputs)
        self.system = checked_system(system)
        self.vectorized = checks.choice("vectorized", vectorized, (True, False))
        self.executor = checked_executor(executor)
        self.tasks = None if tasks is None else checks.count("tasks", tasks)
        self.on_nan = checks.choice("on_nan", on_nan, _VALUE_OF_FAILED_SOLVE)
        self._journal = None if journal is None else Journal(journal, 0, journal_tolerance)
        self._set_transform(correlation, self._layout.declared if self.constants else None)
        self.limit_state = limit_state

    @property
    def limit_state(self) -> Callable[..., Any]:
        """G, as it was given."""
        return self._evaluator.function

    @limit_state.setter
    def limit_state(self, function: Callable[..., Any]) -> None:
        self._evaluator = Evaluator(function, self._layout, self.system is not None)
        if isinstance(function, ExternalSolver):
            self.vectorized = False
            function._review(self._random_inputs(), self.constants)

    @property
    def component_names(self) -> tuple[str, ...] | None:
        """The labels of a system's components, once G has returned a dict or a frame."""
        return self._evaluator.labels

    @property
    def _output_names(self) -> tuple[str, ...]:
        """Of G or its components, once there has been a solve."""
        if self.system is None:
            return ("G",)
        return self.component_names or numbered(self._evaluator.width or 1)

    def __call__(self, u: ArrayLike) -> Array:
        """G at standard normal points: (N, n) → (N,)."""
        return self._evaluate(u)[0]

    def __repr__(self) -> str:
        name = getattr(self.limit_state, "__name__", type(self.limit_state).__name__)
        return f"Problem({name}, dimension={self.dimension})"

    def to_physical(self, u: ArrayLike) -> Array:
        """The random inputs at standard normal points.

        Args:
            u: shape (N, n) or (n,), or a frame or mapping labelled with the inputs' names.

        Returns:
            An array of the same shape, in the order of `names`.
        """
        return self._transform(as_points(u, self.names))

    def failures_needed(self, components: int) -> int:
        """How many components must fail for the system to fail.

        Args:
            components: m, the number of values that G returns for a point.

        Returns:
            k, such that G is the k-th smallest of those values.
        """
        if not isinstance(self.system, int):
            return components if self.system == "parallel" else 1
        if self.system > components:
            raise ValueError(f"system is {self.system}, but G returns {components} components")
        return self.system

    def _set_transform(
        self, correlation: ArrayLike | None, declared: tuple[str, ...] | None = None
    ) -> None:
        self._transform: Callable[[Array], Array] = np.array
        self.discrete_inputs: tuple[str, ...] = ()
        self._correlation_factor: Array | None = None  # L in the normal scores z = Lu
        if self._distributions or correlation is not None:
            from rare_events.inputs import Nataf  # SciPy is slow to import

            nataf = Nataf(self.names, self._distributions, correlation, declared, named=self._named)
            self._transform, self.discrete_inputs = nataf, nataf.discrete
            self._correlation_factor = nataf.factor
            self._layout = replace(self._layout, _counts=nataf._counts)

    def _random_inputs(self) -> dict[str, _RandomInput]:
        if marginals := getattr(self._transform, "_marginals", None):
            pairs = zip(self.names, marginals, strict=True)
            return {name: _RandomInput(marginal, marginal.discrete) for name, marginal in pairs}
        return dict.fromkeys(self.names, _RandomInput(np.array, discrete=False))

    def _reordered(self, names: tuple[str, ...], finest: "Problem") -> Self:
        """The same problem on the coordinates `names`; it ignores those that only `finest` has."""
        from scipy.stats import norm

        level = copy.copy(self)
        known: dict[str, Any] = {}
        for source in (finest, self):
            known |= dict(zip(source.names, source._distributions, strict=False))
        level._distributions = [known.get(name) or norm() for name in names]
        level.names, level.dimension = names, len(names)
        level._layout = replace(self._layout, random=names)
        correlation = None
        if (own := getattr(self._transform, "correlation", None)) is not None:
            places = [names.index(name) for name in self.names]
            correlation = np.eye(len(names))
            correlation[np.ix_(places, places)] = own
        level._set_transform(correlation)
        level.limit_state = self.limit_state
        level._journal = self._journal and self._journal.unopened()
        return level

    def _with_constants(self, constants: Mapping[str, float]) -> Self:
        """The same problem, with other values for those of these constants that it has."""
        other = copy.copy(self)
        other.constants = dict(self.constants)
        for name in constants.keys() & self.constants.keys():
            is_count = isinstance(self.constants[name], int) and constants[name] % 1 == 0
            other.constants[name] = int(constants[name]) if is_count else float(constants[name])
        other._layout = replace(self._layout, constants=other.constants)
        other._journal = self._journal and self._journal.unopened()
        other._evaluator = self._evaluator.for_layout(other._layout)
        if isinstance(self.limit_state, ExternalSolver):
            self.limit_state._review(self._random_inputs(), other.constants)
        return other

    @property
    def _schedule(self) -> Schedule:
        return Schedule(self.vectorized, self.executor, self.tasks)

    def _evaluate(self, u: ArrayLike) -> tuple[Array, int]:
        """G at `u` outside a run, and how many of the solves failed."""
        if self._journal is not None:
            self._journal.rewind()
        try:
            solved = self._solve(np.atleast_2d(as_points(u, self.names)), self._journal)
        except BaseException:
            self._journal = self._journal and self._journal.unopened()  # to read what was kept
            raise
        self._confirm_shape()
        return solved.values, solved.failed

    def _confirm_shape(self) -> None:
        self._evaluator.confirm_shape(self._schedule)

    def _solve(
        self, u: Array, journal: Journal | None, on_failure: OnFailure | None = None
    ) -> Evaluated:
        """By default a failed solve is an error if `on_nan` says so; otherwise it may stay NaN."""
        x = self.to_physical(u)
        if len(x) == 0:
            return Evaluated(np.empty(0), np.empty((0, self._evaluator.width or 1)), 0)
        on_failure = on_failure or self._on_failure
        if journal is not None:
            solves = self._replay(journal, u, x, on_failure)
        elif self.vectorized and self.executor is None and self.system is None:
            solves = self._evaluator.solve_at_once(x, on_failure, lambda: self.to_physical(u))
        else:
            solves = self._evaluator.solve(x, self._schedule, on_failure)
        components, failed = solves.values[:, None] if self.system is None else solves.values, 0
        if self.on_nan != "raise":
            counted = np.isnan(components)
            if solves.forgiven:
                counted[solves.forgiven] = False
            failed = int(np.count_nonzero(counted.any(axis=1)))
            components[counted] = _VALUE_OF_FAILED_SOLVE[self.on_nan]
        if self.system is None:
            return Evaluated(solves.values, components, failed)
        if self._evaluator.width is None:  # no solve has succeeded yet
            return Evaluated(components[:, 0], components, failed)
        return Evaluated(self._margin(components), components, failed)

    @property
    def _on_failure(self) -> OnFailure:
        return OnFailure.STOP if self.on_nan == "raise" else OnFailure.CONTINUE

    def _margin(self, components: Array) -> Array:
        values = kth_smallest(components, self.failures_needed(components.shape[1]))
        return np.where(unsolved(components), np.nan, values)

    def _replay(self, journal: Journal, u: Array, x: Array, on_failure: OnFailure) -> TaskOutcome:
        """Take from the journal what it has; solve the rest, and add each solve as it ends."""
        is_run = journal is not self._journal
        if not journal.is_open:
            journal.open(
                self.dimension,
                self.to_physical,
                lambda x: self._evaluator.solve(x, self._schedule, self._on_failure).values,
                constants=self.constants,
                margin=self._margin if self.system is not None else None,
                keeps_failed=self.on_nan != "raise",
                names=self.names,
                first=(u, x) if is_run else None,
            )
        known = journal.replay(u, x)
        # A probe may have failed, and then was never stored.
        if is_run and len(known[0]) < len(u) and on_failure is self._on_failure:
            journal._announce_unused()
        solves = self._evaluator.solve(
            x,
            self._schedule,
            on_failure,
            known,
            lambda rows, values: journal.add(u[rows], x[rows], values, self.component_names or ()),
        )
        if not is_run:
            journal.remember(x, solves.values)
        return solves
