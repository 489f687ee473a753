"""The forms in which a result speaks of each input and each component."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, Self, TypeVar

import numpy as np

from rare_events._util.types import Array

T = TypeVar("T")


class ByInput(dict[str, T], Generic[T]):
    """A dictionary from the inputs' names. If it is empty, `reason` says why."""

    def __init__(self, entries: Iterable[tuple[str, T]] = (), reason: str = "") -> None:
        super().__init__(entries)
        self.reason = reason

    def __missing__(self, name: str) -> T:
        raise KeyError(self.reason or f"{name!r} is none of the random inputs")

    def __repr__(self) -> str:
        return f"{{}} ({self.reason})" if self.reason else super().__repr__()


class _ByName(ByInput[T]):
    """Likewise, from the names of components or columns."""

    def __missing__(self, name: str) -> T:
        raise KeyError(self.reason or f"{name!r} is none of {', '.join(self)}")


class _NamedArray(np.ndarray):
    """A vector that also takes its entries' `names` as indices. What is made from it is plain."""

    names: tuple[str, ...] = ()

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, str):
            index = _ByName((name, k) for k, name in enumerate(self.names))[index]
        return np.asarray(self)[index]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array)[()]

    def __reduce__(self) -> tuple[Any, ...]:
        return _named, (np.asarray(self), self.names)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def _named(values: Array, names: tuple[str, ...]) -> _NamedArray:
    named = values.view(_NamedArray)
    named.names = names
    return named


class Derivative(float):
    """A number with a `standard_error`, which is None if the run gives no sound one."""

    standard_error: float | None

    def __new__(cls, value: float, standard_error: float | None = None) -> Self:
        number = super().__new__(cls, value)
        number.standard_error = None if standard_error is None else float(standard_error)
        return number

    def __repr__(self) -> str:
        error = "" if self.standard_error is None else f" ± {self.standard_error:.2g}"
        return f"{self:.4g}{error}"

    def __str__(self) -> str:
        return repr(float(self))


@dataclass(frozen=True)
class Sensitivity:
    """How ln P changes with one input's distribution, per unit of that input.

    Attributes:
        mean: d ln P / d mean, at a fixed standard deviation.
        std: d ln P / d standard deviation, at a fixed mean.
        note: why one of them is NaN.
    """

    mean: Derivative
    std: Derivative
    note: str = ""


@dataclass(frozen=True)
class _Component:
    """One way in which a system fails.

    Attributes:
        probability: that this component fails, whatever the others do. It is None, as are the
            next two, if the solves do not settle it.
        interval: its 95% interval.
        reliability_index: −Φ⁻¹ of it, or None if it is 0 or 1.
        named_design_point: the most likely inputs at which the component fails.
        alpha: the unit vector towards that point: positive for a load, negative for a strength.
        message: why there is no probability.
    """

    probability: float | None
    interval: tuple[float, float] | None
    reliability_index: float | None
    named_design_point: ByInput[float]
    alpha: ByInput[float]
    message: str = ""


class _Record(Protocol):
    """The solves behind a result, and what they say of a system's components."""

    @property
    def solves(self) -> _ByName[Array]: ...
    @property
    def solves_and_known(self) -> _ByName[Array]: ...
    @property
    def components(self) -> _ByName[_Component]: ...
    @property
    def design_point_components(self) -> tuple[str, ...]: ...


@dataclass(frozen=True)
class _FinishedRecord:
    solves: _ByName[Array]
    solves_and_known: _ByName[Array]
    components: _ByName[_Component]
    design_point_components: tuple[str, ...] = ()


def _no_record() -> _FinishedRecord:
    solves: _ByName[Array] = _ByName(reason="Only estimate, curve and design keep their solves.")
    reason = "Only estimate, curve and design give results for each component."
    return _FinishedRecord(solves, solves, _ByName(reason=reason))


class Answers(Protocol):
    """What a run leaves with its result, to be worked out when it is first asked for."""

    @property
    def importance(self) -> ByInput[float]: ...
    @property
    def sensitivities(self) -> ByInput[Sensitivity]: ...


@dataclass(frozen=True)
class KnownAnswers:
    importance: ByInput[float]
    sensitivities: ByInput[Sensitivity]


def no_answers(reason: str) -> KnownAnswers:
    reason = f"There is no importance and no sensitivity: {reason}."
    return KnownAnswers(ByInput(reason=reason), ByInput(reason=reason))
