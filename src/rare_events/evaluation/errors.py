"""What can go wrong in a call of G, and the wording that the messages share."""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from rare_events._util.spelling import nearest_name
from rare_events._util.types import Array

_MOST_LISTED = 20


class LimitStateError(RuntimeError):
    """The limit-state function gave no usable value.

    Args:
        message: what went wrong.
        point: the physical inputs at which it did; kept as the attribute `point`.

    Example:
        >>> from rare_events import LimitStateError, Problem
        >>> try:
        ...     Problem(lambda u: u[:, 0] * float("nan"), dimension=1)([[2.0]])
        ... except LimitStateError as error:
        ...     print(error.point)
        [2.]
    """

    def __init__(self, message: str, point: Array | None = None) -> None:
        super().__init__(message)
        self.point = point


class FailedSolveError(LimitStateError):
    """One solve failed: G is NaN there, or its solver crashed. `on_nan` decides what follows.

    A G that takes one point at a time may raise this itself, in place of returning NaN.

    Args:
        message: why the solve failed.
        point: the physical inputs of that solve; the library fills them in.

    Example:
        >>> from rare_events import FailedSolveError, Problem
        >>> def g(u):
        ...     raise FailedSolveError("no equilibrium")
        >>> Problem(g, dimension=1, vectorized=False, on_nan="fail")([[2.0]])
        array([-inf])
    """

    _scratch: Path | None = None  # a temporary folder, kept only for the message to point to

    def _discard(self) -> None:
        if self._scratch is not None:
            shutil.rmtree(self._scratch, ignore_errors=True)


class ShapeError(LimitStateError):
    """G did not return one value, or one row of components, for each point."""


def listed(items: Iterable[Any]) -> str:
    shown = list(map(str, items))
    return ", ".join(shown if len(shown) <= _MOST_LISTED else [*shown[:_MOST_LISTED], "…"])


def described(inputs: Mapping[str, float]) -> str:
    return listed(f"{name} = {value:.8g}" for name, value in inputs.items())


def no_such_input(name: str, names: Iterable[str]) -> str:
    """The end of a sentence that begins with what was asked for."""
    names = list(names)
    guess = nearest_name(name, names)
    advice = f"did you mean {guess}?" if guess else f"the inputs are {listed(names)}"
    return f"is not an input; {advice}"
