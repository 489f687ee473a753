"""Each input's importance and sensitivities, from weighted failures or from a design point.

The inputs are x = F⁻¹(Φ(z)), where z = Lu has the correlation R = LLᵀ. Everything here is written
with t = R⁻¹z, whose mean given failure is the gradient of ln P in the mean of z. So an input that
G ignores has no influence, however closely it is correlated with one that matters.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import log_ndtr

from rare_events._util.types import Array
from rare_events.problem import Problem
from rare_events.results.answers import ByInput, Derivative, KnownAnswers, Sensitivity, no_answers
from rare_events.results.failures import FailureMeans, WeightedFailures

if TYPE_CHECKING:
    from rare_events.inputs._variation import Variations

_FEWEST_FAILURES = 5  # effective, independent ones
_SIGNIFICANT = 3.0  # standard errors
_BEYOND_ONE_GROUP = 1.5  # standard errors; a single outlier makes a gain of about one
_HEAVY_TAIL = 0.06  # of the failures; a normal score's variance rests on twice as many or more
_DIFFERENCE_ERROR = 1e-3  # relative; it shows where the score is constant, as in exponential tails


class _Influence(ABC):
    """Worked out on first use, since most runs are asked only for their probability."""

    def __init__(self, problem: Problem) -> None:
        self._names, self._transform = problem.names, problem._transform

    def __reduce__(self) -> tuple[Any, ...]:
        """A result pickles even if the distributions do not."""
        return KnownAnswers, (self.importance, self.sensitivities)

    @cached_property
    def importance(self) -> ByInput[float]:
        if self._obstacle:
            return no_answers(self._obstacle).importance
        sizes = self._squared_shifts()
        if not sizes.any():
            return ByInput(reason="There is no importance: no input stands out from the noise.")
        return ByInput(zip(self._names, (sizes / sizes.sum()).tolist(), strict=True))

    @cached_property
    def sensitivities(self) -> ByInput[Sensitivity]:
        if self._obstacle:
            return no_answers(self._obstacle).sensitivities
        return ByInput((name, self._sensitivity(k)) for k, name in enumerate(self._names))

    def _sensitivity(self, k: int) -> Sensitivity:
        from rare_events.inputs._variation import NoDerivative

        try:
            with np.errstate(all="ignore"):
                mean, std = self._derivatives(k)
        except NoDerivative as reason:
            return Sensitivity(Derivative(math.nan), Derivative(math.nan), str(reason))
        if math.isnan(mean):
            return Sensitivity(mean, std, "its density cannot be differentiated where it fails")
        if math.isnan(std):
            return Sensitivity(mean, Derivative(std), "its spread is tied to its mean")
        return Sensitivity(mean, std)

    @cached_property
    def _inputs(self) -> "Variations":
        from rare_events.inputs._variation import Variations  # SciPy is slow to import

        return Variations(self._transform, len(self._names))

    @property
    def _obstacle(self) -> str:
        return ""

    @abstractmethod
    def _squared_shifts(self) -> Array: ...

    @abstractmethod
    def _derivatives(self, k: int) -> list[Derivative]: ...


class FromDesignPoint(_Influence):
    """For the half-space beyond the design point, whose probability is Φ(−β)."""

    def __init__(self, problem: Problem, point: Array, beta: float) -> None:
        super().__init__(problem)
        self._point, self._beta = point, beta

    @cached_property
    def _z_and_t(self) -> tuple[Array, Array]:
        return self._inputs.z_and_t(self._point)

    def _squared_shifts(self) -> Array:
        return self._z_and_t[1] ** 2

    def _derivatives(self, k: int) -> list[Derivative]:
        beta, (z, t) = self._beta, self._z_and_t
        hazard = math.exp(-(beta**2) / 2 - log_ndtr(-beta)) / math.sqrt(2 * math.pi)
        velocity = self._inputs.velocity(k, z[k]) + t @ self._inputs.correlation_rates(k)
        return [Derivative(value) for value in hazard / beta * t[k] * velocity]


class FromFailures(_Influence):
    """The derivative of ln P is the mean, given failure, of the derivative of the log density."""

    def __init__(self, problem: Problem, failures: WeightedFailures, cov: float | None) -> None:
        super().__init__(problem)
        self._failures, self._cov = failures, cov

    @cached_property
    def _means(self) -> FailureMeans:
        return FailureMeans(self._failures)

    @cached_property
    def _z_and_t(self) -> tuple[Array, Array]:
        return self._inputs.z_and_t(self._failures.points[self._means.rows])

    @property
    def _obstacle(self) -> str:
        if self._means.effective_size >= _FEWEST_FAILURES:
            return ""
        return f"the run rests on fewer than {_FEWEST_FAILURES} independent failures"

    def _squared_shifts(self) -> Array:
        """The squared mean of t, plus any variance that it gains from modes in other directions."""
        t = self._z_and_t[1]
        count = t.shape[1]
        shift, error = self._means(t)
        variance, variance_error = self._means((t - shift) ** 2)
        gain = variance - self._inputs.variance_of_t
        # Among many inputs some stand out by chance, and their noise would add up.
        bar = max(_SIGNIFICANT, 1 + math.sqrt(2 * math.log(count)))
        idle_error = np.clip(variance_error, *self._idle_variance_errors)
        gain[gain < np.maximum(bar * idle_error, _BEYOND_ONE_GROUP * variance_error)] = 0
        ratios = (shift / np.maximum(error, 1e-300 + 1e-12 * np.abs(shift))) ** 2
        shifted = ratios.max() > bar**2 or ratios.sum() > count + bar * math.sqrt(2 * count)
        return gain + (np.maximum(shift**2 - error**2, 0) if shifted or gain.any() else 0)

    @property
    def _idle_variance_errors(self) -> Array:
        """For an input that G ignores, if the points of a group are independent or all equal."""
        sizes = np.array([1 / np.sum(self._means.weights**2), self._means.effective_size])
        return np.outer(np.sqrt(2 / sizes), self._inputs.variance_of_t)

    def _derivatives(self, k: int) -> list[Derivative]:
        scores = self._inputs.scores(k, *self._z_and_t, self._means.weights)
        slopes, errors = self._means(scores)
        if self._cov is None:  # chains that share ancestors give no sound error
            return list(map(Derivative, slopes))
        # A score can be all but constant, and huge at rare failures. A run that lacks those has
        # too small a variance too, and shows it only by how few terms carry that variance.
        is_heavy = self._means.terms_of_variance(scores) < _HEAVY_TAIL * self._means.effective_size
        least = np.where(is_heavy, self._cov / 2, _DIFFERENCE_ERROR)
        return list(map(Derivative, slopes, np.hypot(errors, least * slopes)))
