"""What an estimator returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from scipy.special import ndtri

from rare_events._util.types import Array
from rare_events.results.answers import (
    Answers,
    ByInput,
    Sensitivity,
    _Component,
    _named,
    _no_record,
    _Record,
    no_answers,
)

_NO_ANSWER = "no answer (NOT CONVERGED)"


class ConvergenceWarning(UserWarning):
    """A run gave no answer, or has a doubt to tell.

    Example:
        A script can treat every doubt as an error.

        >>> import warnings
        >>> from rare_events import ConvergenceWarning, models, monte_carlo
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("error", ConvergenceWarning)
        ...     monte_carlo(models.linear(2, 6.0), samples=100, seed=1)  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        rare_events.results.result.ConvergenceWarning: ...
    """


@dataclass(frozen=True)
class Step:
    """One entry of a run's history; `step["sigma"]` reads a detail.

    `evaluations` and `cost` are running totals. The first detail is the quantity that the
    method drives: a temperature, a threshold, a distance.
    """

    kind: str
    level: int
    evaluations: int
    cost: float
    details: Mapping[str, Any]

    def __getitem__(self, name: str) -> Any:
        return self.details[name]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """An estimate of P(G ≤ 0), its error and what it cost.

    Attributes:
        method: the estimator's name.
        probability: the estimate. If the run did not converge, the last value that it had, or 0.
        cov: its coefficient of variation; None where the method has no sound single-run error.
        interval: its 95% interval, or None likewise.
        converged: whether the run gave an answer. If not, it has no interval, except for the
            upper bound of `monte_carlo` where no sample failed.
        message: why it did not, or what else is worth knowing.
        evaluations: the number of solves.
        cost: their cost, in solves on the finest level.
        failed_solves: how many gave no value.
        reused_solves: how many came from the journal.
        steps: the run's history.
        names: the random inputs, in the order of the arrays' columns.
        samples: the final standard normal points, of shape (N, n).
        values: their G.
        failure_samples: those that fail, in physical units and without their weights.
        effective_sample_size: of the importance weights, if there are any.
        reliability_index: −Φ⁻¹(P); for `form` and `sorm`, the design point's signed distance.
        design_point: the most likely failing point in physical units, if the method finds one.
        standard_design_point: the same in standard normal space.
        component_shares: for a system, the share of its failures in which each component fails;
            by position or by name.
        component_names: the components' names, which are G[0], G[1], … unless G gives some.
        known_solves: how many earlier solves taught the predictor of G. They are not counted above.

    Example:
        >>> from scipy import stats
        >>> from rare_events import Problem, form
        >>> inputs = {"strength": stats.norm(25, 3), "load": stats.norm(10, 4)}
        >>> result = form(Problem(lambda strength, load: strength - load, inputs=inputs))
        >>> round(result.importance["load"], 2), round(result.named_design_point["load"], 1)
        (0.64, 19.6)
        >>> result.sensitivities["load"].mean
        0.6566
    """

    method: str
    probability: float
    cov: float | None = None
    interval: tuple[float, float] | None = None
    evaluations: int = 0
    cost: float = 0.0
    converged: bool = True
    message: str = ""
    steps: tuple[Step, ...] = ()
    samples: Array = field(default_factory=lambda: np.empty((0, 0)))
    values: Array = field(default_factory=lambda: np.empty(0))
    failure_samples: Array = field(default_factory=lambda: np.empty((0, 0)))
    failed_solves: int = 0
    effective_sample_size: float | None = None
    reliability_index: float | None = None
    design_point: Array | None = None
    standard_design_point: Array | None = None
    reused_solves: int = 0
    names: tuple[str, ...] = ()
    component_shares: Array | None = None
    _answers: Answers = field(default_factory=lambda: no_answers("no run made this result"))
    component_names: tuple[str, ...] = ()
    known_solves: int = 0
    _record: _Record = field(default_factory=_no_record)

    def __post_init__(self) -> None:
        if not self.converged:
            if self.interval is not None and self.interval[0] > 0:  # an upper bound still holds
                object.__setattr__(self, "interval", None)
            object.__setattr__(self, "component_shares", None)
            object.__setattr__(self, "_answers", no_answers("the run gave no answer"))
        for entry in fields(self):
            if isinstance(value := getattr(self, entry.name), np.ndarray):
                frozen = value.view()
                frozen.flags.writeable = False
                if entry.name == "component_shares":
                    frozen = _named(frozen, self.component_names)
                object.__setattr__(self, entry.name, frozen)

    @property
    def solves(self) -> dict[str, Array]:
        """The run's own solves as named columns: the inputs, `level`, and `G` or each component."""
        return self._record.solves

    @property
    def components(self) -> dict[str, _Component]:
        """Each way in which a system fails, by name, at no further solves.

        Each has a `probability`, its `interval`, a `reliability_index`, a `named_design_point`
        and the signed `alpha` of each input.
        """
        return self._record.components

    @property
    def design_point_components(self) -> tuple[str, ...]:
        """The components of a system on whose limit `design_point` lies; usually one."""
        return self._record.design_point_components

    @property
    def importance(self) -> ByInput[float]:
        """Each input's share in causing failure. The shares add up to 1."""
        return self._answers.importance

    @property
    def sensitivities(self) -> ByInput[Sensitivity]:
        """For each input, d ln P / d mean as `.mean` and d ln P / d std as `.std`.

        Both are numbers with a `standard_error`.
        """
        return self._answers.sensitivities

    @property
    def named_design_point(self) -> ByInput[float]:
        """`design_point` by the inputs' names."""
        if self.design_point is None:
            return ByInput(reason=f"This run of {self.method} found no design point.")
        return ByInput(zip(self.names, self.design_point.tolist(), strict=False))

    @property
    def generalised_reliability_index(self) -> float | None:
        """−Φ⁻¹(P) whatever the method, or None if P is 0 or 1."""
        return -float(ndtri(self.probability)) if 0 < self.probability < 1 else None

    def __repr__(self) -> str:
        lines = self._answer_lines() if self.converged else [f"{self.method}: {_NO_ANSWER}"]
        lines.append(f"{self.evaluations:,} evaluations, cost {self.cost:,.0f}")
        if self.failed_solves:
            lines.append(f"{self.failed_solves:,} failed solves")
        if self.reused_solves:
            lines.append(f"{self.reused_solves:,} solves reused from the journal")
        if self.known_solves:
            lines.append(f"{self.known_solves:,} known solves")
        if self.message:
            lines.append(self.message)
        return "\n  ".join(lines)

    def _answer_lines(self) -> list[str]:
        lines = [f"{self.method}: probability {self.probability:.4g}"]
        if self.interval is not None:
            lines.append("95% interval [{:.4g}, {:.4g}]".format(*self.interval))
        if self.cov is not None:
            lines.append(f"coefficient of variation {self.cov:.3g}")
        is_geometric = self.interval is None and self.design_point is not None
        if is_geometric and self.reliability_index is not None:
            lines.append(f"reliability index {self.reliability_index:.5g}")
        return lines
