"""Each component of a system on its own, from the solves of the run and no others."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from rare_events._adaptive.core.diagnostics import Estimate, Severity
from rare_events._adaptive.core.paying_levels import paying_levels
from rare_events._adaptive.core.solves import Solves
from rare_events._adaptive.correction.pool import REPLICATES, Pool
from rare_events._adaptive.known.constants import VaryingConstants
from rare_events._adaptive.known.fitting import fitted_afresh
from rare_events._adaptive.known.table import Batch, distinct, shared_constants
from rare_events._adaptive.predicted.leads import Leads
from rare_events._adaptive.predicted.proposal import PredictedProposal
from rare_events._adaptive.surrogate import Surrogate
from rare_events._steps.run import lognormal_interval
from rare_events._util.types import Array
from rare_events.evaluation.components import ComponentMemory
from rare_events.problem import Hierarchy
from rare_events.results.answers import ByInput, _ByName, _Component
from rare_events.results.failures import FailureMeans

_MOST_COMPONENTS, _MOST_INPUTS = 20, 200  # each component takes a fit, of seconds to a minute
_UPDATES, _POOL_SIZE = 2, 4096
_BAND = 2.0  # deviations of the surrogate, all to one side
_T_95 = 2.36  # for the pool's replicates
_FEWEST_FAILURES = 20  # solved ones, for a share whose standard error can be trusted
_FEWEST_TO_INTERPOLATE = 3  # failures of a component
_WIDEST = 10  # the ratio of an interval's ends, beyond which its middle says little
_ON_LIMIT = 0.02  # of a margin's value at the origin


class Components:
    def __init__(
        self, levels: Hierarchy, batches: Sequence[Batch], system: Estimate, memory: ComponentMemory
    ) -> None:
        self._levels, self._batches, self._system, self._memory = levels, batches, system, memory
        self._problem, self._rng = levels[-1], np.random.default_rng(0)

    @cached_property
    def by_name(self) -> _ByName[_Component]:
        if self._system.has(Severity.FAILURE):
            return _ByName(reason="The run gave no answer.")
        if self._problem.dimension > _MOST_INPUTS:
            return _ByName(reason=f"Components have results up to {_MOST_INPUTS} inputs only.")
        if not self._surrogates:
            return _ByName(reason="The run has too few solves to tell the components apart.")
        names = self._problem._output_names
        return _ByName((names[k], self._component(k)) for k in self._surrogates)

    @cached_property
    def at_design_point(self) -> tuple[str, ...]:
        if (point := self._system.design_point) is None or not self.by_name:
            return ()
        gaps = {k: abs(each.mean(point[None])[0]) for k, each in self._surrogates.items()}
        nearest = (k for k, gap in gaps.items() if gap <= min(gaps.values()) + _ON_LIMIT)
        return tuple(self._problem._output_names[k] for k in nearest)

    @cached_property
    def _constants(self) -> VaryingConstants:
        return VaryingConstants(self._batches, shared_constants(self._levels))

    @cached_property
    def _solves(self) -> dict[int, Solves]:
        """Of the levels that have the finest one's components, coarsest first."""
        solves = self._constants.solves(distinct(self._batches))
        return {
            level: solves[level]
            for level in paying_levels(self._levels)
            if len(solves.get(level, ())) > 2
            and self._levels[level]._output_names == self._problem._output_names
        }

    @cached_property
    def _surrogates(self) -> dict[int, Surrogate]:
        """Of a large system, only for the components that failed most often or came nearest."""
        if len(self._levels) - 1 not in self._solves or not self._problem._evaluator.width:
            return {}
        values = np.nan_to_num(self._solves[len(self._levels) - 1].values, posinf=0, neginf=0)
        nearness = values.min(axis=0) / (abs(values).max(axis=0) + 1e-300)
        chosen = np.lexsort((nearness, -(values < 0).sum(axis=0)))[:_MOST_COMPONENTS]
        return {k: self._fitted(k) for k in sorted(chosen.tolist())}

    def _fitted(self, k: int) -> Surrogate:
        surrogate = Surrogate([self._levels[level] for level in self._solves], len(self._constants))
        solves = [Solves(own.points, own.values[:, [k]]) for own in self._solves.values()]
        surrogate = fitted_afresh(surrogate, solves, self._rng)
        return surrogate.at(self._constants(self._problem.constants))

    def _component(self, k: int) -> _Component:
        surrogate, solves = self._surrogates[k], self._solves[len(self._levels) - 1]
        failures = solves.points[solves.values[:, k] <= 0, : self._levels.dimension]
        sampled = self._sampled(k)
        # Fits that agree at the solves part ways beyond them.
        if len(failures) < (1 if surrogate.is_smooth else _FEWEST_TO_INTERPOLATE):
            return _without_answer("hardly any solve failed there")
        proposal = PredictedProposal(self._levels.dimension, self._rng)
        for _ in range(_UPDATES):
            proposal.update(surrogate, failures)
        if not sampled and Leads(self._levels.dimension, 0).are_open(
            proposal, np.empty(0), proposal.modes
        ):
            return _without_answer("its prediction cannot account for its solves")
        probability, (low, high) = sampled or _predicted(proposal.draw(_POOL_SIZE))
        if not sampled and high > _WIDEST * low:
            return _without_answer("its prediction is too uncertain")
        if self._is_series and self._system.interval:  # no component fails more often than that
            probability = min(probability, self._system.probability)
            low, high = min(low, self._system.interval[0]), min(high, self._system.interval[1])
        index = -float(ndtri(probability)) if 0 < probability < 1 else None
        point, alpha = self._design_point(proposal.design_point(), surrogate)
        return _Component(probability, (low, high), index, point, alpha)

    @property
    def _is_series(self) -> bool:
        return self._problem.failures_needed(len(self._problem._output_names)) == 1

    def _sampled(self, k: int) -> tuple[float, tuple[float, float]] | None:
        """From its share, if the run solved the failures that it rests on, and enough are its."""
        system, failures = self._system, self._system.failures
        if not (self._is_series and system.cov and failures and failures.components is None):
            return None
        means = FailureMeans(failures)
        values = self._memory.at(failures.points[means.rows])
        if np.isnan(values).any() or (values[:, k] <= 0).sum() < _FEWEST_FAILURES:
            return None
        (share,), (error,) = means(1.0 * (values[:, [k]] <= 0))
        probability = float(share * system.probability)
        return probability, lognormal_interval(probability, math.hypot(system.cov, error / share))

    def _design_point(
        self, point: Array | None, surrogate: Surrogate
    ) -> tuple[ByInput[float], ByInput[float]]:
        if point is None or not point.any():
            missing: ByInput[float] = ByInput(reason="No design point was found for it.")
            return missing, missing
        # As for the importance, an input that G ignores has none, whatever it is correlated with.
        factor = self._problem._correlation_factor
        alpha = point if factor is None else np.linalg.solve(factor.T, point)
        alpha = alpha / np.linalg.norm(alpha) * np.sign(surrogate.mean(0 * point[None]))
        names, x = self._problem.names, self._problem.to_physical(point)
        return ByInput(zip(names, x.tolist(), strict=True)), ByInput(
            zip(names, alpha.tolist(), strict=True)
        )


def _without_answer(cause: str) -> _Component:
    message = f"it has no answer of its own, since {cause}; estimate it as a problem by itself"
    return _Component(None, None, None, ByInput(reason=message), ByInput(reason=message), message)


def _predicted(pool: Pool) -> tuple[float, tuple[float, float]]:
    """The interval spans a surrogate that errs to one side everywhere, and the pool's own error."""
    fails = pool.scores <= np.array([-_BAND, 0, _BAND])[:, None]
    replicates = REPLICATES * (fails * pool.weights).reshape(3, -1, REPLICATES).sum(axis=1)
    errors = _T_95 * replicates.std(axis=1, ddof=1) / math.sqrt(REPLICATES)
    low, probability, high = np.clip(replicates.mean(axis=1) + [-1, 0, 1] * errors, 0, 1).tolist()
    return probability, (low, high)
