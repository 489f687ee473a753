"""Argument checks. Each returns the cleaned value or raises a ValueError naming the argument."""

import math
from collections.abc import Collection
from numbers import Real
from typing import Any, TypeVar

T = TypeVar("T")


def _is_finite_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def count(name: str, value: Any, minimum: int = 1) -> int:
    """A whole number of at least `minimum`; 1e4 counts as one."""
    if not _is_finite_number(value) or value != int(value) or value < minimum:
        raise ValueError(f"{name} must be a whole number of at least {minimum}, not {value!r}")
    return int(value)


def finite(name: str, value: Any) -> float:
    if not _is_finite_number(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def positive(name: str, value: Any) -> float:
    if not _is_finite_number(value) or value <= 0:
        raise ValueError(f"{name} must be a positive, finite number, not {value!r}")
    return float(value)


def fraction(name: str, value: Any, *, allow_one: bool = False) -> float:
    """A number in (0, 1), or in (0, 1] with `allow_one`."""
    if not _is_finite_number(value) or not (0 < value < 1 or (allow_one and value == 1)):
        raise ValueError(f"{name} must lie in (0, 1{']' if allow_one else ')'}, not {value!r}")
    return float(value)


def choice(name: str, value: T, options: Collection[T]) -> T:
    if value not in list(options):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")
    return value


def share_of(name: str, value: Any, samples: int) -> int:
    """How many of the samples the fraction `value` is: at least two, to the nearest whole."""
    size = round(fraction(name, value, allow_one=True) * samples)
    if size < 2:
        raise ValueError(f"{name}={value} leaves fewer than 2 of {samples} samples: raise either")
    return size


def weight_cov(value: Any, samples: int) -> float:
    """A target CoV that the weights of this many samples can reach."""
    if positive("weight_cov", value) ** 2 >= samples - 1:
        raise ValueError(f"weight_cov={value} needs more than {value**2 + 1:.0f} samples")
    return float(value)
