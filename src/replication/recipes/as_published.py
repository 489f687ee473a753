"""Studies count the solves of a method as it was published."""

from collections.abc import Callable
from functools import partial
from typing import Any


def as_published(estimator: Callable[..., Any]) -> Callable[..., Any]:
    """Without the checks of its assumptions, and without what follows from them."""
    has_checks = "check" in (estimator.__kwdefaults__ or {})
    return partial(estimator, check=False) if has_checks else estimator
